//! The one place where files become text: unpacked, decoded, with `\n` for every line end.

mod bytes;
mod decode;
mod foreign;
mod lenient;

use std::cell::Cell;

use std::io::{self, BufRead, Read};
use std::path::Path;
use std::rc::Rc;

pub(crate) use self::bytes::{Bytes, extension, sibling, siblings};
use self::decode::{Decoder, REMEDY};
pub(crate) use self::lenient::Lenient;
use crate::error::{Error, Problem, Result, Step};
use crate::limits::LINE_BYTES;
use crate::session::Session;
use crate::settings::Settings;
use crate::wording::quote;
use psbpg_network::Notice;

/// Stands for a line end in a quoted cell, so that a sheet's rows stay its lines.
pub(crate) const LINE_IN_CELL: &str = "\u{2028}";

const CHUNK_BYTES: u64 = 1 << 16;
const HEAD_BYTES: usize = 1 << 18;
const HEAD_LINES: usize = 8;

/// The whole text of a small file, such as a config, however it was saved.
///
/// It may be gzipped, and in UTF-8, UTF-16 or Windows-1252. A byte-order mark is removed and
/// every line end becomes `\n`.
///
/// # Errors
/// If the file cannot be read, is not text, or is larger than 64 MiB.
pub fn read_text(path: impl AsRef<Path>) -> Result<String> {
    let settings = Settings::default();
    let session = Session::quiet(&settings);
    let mut text = Text::open(&session, path.as_ref())?;
    while text.fill()? {
        if text.buffer.len() > LINE_BYTES {
            return Err(text.whole_error(too_long("a text")));
        }
    }
    Ok(text.buffer)
}

/// A stream of text that knows its place.
pub(crate) struct Text<'a> {
    bytes: Bytes<'a>,
    decoder: Decoder,
    buffer: String,
    /// How much of `buffer` has been handed out.
    taken: usize,
    /// How many line ends have been handed out.
    line: u64,
    after_return: bool,
    ended: bool,
    /// An error that had to pass through `io::Error`.
    failure: Option<Error>,
    /// The bytes that a parser has consumed since it last finished a value.
    unbroken: Rc<Cell<usize>>,
}

impl<'a> Text<'a> {
    pub(crate) fn open(session: &'a Session<'a>, path: &Path) -> Result<Self> {
        Self::new(Bytes::open(session, path)?)
    }

    pub(crate) fn new(bytes: Bytes<'a>) -> Result<Self> {
        if let Some(kind) = foreign::kind(&bytes.start) {
            return Err(Error::content(&bytes.path, None, format!("found {kind}")));
        }
        let decoder = Decoder::new(&bytes.start, bytes.session.settings.encoding.map(|it| it.0));
        Ok(Self {
            decoder: decoder.map_err(|problem| problem.at(&bytes.path, None))?,
            bytes,
            buffer: String::new(),
            taken: 0,
            line: 0,
            after_return: false,
            ended: false,
            failure: None,
            unbroken: Rc::default(),
        })
    }

    /// A text without lines, through which a program's own data is spoken of as `name`.
    pub(crate) fn none(session: &'a Session<'a>, name: &Path) -> Result<Self> {
        Self::new(Bytes::of_text(session, name, String::new())?)
    }

    pub(crate) fn path(&self) -> &Path {
        &self.bytes.path
    }

    pub(crate) fn settings(&self) -> &'a Settings {
        self.bytes.session.settings
    }

    pub(crate) fn notice(&self, notice: Notice) {
        self.bytes.session.notice(self.path(), notice);
    }

    /// The number of the line that [`next_line`](Self::next_line) gave last.
    pub(crate) fn line(&self) -> u64 {
        self.line
    }

    pub(crate) fn error(&self, line: u64, problem: impl Into<Problem>) -> Error {
        problem.into().at(self.path(), line)
    }

    pub(crate) fn whole_error(&self, problem: impl Into<Problem>) -> Error {
        problem.into().at(self.path(), None)
    }

    /// A count that a parser of this stream resets after each value, which limits a value's size.
    pub(crate) fn unbroken(&self) -> Rc<Cell<usize>> {
        Rc::clone(&self.unbroken)
    }

    /// The real error behind the last `io::Error` from this stream.
    pub(crate) fn take_failure(&mut self) -> Option<Error> {
        self.failure.take()
    }

    /// What is wrong with this stream as JSON, and where.
    pub(crate) fn json_error(&mut self, error: &serde_json::Error) -> Error {
        let (message, column) = (error.to_string(), error.column());
        let cause = message
            .rsplit_once(" at line ")
            .map_or(&*message, |it| it.0);
        let problem = match error.is_data() {
            true => format!("{cause} (near column {column})"),
            false => format!("found malformed JSON at column {column}: {cause}"),
        };
        (self.take_failure()).unwrap_or_else(|| self.error(error.line().max(1) as u64, problem))
    }

    /// The next whole lines, enough to guess a format from, without consuming them.
    pub(crate) fn head(&mut self) -> Result<&str> {
        let mut lines = 0;
        let mut counted = 0;
        loop {
            let rest = &self.buffer.as_bytes()[self.taken..];
            lines += line_ends(&rest[counted..]);
            counted = rest.len();
            let is_enough =
                counted >= HEAD_BYTES && (lines >= HEAD_LINES as u64 || counted > 16 * HEAD_BYTES);
            if is_enough || !self.fill()? {
                break;
            }
        }
        let rest = &self.buffer[self.taken..];
        Ok(rest
            .rfind('\n')
            .filter(|_| !self.ended)
            .map_or(rest, |end| &rest[..end]))
    }

    pub(crate) fn next_line(&mut self) -> Result<Option<&str>> {
        let mut searched = 0;
        let length = loop {
            let rest = &self.buffer.as_bytes()[self.taken..];
            if let Some(at) = memchr::memchr(b'\n', &rest[searched..]) {
                break searched + at;
            }
            searched = rest.len();
            if searched > LINE_BYTES {
                return Err(self.error(self.line + 1, too_long("a line")));
            }
            match self.fill()? {
                true => {}
                false if searched == 0 => return Ok(None),
                false => break searched,
            }
        };
        let start = self.taken;
        self.taken = (start + length + 1).min(self.buffer.len());
        self.line += 1;
        Ok(Some(&self.buffer[start..start + length]))
    }

    /// Calls `visit` on each line that is not blank, trimmed, and places its complaint.
    pub(crate) fn each_line(&mut self, mut visit: impl FnMut(&str, u64) -> Step) -> Result<()> {
        loop {
            let number = self.line + 1;
            match self.next_line()?.map(trim) {
                None => return Ok(()),
                Some("") => {}
                Some(line) => visit(line, number).map_err(|problem| self.error(number, problem))?,
            }
        }
    }

    /// Decodes one more chunk into the buffer, unless the file has ended.
    fn fill(&mut self) -> Result<bool> {
        if self.ended {
            return Ok(false);
        }
        if self.buffer.is_char_boundary(self.taken) {
            self.buffer.drain(..self.taken);
            self.taken = 0;
        }
        let mut chunk = Vec::with_capacity(CHUNK_BYTES as usize);
        let read = (self.bytes.stream.by_ref().take(CHUNK_BYTES)).read_to_end(&mut chunk);
        read.map_err(|cause| Error::read(self.path(), cause))?;
        self.ended = (chunk.len() as u64) < CHUNK_BYTES;
        let mut decoded = String::new();
        let outcome = self.decoder.push(&chunk, self.ended, &mut decoded);
        let from = self.buffer.len();
        self.append(&decoded);
        if let Some(at) = self.buffer[from..].find('\0') {
            let problem = format!(
                "found a zero byte, as in a binary file; export it as CSV or, if it is text, \
                 {REMEDY}"
            );
            return Err(self.error(self.line_at(from + at), problem));
        }
        outcome.map_err(|problem| self.error(self.line_at(self.buffer.len()), problem))?;
        if let Some(encoding) = self.decoder.guessed.take().map(|it| it.name()) {
            let letter =
                quote((decoded.matches(|c: char| !c.is_ascii()).next()).unwrap_or_default());
            self.notice(notice!(
                "encoding",
                "not UTF-8, so read as {encoding}, which gives {letter}. If that is wrong, use \
                 --encoding.",
                encoding,
                letter
            ));
        }
        Ok(true)
    }

    fn append(&mut self, decoded: &str) {
        for (index, piece) in decoded.split('\r').enumerate() {
            if index > 0 {
                self.buffer.push('\n');
                self.after_return = true;
            }
            if !piece.is_empty() {
                let is_pair = std::mem::take(&mut self.after_return) && piece.starts_with('\n');
                self.buffer.push_str(&piece[usize::from(is_pair)..]);
            }
        }
    }

    fn line_at(&self, position: usize) -> u64 {
        self.line + 1 + line_ends(&self.buffer.as_bytes()[self.taken..position])
    }
}

pub(crate) fn too_long(what: &str) -> Problem {
    format!(
        "found {what} longer than the limit of {} MiB",
        LINE_BYTES >> 20
    )
    .into()
}

fn line_ends(bytes: &[u8]) -> u64 {
    memchr::memchr_iter(b'\n', bytes).count() as u64
}

/// Removes white space, and the invisible marks that joined or DOS files leave behind.
#[inline]
pub(crate) fn trim(text: &str) -> &str {
    match text.as_bytes() {
        [b'!'..=b'~'] | [b'!'..=b'~', .., b'!'..=b'~'] => text,
        _ => text.trim_matches(|c: char| {
            c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}' | '\x1a')
        }),
    }
}

impl Read for Text<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = self.fill_buf()?.read(buffer)?;
        self.consume(length);
        Ok(length)
    }
}

impl BufRead for Text<'_> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        if self.unbroken.get() > LINE_BYTES {
            self.failure = Some(self.error(self.line + 1, too_long("a value")));
            return Err(io::ErrorKind::InvalidData.into());
        }
        while self.taken == self.buffer.len() && !self.ended {
            if let Err(error) = self.fill() {
                self.failure = Some(error);
                return Err(io::ErrorKind::InvalidData.into());
            }
        }
        Ok(&self.buffer.as_bytes()[self.taken..])
    }

    fn consume(&mut self, amount: usize) {
        self.line += line_ends(&self.buffer.as_bytes()[self.taken..][..amount]);
        self.taken += amount;
        self.unbroken.set(self.unbroken.get() + amount);
    }
}
