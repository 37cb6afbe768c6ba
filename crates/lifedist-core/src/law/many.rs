//! A law at many times at once, on the kernel's SIMD lanes.

use super::Law;
use crate::Result;
use crate::kernel::{Chart, Logarithm};

#[doc(hidden)]
impl Law {
    /// [`ln_pdf`](Self::ln_pdf) at each of the `times`.
    pub fn ln_pdfs(&self, times: &[f64]) -> Result<Vec<f64>> {
        self.at_each(Logarithm::Density, times, |ln_pdf| ln_pdf.is_finite(), |t| self.ln_pdf(t))
    }

    /// ln S at each of the `times`.
    pub fn ln_sfs(&self, times: &[f64]) -> Result<Vec<f64>> {
        let is_sound = |ln_sf: f64| ln_sf.is_finite() && ln_sf < 0.0;
        self.at_each(Logarithm::Survival, times, is_sound, |t| Ok(self.ln_tails(t)?.ln_sf))
    }

    /// The kernel knows nothing of the support, so `alone` gives what lies outside it or is not sound.
    fn at_each(
        &self,
        logarithm: Logarithm,
        times: &[f64],
        is_sound: impl Fn(f64) -> bool,
        alone: impl Fn(f64) -> Result<f64>,
    ) -> Result<Vec<f64>> {
        let mut values = if times.is_empty() {
            Vec::new()
        } else {
            Chart::at(self).rows(logarithm, [times.into()]).evaluate(&[])
        };
        for (value, &t) in values.iter_mut().zip(times) {
            if !(t > self.ends.0 && t < self.ends.1 && t.is_normal() && is_sound(*value)) {
                *value = alone(t)?;
            }
        }
        Ok(values)
    }
}
