//! Nodes, or whole groups of them, as the things that move.

use std::borrow::Cow;

use ndarray::Array2;
use psbpg_kernels::{dot, prefetch};

use super::planted::Group;
use crate::dc_bp::data::{CACHED_NODES, Sparse, Table, add_up};
use crate::dc_bp::labels;

#[derive(Debug, Clone)]
pub(crate) struct Units<'a> {
    /// The links between different units.
    pub(crate) links: Cow<'a, Sparse>,
    pub(crate) groups: Vec<Group>,
    /// The sum of each unit's points, if the model has any.
    pub(crate) sums: Option<Table>,
}

impl<'a> Units<'a> {
    pub(crate) fn of_nodes(links: &'a Sparse) -> Self {
        Self::single(Cow::Borrowed(links))
    }

    /// Each row of `links` as one node without a point.
    pub(crate) fn single(links: Cow<'a, Sparse>) -> Self {
        let group = |&degree: &f32| {
            let volume = f64::from(degree);
            Group {
                size: 1.0,
                volume,
                squares: volume * volume,
                ..Group::default()
            }
        };
        Self {
            groups: links.totals.iter().map(group).collect(),
            links,
            sums: None,
        }
    }

    pub(crate) fn len(&self) -> usize {
        self.groups.len()
    }

    pub(crate) fn need_prefetching(&self) -> bool {
        self.len() >= CACHED_NODES
    }

    /// Hints that a unit and its links will soon be read.
    pub(crate) fn prefetch(&self, unit: usize) {
        let span = self.links.span(unit..unit + 1);
        prefetch(&self.links.columns[span.clone()]);
        prefetch(&self.links.values[span]);
        prefetch(&self.groups[unit..=unit]);
    }

    /// The same for the `labels` of its neighbours.
    pub(crate) fn prefetch_labels(&self, unit: usize, labels: &[u32]) {
        for (other, _) in self.links.row(unit) {
            prefetch(&labels[other..=other]);
        }
    }

    /// The product of two rows of sums, or 0 without points.
    pub(crate) fn product(
        left: Option<&Table>,
        row: usize,
        right: Option<&Table>,
        other: usize,
    ) -> f64 {
        left.zip(right).map_or(0.0, |(left, right)| {
            dot(left.row(row), right.row(other)).into()
        })
    }

    /// The weight of the link ends between each two units, and inside each. Takes O(units²).
    pub(crate) fn blocks(&self) -> Array2<f64> {
        let mut blocks = Array2::zeros((self.len(), self.len()));
        for (r, group) in self.groups.iter().enumerate() {
            blocks[[r, r]] = 2.0 * group.inside;
            self.links
                .row(r)
                .for_each(|(s, ends)| blocks[[r, s]] = ends.into());
        }
        blocks
    }

    /// The groups that `labels` make, of `count` in all.
    pub(crate) fn groups_of(&self, labels: &[u32], count: usize) -> Vec<Group> {
        let mut groups = vec![Group::default(); count];
        for (unit, &label) in labels.iter().enumerate() {
            let inside = self
                .links
                .row(unit)
                .filter(|&(other, _)| labels[other] == label);
            let inside: f64 = inside.map(|(_, weight)| f64::from(weight)).sum();
            groups[label as usize] =
                groups[label as usize] + self.groups[unit].linked(inside / 2.0);
        }
        groups
    }

    /// The units that `labels` make, which run from 0 to `count`. Takes O(links).
    pub(crate) fn join(&self, labels: &[u32], count: usize) -> Units<'static> {
        let members = labels::members(labels, count);
        let (mut groups, mut around) = (Vec::with_capacity(count), Around::new(count));
        let rows = (0..).zip(&members).map(|(label, members): (u32, _)| {
            let mut group = Group::default();
            around.clear();
            for few in members.chunks(8) {
                let few = few.iter().map(|&unit| unit as usize);
                if self.need_prefetching() {
                    few.clone().for_each(|unit| self.prefetch(unit));
                    few.clone()
                        .for_each(|unit| self.prefetch_labels(unit, labels));
                }
                for unit in few {
                    group = group + self.groups[unit];
                    around.add_links(&self.links, unit, labels);
                }
            }
            groups.push(group.linked(around.weight(label) / 2.0));
            let others = around.iter().filter(|&(other, _)| other != label);
            others
                .map(|(other, weight)| (other, weight as f32))
                .collect::<Vec<_>>()
                .into_iter()
        });
        Units {
            links: Cow::Owned(Sparse::from_rows(rows)),
            groups,
            sums: self.sums.as_ref().map(|sums| add_up(sums, labels, count)),
        }
    }
}

/// The weight of some links by the community that they lead to. Clearing it costs only what was added.
pub(crate) struct Around {
    /// One more than each community's place among the entries, or 0.
    places: Vec<u32>,
    entries: Vec<(u32, f64)>,
}

impl Around {
    pub(crate) fn new(count: usize) -> Self {
        Self {
            places: vec![0; count],
            entries: Vec::new(),
        }
    }

    pub(crate) fn prefetch(&self, community: usize) {
        prefetch(&self.places[community..=community]);
    }

    pub(crate) fn clear(&mut self) {
        self.entries
            .drain(..)
            .for_each(|(community, _)| self.places[community as usize] = 0);
    }

    pub(crate) fn add(&mut self, community: u32, weight: f64) {
        let place = &mut self.places[community as usize];
        if *place == 0 {
            self.entries.push((community, 0.0));
            *place = self.entries.len() as u32;
        }
        self.entries[*place as usize - 1].1 += weight;
    }

    pub(crate) fn add_links(&mut self, links: &Sparse, unit: usize, labels: &[u32]) {
        links
            .row(unit)
            .for_each(|(other, weight)| self.add(labels[other], weight.into()));
    }

    pub(crate) fn weight(&self, community: u32) -> f64 {
        let place = (self.places[community as usize] as usize).checked_sub(1);
        place.map_or(0.0, |place| self.entries[place].1)
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = (u32, f64)> {
        self.entries.iter().copied()
    }
}
