//! What several runs agree on.

use psbpg_kernels::values_mut;

use crate::dc_bp::data::{Data, Table, cross};

/// The mean of some beliefs, each matched to the communities of `reference`. Their square roots
/// are taken first, as an approximate model is far too sure.
pub(crate) fn average(data: &Data, voters: &[Table], reference: &Table) -> Table {
    let (nodes, count) = (reference.rows(), reference.columns());
    let mut mean = Table::zeros(nodes, count);
    for beliefs in voters {
        let places = matching(data, beliefs, reference);
        mean.update_rows(data.isa, |node, row| {
            let roots = beliefs.values(node).iter().map(|belief| belief.sqrt());
            let scale = 1.0 / (roots.clone().sum::<f32>() * voters.len() as f32);
            for (root, &place) in roots.zip(&places) {
                values_mut(row)[place] += root * scale;
            }
        });
    }
    mean
}

/// A community of `reference` for each of `beliefs`, one to one, the largest overlaps first.
fn matching(data: &Data, beliefs: &Table, reference: &Table) -> Vec<usize> {
    let shared = cross(data.isa, beliefs, reference);
    let mut cells: Vec<_> = shared.indexed_iter().collect();
    cells.sort_by(|a, b| b.1.total_cmp(a.1));
    let (mut places, mut taken) = (vec![None; shared.nrows()], vec![false; shared.ncols()]);
    for ((own, place), _) in cells {
        if places[own].is_none() && !taken[place] {
            (places[own], taken[place]) = (Some(place), true);
        }
    }
    places.into_iter().flatten().collect()
}
