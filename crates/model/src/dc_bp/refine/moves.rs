//! Moving one unit at a time to the community where the objective is largest.

use std::cell::Cell;
use std::collections::VecDeque;

use psbpg_kernels::{add_scaled, prefetch};
use rayon::prelude::*;

use crate::dc_bp::data::{Table, add_up};
use crate::dc_bp::inference::Shortlist;
use crate::dc_bp::model::{Around, Group, Planted, Units};

/// A smaller gain may be a rounding error, and moves could go round in circles.
const LEAST_GAIN: f64 = 1e-4;

/// The most visits to the average unit: among few, and among many, where merging does the rest sooner.
const MOST_VISITS: (usize, usize) = (30, 4);

/// Units without links try so many of the largest communities that it costs at most this many
/// times a pass over all units and links.
const UNLINKED_WORK: usize = 8;

/// Aligned so that it takes one line of the cache.
#[derive(Debug, Clone, Copy, Default)]
#[repr(align(64))]
struct Community {
    group: Group,
    /// The squared length of the sum of its points.
    square: f64,
    /// Its term of the objective.
    value: f64,
}

/// Units in communities.
pub(super) struct Mover<'a> {
    units: &'a Units<'a>,
    model: &'a Planted,
    pub(super) labels: Vec<u32>,
    communities: Vec<Community>,
    sums: Option<Table>,
    /// The communities that a unit without links considers.
    largest: Vec<u32>,
}

impl<'a> Mover<'a> {
    /// The `labels` run from 0 to `count`.
    pub(super) fn new(
        units: &'a Units<'a>,
        model: &'a Planted,
        labels: Vec<u32>,
        count: usize,
    ) -> Self {
        let groups = units.groups_of(&labels, count);
        let unlinked = units
            .links
            .totals
            .iter()
            .filter(|&&total| total == 0.0)
            .count();
        let mut largest: Vec<u32> = (0..count as u32).filter(|_| unlinked > 0).collect();
        largest.sort_by(|&r, &s| groups[s as usize].size.total_cmp(&groups[r as usize].size));
        largest.truncate(UNLINKED_WORK * (units.len() + units.links.len()) / unlinked.max(1));
        let mut mover = Self {
            sums: units.sums.as_ref().map(|sums| add_up(sums, &labels, count)),
            communities: vec![Community::default(); count],
            units,
            model,
            labels,
            largest,
        };
        (0..count).for_each(|community| mover.set(community, groups[community]));
        mover
    }

    /// Every unit by itself.
    pub(super) fn apart(units: &'a Units<'a>, model: &'a Planted) -> Self {
        Self::new(units, model, (0..units.len() as u32).collect(), units.len())
    }

    fn set(&mut self, community: usize, group: Group) {
        let sums = self.sums.as_ref();
        let square = Units::product(sums, community, sums, community);
        let value = self.model.value(&group, square);
        self.communities[community] = Community {
            group,
            square,
            value,
        };
    }

    /// Calls `visit` with each community that `unit` might be in, its own first and then those
    /// `allowed`: with the others there, the weight of its links to them, and what it adds to the objective there.
    fn weigh(
        &self,
        unit: usize,
        around: &mut Around,
        allowed: impl Fn(u32, f64) -> bool,
        mut visit: impl FnMut(u32, &Group, f64, f64),
    ) {
        let (own, moving, points) = (
            self.labels[unit],
            self.units.groups[unit],
            self.units.sums.as_ref(),
        );
        around.clear();
        around.add(own, 0.0);
        around.add_links(&self.units.links, unit, &self.labels);
        if self.units.links.totals[unit] == 0.0 {
            self.largest
                .iter()
                .for_each(|&community| around.add(community, 0.0));
        }
        let length = Units::product(points, unit, points, unit);
        for (community, weight) in around.iter() {
            if community != own && !allowed(community, weight) {
                continue;
            }
            let Community {
                group,
                square,
                value,
            } = self.communities[community as usize];
            let product = Units::product(points, unit, self.sums.as_ref(), community as usize);
            if community == own {
                let others = group - moving.linked(weight);
                visit(
                    own,
                    &others,
                    weight,
                    value - self.model.value(&others, square - 2.0 * product + length),
                );
            } else if group.size > 0.5 {
                let joined = self.model.value(
                    &(group + moving.linked(weight)),
                    square + 2.0 * product + length,
                );
                visit(community, &group, weight, joined - value);
            }
        }
    }

    /// The best other community for `unit` among those `allowed`, with the gain from moving there.
    pub(super) fn best_move(
        &self,
        unit: usize,
        around: &mut Around,
        allowed: impl Fn(u32) -> bool,
    ) -> Option<(u32, f64)> {
        let (mut staying, mut best) = (0.0, None::<(u32, f64)>);
        // Once a node has found its place, its stray links cannot draw it away. In a large network
        // each would cost a miss of the cache.
        let least_weight = Cell::new(0.0);
        let allowed = |community, weight| weight >= least_weight.get() && allowed(community);
        self.weigh(unit, around, allowed, |community, _, _, gain| {
            if community == self.labels[unit] {
                staying = gain;
                let is_large = self.units.need_prefetching();
                let bound = is_large
                    .then(|| self.model.most_gain(&self.units.groups[unit]))
                    .flatten();
                least_weight.set(bound.map_or(0.0, |(base, each)| (gain - base) / each));
            } else if best.is_none_or(|(_, best)| gain > best) {
                best = Some((community, gain));
            }
        });
        best.map(|(community, gain)| (community, gain - staying))
    }

    /// Moves units until none gains, or `go_on` says no. A unit is visited again only after a
    /// neighbour has moved. With a `fence`, units that began apart join only those of their own label.
    /// Each of several `starts` visits the units in another order.
    pub(super) fn settle(
        mut self,
        fence: Option<&[u32]>,
        (start, starts): (usize, usize),
        go_on: &dyn Fn() -> bool,
    ) -> Vec<u32> {
        let (count, mut around) = (self.units.len(), Around::new(self.communities.len()));
        let (mut queue, mut is_queued) = (VecDeque::from_iter(0..count as u32), vec![true; count]);
        queue.rotate_left(count * start / starts);
        if start % 2 == 1 {
            queue.make_contiguous().reverse();
        }
        let is_crowded = self.units.need_prefetching()
            && (self.communities.len() == count || self.model.is_balanced);
        for visit in 0..count
            * if is_crowded {
                MOST_VISITS.1
            } else {
                MOST_VISITS.0
            }
        {
            let next = queue.pop_front().filter(|_| visit % 8192 != 0 || go_on());
            let Some(unit) = next.map(|unit| unit as usize) else {
                break;
            };
            is_queued[unit] = false;
            // A whole component has no reason to join another. A single node has to go somewhere.
            if self.units.links.totals[unit] == 0.0 && self.units.groups[unit].volume > 0.0 {
                continue;
            }
            self.look_ahead(|steps| queue.get(steps).map(|&unit| unit as usize), &around);
            let allowed =
                |community: u32| fence.is_none_or(|fence| fence[community as usize] == fence[unit]);
            let best = self.best_move(unit, &mut around, allowed);
            let Some((target, _)) = best.filter(|&(_, gain)| gain > LEAST_GAIN) else {
                continue;
            };
            self.transfer(unit, target, &around);
            for (other, _) in self.units.links.row(unit) {
                if !is_queued[other] && self.labels[other] != target {
                    is_queued[other] = true;
                    queue.push_back(other as u32);
                }
            }
        }
        self.labels
    }

    /// Fetches what the units that are `ahead` by some steps will read. Neighbours lie anywhere in
    /// memory, and a unit's links, their labels and those communities each lead to the next.
    fn look_ahead(&self, ahead: impl Fn(usize) -> Option<usize>, around: &Around) {
        let units = self.units;
        if !units.need_prefetching() {
            return;
        }
        if let Some(unit) = ahead(4) {
            units.prefetch(unit);
        }
        if let Some(unit) = ahead(2) {
            units.prefetch_labels(unit, &self.labels);
        }
        let Some(next) = ahead(0) else { return };
        for (other, _) in units.links.row(next) {
            let community = self.labels[other] as usize;
            around.prefetch(community);
            prefetch(&self.communities[community..=community]);
            if let Some(sums) = &self.sums {
                prefetch(sums.row(community));
            }
        }
    }

    fn transfer(&mut self, unit: usize, target: u32, around: &Around) {
        let (source, moving) = (
            std::mem::replace(&mut self.labels[unit], target),
            self.units.groups[unit],
        );
        let (from, to) = (source as usize, target as usize);
        if let Some((sums, points)) = self.sums.as_mut().zip(self.units.sums.as_ref()) {
            add_scaled(sums.row_mut(from), -1.0, points.row(unit));
            add_scaled(sums.row_mut(to), 1.0, points.row(unit));
        }
        self.set(
            from,
            self.communities[from].group - moving.linked(around.weight(source)),
        );
        self.set(
            to,
            self.communities[to].group + moving.linked(around.weight(target)),
        );
    }

    /// Each unit's own community, and then the best others.
    pub(super) fn shortlists(&self) -> Vec<Shortlist> {
        let scratch = || (Around::new(self.communities.len()), Vec::new());
        let of_unit = |(around, found): &mut (Around, Vec<_>), unit: usize| {
            found.clear();
            self.look_ahead(
                |steps| Some(unit + 1 + steps).filter(|&next| next < self.units.len()),
                around,
            );
            self.weigh(
                unit,
                around,
                |_, _| true,
                |community, others, weight, gain| {
                    let attraction = self
                        .model
                        .attraction(others.volume + self.units.groups[unit].volume);
                    found.push((community, gain, weight, attraction));
                },
            );
            found[1..].sort_by(|a, b| b.1.total_cmp(&a.1));
            // Belief propagation weighs the links itself.
            Shortlist::new(found.iter().map(|&(community, gain, weight, attraction)| {
                (
                    community,
                    gain - self.model.link_weight * weight * libm::log1p(attraction),
                    attraction,
                )
            }))
        };
        (0..self.units.len())
            .into_par_iter()
            .map_init(scratch, of_unit)
            .collect()
    }
}
