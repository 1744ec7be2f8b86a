//! Links without direction, as Poisson counts.

use std::sync::Arc;

use ndarray::Array2;

use super::blocks::{Blocks, LinkCounts};
use super::interface::{Explained, Grouping, Links};
use crate::dc_bp::choices::LinkModel;
use crate::dc_bp::data::{Side, Sparse};
use crate::dc_bp::model::{Planted, Units};
use crate::dc_bp::tuning::TUNING;

#[derive(Debug)]
pub(crate) struct Counted(pub(crate) Arc<Side>);

impl Links for Counted {
    fn name(&self) -> &'static str {
        "counts"
    }

    fn sides(&self) -> Vec<&Side> {
        vec![&self.0]
    }

    fn ties(&self) -> &Arc<Sparse> {
        &self.0.links
    }

    fn learn(&self, counts: &[LinkCounts], structure: LinkModel, weight: f64) -> Vec<Blocks> {
        vec![match structure {
            LinkModel::General => Blocks::general(&counts[0], weight, false),
            LinkModel::Assortative => Blocks::assortative(&counts[0], weight),
        }]
    }

    fn explain(&self, grouping: &Grouping<'_>) -> Explained {
        explain(self.ties(), grouping)
    }
}

/// The better of the assortative and the general model of `ties`.
pub(super) fn explain(ties: &Sparse, grouping: &Grouping<'_>) -> Explained {
    let units = grouping.of(ties);
    let inside = Planted::learn(&units.groups, 1.0, ties.fullness()).link_evidence(&units.groups);
    // The general model profits from splitting any large community whose links come in clumps.
    let general = general_evidence(&units, ties.total);
    let is_assortative = inside >= TUNING.assortative_share * general;
    let credit = if is_assortative {
        TUNING.general_credit
    } else {
        1.0
    };
    Explained {
        evidence: inside.max(general * credit),
        is_assortative,
    }
}

fn general_evidence(units: &Units<'_>, total: f64) -> f64 {
    let (groups, count) = (&units.groups, units.len());
    if count > TUNING.most_tried || total == 0.0 {
        return 0.0;
    }
    let pairs = |(r, s): (usize, usize)| {
        groups[r].volume * groups[s].volume - if r == s { groups[r].squares } else { 0.0 }
    };
    let counts = LinkCounts {
        observed: units.blocks(),
        expected: Array2::from_shape_fn((count, count), pairs) * (1.0 / total),
        volumes: groups.iter().map(|group| group.volume).collect(),
    };
    Blocks::general(&counts, 1.0, false).evidence.max(0.0)
}
