//! Times and events that are already numbers in memory.

use std::sync::Arc;

use lifedist_core::{Row, Sample};

use super::Lifetimes;
use crate::error::Result;
use crate::frame::{Frame, Values};
use crate::reader::{Reader, Totals};

impl Frame {
    /// The sample, if the settings name every column and leave the reader nothing to judge or remark on.
    fn plain_sample(&self, reader: &Reader) -> Option<Sample> {
        let ([(time, Values::Numbers(times))], states) = self.0.split_first_chunk()? else { return None };
        let mut plain = Reader { time: Some(time.clone()), totals: Some(Totals::Keep), ..Reader::default() };
        let is_age = |&time: &f64| time > 0.0 && time.is_finite();
        let (name, states) = match states {
            [] if *reader == plain && times.iter().all(is_age) => {
                return Sample::new(times.iter().copied().map(Row::failure)).ok();
            }
            [(name, states)] if states.len() == times.len() && times.iter().all(is_age) => (name, states),
            _ => return None,
        };
        let one_is_failure = reader.event.is_some();
        *if one_is_failure { &mut plain.event } else { &mut plain.censored } = Some(name.clone());
        let row =
            |time, is_one| if is_one == one_is_failure { Row::failure(time) } else { Row::survivor(time) };
        match states {
            _ if *reader != plain => None,
            Values::Flags(flags) => Sample::new(times.iter().zip(flags).map(|(&t, &flag)| row(t, flag))).ok(),
            Values::Numbers(codes) if codes.iter().all(|&code| code == 0.0 || code == 1.0) => {
                Sample::new(times.iter().zip(codes).map(|(&t, &code)| row(t, code == 1.0))).ok()
            }
            _ => None,
        }
    }
}

impl Reader {
    /// As [`lifetimes`](Self::lifetimes), but plain times and events are spared the way through text.
    #[doc(hidden)]
    pub fn lifetimes_of(&self, frame: &Arc<Frame>) -> Result<Lifetimes> {
        match frame.plain_sample(self) {
            Some(sample) => Ok(sample.into()),
            None => self.lifetimes(frame.clone().bytes()),
        }
    }
}
