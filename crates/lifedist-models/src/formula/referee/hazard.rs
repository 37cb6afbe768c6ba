//! The shape of a hazard, from its rises and falls.

use lifedist_core::internal::sort_numbers;
use lifedist_core::{Family, Law, Tails};

/// The names, in the order in which they are listed, each with its moves.
pub const SHAPES: [(&str, &str); 8] = [
    ("falling", "-"),
    ("constant", ""),
    ("rising", "+"),
    ("hump", "+-"),
    ("bathtub", "-+"),
    ("rise-fall-rise", "+-+"),
    ("fall-rise-fall", "-+-"),
    ("more turns", "?"),
];
/// A smaller change in the logarithm of the hazard is rounding.
const CLEAR_CHANGE: f64 = 1e-7;
/// Below this ln S, the difference ln f - ln S has too few digits to show such a change, and the
/// slope of ln S is taken.
const FAR_LN_SF: f64 = -1e5;

/// The place in [`SHAPES`] of the shape from the first double to the last.
pub fn shape(law: &Law) -> Option<usize> {
    let ((lower, upper), model, p) = (law.ends(), law.model(), law.values());
    let mut times =
        law.times_at((-60..=60).map(|k| Tails::from_ln_odds((f64::from(k) / 12.0).sinh()))).ok()?;
    let decades = (-48..=48).map(|k| (0.3 * f64::from(k * i32::abs(k))).exp());
    times.extend(decades.flat_map(|x| [x, lower + x, upper - x]));
    times.retain(|&t| t > lower && t < upper && (lower.is_infinite() || (t - lower).is_normal()));
    sort_numbers(&mut times);
    let height = |t: f64| {
        let (own, ln_sf) = (model.ln_hazard(p, t), model.ln_tails(p, t).ln_sf);
        let has_cancelled = ln_sf < FAR_LN_SF && own == model.ln_pdf(p, t) - ln_sf;
        let height = if has_cancelled { law.hazard(t).ok()?.ln() } else { own };
        height.is_finite().then_some(height)
    };
    let mut heights = times.into_iter().filter_map(height);
    let (mut moves, mut turn) = (String::new(), heights.next()?);
    for height in heights {
        let sign = if height > turn { '+' } else { '-' };
        if (height - turn).abs() > CLEAR_CHANGE * (1.0 + 1e-4 * height.abs()) && !moves.ends_with(sign) {
            moves.push(sign);
        }
        turn = if moves.ends_with(sign) { height } else { turn };
    }
    Some(SHAPES.iter().position(|shape| shape.1 == moves).unwrap_or(SHAPES.len() - 1))
}
