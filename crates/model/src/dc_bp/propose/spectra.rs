//! The nodes as points, by their links alone.

use psbpg_kernels::{LANES, add_scaled};
use psbpg_network::Stream;

use crate::dc_bp::data::{
    Data, Side, Table, column_sums, noise, orthonormalise, padded, principal, scale_rows,
};
use crate::dc_bp::search::Search;
use crate::dc_bp::tuning::TUNING;

/// Subspace iteration on `shift`·I + the adjacency matrix, normalised by degrees to which the mean
/// degree is added, so that dangling trees do not take the leading vectors.
pub(super) fn link_vectors(data: &Data, count: usize, shift: f32, random: &mut Stream) -> Table {
    let (links, isa, (rounds, products)) = (&data.links, data.isa, TUNING.link_rounds);
    let mean = (links.total / links.rows() as f64).max(1e-6) as f32;
    let factors: Vec<_> = links
        .totals
        .iter()
        .map(|degree| 1.0 / (degree + mean).sqrt())
        .collect();
    let columns = (count + 2).next_multiple_of(LANES).min(TUNING.dimensions.1);
    let mut vectors = noise(links.rows(), columns, random);
    for _ in 0..rounds {
        vectors = orthonormalise(isa, &vectors);
        for _ in 0..products {
            scale_rows(isa, &mut vectors, &factors);
            let mut next = links.times(isa, &vectors);
            next.update_rows(
                isa,
                #[inline(always)]
                |node, row| {
                    // The spectrum of this matrix lies near ±1/2 at its ends.
                    row.iter_mut()
                        .for_each(|block| *block = *block * (2.0 * factors[node]));
                    add_scaled(row, 0.7 * shift / factors[node], vectors.row(node));
                },
            );
            vectors = next;
        }
    }
    orthonormalise(isa, &principal(isa, &vectors, count))
}

/// Subspace iteration on Σ BBᵀ over the sides of all layers, where B is what a side holds beyond
/// chance, normalised likewise. Nodes come close if they link alike, whether inside or across.
pub(super) fn layer_vectors(search: &Search<'_>, count: usize, random: &mut Stream) -> Table {
    let (isa, nodes, (rounds, products)) = (
        search.data.isa,
        search.data.node_count(),
        TUNING.link_rounds,
    );
    let layers = search.layers.0.iter().filter(|layer| layer.share > 0.0);
    let sides = Vec::from_iter(layers.flat_map(|layer| layer.model(true).sides()));
    let factors = Vec::from_iter(sides.iter().map(|side| {
        let masses = (0..nodes).map(|node| side.mass(node));
        let mean = (masses.clone().map(f64::from).sum::<f64>() / nodes as f64).max(1.0) as f32;
        Vec::from_iter(masses.map(|mass| (2.0 / (mass + mean)).sqrt()))
    }));
    let times = |at: usize, mut vectors: Table| {
        let (side, opposite): (&Side, _) = (sides[at], sides[at].opposite(at));
        scale_rows(isa, &mut vectors, &factors[opposite]);
        let held = padded(
            &column_sums(isa, &vectors, |node| sides[opposite].strengths[node]),
            0.0,
        );
        let chance = if side.is_centred {
            0.0
        } else {
            side.density as f32
        };
        let mut product = side.links.times(isa, &vectors);
        product.update_rows(isa, |node, row| {
            add_scaled(row, -chance * side.strengths[node], &held);
        });
        scale_rows(isa, &mut product, &factors[at]);
        product
    };
    let columns = (count + 2).next_multiple_of(LANES).min(TUNING.dimensions.1);
    let mut vectors = noise(nodes, columns, random);
    for _ in 0..rounds * products / 2 {
        let basis = orthonormalise(isa, &vectors);
        vectors = Table::zeros(nodes, columns);
        for (at, side) in sides.iter().enumerate() {
            let product = times(at, times(side.opposite(at), basis.clone()));
            vectors.zip_with(isa, &product, |sum, product| sum + product);
        }
    }
    // What chance gives is gone, so c communities span c − 1 axes.
    orthonormalise(isa, &principal(isa, &vectors, count.max(2) - 1))
}

/// The log of what each node sends over what it receives. It outweighs a unit vector where it varies
/// far more than chance would make it, and is 0 where it does not.
pub(super) fn balances(search: &Search<'_>) -> Table {
    let (nodes, layers) = (search.data.node_count(), search.layers.0.iter());
    let mut ends = vec![[1.0_f64; 2]; nodes];
    let sides = layers.flat_map(|layer| layer.model(true).sides());
    for (at, side) in sides.filter(|side| side.is_directed()).enumerate() {
        (0..nodes).for_each(|node| ends[node][at % 2] += side.links.row(node).len() as f64);
    }
    let balance = |[sent, received]: [f64; 2]| libm::log(sent / received);
    let squares: f64 = ends.iter().map(|&own| balance(own) * balance(own)).sum();
    let by_chance: f64 = ends.iter().map(|own| 1.0 / own[0] + 1.0 / own[1]).sum();
    let scale = 6.0 * (1.0 - by_chance / squares).max(0.0);
    Table::from_fn(nodes, 1, |node, _| (scale * balance(ends[node])) as f32)
}
