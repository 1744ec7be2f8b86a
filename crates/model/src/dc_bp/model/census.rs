//! The expected counts of nodes and links that parameters are estimated from.

use ndarray::Array2;
use psbpg_kernels::{LANES, add_outer, add_scaled, sum_over};

use super::degrees::Degrees;
use super::links::LinkCounts;
use super::settings::Settings;
use crate::dc_bp::data::{Data, Side, Table, column_sums, cross};

#[derive(Debug, Clone)]
pub(crate) struct Census {
    pub(crate) sizes: Vec<f64>,
    /// For each [counted](Settings::counted) side, the model of its degrees if they tell.
    pub(crate) degrees: Vec<Option<Degrees>>,
    /// For each side.
    pub(crate) links: Vec<LinkCounts>,
}

impl Census {
    /// `observed` gives a side's links between communities, from its place and their volumes.
    pub(crate) fn new(
        data: &Data,
        settings: &Settings,
        beliefs: &Table,
        observed: impl Fn(usize, &[f64]) -> Array2<f64>,
    ) -> Self {
        let (sides, count) = (settings.sides(), beliefs.columns());
        let first = count.next_multiple_of(LANES);
        // Each node paired with itself, and then the volumes.
        let sums = |side: &Side, opposite: &Side| {
            sum_over(
                data.isa,
                data.node_count(),
                (first + 1, count),
                #[inline(always)]
                |nodes, sums| {
                    for node in nodes.filter(|&node| side.strengths[node] > 0.0) {
                        let (belief, own) = (beliefs.row(node), side.strengths[node]);
                        add_outer(
                            sums.blocks_mut(),
                            belief,
                            belief,
                            own * opposite.strengths[node],
                        );
                        add_scaled(sums.row_mut(first), own, belief);
                    }
                },
            )
        };
        let places = sides
            .iter()
            .enumerate()
            .map(|(at, (side, _))| (at, *side, side.opposite(at)));
        let sums = Vec::from_iter(
            places
                .clone()
                .map(|(_, side, opposite)| sums(side, sides[opposite].0)),
        );
        let links = places.map(|(at, side, opposite)| {
            let (own, theirs) = (&sums[at], &sums[opposite]);
            let pairs = |(r, s): (usize, usize)| {
                (own[[first, r]] * theirs[[first, s]] - own[[r.max(s), r.min(s)]]).max(0.0)
            };
            let volumes = own.row(first).to_vec();
            LinkCounts {
                expected: Array2::from_shape_fn((count, count), pairs) * side.density,
                observed: observed(at, &volumes),
                volumes,
            }
        });
        let sizes = column_sums(data.isa, beliefs, |_| 1.0);
        let degrees = settings.counted(data).map(|side| {
            let ends = column_sums(data.isa, beliefs, |node| side.links.row(node).len() as f32);
            Degrees::learn(&side.degrees, &sizes, &ends)
        });
        Self {
            degrees: degrees.collect(),
            links: links.collect(),
            sizes,
        }
    }

    /// The counts when the nodes' communities are independent.
    pub(crate) fn of_beliefs(data: &Data, settings: &Settings, beliefs: &Table) -> Self {
        let sides = settings.sides();
        let between = |side: &Side| cross(data.isa, beliefs, &side.links.times(data.isa, beliefs));
        let links = Vec::from_iter(sides.iter().map(|(side, _)| between(side)));
        Self::new(data, settings, beliefs, |at, _| {
            (&links[at] + &links[sides[at].0.opposite(at)].t()) / 2.0
        })
    }
}
