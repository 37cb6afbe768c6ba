//! Data and checks that the test files share.

use lifedist_process::History;

/// Air-conditioning failures of Boeing 720 aircraft, in operating hours (Proschan 1963).
pub const B7909: [f64; 29] = [
    90., 100., 160., 346., 407., 456., 470., 494., 550., 570., 649., 733., 777., 836., 865., 983., 1008.,
    1164., 1474., 1550., 1576., 1620., 1643., 1705., 1835., 2043., 2113., 2214., 2422.,
];

/// Late starts, ties, both truncations and a system that never failed.
pub fn mixed_fleet(unit: f64) -> Vec<History> {
    let systems: [(f64, Option<f64>, &[f64]); 4] = [
        (0.0, Some(100.0), &[20.0, 55.0, 55.0, 90.0]),
        (30.0, None, &[55.0, 100.0, 120.0, 140.0, 150.0]),
        (0.0, Some(60.0), &[]),
        (100.0, Some(200.0), &[130.0, 170.0, 185.0]),
    ];
    let build = |(start, end, times): (f64, Option<f64>, &[f64])| {
        let open = History::builder().with_start(start * unit);
        let builder = end.map_or(open.clone(), |end| open.with_end(end * unit));
        builder.build(times.iter().map(|time| time * unit)).unwrap()
    };
    systems.map(build).into()
}

#[track_caller]
pub fn assert_near<const N: usize>(found: [f64; N], expected: [f64; N], tolerance: f64) {
    let near = |(a, b): (&f64, f64)| *a == b || (a - b).abs() <= tolerance * b.abs();
    assert!(found.iter().zip(expected).all(near), "{found:?} is not {expected:?}");
}
