//! The product of `lifedist sample`.

use std::io::{self, Write};

use lifedist_core::Law;
use lifedist_core::random::stream;
use lifedist_report::{Options, View, view};

use crate::failure::Result;

/// Lifetimes that are drawn as they are written, so that a CSV of any length needs no memory.
pub struct Draws {
    pub(crate) law: Law,
    pub(crate) n: u64,
    pub(crate) censor_at: Option<f64>,
    pub(crate) options: Options,
}

impl Draws {
    pub fn view(&self) -> Result<View> {
        Ok(view::sample(&self.law, self.n, self.censor_at, &self.options)?)
    }

    /// If a draw fails, the writing fails too, and the cause is left in `failed_draw`.
    pub fn write_csv(
        &self,
        out: &mut dyn Write,
        failed_draw: &mut Option<lifedist_core::Error>,
    ) -> io::Result<()> {
        let mut rng = stream(self.options.seed, 0);
        writeln!(out, "{}", if self.censor_at.is_some() { "time,event" } else { "time" })?;
        (0..self.n).try_for_each(|_| match (self.law.draw(&mut rng), self.censor_at) {
            (Ok(t), None) => writeln!(out, "{t:?}"),
            (Ok(t), Some(end)) => writeln!(out, "{:?},{}", t.min(end), u8::from(t <= end)),
            (Err(cause), _) => Err(io::Error::other(failed_draw.insert(cause).clone())),
        })
    }
}
