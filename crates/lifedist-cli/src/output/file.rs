//! Output files, which are written whole or not at all.

use std::io::{BufWriter, Write};
use std::path::Path;

use crate::failure::{Failure, Result};

/// Writes beside `path` and then renames, so that a killed process leaves no half file under that name.
pub fn write_whole(path: &Path, write: impl FnOnce(&mut dyn Write) -> std::io::Result<()>) -> Result<()> {
    let attempt = || {
        // A link is followed, and a device or pipe is written to, since a rename would replace them.
        let target = path.canonicalize().unwrap_or_else(|_| path.into());
        if path.metadata().is_ok_and(|existing| !existing.is_file()) {
            return write(&mut std::fs::OpenOptions::new().write(true).open(path)?);
        }
        let folder =
            target.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
        // A file made in the usual way has the usual permissions, which a temporary one lacks.
        let create = |path: &Path| std::fs::File::create_new(path);
        let mut draft = tempfile::Builder::new().prefix(".lifedist-").make_in(folder, create)?;
        let mut out = BufWriter::new(draft.as_file_mut());
        write(&mut out)?;
        out.into_inner()?.sync_all()?;
        draft.persist(target)?;
        Ok(())
    };
    attempt()
        .map_err(|cause: std::io::Error| Failure::Data(format!("cannot write {}: {cause}", path.display())))
}

/// Refuses an `output` that is the file `input` under any name.
pub fn refuse_overwriting(input: &Path, output: &Path) -> Result<()> {
    let input = if input == Path::new("-") { Path::new("/dev/stdin") } else { input };
    match (input.canonicalize(), output.canonicalize()) {
        (Ok(a), Ok(b)) if a == b && a.is_file() => Err(Failure::Usage(format!(
            "the output {} is the input file; choose another name",
            output.display()
        ))),
        _ => Ok(()),
    }
}
