//! Output files. An ordinary one is written whole or not at all, and any other in place.

use std::fs::{self, File, Metadata, OpenOptions};
use std::io::{self, BufWriter, ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

use signal_hook::consts::{SIGINT, SIGTERM};
use tempfile::NamedTempFile;

use crate::failure::{Failure, Result};

/// As many links as Linux follows.
const MOST_LINKS: usize = 40;

/// Writes to `path`, through any links. If it `holds_signals`, one that stops the process leaves no draft behind.
pub fn write_file(
    path: &Path,
    holds_signals: bool,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<()> {
    let attempt = || match replaceable(path)? {
        Some(target) => replace(&target, if holds_signals { &[SIGINT, SIGTERM] } else { &[] }, write),
        None => buffered(OpenOptions::new().append(true).open(path)?, write),
    };
    attempt().map_err(|cause| cannot_write(path, cause))
}

/// Finds out before the work whether `path` could be written. A pipe is left alone, since opening
/// it would wait for its reader.
pub fn check_writable(path: &Path) -> Result<()> {
    let attempt = || replaceable(path)?.map_or(Ok(()), |target| draft(&target).map(drop));
    if is_standard_output(path) { Ok(()) } else { attempt().map_err(|cause| cannot_write(path, cause)) }
}

fn cannot_write(path: &Path, cause: io::Error) -> Failure {
    match cause.kind() {
        ErrorKind::BrokenPipe => Failure::Output(cause),
        _ => Failure::Data(format!("cannot write {}: {cause}", path.display())),
    }
}

/// Whether `path` is `-`, or another name for what standard output is open on.
pub fn is_standard_output(path: &Path) -> bool {
    #[cfg(unix)]
    {
        use std::os::fd::AsFd;
        use std::os::unix::fs::MetadataExt;
        let identity = |found: Metadata| (found.dev(), found.ino());
        let own = io::stdout().as_fd().try_clone_to_owned().and_then(|own| File::from(own).metadata());
        if own.is_ok_and(|own| path.metadata().map(identity).ok() == Some(identity(own))) {
            return true;
        }
    }
    path == Path::new("-")
}

/// The ordinary file, present or not, to which `path` leads. None for a device, a pipe or an open
/// descriptor, which a rename would destroy or leave behind.
fn replaceable(path: &Path) -> io::Result<Option<PathBuf>> {
    let existing = path.metadata().ok();
    if existing.as_ref().is_some_and(Metadata::is_dir)
        || path.to_string_lossy().ends_with(std::path::is_separator)
    {
        return Err(ErrorKind::IsADirectory.into());
    }
    let mut target = path.to_path_buf();
    for _ in 0..MOST_LINKS {
        let folder = folder_of(&target).canonicalize()?;
        if folder.ends_with("fd") && (folder.starts_with("/proc") || folder.starts_with("/dev")) {
            return path.metadata().map(|_| None);
        }
        match target.read_link() {
            Ok(next) => target = folder.join(next),
            Err(_) => return Ok(existing.is_none_or(|found| found.is_file()).then_some(target)),
        }
    }
    Err(io::Error::other("its links go round in a circle"))
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// An empty file beside `target`, with the permissions of any file that is there. It is removed when dropped.
fn draft(target: &Path) -> io::Result<NamedTempFile> {
    let existing = match OpenOptions::new().write(true).open(target) {
        Err(cause) if cause.kind() == ErrorKind::NotFound => None,
        opened => Some(opened?.metadata()?),
    };
    // A file made in the usual way has the usual permissions, which a temporary one lacks.
    let create = |path: &Path| File::create_new(path);
    let draft = tempfile::Builder::new().prefix(".lifedist-").make_in(folder_of(target), create)?;
    if let Some(existing) = existing {
        #[cfg(unix)]
        {
            use std::os::unix::fs::{MetadataExt, fchown};
            // Only root may give a file away. Anyone else keeps at least its group, if they are in it.
            let keep = |owner| fchown(draft.as_file(), owner, Some(existing.gid()));
            let _ = keep(Some(existing.uid())).or_else(|_| keep(None));
        }
        fs::set_permissions(draft.path(), existing.permissions())?;
    }
    Ok(draft)
}

/// Writes a draft and renames it, so that no half file is left under either name. The `signals`
/// are held back until the draft is gone.
fn replace(
    target: &Path,
    signals: &[i32],
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    let (signal, is_over) = (Arc::new(AtomicUsize::new(0)), Arc::new(AtomicBool::new(false)));
    for &number in signals {
        signal_hook::flag::register_conditional_default(number, is_over.clone())?;
        signal_hook::flag::register_usize(number, signal.clone(), number as usize)?;
    }
    let outcome = draft(target).and_then(|draft| {
        buffered(Stoppable { file: draft.as_file(), signal: &signal }, write)?;
        draft.as_file().sync_all()?;
        Ok(draft.persist(target).map(drop)?)
    });
    is_over.store(true, Ordering::SeqCst);
    match signal.load(Ordering::SeqCst) {
        0 => outcome,
        number => signal_hook::low_level::emulate_default_handler(number as i32).and(outcome),
    }
}

pub fn buffered(out: impl Write, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let mut out = BufWriter::new(out);
    write(&mut out)?;
    out.flush()
}

/// A file that refuses to be written once a signal has come.
struct Stoppable<'a> {
    file: &'a File,
    signal: &'a AtomicUsize,
}

impl Write for Stoppable<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.flush().and_then(|()| self.file.write(bytes))
    }

    fn flush(&mut self) -> io::Result<()> {
        if self.signal.load(Ordering::SeqCst) == 0 { Ok(()) } else { Err(io::Error::other("it was stopped")) }
    }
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

/// Whether the name of a picture asks for PNG, and not SVG.
pub fn is_png(output: &Path) -> Result<bool> {
    match output.extension().map(|extension| extension.to_ascii_lowercase()) {
        Some(extension) if extension == "png" => Ok(true),
        Some(extension) if extension == "svg" => Ok(false),
        _ if is_standard_output(output) => Ok(false),
        _ => Err(Failure::usage("the name of the output must end in .svg or .png")),
    }
}
