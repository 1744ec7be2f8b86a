//! How the links as they were listed become layers, with the repeats of a pair as one link.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::mem::take;

use psbpg_network::{Layer, Merge, Notice};

use super::Draft;
use crate::block::{Triple, sum_repeats};
use crate::error::Step;
use crate::ids::Ids;
use crate::limits::FEWEST_PAIRS;
use crate::listing::Listed;
use crate::settings::Repeats;
use crate::wording::counted;

/// What became of the links, for the notices.
#[derive(Default)]
struct Changes {
    repeats: usize,
    adds_up: bool,
    loops: usize,
    negative: usize,
    has_half_matrix: bool,
}

impl Draft<'_> {
    #[inline]
    pub(crate) fn add_link(&mut self, source: u32, target: u32, weight: f64) -> Step {
        self.links.add(source, target, weight)
    }

    /// Adds a cell of an adjacency matrix, in which 0 is no link.
    pub(crate) fn add_cell(&mut self, row: u32, column: u32, value: f64) -> Step {
        match self.links.layer()? {
            Some(layer) if value != 0.0 => layer.is_matrix = true,
            _ => return Ok(()),
        }
        let weight = if self.settings.unweighted { 1.0 } else { value };
        self.add_link(row, column, weight)
    }

    /// The layers that have links, over so many `nodes`, and how they merge when flattened.
    pub(super) fn take_layers(&mut self, nodes: usize) -> Step<(Vec<Layer>, Merge)> {
        let (mut layers, mut changes) = (Vec::new(), Changes::default());
        let (mut names, listed) = (Ids::default(), take(&mut self.links.layers));
        if listed.len() > 1 {
            (self.settings.guard).check(listed.len() * nodes * size_of::<usize>())?;
        }
        for (name, listed) in self.links.relations.names().zip(listed) {
            if !listed.links.is_empty() || !listed.arcs.is_empty() {
                let position = names.add_unique(name)?;
                let name = names.get(position as usize).unwrap_or(name);
                layers.push(self.layer(name, nodes, listed, &mut changes)?);
            }
        }
        self.notices(self.changes(&changes, layers.iter().any(Layer::is_directed)));
        let adds_up = match self.settings.repeats {
            Some(repeats) => repeats == Repeats::Sum,
            None => !self.settings.unweighted && !self.is_union,
        };
        Ok((layers, if adds_up { Merge::Sum } else { Merge::Largest }))
    }

    fn layer(
        &self,
        name: &str,
        nodes: usize,
        listed: Listed,
        changes: &mut Changes,
    ) -> Step<Layer> {
        let (mut links, is_matrix) = (listed.links, listed.is_matrix);
        let (unmarked, count) = (links.len(), links.len() + listed.arcs.len());
        match unmarked {
            0 => links = listed.arcs,
            _ => links.extend(listed.arcs),
        }
        let is_mirrored = is_mirrored(&links);
        let is_told = self.is_directed || listed.is_directed;
        let is_half = is_matrix && !is_told && is_triangle(&links, nodes);
        let has_arcs = unmarked < count;
        let is_directed = is_told || has_arcs || is_matrix && !is_mirrored && !is_half;
        let is_weighted = !self.settings.unweighted;
        let merge = match self.settings.repeats {
            Some(Repeats::Sum) => Merge::Sum,
            None if is_weighted && !is_mirrored => Merge::Sum,
            _ => Merge::Largest,
        };
        let mut adds_up = merge == Merge::Sum;
        if has_arcs && !is_told && !is_mirrored {
            merge.share_both_ways(&mut links, unmarked);
        }
        let count = links.len();
        // The way back says nothing new, but repeats one way do.
        if self.settings.repeats.is_none() && is_weighted && is_mirrored {
            links.sort_unstable_by_key(|link| (link.0, link.1));
            let is_repeat = |pair: &[Triple]| {
                (pair[0].0, pair[0].1) == (pair[1].0, pair[1].1)
                    && (is_matrix || pair[0].0 != pair[0].1)
            };
            adds_up = links.windows(2).any(is_repeat);
            if adds_up {
                sum_repeats(&mut links);
            }
        }
        let layer = Layer::new(name, nodes, &links, is_directed, merge)?;
        let mut repeats = count;
        for (source, target, weight) in layer.records() {
            changes.loops += usize::from(source == target);
            changes.negative += usize::from(weight < 0.0);
            repeats -= 1;
        }
        if adds_up || !is_matrix {
            changes.repeats += repeats;
            changes.adds_up |= adds_up && repeats > 0;
        }
        changes.has_half_matrix |= is_half;
        Ok(layer)
    }

    fn changes(
        &self,
        changes: &Changes,
        is_directed: bool,
    ) -> impl Iterator<Item = Notice> + use<> {
        let how = ["counting each pair once", "adding them up"][usize::from(changes.adds_up)];
        let count = counted(changes.repeats, "repeated or reversed link");
        let (zeros, loops) = (
            counted(self.links.zeros, "link"),
            counted(changes.loops, "loop"),
        );
        let negative = counted(changes.negative, "link");
        let notices = [
            is_directed.then(|| notice!(
                "symmetrised",
                "kept the links' direction. They are symmetrised for methods that cannot use it."
            )),
            changes.has_half_matrix.then(|| notice!(
                "half-matrix",
                "took a triangle as half of a symmetric matrix. If it has direction, use --directed."
            )),
            (changes.repeats > 0).then(|| notice!(
                "merged-repeats", "merged {count}, {how} (see --repeats).", count, how
            )),
            (self.links.zeros > 0)
                .then(|| notice!("zero-weights", "dropped {zeros} of weight 0.", zeros)),
            (changes.negative > 0).then(|| notice!(
                "signs", "kept {negative} of negative weight. Methods that cannot use signs leave them out.", negative
            )),
            (changes.loops > 0).then(|| notice!("loops", "kept {loops}.", loops)),
        ];
        notices.into_iter().flatten()
    }
}

/// Whether many cells all stand on one side of the diagonal, and not as those of two modes do.
fn is_triangle(cells: &[Triple], nodes: usize) -> bool {
    let pairs = || cells.iter().filter(|cell| cell.0 != cell.1);
    let is_one_sided = pairs().all(|cell| cell.0 < cell.1) || pairs().all(|cell| cell.0 > cell.1);
    is_one_sided && pairs().count() >= FEWEST_PAIRS && {
        let mut is_row = vec![false; nodes];
        pairs().for_each(|cell| is_row[cell.0 as usize] = true);
        pairs().any(|cell| is_row[cell.1 as usize])
    }
}

/// Whether each link is listed as often the other way round, so that their hashes cancel.
fn is_mirrored(links: &[Triple]) -> bool {
    let signed_hash = |&(source, target, weight): &Triple| {
        let mut hasher = DefaultHasher::new();
        // A computed matrix, such as one of correlations, is symmetric only up to rounding.
        let rounded = (weight.to_bits() + (1 << 19)) >> 20;
        (source.min(target), source.max(target), rounded).hash(&mut hasher);
        hasher.finish().wrapping_mul(source.cmp(&target) as u64)
    };
    links.iter().map(signed_hash).fold(0, u64::wrapping_add) == 0
}
