//! Communities from the bottom up, by local moves and merges. The cost follows the links, and not
//! the number of communities.

use std::borrow::Cow;

use psbpg_network::Progress;

use super::merge::merge_round;
use super::moves::Mover;
use crate::dc_bp::data::{Data, Points, Sparse, transform};
use crate::dc_bp::inference::SparseRun;
use crate::dc_bp::labels::{self, relabel, renumber};
use crate::dc_bp::model::attributes::Spread;
use crate::dc_bp::model::{Around, Planted, Units};
use crate::dc_bp::search::Search;
use crate::dc_bp::tuning::TUNING;

/// Hard labels under the assortative model.
#[derive(Clone)]
pub(crate) struct Modules<'a> {
    data: &'a Data,
    nodes: Units<'a>,
    link_weight: f64,
    /// The points and κ.
    points: Option<(&'a Points, f64)>,
    /// Which of how many starts this is.
    start: (usize, usize),
    /// The small groups that single nodes formed before any merged.
    pub(crate) parts: Vec<u32>,
    pub(crate) labels: Vec<u32>,
    count: usize,
    model: Planted,
    /// The log evidence over that of one community.
    pub(crate) evidence: f64,
}

impl<'a> Modules<'a> {
    /// The communities of the links alone.
    pub(crate) fn find(search: &Search<'a>, link_weight: f64, start: (usize, usize)) -> Self {
        let nodes = Units::of_nodes(&search.data.links);
        let mut modules = Self {
            start,
            ..Self::apart(search.data, nodes, link_weight)
        };
        modules.improve(search, TUNING.module_rounds.0);
        modules
    }

    /// Those of other `links` among the same nodes.
    pub(crate) fn of_links(search: &Search<'a>, links: &'a Sparse) -> Self {
        let mut modules = Self::apart(search.data, Units::of_nodes(links), 1.0);
        modules.improve(search, TUNING.module_rounds.0);
        modules
    }

    /// Given `labels`, with λ and, if the points count, κ.
    pub(crate) fn at(data: &'a Data, labels: Vec<u32>, weights: (f64, Option<f64>)) -> Self {
        let mut modules = Self::apart(data, Units::of_nodes(&data.links), weights.0);
        weights
            .1
            .into_iter()
            .for_each(|weight| modules.add_points(weight));
        modules.adopt(labels);
        modules
    }

    fn apart(data: &'a Data, nodes: Units<'a>, link_weight: f64) -> Self {
        let fullness = nodes
            .links
            .fullness()
            .filter(|_| nodes.len() == data.node_count());
        let mut model = Planted::learn(&nodes.groups, link_weight, fullness);
        model.mixing = 0.5;
        Self {
            labels: (0..nodes.len() as u32).collect(),
            parts: Vec::new(),
            count: nodes.len(),
            evidence: f64::NEG_INFINITY,
            points: None,
            start: (0, 1),
            data,
            nodes,
            link_weight,
            model,
        }
    }

    fn add_points(&mut self, weight: f64) {
        let Some(points) = &self.data.points else {
            return;
        };
        self.points = Some((points, weight));
        for (node, group) in self.nodes.groups.iter_mut().enumerate() {
            group.known = points.presence(node).into();
        }
    }

    /// Searches on with the points in the objective. Together they can show communities that the
    /// links alone do not, so it goes back to the parts if the modules explained nothing.
    pub(crate) fn search_with_points(&mut self, search: &Search<'_>, weight: f64) {
        let start = if self.explain_links() {
            &self.labels
        } else {
            &self.parts
        }
        .clone();
        self.add_points(weight);
        self.adopt(start);
        self.improve(search, TUNING.module_rounds.0);
    }

    /// Whether the communities are more than chance, and links stay inside them.
    fn explain_links(&self) -> bool {
        self.evidence > 0.0 && self.model.mixing < TUNING.most_mixing
    }

    /// Takes `labels`, learns the parameters for them, and whitens the nodes' points to suit.
    fn adopt(&mut self, mut labels: Vec<u32>) {
        self.count = renumber(&mut labels);
        let groups = self.nodes.groups_of(&labels, self.count);
        self.model = Planted::learn(&groups, self.link_weight, self.model.fullness);
        self.evidence = self.model.link_evidence(&groups) - Planted::label_cost(&groups);
        if let Some((points, weight)) = self.points {
            let (spread, axes) = (
                Spread::of_labels(points, &labels, self.count),
                points.table.columns(),
            );
            let whiten = |k, axis| spread.whitening[[axis, k]];
            self.nodes.sums = None;
            self.nodes.sums = Some(transform(self.data.isa, &points.table, axes, whiten));
            (self.model.axes, self.model.attribute_weight) = (axes as f64, weight);
            self.model.prior_members = spread.prior_members;
            self.evidence += weight * spread.gain(points);
        }
        self.labels = labels;
    }

    /// Each round moves nodes and merges communities. Later ones first cut the communities into
    /// parts, which undoes the merges that were mistakes.
    fn improve(&mut self, search: &Search<'_>, rounds: usize) {
        let (first, least_gain) = (
            usize::from(!self.parts.is_empty() && self.points.is_none()),
            TUNING.module_rounds.1,
        );
        for round in first..rounds {
            let go_on = || search.report(Progress::new("moving and merging", round, rounds));
            let (before, model) = (self.evidence, self.model);
            let mut parts = self.mover().settle(None, self.start, &go_on);
            if round > 0 {
                parts = Mover::apart(&self.nodes, &model).settle(Some(&parts), self.start, &go_on);
            }
            let count = renumber(&mut parts);
            let units = self.nodes.join(&parts, count);
            // The parts of a very large community are mere twigs, which the likelihood would heap
            // on whichever group is ahead.
            let learned = Planted::learn(&units.groups, self.link_weight, model.fullness);
            let are_twigs =
                self.points.is_none() && count > TUNING.twigs.0 && learned.mixing > TUNING.twigs.1;
            for model in [model]
                .into_iter()
                .chain(are_twigs.then(|| model.balanced()))
            {
                let labels = self.merged(&model, &units, &parts, &go_on);
                let kept = (self.evidence, std::mem::take(&mut self.labels));
                self.adopt(labels);
                if self.evidence < kept.0 {
                    self.adopt(kept.1);
                }
            }
            if self.parts.is_empty() {
                self.parts = parts;
            }
            let gain = self.evidence - before;
            if gain <= least_gain * self.evidence.abs() || self.count == 1 || !go_on() {
                break;
            }
        }
    }

    /// Merges the `units` that the `parts` make, level by level, and then moves single nodes.
    fn merged(
        &self,
        model: &Planted,
        units: &Units<'_>,
        parts: &[u32],
        go_on: &dyn Fn() -> bool,
    ) -> Vec<u32> {
        let (mut units, mut labels) = (Cow::Borrowed(units), parts.to_vec());
        loop {
            let mut joined = Mover::apart(&units, model).settle(None, self.start, go_on);
            let count = renumber(&mut joined);
            if count == units.len() {
                return Mover::new(&self.nodes, model, labels, count)
                    .settle(None, self.start, go_on);
            }
            (labels, units) = (
                relabel(&labels, &joined),
                Cow::Owned(units.join(&joined, count)),
            );
        }
    }

    /// Merges the modules that lose least, or the parts if there are too few, until `target` are
    /// left. Nodes then move, unless that empties a community.
    pub(crate) fn resize(&mut self, search: &Search<'_>, target: usize) {
        if self.count < target {
            self.adopt(self.parts.clone());
        }
        if self.count <= target {
            return;
        }
        let (mut model, mut labels) = (self.model, self.labels.clone());
        let mut units = self.nodes.join(&labels, self.count);
        let go_on = || search.report(Progress::new("moving and merging", 0, 1));
        while units.len() > target {
            if !go_on() {
                labels.iter_mut().for_each(|label| *label %= target as u32);
                break;
            }
            let learned = Planted::learn(&units.groups, self.link_weight, None);
            model.mixing = learned.mixing.min(TUNING.most_mixing);
            let (mover, mut around) = (Mover::apart(&units, &model), Around::new(units.len()));
            let partner = |unit: usize| Some((unit, mover.best_move(unit, &mut around, |_| true)?));
            let mut merges: Vec<_> = (0..units.len()).filter_map(partner).collect();
            merges.sort_by(|a, b| b.1.1.total_cmp(&a.1.1));
            let ranked = merges
                .into_iter()
                .map(|(unit, (other, _))| (unit, other as usize));
            let is_slight = |r: usize, s: usize| {
                units.links.totals[r] == 0.0
                    || units.groups[r].volume < TUNING.sliver * units.groups[s].volume
            };
            let (joined, count) = merge_round((units.len(), target), ranked, is_slight);
            (labels, units) = (relabel(&labels, &joined), units.join(&joined, count));
        }
        self.adopt(labels);
        let moved = self.mover().settle(None, self.start, &go_on);
        if labels::count(&moved) == target {
            self.adopt(moved);
        }
    }

    fn mover(&self) -> Mover<'_> {
        Mover::new(&self.nodes, &self.model, self.labels.clone(), self.count)
    }

    /// Belief propagation from these labels, before its first sweep.
    pub(crate) fn run(&self) -> SparseRun<'a> {
        SparseRun::new(self.data, self.link_weight, self.mover().shortlists())
    }
}

/// Ever coarser groupings of the communities of `labels`, each as a label for every node.
///
/// The links between communities are a network in turn, with a node for each. A level stands if
/// the same model finds communities there.
pub(crate) fn hierarchy(search: &Search<'_>, labels: &[u32]) -> Vec<Vec<u32>> {
    let (data, mut levels) = (search.data, Vec::<Vec<u32>>::new());
    let mut links = Units::of_nodes(&data.links)
        .join(labels, labels::span(labels))
        .links;
    loop {
        let mut above = Modules::apart(data, Units::single(links), 1.0);
        // Most networks have no level above, and the first round shows it.
        above.improve(search, 1);
        if above.explain_links() {
            above.improve(search, TUNING.module_rounds.0);
        }
        if !above.explain_links() || above.count == above.nodes.len() || search.interrupted() {
            return levels;
        }
        links = above.nodes.join(&above.labels, above.count).links;
        levels.push(relabel(
            levels.last().map_or(labels, |last| last),
            &above.labels,
        ));
    }
}
