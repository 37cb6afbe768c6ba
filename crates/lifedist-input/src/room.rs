//! Stops a reading while it can still say why, since a failed allocation ends the process.

use lifedist_core::internal::afford;

use crate::error::Result;

/// Fewer things than this need no memory worth asking for.
const FEW: usize = 50_000;

/// Asks for memory ahead of a list that grows. A list doubles its room, and is then sorted or copied.
pub struct Room {
    /// What each thing will need on top of what it holds already.
    pub bytes_of_each: f64,
    things: &'static str,
    count: usize,
    asks_at: usize,
}

impl Room {
    pub fn new(things: &'static str, bytes_of_each: f64) -> Self {
        Self { bytes_of_each, things, count: 0, asks_at: FEW }
    }

    /// For the rows of a table, which may each have an interval, an entry age and a count.
    pub fn for_rows() -> Self {
        Self::new("rows", 150.0)
    }

    /// Counts `more` things, and refuses them if the system has no memory for all.
    #[inline]
    pub fn add(&mut self, more: usize) -> Result<()> {
        self.count += more;
        if self.count < self.asks_at { Ok(()) } else { self.ask() }
    }

    #[cold]
    fn ask(&mut self) -> Result<()> {
        self.asks_at = self.count + self.count / 16;
        let what = format!("reading on after {} {}", self.count, self.things);
        Ok(afford(self.bytes_of_each * self.count as f64, &what)?)
    }
}

#[cfg(test)]
mod tests {
    use super::{FEW, Room};

    #[test]
    fn a_list_stops_once_the_system_has_no_room_for_it() {
        let mut room = Room::new("rows", 2e13);
        room.add(FEW - 1).unwrap();
        let refusal = room.add(1).unwrap_err().to_string();
        assert!(refusal.contains("after 50000 rows would need about 1e9 GB"), "{refusal}");
        Room::for_rows().add(10 * FEW).unwrap();
    }
}
