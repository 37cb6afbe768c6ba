//! Families that take their formulas from another.

/// Inside an `impl Family`, passes the listed methods on to another family. A function after `with`
/// gives that family's parameters, if they differ.
macro_rules! same_as {
    (@ln_pdf $law:expr, $map:expr) => {
        fn ln_pdf<R: Real>(&self, p: &[R], t: R) -> R {
            $law.ln_pdf(&$map(p), t)
        }
    };
    (@ln_tails $law:expr, $map:expr) => {
        fn ln_tails<R: Real>(&self, p: &[R], t: R) -> Tails<R> {
            $law.ln_tails(&$map(p), t)
        }
    };
    (@ln_hazard $law:expr, $map:expr) => {
        fn ln_hazard<R: Real>(&self, p: &[R], t: R) -> R {
            $law.ln_hazard(&$map(p), t)
        }
    };
    (@ln_cumulative_hazard $law:expr, $map:expr) => {
        fn ln_cumulative_hazard<R: Real>(&self, p: &[R], t: R) -> R {
            $law.ln_cumulative_hazard(&$map(p), t)
        }
    };
    (@moment $law:expr, $map:expr) => {
        fn moment<R: Real>(&self, p: &[R], order: u32) -> Option<R> {
            $law.moment(&$map(p), order)
        }
    };
    (@quantile $law:expr, $map:expr) => {
        fn quantile(&self, p: &[f64], tails: Tails) -> Option<f64> {
            $law.quantile(&$map(p), tails)
        }
        fn quantile_formula<R: Real>(&self, p: &[R], tails: Tails<R>) -> Option<R> {
            $law.quantile_formula(&$map(p), tails)
        }
    };
    (@mean_residual_life $law:expr, $map:expr) => {
        fn mean_residual_life(&self, p: &[f64], t: f64) -> Option<f64> {
            $law.mean_residual_life(&$map(p), t)
        }
    };
    (@draw $law:expr, $map:expr) => {
        fn draw(&self, p: &[f64], rng: &mut dyn Rng) -> Option<f64> {
            $law.draw(&$map(p), rng)
        }
    };
    (@mode $law:expr, $map:expr) => {
        fn mode(&self, p: &[f64]) -> Option<f64> {
            $law.mode(&$map(p))
        }
    };
    (@ends $law:expr, $map:expr) => {
        fn ends(&self, p: &[f64]) -> Option<(f64, f64)> {
            $law.ends(&$map(p))
        }
    };
    (@starts $law:expr, $map:expr) => {
        fn starts(&self, data: &Sketch) -> Vec<Vec<f64>> {
            $law.starts(data)
        }
    };
    ($law:ident with $map:ident: $($method:ident),+) => {
        $(same_as!(@$method $law, $map);)+
    };
    ($law:ident: $($method:ident),+) => {
        $(same_as!(@$method $law, std::convert::identity);)+
    };
}

pub(crate) use same_as;
