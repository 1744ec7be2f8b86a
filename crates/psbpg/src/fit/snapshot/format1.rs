//! The pickles of 0.1, which hold their fields by position.

use psbpg_network::{Notice, notice};
use serde::Deserialize;

use super::answer::{Answer, STOPS};
use super::data::Data;
use super::{Snapshot, other};
use crate::error::Result;

/// The bytes that are still to be read.
struct Fields<'b>(&'b [u8]);

impl<'b> Fields<'b> {
    fn next<T: Deserialize<'b>>(&mut self) -> Result<T> {
        let field;
        (field, self.0) = postcard::take_from_bytes(self.0).map_err(other)?;
        Ok(field)
    }

    fn sentences(&mut self) -> Result<Vec<Notice>> {
        // Notices had no kinds, and only this one changes what a fit says.
        let typed = |sentence: &str| match sentence.contains("asked for") {
            true => notice!("fewer-communities", "{sentence}", sentence),
            false => sentence.into(),
        };
        Ok(self.next::<Vec<&str>>()?.into_iter().map(typed).collect())
    }
}

#[allow(clippy::needless_update, reason = "later fields take their defaults")]
pub(super) fn migrate(bytes: &[u8]) -> Result<Snapshot> {
    let mut fields = Fields(bytes);
    let run = serde_json::from_str(fields.next()?).map_err(other)?;
    let data = Data {
        links: fields.next()?,
        arcs: fields.next()?,
        attributes: fields.next()?,
        numbers: fields.next()?,
        stand_ins: fields.next()?,
        gaps: fields.next()?,
        node_ids: fields.next()?,
        attribute_names: fields.next()?,
        number_names: fields.next()?,
        truth: fields.next()?,
        columns: fields.next()?,
        link_lines: fields.next()?,
        notices: fields.sentences()?,
        files: fields.next()?,
        ..Data::default()
    };
    let named = |(steps, stop): (usize, usize)| Some((steps, STOPS.get(stop)?.0.into()));
    let answer = Answer {
        communities: fields.next()?,
        memberships: fields.next()?,
        phi: fields.next()?,
        theta: fields.next()?,
        ending: fields.next::<Option<_>>()?.and_then(named),
        trace: fields.next()?,
        final_objective: fields.next()?,
        agreement: fields.next()?,
        evidence: fields.next()?,
        levels: fields.next()?,
        level: fields.next()?,
        warnings: fields.sentences()?,
        reached_limit: fields.next()?,
        ..Answer::default()
    };
    Ok(Snapshot { run, data, answer })
}
