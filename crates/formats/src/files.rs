//! Hashing a file, and replacing one in a single step.

use std::fs::{self, File};
use std::io::{self, BufWriter, Read, Write};
use std::path::Path;

use sha2::{Digest, Sha256};

use crate::error::{Error, Result};

const BUFFER_BYTES: usize = 1 << 16;

/// The SHA-256 of a file, in lower-case hexadecimal. Takes linear time and constant memory.
///
/// # Errors
/// If the file cannot be read.
pub fn sha256(path: impl AsRef<Path>) -> Result<String> {
    let path = path.as_ref();
    File::open(path)
        .and_then(|file| copy_and_hash(file, &mut io::sink()))
        .map_err(|cause| Error::read(path, cause))
}

pub(crate) fn copy_and_hash(mut from: impl Read, to: &mut dyn Write) -> io::Result<String> {
    let mut hasher = Sha256::new();
    let mut buffer = vec![0; BUFFER_BYTES];
    loop {
        match from.read(&mut buffer) {
            Ok(0) => break,
            Ok(length) => {
                hasher.update(&buffer[..length]);
                to.write_all(&buffer[..length])?;
            }
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            Err(error) => return Err(error),
        }
    }
    let digest = hasher.finalize();
    Ok(digest.iter().map(|byte| format!("{byte:02x}")).collect())
}

/// Writes a file so that readers see the old content or all of the new, even after a crash.
///
/// `fill` gets a buffered writer on a temporary file beside `path`, which is then synced and
/// renamed. Missing folders are created.
///
/// ```
/// # let folder = tempfile::tempdir()?;
/// let path = folder.path().join("note.txt");
/// psbpg_formats::write_atomically(&path, |out| writeln!(out, "whole"))?;
/// assert_eq!(std::fs::read_to_string(path)?, "whole\n");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// If `fill` or the file system fails. The temporary file is then removed.
pub fn write_atomically(
    path: impl AsRef<Path>,
    fill: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<()> {
    let path = path.as_ref();
    replace(path, fill).map_err(|cause| Error::write(path, cause))
}

fn replace(path: &Path, fill: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let folder = path.parent().filter(|folder| *folder != Path::new(""));
    let folder = folder.unwrap_or(Path::new("."));
    fs::create_dir_all(folder)?;
    // Opened here rather than by `tempfile`, whose files only their owner may read.
    let mut temporary = (tempfile::Builder::new().prefix(".psbpg-").suffix(".tmp"))
        .make_in(folder, |path| File::create_new(path))?;
    let mut out = BufWriter::with_capacity(BUFFER_BYTES, temporary.as_file_mut());
    fill(&mut out)?;
    sync(out.into_inner()?)?;
    temporary.persist(path)?;
    Ok(())
}

/// Waits until a file is on its disk, where the file system can say so.
///
/// # Errors
/// If the content could not be stored.
pub fn sync(file: &File) -> io::Result<()> {
    // On macOS a network share answers ENOTSUP, which has no `ErrorKind`.
    const MACOS_ENOTSUP: i32 = 45;
    file.sync_all().or_else(|error| match error.kind() {
        io::ErrorKind::Unsupported | io::ErrorKind::InvalidInput => Ok(()),
        _ if cfg!(target_os = "macos") && error.raw_os_error() == Some(MACOS_ENOTSUP) => Ok(()),
        _ => Err(error),
    })
}
