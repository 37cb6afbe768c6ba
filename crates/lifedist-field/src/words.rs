//! Figures as they stand in the sentence that opens a result.

use lifedist_core::internal::rounded;

/// The significant digits of a figure in a sentence.
const DIGITS: f64 = 4.0;

/// A figure that is neither a bound nor a requirement.
pub fn about(value: f64) -> String {
    rounded(value, 3)
}

/// `value` cut to a few digits by `f64::floor` or `f64::ceil`, so that the sentence stays true.
pub fn toward(value: f64, cut: fn(f64) -> f64) -> String {
    let step = 10.0_f64.powf(value.abs().log10().floor() + 1.0 - DIGITS).min(1.0);
    let steps = value / step;
    if !step.is_normal() || steps.abs() > 1e7 {
        return rounded(value, 6);
    }
    // A whole number of steps may come out just beside it.
    rounded(step * if (steps - steps.round()).abs() < 1e-7 { steps.round() } else { cut(steps) }, 8)
}

/// A share in per cent, rounded down to as many digits as show how far it lies from 1.
pub fn percent_down(share: f64) -> String {
    if share < 0.01 {
        return format!("{}%", rounded(100.0 * share, 2));
    }
    let decimals = (-(1.0 - share).log10()).floor().clamp(1.0, 9.0) as i32;
    let factor = 10.0_f64.powi(decimals);
    format!("{}%", rounded((100.0 * share * factor + 1e-7).floor() / factor, 12))
}

/// A time with its `unit`, which is in the plural, if that is known.
pub fn timed(figure: String, unit: Option<&str>) -> String {
    match unit {
        Some(unit) if figure == "1" => format!("1 {}", unit.trim_end_matches('s')),
        Some(unit) => format!("{figure} {unit}"),
        None => figure,
    }
}

/// A time that the user gave.
pub fn given(time: f64, unit: Option<&str>) -> String {
    timed(rounded(time, 10), unit)
}

/// Gives a result `Display` as its sentence without a unit of time.
macro_rules! displays_its_summary {
    ($result:ty) => {
        /// Writes its [`summary`](Self::summary).
        impl std::fmt::Display for $result {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.write_str(&self.summary(None))
            }
        }
    };
}
pub(crate) use displays_its_summary;
