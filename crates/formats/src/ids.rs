//! Names, with quick ways in for the ids that large files have.

use std::collections::HashMap;
use std::ops::Deref;

use foldhash::fast::RandomState;
use psbpg_network::Names;
use unicode_normalization::{UnicodeNormalization, is_nfc};

use crate::error::Step;
use crate::wording::quote;

/// A short name, padded with zeros and followed by its length.
type Inline = [u8; 20];

/// [`Names`] in which `é` is the same as one character or two, and keeps its first spelling.
///
/// Finding one of a million names is bound by cache misses, of which [`Names`] takes three. Whole
/// numbers and short names are therefore also kept where they take one.
#[derive(Debug, Default)]
pub(crate) struct Ids {
    names: Names,
    /// The composed spelling of each name that came decomposed.
    by_composed: HashMap<String, u32>,
    /// One more than the position of each number's name, or 0 if it has not been met this way.
    by_number: Vec<u32>,
    by_inline: HashMap<Inline, u32, RandomState>,
}

impl Ids {
    #[inline]
    pub(crate) fn intern(&mut self, name: &str) -> Step<u32> {
        let room = self.by_number.len().max((1 << 21) + 4 * self.names.len());
        if let Some(number) = plain_number(name).filter(|&number| number < room) {
            if number >= self.by_number.len() {
                self.by_number.resize(number + 1, 0);
            }
            if self.by_number[number] == 0 {
                self.by_number[number] = self.names.intern(name)? + 1;
            }
            return Ok(self.by_number[number] - 1);
        }
        let inline = inline(name);
        if let Some(&position) = inline.and_then(|inline| self.by_inline.get(&inline)) {
            return Ok(position);
        }
        let position = self.position(name).map_or_else(|| self.add(name), Ok)?;
        self.by_inline
            .extend(inline.map(|inline| (inline, position)));
        Ok(position)
    }

    fn add(&mut self, name: &str) -> Step<u32> {
        let position = self.names.intern(name)?;
        if !is_nfc(name) {
            self.by_composed.insert(name.nfc().collect(), position);
        }
        Ok(position)
    }

    pub(crate) fn position(&self, name: &str) -> Option<u32> {
        let numbered = plain_number(name).and_then(|number| self.by_number.get(number));
        if let Some(position) = numbered.and_then(|place| place.checked_sub(1)) {
            return Some(position);
        }
        self.names.position(name).or_else(|| {
            let composed: String = Some(name).filter(|name| !name.is_ascii())?.nfc().collect();
            self.names
                .position(&composed)
                .or(self.by_composed.get(&composed).copied())
        })
    }

    /// Adds a name that must be new, as a `what` that is being declared.
    pub(crate) fn declare(&mut self, name: &str, what: &str) -> Step<u32> {
        let count = self.len();
        match self.intern(name)? {
            position if position as usize == count => Ok(position),
            _ => refuse!("found the {what} {} again, expected each once", quote(name)),
        }
    }

    pub(crate) fn declare_all(&mut self, names: &[String], what: &str) -> Step {
        (names.iter()).try_for_each(|name| self.declare(name, what).map(drop))
    }

    /// Adds a name, numbering it if it is taken.
    pub(crate) fn add_unique(&mut self, name: &str) -> Step<u32> {
        let mut unique = name.to_owned();
        let mut number = self.len();
        while self.position(&unique).is_some() {
            number += 1;
            unique = format!("{name} ({number})");
        }
        self.intern(&unique)
    }

    /// Adds `count` names that are the numbers from `first` on.
    pub(crate) fn number(&mut self, first: usize, count: usize) -> Step {
        (first..first + count).try_for_each(|number| self.intern(&number.to_string()).map(drop))
    }

    pub(crate) fn into_names(self) -> Names {
        self.names
    }
}

impl From<Names> for Ids {
    fn from(names: Names) -> Self {
        Self {
            names,
            ..Self::default()
        }
    }
}

impl Deref for Ids {
    type Target = Names;

    fn deref(&self) -> &Names {
        &self.names
    }
}

/// The value of up to nine digits without leading zeros, so that `007` is not `7`.
#[inline]
pub(crate) fn plain_number(name: &str) -> Option<usize> {
    let digits = name.as_bytes();
    if !matches!(digits, [b'0'] | [b'1'..=b'9', ..]) || digits.len() > 9 {
        return None;
    }
    digits.iter().try_fold(0, |value, digit| {
        digit
            .is_ascii_digit()
            .then(|| value * 10 + usize::from(digit - b'0'))
    })
}

/// The id `2` for `2.0` or `2.000e+00`, as pandas and NumPy write whole numbers among floats.
pub(crate) fn whole_float(name: &str) -> Option<String> {
    let (whole, _) = name.split_once('.')?;
    plain_number(whole.get(..9).unwrap_or(whole))?;
    let value: f64 = name.parse().ok()?;
    (value.fract() == 0.0 && value < 9e15).then(|| format!("{value:.0}"))
}

/// Whether an id is a float, such as `1.23457E+18`, that has fewer digits than the id had.
pub(crate) fn has_lost_digits(name: &str) -> bool {
    let Some((whole, fraction)) = name.split_once('.') else {
        return false;
    };
    let digits = whole.len() + fraction.bytes().take_while(u8::is_ascii_digit).count();
    let size = name
        .parse::<f64>()
        .map_or(0, |number| format!("{number:.0}").len());
    size > 16 || size > digits.max(11)
}

fn inline(name: &str) -> Option<Inline> {
    let mut inline = Inline::default();
    let (length, text) = inline.split_last_mut()?;
    text.get_mut(..name.len())?.copy_from_slice(name.as_bytes());
    *length = name.len() as u8;
    Some(inline)
}

/// A name without what typing varies: case, spacing, letter width and a final full stop.
pub(crate) fn folded(name: &str) -> String {
    let lower: String = name.nfkc().flat_map(char::to_lowercase).collect();
    let words: Vec<_> = lower.trim_end_matches('.').split_whitespace().collect();
    words.join(" ")
}

/// The first two names that differ only in case, spacing, letter width or a final full stop.
pub(crate) fn look_alikes(names: &Names) -> Option<[&str; 2]> {
    let is_folded = |name: &str| {
        name.bytes()
            .all(|byte| byte.is_ascii_graphic() && !byte.is_ascii_uppercase())
            && !name.ends_with('.')
    };
    let mut folded_names = HashMap::new();
    (names.iter().filter(|name| !is_folded(name))).find_map(|name| {
        let folded = folded(name);
        let plain = names
            .position(&folded)
            .and_then(|position| names.get(position as usize));
        let other = plain
            .filter(|&plain| plain != name)
            .or_else(|| folded_names.insert(folded, name));
        other.map(|other| [other, name])
    })
}
