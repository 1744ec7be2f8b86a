//! The links between communities, as the report is told of them.

use psbpg_metrics::Profile;
use psbpg_report::{Flows, LayerFacts};

use crate::fit::result::Fit;

pub(super) fn flattened(profile: &Profile) -> Flows {
    let ends = |r, s| {
        (
            s,
            profile.link_weight(r, s) * if r == s { 2.0 } else { 1.0 },
        )
    };
    let row = |r| profile.linked(r).map(|s| ends(r, s)).collect();
    Flows {
        rows: (0..profile.communities().len()).map(row).collect(),
        ..Flows::default()
    }
}

pub(super) fn of(fit: &Fit) -> Vec<Flows> {
    vec![flattened(&fit.profile)]
}

pub(super) fn layers(_: &Fit) -> Vec<LayerFacts<'_>> {
    Vec::new()
}
