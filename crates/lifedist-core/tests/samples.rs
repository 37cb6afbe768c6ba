//! Every way to build a sample gives the same one, and names the same rows.

use lifedist_core::random::stream;
use lifedist_core::{Row, Sample, SampleBuilder};
use rand::RngExt;

fn pushed(rows: &[Row]) -> lifedist_core::Result<Sample> {
    let mut builder = SampleBuilder::new();
    rows.iter().try_for_each(|&row| builder.push(row))?;
    builder.build()
}

#[test]
fn batches_of_rows_equal_single_ones() {
    for (seed, n) in (0..).zip([1, 5, 127, 128, 129, 700]) {
        let mut rng = stream(seed, 0);
        let mut rows = Vec::from_iter((0..n).map(|_| {
            match (f64::from(rng.random_range(0..50)), rng.random_range(0..200)) {
                (t, 0) => Row::failure(t).with_count(3),
                (t, 1) => Row::between(t, t + 2.0),
                (t, ..100) => Row::failure(t),
                (t, _) => Row::survivor(t),
            }
        }));
        // The debug form shows the rows of the extremes too.
        assert_eq!(format!("{:?}", Sample::new(rows.clone())), format!("{:?}", pushed(&rows)));
        rows[n - 1] = Row::survivor(f64::NAN);
        assert!(Sample::new(rows).unwrap_err().to_string().starts_with(&format!("row {n}:")));
    }
}

#[test]
fn more_units_than_can_be_counted_are_refused() {
    let rows = |count: u32| (0..count).map(|t| Row::failure(t.into()).with_count(1_000_000_000_000_000));
    assert_eq!(Sample::new(rows(9)).unwrap().size(), 9_000_000_000_000_000);
    assert!(Sample::new(rows(10)).unwrap_err().to_string().contains("at most 9e15"));
}

#[test]
fn a_sample_and_a_row_are_stored_with_a_version_and_checked_when_read() {
    let text = r#"{"format":1,"rows":[{"lifetime":{"exact":2.5},"count":3,"entry":null},{"lifetime":{"left":1.0},"count":1,"entry":null},{"lifetime":{"interval":[1.0,4.0]},"count":1,"entry":null},{"lifetime":{"right":6.0},"count":2,"entry":0.5}]}"#;
    let sample: Sample = serde_json::from_str(text).unwrap();
    let late = Row::survivor(6.0).with_count(2).with_entry(0.5);
    let rows =
        [Row::failure(2.5).with_count(3), Row::between(f64::NEG_INFINITY, 1.0), Row::between(1.0, 4.0), late];
    assert_eq!(Vec::from_iter(sample.rows()), rows);
    assert_eq!(serde_json::to_string(&sample).unwrap(), text);

    let refusal = |text: String| serde_json::from_str::<Sample>(&text).unwrap_err().to_string();
    assert!(refusal(text.replacen('1', "9", 1)).contains("format 9"));
    assert!(refusal(text.replace("0.5", "7.0")).contains("row 4: the entry age"));

    let text = r#"{"format":1,"row":{"lifetime":{"right":6.0},"count":2,"entry":0.5}}"#;
    assert_eq!(
        (serde_json::from_str::<Row>(text).unwrap(), serde_json::to_string(&late).unwrap().as_str()),
        (late, text)
    );
}

fn many_times(shape: fn(f64) -> f64) -> Vec<f64> {
    let mut rng = stream(1, 0);
    (0..300_001).map(|_| shape(rng.random())).collect()
}

#[test]
fn an_outline_has_the_sums_of_its_sample_in_any_order() {
    let shapes: [fn(f64) -> f64; 3] = [|u| u, |u| -1e9 * u.ln(), |u| -5.0 - 1e-3 * u * u];
    for shape in shapes {
        let times = many_times(shape);
        let outline = Sample::complete(times.clone()).unwrap().outline().unwrap();
        let reversed = Sample::new(times.iter().rev().copied().map(Row::failure)).unwrap();
        assert_eq!(outline.exact(), reversed.outline().unwrap().exact());
        assert!(outline.size() == 300_001 && outline.exact().len() <= 8192);
        for term in [|t: f64| t, |t: f64| t.powi(3), |t: f64| t.abs().ln()] {
            let outlined: f64 = outline.exact().iter().map(|(t, count)| count * term(t)).sum();
            assert!((outlined / times.iter().copied().map(term).sum::<f64>() - 1.0).abs() < 1e-8);
        }
    }
}

#[test]
fn very_many_times_are_sorted_at_once_if_ties_abound_or_an_outlier_hides_them() {
    let shapes: [fn(f64) -> f64; 2] =
        [|u| 1.0 + (5e4 * u).floor(), |u| if u < 1e-4 { 1e300 } else { 1.0 + 0.01 * u }];
    for shape in shapes {
        assert!(Sample::complete(many_times(shape)).unwrap().outline().is_none());
    }
}

#[test]
fn all_threads_may_ask_at_once_for_an_order_that_was_put_off() {
    let mut times = many_times(|u| u);
    let sample = Sample::complete(times.clone()).unwrap();
    times.sort_by(f64::total_cmp);
    let agree = lifedist_core::internal::in_parallel(0..64, |_| sample.exact().times() == times);
    assert_eq!(agree, [true; 64]);
}
