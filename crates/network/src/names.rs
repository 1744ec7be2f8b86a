use foldhash::fast::RandomState;
use indexmap::IndexSet;

use crate::{Error, MAX_NODES};

/// The users' own names for nodes, attributes or communities, each at a position counted from 0.
#[derive(Debug, Clone, Default)]
pub struct Names(IndexSet<Box<str>, RandomState>);

impl Names {
    /// No names yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// The position of `name`, which takes the next free one if it is new. Takes O(1).
    ///
    /// # Errors
    /// If that would make more than [`MAX_NODES`] names.
    pub fn intern(&mut self, name: &str) -> Result<u32, Error> {
        match self.position(name) {
            Some(position) => Ok(position),
            None if self.len() >= MAX_NODES => Err(Error::TooLarge(self.len() + 1)),
            None => Ok(self.0.insert_full(name.into()).0 as u32),
        }
    }

    /// The position of `name`, if it is known. Takes O(1).
    pub fn position(&self, name: &str) -> Option<u32> {
        self.0.get_index_of(name).map(|position| position as u32)
    }

    /// The name at `position`, if there is one.
    pub fn get(&self, position: usize) -> Option<&str> {
        self.0.get_index(position).map(AsRef::as_ref)
    }

    /// The names in order of position.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = &str> + Clone {
        self.0.iter().map(AsRef::as_ref)
    }

    /// How many names there are.
    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}

/// Names are equal when they also stand in the same order.
impl PartialEq for Names {
    fn eq(&self, other: &Self) -> bool {
        self.iter().eq(other.iter())
    }
}

/// Collects names in order. A repeated name keeps its first position.
impl<S: Into<Box<str>>> FromIterator<S> for Names {
    fn from_iter<I: IntoIterator<Item = S>>(names: I) -> Self {
        Self(names.into_iter().map(Into::into).collect())
    }
}
