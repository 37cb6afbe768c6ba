//! Gathers and checks the rows of one system.

use crate::error::{Error, Result};
use crate::reader::Reader;

/// Each age is kept with its row, for the errors.
#[derive(Default)]
pub struct History {
    events: Vec<f64>,
    last_row: usize,
    start: Option<f64>,
    end: Option<(f64, usize)>,
    has_rows: bool,
    /// The latest start after an end.
    restart: Option<(f64, usize)>,
    pauses: Vec<(f64, f64)>,
}

impl History {
    /// Starts observation, or starts it again after its end.
    pub fn set_start(&mut self, row: usize, start: f64, reader: &Reader) -> Result<()> {
        let refuse =
            |problem: String| Err(Error::row(row, format!("starts observation at {start}, {problem}")));
        if start < 0.0 {
            return refuse("but an age cannot be negative".into());
        }
        if self.start.is_none() && !self.has_rows {
            self.start = Some(start);
        }
        match (self.window_start(), self.end) {
            (known, _) if known == start => {}
            // In the start-stop form of R's survival, each row begins at the failure of the row before.
            (_, None) if !reader.gaps && self.events.last() == Some(&start) => {}
            (_, Some(_)) if reader.gaps => return refuse("but with --gaps a system has one start".into()),
            (_, Some((end, _))) if start >= end => {
                self.pauses.extend((start > end).then_some((end, start)));
                (self.restart, self.end) = (Some((start, row)), None);
            }
            // The row that ends observation may stand above the one that starts it.
            (_, Some(_)) if self.start.is_none() && self.events.is_empty() => self.start = Some(start),
            (known, _) => {
                return refuse(format!(
                    "not {known}; a system has one start, given on its first row, until a row ends its observation"
                ));
            }
        }
        Ok(())
    }

    fn window_start(&self) -> f64 {
        self.restart.map(|(start, _)| start).or(self.start).unwrap_or(0.0)
    }

    pub fn has_rows(&self) -> bool {
        self.has_rows
    }

    pub fn add_failures(&mut self, row: usize, time: f64, count: usize, reader: &Reader) -> Result<()> {
        let age = self.age(row, time, reader)?;
        if let Some(&last) = self.events.last().filter(|&&last| age < last) {
            let remedy = "pass --gaps if these are times between failures, or else sort the rows by time";
            return Err(Error::row(
                row,
                format!("has the time {age}, below the {last} of row {}; {remedy}", self.last_row),
            ));
        }
        if let Some((end, end_row)) = self.end.filter(|&(end, _)| age > end) {
            return Err(Error::row(
                row,
                format!("has a failure at {age}, past the end of observation, {end} in row {end_row}"),
            ));
        }
        if count > 0 || reader.gaps && time > 0.0 {
            if count == 0 {
                return Err(Error::row(row, "has a gap but a count of 0; add the gap to the next one"));
            }
            self.events.extend(std::iter::repeat_n(age, count));
            self.last_row = row;
        }
        Ok(())
    }

    pub fn set_end(&mut self, row: usize, time: f64, reader: &Reader) -> Result<()> {
        let age = self.age(row, time, reader)?;
        if let Some((_, first)) = self.end.filter(|&(end, _)| end != age) {
            return Err(Error::row(
                row,
                format!("ends observation again, after row {first}, with no row Start between"),
            ));
        }
        if let Some(&last) = self.events.last().filter(|&&last| age < last) {
            let remedy = "pass --gaps if these are times between failures";
            return Err(Error::row(
                row,
                format!(
                    "ends observation at {age}, before the failure at {last} in row {}; {remedy}",
                    self.last_row
                ),
            ));
        }
        self.end = Some((age, row));
        Ok(())
    }

    fn age(&mut self, row: usize, time: f64, reader: &Reader) -> Result<f64> {
        self.has_rows = true;
        let start = self.window_start();
        let age = if reader.gaps { self.events.last().unwrap_or(&start) + time } else { time };
        let problem = if reader.gaps && time < 0.0 {
            format!("has the gap {time}, but a gap cannot be negative")
        } else if age <= 0.0 {
            format!(
                "has the time {time}, but times must be positive; a start of observation is a row Start, or goes in a start column"
            )
        } else if age <= start {
            format!("has the time {age}, but times must be after the start of observation, {start}")
        } else if age.is_infinite() {
            format!("has the gap {time:e}, which takes the age out of range")
        } else {
            return Ok(age);
        };
        Err(Error::row(row, problem))
    }

    pub fn has_end(&self) -> bool {
        self.end.is_some()
    }

    pub fn finish(mut self, name: String, reader: &Reader) -> Result<lifedist_process::History> {
        let (start, end) = (self.start.unwrap_or(0.0), self.end.map(|(end, _)| end).or(reader.end));
        if let (Some(end), Some(&last)) = (end, self.events.last())
            && last > end
        {
            // A sum of gaps may pass the end by its rounding alone.
            if !reader.gaps || last > end * (1.0 + 1e-12) {
                let problem = format!("has a failure at {last}, past the end of observation, --end {end}");
                return Err(Error::row(self.last_row, problem));
            }
            self.events.iter_mut().for_each(|age| *age = age.min(end));
        }
        if let Some(end) =
            end.filter(|&end| end <= start || self.events.first().is_some_and(|&age| age <= start))
        {
            return Err(Error::unclear(
                format!("observation starts at {start}, not before --end {end}"),
                "raise --end",
            ));
        }
        if let Some((restart, row)) = self.restart
            && end.or(self.events.last().copied()).is_none_or(|end| end <= restart)
        {
            return Err(Error::row(
                row,
                format!(
                    "starts observation at {restart}, but nothing ends it; add a row End, or pass a later --end"
                ),
            ));
        }
        if end.is_none() && self.events.is_empty() {
            let remedy = "give the end with --end or in a row with event 0";
            return Err(Error::unclear("there is neither a failure nor an end of observation", remedy));
        }
        let builder = lifedist_process::History::builder().with_name(name).with_start(start);
        let builder = self.pauses.iter().fold(builder, |builder, &(from, to)| builder.with_pause(from, to));
        Ok(end.into_iter().fold(builder, |builder, end| builder.with_end(end)).build(self.events)?)
    }
}
