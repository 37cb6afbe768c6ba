//! Reads arbitrary bytes with every reader. The length of the input picks the flags.

#![no_main]

use lifedist_cli::input::{Decimal, Delimiter, InputError, LifetimeInput, ProcessInput, Source, Totals};

fn assert_printable(notes: Result<Vec<String>, InputError>) {
    let message = notes.map_or_else(|error| error.to_string(), |notes| notes.concat());
    assert!(!message.contains(char::is_control), "{message:?}");
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut source = Source::default();
    match bytes.len() % 11 {
        0 => source.list = true,
        1 => source.decimal = Some(Decimal::Comma),
        2 => source.delimiter = Some(Delimiter::Space),
        3 => source.header = Some(true),
        4 => source.totals = Some(Totals::Skip),
        5 => source.skip_rows = 1,
        _ => {}
    }
    source.sheet = bytes.starts_with(b"PK").then(|| "1".into());

    let lifetimes = LifetimeInput { source: source.clone(), ..LifetimeInput::default() };
    assert_printable(lifetimes.read_from(&mut &*bytes).map(|data| data.remarks.lines()));
    assert_printable(lifetimes.read_groups_from(&mut &*bytes, "1").map(|groups| groups.remarks.lines()));

    let process = ProcessInput { source, gaps: bytes.len().is_multiple_of(2), ..ProcessInput::default() };
    let histories = process.read_from(&mut &*bytes);
    for system in histories.iter().flat_map(|histories| &histories.systems) {
        let end = system.end.unwrap_or(f64::MAX);
        assert!(
            system.events.is_sorted() && system.events.iter().all(|&age| system.start < age && age <= end)
        );
    }
    assert_printable(histories.map(|histories| histories.remarks.lines()));
});
