//! A fit as bytes, for Python's pickles. Whatever can be worked out again is left out.
//!
//! After the first byte comes MessagePack, which names every field. A new field needs only a
//! default, for the pickles that lack it; a field that was released is never renamed.

mod answer;
mod data;
mod format1;
mod sparse;

use serde::{Deserialize, Serialize};

use self::answer::Answer;
use self::data::Data;
use super::result::{Fit, Run};
use crate::error::{Error, Result};

const FORMAT: u8 = 2;

#[derive(Serialize, Deserialize)]
struct Snapshot {
    run: Run,
    data: Data,
    answer: Answer,
}

impl Fit {
    /// The fit with its data, as bytes that every later release can read.
    ///
    /// # Errors
    /// If a list has more than 2³² items.
    pub fn to_bytes(&self) -> Result<Vec<u8>> {
        let snapshot = Snapshot {
            run: self.run.clone(),
            data: Data::of(&self.dataset),
            answer: Answer::of(&self.found),
        };
        let mut bytes = vec![FORMAT];
        rmp_serde::encode::write_named(&mut bytes, &snapshot).map_err(other)?;
        Ok(bytes)
    }

    /// The fit that [`to_bytes`](Self::to_bytes) saved.
    ///
    /// # Errors
    /// If the bytes are damaged, or in a later format.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self> {
        let Snapshot { run, data, answer } = match bytes {
            [1, rest @ ..] => format1::migrate(rest)?,
            [FORMAT, rest @ ..] => rmp_serde::from_slice(rest).map_err(other)?,
            _ => return Err(other("a later version of psbpg saved it")),
        };
        let dataset = data.restore()?;
        let found = answer.restore(dataset.network.node_count())?;
        Self::new(dataset, found, run)
    }
}

fn other(cause: impl std::fmt::Display) -> Error {
    Error::Mismatch(format!("cannot save or restore this fit: {cause}"))
}
