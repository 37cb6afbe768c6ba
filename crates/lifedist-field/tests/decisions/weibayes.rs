//! Bounds that can be worked out by hand.

use lifedist_core::{Row, Sample};
use lifedist_estimate::StoppedAt;
use lifedist_field::{Goal, Warning, Weibayes};

use crate::assert_near;

#[test]
fn without_a_failure_the_confidence_is_that_of_a_success_run() {
    let sample = Sample::new([Row::survivor(1e200).with_count(22)]).unwrap();
    let weibayes =
        Weibayes::new(3.0).with_figures(&[], &[1e200]).with_goal(Goal::reliability(0.9, Some(1e200)));
    let found = weibayes.clone().with_level(0.9).run(&sample).unwrap();
    assert_near(found.goal.unwrap().confidence, 1.0 - 0.9_f64.powi(22), 1e-10);
    assert_near(found.lives.reliabilities[0].share.lower, 0.1_f64.powf(1.0 / 22.0), 1e-10);
    assert_eq!(
        (found.scale.estimate, found.scale.upper, found.goal.unwrap().demonstrated),
        (None, None, true)
    );
    assert!(weibayes.run(&sample).unwrap().to_string().contains("not yet shown"));
    assert!(weibayes.with_stopped_at(StoppedAt::Failure).run(&sample).is_err());
}

#[test]
fn only_the_time_under_observation_counts() {
    let rows = [Row::survivor(5.0).with_entry(3.0), Row::survivor(3.0)];
    let found = Weibayes::new(2.0).run(&Sample::new(rows).unwrap()).unwrap();
    assert_near(found.scale.lower, (25.0 / -0.05_f64.ln()).sqrt(), 1e-10);

    let bounds =
        |failure: Row| Weibayes::new(2.0).run(&Sample::new([failure, Row::survivor(9.0)]).unwrap()).unwrap();
    let between = bounds(Row::between(2.0, 4.0));
    assert_near(between.scale.lower, bounds(Row::failure(2.0)).scale.lower.unwrap(), 1e-12);
    assert_near(between.scale.upper, bounds(Row::failure(4.0)).scale.upper.unwrap(), 1e-12);
    assert!(matches!(between.warnings[..], [Warning::InexactFailures { failures: 1, .. }]));
    assert!(Weibayes::new(2.0).run(&Sample::new([Row::survivor(0.0)]).unwrap()).is_err());
}

#[test]
fn a_shape_that_the_data_contradict_is_a_warning() {
    let sample = Sample::complete([96.0, 99.0, 100.0, 102.0, 105.0]).unwrap();
    assert!(matches!(Weibayes::new(1.0).run(&sample).unwrap().warnings[..], [Warning::ShapeRejected { .. }]));
    assert!(Weibayes::new(30.0).run(&sample).unwrap().warnings.is_empty());
}

#[test]
fn a_bound_past_the_range_of_doubles_still_has_its_sentence() {
    let sample = Sample::new([Row::failure(5.0), Row::survivor(9.0)]).unwrap();
    assert!(Weibayes::new(1e-4).run(&sample).unwrap().to_string().contains("is at least 0,"));
}
