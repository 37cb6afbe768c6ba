//! Plans that can be worked out by hand.

use lifedist_estimate::Estimator;
use lifedist_field::{Error, Goal, Planner, Warning};
use lifedist_models::{define, weibull};

use crate::assert_near;

#[test]
fn a_level_that_is_reached_exactly_needs_no_further_unit() {
    let plan = |failures, level| {
        Planner::new(Goal::reliability(0.5, None)).with_failures(failures).with_level(level).run()
    };
    assert_eq!((plan(0, 0.75).unwrap().units, plan(1, 0.5).unwrap().units), (Some(2), Some(3)));
    let small = Planner::new(Goal::reliability(0.5, None)).with_units(2).run().unwrap();
    assert!(
        matches!(small.warnings[..], [Warning::ShortOfLevel { .. }])
            && small.to_string().contains("only 75%")
    );
}

/// With H = (t / scale)^2, n units must each run until n H = -ln(1 - level).
#[test]
fn any_law_in_any_unit_lets_time_stand_in_for_units() {
    let text = Estimator::new(&define("mine: H = a*t^2").unwrap());
    for assumed in [Estimator::new(&weibull()).with_fixed("shape", 2.0).unwrap(), text] {
        for age in [1e-6, 1.0, 3e9] {
            let planner = Planner::new(Goal::reliability(0.99, Some(age)))
                .with_estimator(assumed.clone())
                .with_units(10);
            let plan = planner.with_true_reliabilities(&[0.999]).run().unwrap();
            assert_near(plan.test_time, age * (0.05_f64.ln() / 10.0 / 0.99_f64.ln()).sqrt(), 1e-9);
            assert_near(plan.pass[0].probability, 0.05_f64.powf(0.999_f64.ln() / 0.99_f64.ln()), 1e-9);
            assert!(plan.warnings.is_empty());
        }
    }
}

#[test]
fn a_plan_that_lacks_an_assumption_asks_for_it() {
    let refusal = |planner: Planner| match planner.run() {
        Err(Error::Settings(reason)) => reason,
        other => panic!("{other:?}"),
    };
    assert!(refusal(Planner::new(Goal::reliability(0.9, Some(9.0))).with_test_time(5.0)).contains("--fix"));
    assert!(refusal(Planner::new(Goal::reliability(0.9, None)).with_test_time(5.0)).contains("--at"));
    assert!(
        refusal(Planner::new(Goal::reliability(0.9, None)).with_units(2).with_failures(2))
            .contains("more units")
    );
    assert!(
        refusal(Planner::new(Goal::mtbf(5.0)).with_estimator(Estimator::new(&weibull())))
            .contains("constant rate")
    );
    assert!(refusal(Planner::new(Goal::default())).contains("one goal"));
}
