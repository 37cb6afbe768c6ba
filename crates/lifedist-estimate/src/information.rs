//! The information criteria of a maximised likelihood.

/// A log-likelihood with its number of free parameters, and the size of the sample behind it.
pub(crate) struct Information {
    pub loglik: f64,
    pub parameters: f64,
    pub size: f64,
}

impl Information {
    pub fn aic(&self) -> f64 {
        2.0 * (self.parameters - self.loglik)
    }

    pub fn aicc(&self) -> Option<f64> {
        let (k, n) = (self.parameters, self.size);
        (n > k + 1.0).then(|| self.aic() + 2.0 * k * (k + 1.0) / (n - k - 1.0))
    }

    pub fn bic(&self) -> f64 {
        self.parameters * self.size.ln() - 2.0 * self.loglik
    }
}
