//! Comparing the ids of two files.

use psbpg_network::{Names, Notice};

use crate::error::Step;
use crate::ids::{Ids, whole_float};
use crate::settings::Settings;
use crate::wording::{counted, examples, quote};

/// Which ids a second file shares with those that are known already.
#[derive(Debug, Default)]
pub(crate) struct IdOverlap {
    /// For each known id, whether the second file has it.
    is_shared: Vec<bool>,
    /// The second file's ids that were not known.
    pub(crate) unknown: Names,
    is_literal: bool,
    /// The first id such as `2.0` that was taken for a known `2`.
    float: Option<String>,
}

impl IdOverlap {
    pub(crate) fn new(known: &Names, settings: &Settings) -> Self {
        Self {
            is_shared: vec![false; known.len()],
            unknown: Names::new(),
            is_literal: settings.literal_ids,
            float: None,
        }
    }

    /// The position of `id`. An unknown one is added to `ids` if `admit`, and otherwise has none.
    #[inline]
    pub(crate) fn find(&mut self, ids: &mut Ids, id: &str, admit: bool) -> Step<Option<u32>> {
        let twin = whole_float(id).filter(|_| !self.is_literal && ids.position(id).is_none());
        let twin = twin.and_then(|whole| ids.position(&whole));
        let position = if twin.is_some() {
            self.float.get_or_insert_with(|| id.into());
            twin
        } else if admit {
            Some(ids.intern(id)?)
        } else {
            ids.position(id)
        };
        match position.and_then(|position| self.is_shared.get_mut(position as usize)) {
            Some(is_shared) => *is_shared = true,
            None => drop(self.unknown.intern(id)?),
        }
        Ok(position)
    }

    /// Says how the ids differ from the `known` ones of `other`, and whether it `admits` new ones.
    pub(crate) fn notices(&self, known: &Names, other: &str, admits: bool) -> Vec<Notice> {
        let mut notices = Vec::new();
        if let Some(id) = self.float.as_deref().map(quote) {
            notices.push(notice!(
                "float-ids",
                "read ids such as {id} as whole numbers (see --literal-ids).",
                id
            ));
        }
        if !self.unknown.is_empty() {
            let verb = if admits { "added" } else { "dropped" };
            let (count, ids) = (
                counted(self.unknown.len(), "node"),
                examples(self.unknown.iter()),
            );
            notices.push(notice!(
                "extra-nodes",
                "{verb} {count} missing from {other}: {ids}.",
                verb,
                count,
                other,
                ids
            ));
        }
        if let count @ 1.. = self.missed(known).count() {
            let (count, ids) = (counted(count, "node"), examples(self.missed(known)));
            notices.push(notice!(
                "nodes-without-rows",
                "has nothing on {count}: {ids}.",
                count,
                ids
            ));
        }
        notices
    }

    /// The known ids that the second file lacks.
    fn missed<'n>(&'n self, known: &'n Names) -> impl Iterator<Item = &'n str> + Clone {
        let ids = known.iter().zip(&self.is_shared);
        ids.filter_map(|(id, is_shared)| (!is_shared).then_some(id))
    }

    /// Refuses files that share fewer than half the ids of the one that has fewer.
    pub(crate) fn check(&self, known: &Names, other: &str, settings: &Settings) -> Step {
        let shared = self.is_shared.len() - self.missed(known).count();
        let here = shared + self.unknown.len();
        if settings.allow_few_shared_ids || 2 * shared >= here.min(self.is_shared.len()) {
            return Ok(());
        }
        refuse!(
            "the ids hardly overlap: of {} here and {} in {other}, {shared} are in both.\n  Only \
             here: {}\n  Only in {other}: {}",
            counted(here, "id"),
            self.is_shared.len(),
            examples(self.unknown.iter()),
            examples(self.missed(known)),
        )
    }
}
