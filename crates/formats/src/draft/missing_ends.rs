//! Ids such as `NA`, which stand for a link's missing end unless something shows them to be nodes.

use std::path::Path;

use super::{Draft, NodeOrder};
use crate::cells::{is_gap, is_na_a_gap, is_null};
use crate::error::Step;
use crate::ids::Ids;
use crate::number::is_number;
use crate::wording::{counted, examples};

/// Nodes that were taken out of a draft, and their links.
#[derive(Debug, Default)]
pub(crate) struct Aside {
    pub(crate) ids: Vec<String>,
    /// The shelf of each in the listing, its ends and its weight.
    links: Vec<(usize, [End; 2], f64)>,
}

/// A position among the other nodes, or else among those aside.
type End = Result<u32, usize>;

/// What stands for a gap among numbers.
fn is_no_number(id: &str) -> bool {
    is_null(id)
        || is_gap(id)
        || matches!(
            id,
            "." | "-" | "-1" | "NaT" | "missing" | "nil" | "none" | "undefined"
        )
}

impl Draft<'_> {
    /// Takes out the nodes that are `unwanted`, before anything but links refers to nodes.
    pub(crate) fn take_nodes(&mut self, unwanted: impl Fn(&str) -> bool) -> Step<Aside> {
        let mut aside = Aside::default();
        if !self.nodes.iter().any(&unwanted) {
            return Ok(aside);
        }
        let (mut kept, mut places) = (Ids::default(), Vec::new());
        for id in self.nodes.iter() {
            places.push(if unwanted(id) {
                Err(aside.ids.len())
            } else {
                Ok(kept.intern(id)?)
            });
            aside.ids.extend(unwanted(id).then(|| id.into()));
        }
        self.nodes = kept;
        self.links.retain(|shelf, link| {
            let ends = [places[link.0 as usize], places[link.1 as usize]];
            match ends {
                [Ok(source), Ok(target)] => (link.0, link.1) = (source, target),
                _ => aside.links.push((shelf, ends, link.2)),
            }
            ends.iter().all(Result::is_ok)
        });
        Ok(aside)
    }

    /// Whether the nodes are numbers, but for any gaps.
    pub(super) fn is_numbered(&self) -> bool {
        let mut ids = self.nodes.iter().filter(|id| !is_no_number(id)).peekable();
        ids.peek().is_some() && ids.all(|id| !id.starts_with('-') && is_number(id))
    }

    /// Takes out the ids that may be gaps, once. Where a table of nodes follows, it decides.
    pub(crate) fn doubt_ends(&mut self, has_table: bool) -> Step {
        let are_declared = self.order != NodeOrder::Unordered
            || !self.attribute_names.is_empty()
            || !self.node_tables.is_empty();
        if self.doubted.is_some() || are_declared || self.settings.literal_ids {
            return Ok(());
        }
        self.are_gaps_sure = self.nodes.iter().any(is_no_number) && self.is_numbered();
        let is_code = !is_na_a_gap(self.nodes.iter().filter(|id| !is_null(id)));
        let (is_sure, is_quoted) = (self.are_gaps_sure, self.quotes_null);
        self.doubted = Some(self.take_nodes(|id| match is_sure {
            true => is_no_number(id),
            false => is_null(id) && (has_table || !(is_quoted || is_code && id == "NA")),
        })?);
        self.origins.linked_nodes = self.nodes.len();
        Ok(())
    }

    /// Gives back the links of the doubted ids that a table of nodes has since named.
    pub(crate) fn settle_ends(&mut self, links: &Path) -> Step {
        self.doubt_ends(false)?;
        let Aside {
            ids,
            links: doubted,
        } = self.doubted.take().unwrap_or_default();
        let mut lost = 0;
        for (shelf, ends, weight) in doubted {
            match ends.map(|end| end.map_or_else(|at| self.nodes.position(&ids[at]), Some)) {
                [Some(source), Some(target)] => self.links.restore(shelf, (source, target, weight)),
                _ => lost += 1,
            }
        }
        if lost > 0 {
            let gaps = examples(ids.iter().filter(|id| self.nodes.position(id).is_none()));
            let lost = counted(lost, "link");
            self.session.notice(
                links,
                notice!(
                    "missing-ends",
                    "took {gaps} as a missing end of {lost}, not as a node (see --literal-ids).",
                    gaps,
                    lost
                ),
            );
        }
        Ok(())
    }
}
