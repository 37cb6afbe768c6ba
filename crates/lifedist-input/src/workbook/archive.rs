//! Checks the archive of a workbook before it is parsed, since a small file can unpack to any size.

use std::io::{BufRead, BufReader, Cursor, Read};

use lifedist_core::internal::afford;
use zip::ZipArchive;

use super::limits;
use crate::error::{Error, Result, within};
use crate::limits::LINE_BYTES;

type Archive<'a> = ZipArchive<Cursor<&'a [u8]>>;

const PROTECTED: Error = Error::Unsupported("protected by a password");
const UNPACKED: &str = "bytes in an unpacked workbook";

/// The parts of an .xlsx file that its parser holds whole, with the bytes that it keeps for a tag beside the text.
const HELD: [(&str, f64); 3] = [("sharedstrings.xml", 20.0), ("/styles.xml", 200.0), ("workbook.xml", 50.0)];

pub fn checked(packed: &[u8]) -> Result<Archive<'_>> {
    within(packed.len() as u64, limits::PACKED_BYTES, "bytes in a workbook")?;
    let mut archive = ZipArchive::new(Cursor::new(packed)).map_err(Error::workbook)?;
    let mut total = 0u64;
    for index in 0..archive.len() {
        let part = archive.by_index_raw(index).map_err(Error::workbook)?;
        if part.encrypted() {
            return Err(PROTECTED);
        }
        total = total.saturating_add(part.size());
        within(total, limits::UNPACKED_BYTES, UNPACKED)?;
    }
    // Declared sizes may be false. Unpacking every part also tests its checksum.
    let mut held = 0.0;
    for index in 0..archive.len() {
        let name =
            archive.name_for_index(index).and_then(|name| name.ok()).unwrap_or_default().to_lowercase();
        let part = archive.by_index(index).map_err(Error::workbook)?;
        let has_cells =
            name.contains("worksheets/") || name.ends_with("sharedstrings.xml") || name == "content.xml";
        let declared = part.size();
        let (bytes, tags) = measure(part.take(declared + 1), has_cells)?;
        if bytes > declared {
            return Err(Error::workbook("a part is larger than it declares"));
        }
        let of_tag = HELD.iter().find(|(end, _)| name.ends_with(end));
        held += of_tag.map_or(0.0, |(_, of_tag)| 2.0 * bytes as f64 + of_tag * tags as f64);
    }
    afford(held, "the strings and styles of the workbook")?;
    if archive.index_for_name("xl/workbook.bin").is_some() {
        return Err(Error::Unsupported("a binary .xlsb workbook"));
    }
    if is_encrypted(&mut archive) { Err(PROTECTED) } else { Ok(archive) }
}

/// The bytes and the tags of a part. A parser gathers the text between two tags in several buffers
/// before anyone can refuse it, so in a part that `has_cells` that is done here.
fn measure(part: impl Read, has_cells: bool) -> Result<(u64, u64)> {
    let (mut part, mut bytes, mut tags, mut since_tag) = (BufReader::new(part), 0, 0, 0);
    loop {
        let piece = part.fill_buf().map_err(Error::workbook)?;
        let length = piece.len();
        if length == 0 {
            return Ok((bytes, tags));
        }
        since_tag = memchr::memrchr(b'<', piece).map_or(since_tag + length, |last| length - last);
        if has_cells {
            within(since_tag, LINE_BYTES, "bytes in a cell")?;
        }
        (bytes, tags) = (bytes + length as u64, tags + memchr::memchr_iter(b'<', piece).count() as u64);
        part.consume(length);
    }
}

/// An .ods file with a password is an ordinary archive, whose manifest says that its parts are encrypted.
fn is_encrypted(archive: &mut Archive) -> bool {
    let mut manifest = Vec::new();
    let is_read = archive
        .by_name("META-INF/manifest.xml")
        .is_ok_and(|part| part.take(1 << 20).read_to_end(&mut manifest).is_ok());
    is_read && memchr::memmem::find(&manifest, b":encryption-data").is_some()
}
