//! Round values to mark on an axis, with labels that do not touch.

use lifedist_core::{Paper, Tails};

use super::{Axis, Scale};
use crate::output::rounded;

#[derive(Clone, Debug)]
pub struct Tick {
    /// Its place along the axis, from 0 to 1.
    pub share: f64,
    /// Empty for a minor line of the grid.
    pub label: String,
}

/// The ticks of `axis`, given the share of its length that a label needs.
pub fn ticks(axis: &Axis, room: impl Fn(&str) -> f64) -> Vec<Tick> {
    let place = |values: Vec<(f64, String)>| -> Vec<Tick> {
        let ticks = values.into_iter().map(|(value, label)| Tick { share: axis.share(value), label });
        ticks.filter(|tick| (-1e-9..=1.0 + 1e-9).contains(&tick.share)).collect()
    };
    let clear = |a: &Tick, b: &Tick| (a.share - b.share).abs() >= 0.5 * (room(&a.label) + room(&b.label));
    let fits =
        |ticks: &Vec<Tick>| ticks.len() <= 10 && ticks.windows(2).all(|pair| clear(&pair[0], &pair[1]));
    let (low, high) = axis.ends();
    match &axis.scale {
        Scale::Names(names) => place((0..).map(f64::from).zip(names.iter().cloned()).collect()),
        Scale::Probability(paper) => {
            let mut kept: Vec<Tick> = Vec::new();
            for tick in place(percentages(*paper)) {
                if kept.iter().all(|other| clear(&tick, other)) {
                    kept.push(tick);
                }
            }
            kept
        }
        Scale::Log if high / low > 12.0 => {
            let patterns = [(&[1, 2, 5][..], 1)].into_iter();
            let patterns =
                patterns.chain([1, 2, 3, 5, 10, 20, 50, 100, 200].map(|stride| (&[1][..], stride)));
            let mut choices = patterns.map(|(digits, stride)| place(decades(low, high, digits, stride)));
            let mut ticks = choices.find(fits).unwrap_or_default();
            if high / low < 1e7 {
                let minor = place(decades(low, high, &[1, 2, 3, 4, 5, 6, 7, 8, 9], 1));
                ticks.extend(minor.into_iter().map(|tick| Tick { label: String::new(), ..tick }));
            }
            ticks
        }
        Scale::Log | Scale::Linear | Scale::Reciprocal(_) => {
            let finest = (high - low).log10().floor() as i32 - 1;
            let steps = (finest..finest + 3).flat_map(|power| [1, 2, 5].map(|digit| (digit, power)));
            steps
                .map(|(digit, power)| place(multiples(low, high, digit, power)))
                .find(fits)
                .unwrap_or_default()
        }
    }
}

/// The double nearest to `digits` times a power of ten, which a product would miss.
fn decimal(digits: i64, power: i32) -> f64 {
    format!("{digits}e{power}").parse().unwrap_or(f64::NAN)
}

fn multiples(low: f64, high: f64, digit: i64, power: i32) -> Vec<(f64, String)> {
    let (step, size) = (decimal(digit, power), low.abs().max(high.abs()));
    let is_plain = (1e-3..1e7).contains(&size);
    let tick = |multiple: i64| {
        let value = decimal(multiple.saturating_mul(digit), power);
        let label = match value {
            0.0 => "0".into(),
            _ if is_plain => format!("{value:.*}", (-power).max(0) as usize),
            _ => format!("{value:e}"),
        };
        (value, label.replacen('-', "−", 2))
    };
    ((low / step).floor() as i64..=(high / step).ceil() as i64).take(200).map(tick).collect()
}

fn decades(low: f64, high: f64, digits: &[i64], stride: i32) -> Vec<(f64, String)> {
    let is_plain = low > 1e-5 && high < 1e7;
    let powers =
        (low.log10().floor() as i32..=high.log10().ceil() as i32).filter(|power| power % stride == 0);
    let values = powers.flat_map(|power| digits.iter().map(move |&digit| decimal(digit, power)));
    let label =
        |value: f64| if is_plain { value.to_string() } else { format!("{value:e}").replace('-', "−") };
    values.map(|value| (value, label(value))).collect()
}

/// The usual marks of probability paper, the most wanted first.
fn percentages(paper: Paper) -> Vec<(f64, String)> {
    let tails = |digit: i64| (0..14).map(move |power| decimal(digit, -power));
    let both = |percent: f64| [percent, 100.0 - percent];
    let percents = [50.0, 10.0, 90.0]
        .into_iter()
        .chain(tails(1).flat_map(both))
        .chain([30.0, 70.0])
        .chain(tails(5).chain(tails(2)))
        .chain([20.0, 95.0, 80.0, 40.0, 60.0, 98.0, 99.5, 99.8, 99.95]);
    let tick = |percent: f64| {
        (paper.probability_axis(Tails::from_cdf(percent / 100.0)), rounded(percent, 15).replace('-', "−"))
    };
    percents.map(tick).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn labels(scale: Scale, low: f64, high: f64) -> Vec<String> {
        let all = ticks(&Axis::spanning("", scale, [low, high]), |label| (label.len() + 2) as f64 / 80.0);
        all.into_iter().map(|tick| tick.label).filter(|label| !label.is_empty()).collect()
    }

    #[test]
    fn ticks_are_round() {
        assert_eq!(labels(Scale::Linear, 0.0, 1.0), ["0", "0.2", "0.4", "0.6", "0.8", "1.0"]);
        assert_eq!(labels(Scale::Log, 90.0, 2500.0), ["100", "200", "500", "1000", "2000"]);
        assert_eq!(labels(Scale::Log, 999.9978, 1000.0018), ["999.998", "999.999", "1000.000", "1000.001"]);
    }

    #[test]
    fn every_range_gets_distinct_labels() {
        for power in -12..=12 {
            for width in [0.0, 1e-11, 1e-6, 0.3, 9.0, 15.0, 1e3, 1e19] {
                for scale in [Scale::Linear, Scale::Log] {
                    let low = 1.37 * 10_f64.powi(power);
                    let labels = labels(scale, low, low * (1.0 + width));
                    assert!(labels.len() >= 2, "{low} {width}: {labels:?}");
                    assert!(labels.windows(2).all(|pair| pair[0] != pair[1]), "{labels:?}");
                }
            }
        }
    }
}
