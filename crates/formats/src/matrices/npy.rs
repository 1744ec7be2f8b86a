//! One NumPy array. Arrays of objects are pickles, which are never loaded.

use std::io::Read;

use npyz::TypeChar::{self, Bool, ByteStr, Float, Int, Uint, UnicodeStr};
use npyz::{DType, Endianness, NpyHeader, Order};

use crate::prelude::*;

pub(super) struct Array {
    kind: TypeChar,
    item_bytes: usize,
    is_big_endian: bool,
    pub(super) is_column_major: bool,
    pub(super) shape: Vec<usize>,
    bytes: Vec<u8>,
}

impl Array {
    /// The array, or none if it holds objects.
    pub(super) fn read(mut stream: impl Read) -> Step<Option<Self>> {
        let header = NpyHeader::from_reader(&mut stream)
            .map_err(|cause| format!("found no NumPy array, or a damaged one ({cause})"))?;
        if header.uses_pickled_array() {
            return Ok(None);
        }
        let kind = match header.dtype() {
            DType::Plain(kind) => Some(kind),
            _ => None,
        };
        let Some((kind, item_bytes)) = kind
            .and_then(|kind| Some((kind.clone(), kind.num_bytes()?)))
            .filter(|(kind, bytes)| {
                matches!(
                    (kind.type_char(), bytes),
                    (Bool, 1)
                        | (Int | Uint, 1..=8)
                        | (Float, 2 | 4 | 8)
                        | (ByteStr | UnicodeStr, 1..)
                )
            })
        else {
            refuse!(
                "found the type {}, expected an array of plain numbers or text",
                header.dtype().descr()
            );
        };
        let mut array = Self {
            kind: kind.type_char(),
            item_bytes,
            is_big_endian: kind.endianness() == Endianness::Big,
            is_column_major: header.order() == Order::Fortran,
            shape: header.shape().iter().map(|&size| size as usize).collect(),
            bytes: Vec::new(),
        };
        let mut sizes = header.shape().iter();
        let bytes = sizes.try_fold(item_bytes as u64, |bytes, &size| bytes.checked_mul(size));
        let Some(length) = bytes.filter(|&bytes| bytes <= ARRAY_BYTES) else {
            refuse!(
                "found an array larger than the limit of {} GiB",
                ARRAY_BYTES >> 30
            );
        };
        // Memory grows with what arrives, not with what was claimed.
        let read = stream.by_ref().take(length).read_to_end(&mut array.bytes);
        if let found = read.map_err(damaged)?
            && found as u64 != length
        {
            refuse!("found {found} bytes, expected {length}; the array is cut short");
        }
        // Reading to the end makes the archive check its checksum.
        stream.read(&mut [0]).map_err(damaged)?;
        Ok(Some(array))
    }

    pub(super) fn len(&self) -> usize {
        self.bytes.len() / self.item_bytes
    }

    pub(super) fn is_text(&self) -> bool {
        matches!(self.kind, ByteStr | UnicodeStr)
    }

    pub(super) fn is_boolean(&self) -> bool {
        self.kind == Bool
    }

    #[inline]
    fn item(&self, at: usize) -> Option<&[u8]> {
        self.bytes
            .get(at.checked_mul(self.item_bytes)?..)?
            .get(..self.item_bytes)
    }

    fn bits(&self, bytes: &[u8]) -> u64 {
        let push = |bits: u64, byte: &u8| bits << 8 | u64::from(*byte);
        if self.is_big_endian {
            bytes.iter().fold(0, push)
        } else {
            bytes.iter().rev().fold(0, push)
        }
    }

    fn integer(&self, at: usize) -> Option<i128> {
        let bits = self.bits(self.item(at)?);
        match self.kind {
            Bool | Uint => Some(bits.into()),
            Int => {
                let unused = 64 - 8 * self.item_bytes;
                Some(((bits << unused) as i64 >> unused).into())
            }
            _ => None,
        }
    }

    pub(super) fn number(&self, at: usize) -> Option<f64> {
        match (self.kind, self.item_bytes) {
            (Float, 2) => Some(half::f16::from_bits(self.bits(self.item(at)?) as u16).to_f64()),
            (Float, 4) => Some(f32::from_bits(self.bits(self.item(at)?) as u32).into()),
            (Float, _) => Some(f64::from_bits(self.bits(self.item(at)?))),
            _ => self.integer(at).map(|integer| integer as f64),
        }
    }

    /// The item as a position below `limit`.
    pub(super) fn index(&self, at: usize, limit: usize) -> Step<usize> {
        match self.integer(at).map(usize::try_from) {
            Some(Ok(index)) if index < limit => Ok(index),
            _ => refuse!(
                "found the index {}, expected a whole number below {limit}",
                quote(&self.text(at))
            ),
        }
    }

    /// The item as text, which is empty past the end.
    pub(super) fn text(&self, at: usize) -> String {
        let item = self.item(at).unwrap_or_default();
        let character =
            |bytes| char::from_u32(self.bits(bytes) as u32).unwrap_or(char::REPLACEMENT_CHARACTER);
        let text = match self.kind {
            ByteStr => Some(String::from_utf8_lossy(item).into_owned()),
            UnicodeStr => Some(item.chunks_exact(4).map(character).collect()),
            Float => self.number(at).map(|number| number.to_string()),
            _ => self.integer(at).map(|integer| integer.to_string()),
        };
        let text = text.unwrap_or_default();
        text.trim_end_matches('\0').trim().into()
    }
}

pub(super) fn damaged(cause: impl ToString) -> Problem {
    format!("found a damaged archive ({})", cause.to_string()).into()
}
