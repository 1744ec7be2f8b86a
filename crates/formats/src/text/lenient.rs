//! JSON as Python writes it, and as people paste it.

use std::io::{self, BufRead, Read};

/// Turns the `NaN` and `Infinity` that JSON lacks into `null`, and drops comments and code fences.
pub(crate) struct Lenient<R> {
    inner: R,
    ready: io::Cursor<Vec<u8>>,
    place: Place,
}

#[derive(Clone, Copy, PartialEq)]
enum Place {
    Outside,
    AfterMinus,
    InString,
    AfterBackslash,
    /// In one of those words, which has been replaced.
    InWord,
    InComment,
}

impl<R: BufRead> Lenient<R> {
    pub(crate) fn new(inner: R) -> Self {
        Self {
            inner,
            ready: io::Cursor::default(),
            place: Place::Outside,
        }
    }
}

impl<R: BufRead> Read for Lenient<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while self.ready.fill_buf()?.is_empty() {
            let chunk = self.inner.fill_buf()?;
            let (length, mut out) = (chunk.len(), Vec::with_capacity(chunk.len()));
            if length == 0 {
                break;
            }
            for &byte in chunk {
                self.place = step(self.place, byte, &mut out);
            }
            self.inner.consume(length);
            self.ready = io::Cursor::new(out);
        }
        self.ready.read(buffer)
    }
}

fn step(place: Place, byte: u8, out: &mut Vec<u8>) -> Place {
    if place == Place::AfterMinus && byte != b'I' {
        out.push(b'-');
    }
    let next = match (place, byte) {
        (Place::InComment, b'\n') => Place::Outside,
        (Place::InComment, _) => return Place::InComment,
        (Place::InString, b'\\') => Place::AfterBackslash,
        (Place::InString, b'"') => Place::Outside,
        (Place::InString | Place::AfterBackslash, _) | (_, b'"') => Place::InString,
        (Place::InWord, _) if byte.is_ascii_alphabetic() => return Place::InWord,
        (_, b'N' | b'I') => {
            out.extend(b"null");
            return Place::InWord;
        }
        (_, b'/' | b'#' | b'`') => return Place::InComment,
        (_, b'-') => return Place::AfterMinus,
        _ => Place::Outside,
    };
    out.push(byte);
    next
}
