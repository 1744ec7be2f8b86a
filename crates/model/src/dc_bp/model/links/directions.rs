//! Links with direction, as Poisson counts. A node's strengths as a source and as a target are given.

use std::sync::Arc;

use libm::{lgamma, log};

use super::blocks::{Blocks, LinkCounts, pairs};
use super::counts;
use super::interface::{Explained, Grouping, Links};
use crate::dc_bp::choices::LinkModel;
use crate::dc_bp::data::{Side, Sparse};
use crate::dc_bp::model::Degrees;
use crate::dc_bp::tuning::TUNING;

#[derive(Debug)]
pub(super) struct Directions {
    pub(super) sides: [Side; 2],
    pub(super) ties: Arc<Sparse>,
}

impl Links for Directions {
    fn name(&self) -> &'static str {
        "counts"
    }

    fn sides(&self) -> Vec<&Side> {
        self.sides.iter().collect()
    }

    fn ties(&self) -> &Arc<Sparse> {
        &self.ties
    }

    /// Links that only stay inside or leave gain nothing from their direction.
    fn learn(&self, counts: &[LinkCounts], _: LinkModel, weight: f64) -> Vec<Blocks> {
        Blocks::general(&counts[0], weight, true).with_opposite()
    }

    /// The links, and then which way each runs. So a direction that says nothing changes no verdict.
    fn explain(&self, grouping: &Grouping<'_>) -> Explained {
        let (plain, ways) = (
            counts::explain(&self.ties, grouping),
            self.way_evidence(grouping),
        );
        // Tiers, of which one sends and another receives, show in the degrees.
        let tiers = |side| Degrees::explained(side, grouping.labels, grouping.units.len());
        let ways = ways + self.sides.iter().map(tiers).sum::<f64>();
        Explained {
            evidence: plain.evidence + ways,
            is_assortative: plain.is_assortative && plain.evidence >= ways,
        }
    }
}

impl Directions {
    /// The beta-binomial evidence that links between two communities favour one way, beyond what
    /// their strengths would give.
    fn way_evidence(&self, grouping: &Grouping<'_>) -> f64 {
        let count = grouping.units.len();
        if count > TUNING.most_tried {
            return 0.0;
        }
        let arcs = grouping.of(&self.sides[0].links).blocks();
        let sent = Vec::from_iter(
            arcs.rows()
                .into_iter()
                .map(|row| row.iter().sum::<f64>() + 0.5),
        );
        let received = Vec::from_iter(
            arcs.columns()
                .into_iter()
                .map(|row| row.iter().sum::<f64>() + 0.5),
        );
        let evidence = |strength: f64| -> f64 {
            let way = |seen: f64, share: f64| {
                lgamma(seen + strength * share) - lgamma(strength * share) - seen * log(share)
            };
            let of_pair = |(r, s): (usize, usize)| {
                let share = sent[r] * received[s] / (sent[r] * received[s] + sent[s] * received[r]);
                let (there, back) = (arcs[[r, s]], arcs[[s, r]]);
                way(there, share) + way(back, 1.0 - share) - way(there + back, 1.0)
            };
            pairs(count).map(of_pair).sum()
        };
        TUNING
            .way_priors
            .into_iter()
            .map(evidence)
            .fold(0.0, f64::max)
    }
}
