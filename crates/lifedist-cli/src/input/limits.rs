//! The sizes past which a file is refused, and how much of it is inspected first.

pub const ROWS: usize = 100_000_000;
pub const LINE_BYTES: usize = 4 << 20;
pub const COLUMNS: usize = 16_384;
pub const GROUPS: usize = 1_000_000;
pub const PACKED_BYTES: u64 = 256 << 20;
pub const UNPACKED_BYTES: u64 = 1 << 30;
/// Empty cells left of a filled one count too.
pub const XLSX_CELLS: usize = 200_000_000;
/// Lower than for .xlsx, because an .ods workbook is held in memory whole.
pub const ODS_CELLS: u64 = 20_000_000;

/// The format is detected on this many rows, or on fewer if they reach `HEAD_BYTES`.
pub const HEAD_ROWS: usize = 1000;
pub const HEAD_BYTES: usize = 1 << 20;
