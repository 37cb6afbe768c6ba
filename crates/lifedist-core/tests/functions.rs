//! The kernel's elementary functions against the standard library, and its special functions and
//! their derivatives against the mpmath values of `xtask/scripts/reference_values.py`.

use std::f64::consts::LN_2;

use lifedist_core::kernel::{Chart, Formulas, InstructionSet, Term};
use lifedist_core::special::{chi_square_quantile, chi_square_tails, lambert_w, normal_quantile};
use lifedist_core::{Description, Domain, Family, Model, Real, Sketch, Support, Tails};

/// Only lends its parameters to a term.
struct Arguments(usize);

impl Family for Arguments {
    fn describe(&self) -> Description {
        (0..self.0).fold(Description::new("arguments", Support::Real), |all, _| {
            all.with_parameter("x", Domain::Real)
        })
    }
    fn ln_pdf<R: Real>(&self, _: &[R], t: R) -> R {
        t
    }
    fn ln_tails<R: Real>(&self, _: &[R], t: R) -> Tails<R> {
        Tails::from_ln_odds(t)
    }
    fn starts(&self, _: &Sketch) -> Vec<Vec<f64>> {
        Vec::new()
    }
}

#[derive(Clone, Copy, PartialEq)]
struct Named(&'static str);

impl Named {
    fn of<R: Real>(self, [x, y, z]: [R; 3]) -> R {
        match self.0 {
            "exp" => x.exp(),
            "exp_m1" => x.exp_m1(),
            "ln" => x.ln(),
            "ln_1p" => x.ln_1p(),
            "ln_1m_exp" => x.ln_1m_exp(),
            "ln_1p_exp" => x.ln_1p_exp(),
            "ln_add_exp" => x.ln_add_exp(x * 0.5),
            "sqrt" => x.sqrt(),
            "atan" => x.atan(),
            "lgamma" => x.lgamma(),
            "normal" => x.ln_normal_cdf(),
            "gamma" => R::gamma_ln_odds(x, y),
            "beta" => R::beta_ln_odds(x, y, z),
            other => panic!("no function {other}"),
        }
    }
}

impl Term<1> for Named {
    fn formula<R: Real>(&self, _: Formulas<R>, [x]: [R; 1]) -> R {
        self.of([x; 3])
    }
}

impl Term<0> for Named {
    fn formula<R: Real>(&self, law: Formulas<R>, []: [R; 0]) -> R {
        self.of([0, 1, 2].map(|i| law.parameter(i)))
    }
}

/// The functions from `f64`'s own methods. `Real` for `f64` would not do: the scalar path calls it.
fn by_standard_library(name: &str, x: f64) -> f64 {
    let ln_add_exp = |y: f64| match x {
        _ if x.is_nan() => x,
        _ if x == y => x + LN_2,
        _ => x.max(y) + (-(x - y).abs()).exp().ln_1p(),
    };
    match name {
        "exp" => x.exp(),
        "exp_m1" => x.exp_m1(),
        "ln" => x.ln(),
        "ln_1p" => x.ln_1p(),
        "ln_1m_exp" if x < -LN_2 => (-x.exp()).ln_1p(),
        "ln_1m_exp" => (-x.exp_m1()).ln(),
        "ln_1p_exp" => ln_add_exp(0.0),
        "ln_add_exp" => ln_add_exp(x * 0.5),
        "sqrt" => x.sqrt(),
        "atan" => x.atan(),
        other => panic!("no function {other}"),
    }
}

#[test]
fn lanes_match_the_standard_library() {
    let edges =
        [0.0, 5e-324, 1e-310, f64::MIN_POSITIVE, 1.0_f64.next_down(), 1.0, 699.9, 700.1, 708.5, 709.78];
    let more = [709.79, 745.1, 745.2, f64::MAX, f64::INFINITY, f64::NAN];
    let sweeps = (-3000..3000).flat_map(|k| [0.236, 0.0022].map(|step| (step * f64::from(k)).exp()));
    let mut arguments: Vec<f64> = edges.into_iter().chain(more).chain(sweeps).flat_map(|x| [x, -x]).collect();
    // In order, whole groups of lanes take the fast paths; mixed, they take the careful ones.
    arguments.extend_from_within(..);
    arguments[..24_000].sort_by(f64::total_cmp);
    let model = Model::new(Arguments(0));
    for name in ["exp", "exp_m1", "ln", "ln_1p", "ln_1m_exp", "ln_1p_exp", "ln_add_exp", "sqrt", "atan"] {
        for set in [InstructionSet::Detected, InstructionSet::Baseline, InstructionSet::Scalar] {
            let chart = Chart::natural(&model, &[]).with_instruction_set(set);
            let values = chart.rows(Named(name), [arguments.as_slice().into()]).evaluate(&[]);
            for (&x, got) in arguments.iter().zip(values) {
                let expected = by_standard_library(name, x);
                // ln(e^x + e^y) passes through 0, where only its absolute error can be small.
                let size = expected.abs().max(if name == "ln_add_exp" { 1.0 } else { f64::MIN_POSITIVE });
                let is_close = size.is_finite() && (got - expected).abs() <= 4.0 * f64::EPSILON * size;
                let is_same = got == expected || (got.is_nan() && expected.is_nan());
                assert!(is_close || is_same, "{name}({x:e}) on {set:?} is {got:e}, not {expected:e}");
            }
        }
    }
}

#[test]
fn special_functions_and_their_derivatives_match_mpmath() {
    let (models, mut faults) = ([1, 2, 3].map(|count| Model::new(Arguments(count))), Vec::new());
    for line in include_str!("data/special.txt").lines().skip(1) {
        let (name, numbers) = line.split_once(' ').unwrap();
        let numbers: Vec<f64> = numbers.split(' ').map(|word| word.parse().unwrap()).collect();
        let count = [4, 8, 13].iter().position(|&length| length == numbers.len()).unwrap() + 1;
        let (point, exact) = numbers.split_at(count);
        let jet = Chart::natural(&models[count - 1], &[]).jet(Named(name), point, []);
        // Shapes are varied in proportion, as a search varies them.
        let unit = |i: usize| if i + 1 < count { point[i] } else { 1.0 };
        let mut parts = vec![(jet.value(), 1.0, 1e-12)];
        parts.extend((0..count).map(|i| (jet.gradient()[i], unit(i), 1e-10)));
        for i in 0..count {
            parts.extend((0..=i).map(|j| (jet.hessian(i, j), unit(i) * unit(j), 1e-8)));
        }
        // The rounding of the last argument alone moves the value by this much.
        let blur = f64::EPSILON * (point[count - 1] * exact[count]).abs();
        let plain = Named(name).of([0, 1, 2].map(|i| point[i.min(count - 1)]));
        let values = parts.into_iter().zip(exact).chain([((plain, 1.0, 1e-12), &exact[0])]);
        for (k, ((got, unit, tolerance), exact)) in values.enumerate() {
            let size = (exact * unit).abs().max(if name == "normal" { 0.0 } else { 1.0 });
            let is_close = ((got - exact) * unit).abs()
                <= tolerance * size + if tolerance == 1e-12 { blur } else { 0.0 };
            faults.extend(
                (!is_close).then(|| format!("part {k} of {name}{point:?} is {got:e}, not {exact:e}")),
            );
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn inverses_undo_their_functions() {
    let is_close = |got: f64, expected: f64| (got / expected - 1.0).abs() < 1e-12;
    for p in [1e-300, 1e-20, 0.025, 0.4, 0.999_f64] {
        assert!(is_close(normal_quantile(p).unwrap().ln_normal_cdf(), p.ln()), "{p}");
        assert!(is_close(chi_square_quantile(2.0, p).unwrap(), -2.0 * (-p).ln_1p()), "{p}");
        assert!(is_close(chi_square_tails(2.0, -2.0 * p.ln()).unwrap().sf(), p), "{p}");
    }
    for w in [-0.9, 1e-9, 1.0, 600.0_f64] {
        assert!(is_close(lambert_w(w * w.exp()).unwrap(), w), "{w}");
    }
    assert!(normal_quantile(1.0).is_err() && chi_square_tails(0.0, 1.0).is_err() && lambert_w(-1.0).is_err());
}

/// The values are mpmath's quadratures of the density.
#[test]
fn the_incomplete_beta_function_holds_near_the_mean_of_huge_shapes() {
    for (a, b, ln_odds, expected) in [
        (3e7, 7e7, -0.8472323950201328, 0.4807417711780953),
        (3e7, 7e7, -0.8492618213993276, -43.617147197165906),
        (2e7, 1e13, -13.121804359850938, 5.076292644101732),
        (4e9, 2e7, 5.298048368406779, -2.040213800882376),
        (1e12, 1e12, 1.414213562373095e-6, 1.6682678659855115_f64),
    ] {
        // The last digit of the log odds alone moves these by up to 2e-11.
        let found = f64::beta_ln_odds(a, b, ln_odds);
        assert!((found - expected).abs() < 5e-11, "{found} is not {expected} at {a}, {b}");
    }
}
