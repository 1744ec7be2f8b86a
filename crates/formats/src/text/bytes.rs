//! A file's bytes, unpacked if they are gzipped.

use std::io::{self, Cursor, Read};
use std::path::{Path, PathBuf};

use flate2::read::MultiGzDecoder;

use crate::error::{Error, Result};
use crate::limits::EXPANDED_BYTES;
use crate::session::{Session, shown};

const START_BYTES: u64 = 1024;

pub(crate) struct Bytes<'a> {
    pub(crate) session: &'a Session<'a>,
    pub(crate) path: PathBuf,
    /// The first bytes, which `stream` gives too.
    pub(crate) start: Vec<u8>,
    pub(crate) stream: Box<dyn Read + 'a>,
}

impl<'a> Bytes<'a> {
    pub(crate) fn open(session: &'a Session<'a>, path: &Path) -> Result<Self> {
        let bytes = Self::peek(session, shown(path), session.open(path)?)?;
        if !bytes.start.starts_with(b"\x1f\x8b") {
            return Ok(bytes);
        }
        let unpacked = Unpacked(MultiGzDecoder::new(bytes.stream).take(EXPANDED_BYTES));
        Self::peek(session, &bytes.path, Box::new(unpacked))
    }

    /// Text that was made from a file, and so is UTF-8 whatever the file was.
    pub(crate) fn of_text(session: &'a Session<'a>, path: &Path, text: String) -> Result<Self> {
        let marked = "\u{feff}".as_bytes().chain(Cursor::new(text));
        Self::peek(session, path, Box::new(marked))
    }

    fn peek(session: &'a Session<'a>, path: &Path, mut stream: Box<dyn Read + 'a>) -> Result<Self> {
        let mut start = Vec::new();
        (stream.by_ref().take(START_BYTES).read_to_end(&mut start))
            .map_err(|cause| Error::read(path, cause))?;
        let stream = Box::new(Cursor::new(start.clone()).chain(stream));
        Ok(Self {
            session,
            path: path.into(),
            start,
            stream,
        })
    }

    /// The whole content of `what`, unless it is as large as the `limit`.
    pub(crate) fn all(&mut self, limit: u64, what: &str) -> Result<Vec<u8>> {
        let mut content = Vec::new();
        let read = self.stream.by_ref().take(limit).read_to_end(&mut content);
        if read.map_err(|cause| Error::read(&self.path, cause))? as u64 == limit {
            refuse!("found {what} larger than the limit of {} GiB", limit >> 30);
        }
        Ok(content)
    }

    pub(crate) fn is_zip(&self) -> bool {
        self.start.starts_with(b"PK\x03\x04")
    }
}

/// The extension in lower case, looking through `.gz`.
pub(crate) fn extension(path: &Path) -> String {
    let name = path.file_name().unwrap_or_default();
    let name = name.to_string_lossy().to_lowercase();
    let name = name.strip_suffix(".gz").unwrap_or(&name);
    name.rsplit_once('.')
        .map_or("", |(_, extension)| extension)
        .into()
}

/// The file beside `path` that has another extension, gzipped or not.
pub(crate) fn sibling(path: &Path, extension: &str) -> Option<PathBuf> {
    let is_packed = (path.extension()).is_some_and(|last| last.eq_ignore_ascii_case("gz"));
    let plain = if is_packed {
        &path.with_extension("")
    } else {
        path
    };
    let names = [
        extension,
        &format!("{extension}.gz"),
        &extension.to_uppercase(),
    ];
    let paths = names.map(|name| plain.with_extension(name));
    paths.into_iter().find(|path| path.is_file())
}

/// The files of a set beside `path`: that of the `nodes` and that of the `links`, by extension.
pub(crate) fn siblings(path: &Path, nodes: &str, links: &str) -> Result<(PathBuf, PathBuf)> {
    sibling(path, nodes)
        .zip(sibling(path, links))
        .ok_or_else(|| {
            let problem = format!(
                "expected a .{nodes} and a .{links} file of this name side by side; to read it \
             alone, use --format edges"
            );
            Error::content(path, None, problem)
        })
}

struct Unpacked<R>(io::Take<R>);

impl<R: Read> Read for Unpacked<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.0.limit() == 0 {
            let problem = format!(
                "it unpacks to more than the limit of {} GiB",
                EXPANDED_BYTES >> 30
            );
            return Err(io::Error::other(problem));
        }
        let damaged = |cause| format!("the gzip data is damaged or cut short ({cause})");
        self.0
            .read(buffer)
            .map_err(|it| io::Error::other(damaged(it)))
    }
}
