//! Nodes as points of length 1, which are near where their attributes or their neighbours are alike.

use psbpg_kernels::{Table, gather, scatter};
use psbpg_network::{Network, Row, SparseMatrix, stream};
use rand::RngExt;

use super::linear::{add_scaled, centre, orthonormalise, unit_rows};

/// The rounds of subspace iteration.
const ROUNDS: usize = 5;

/// How far along the links a point is averaged.
const HOPS: usize = 6;

/// The dimensions that a network of this size gets.
pub(super) fn dimensions(network: &Network) -> usize {
    if network.node_count() > 200_000 {
        16
    } else {
        64
    }
}

/// TF-IDF rows of length 1, and beside them the standardised numbers, which weigh as much. An
/// unknown number is the mean. Column K + p is that of number p.
pub(super) fn features(network: &Network) -> SparseMatrix {
    let (network, nodes) = (&network.without_stand_ins(), network.node_count());
    let (numbers, first_number) = (network.numbers(), network.attribute_count());
    let mut holders = vec![0.0; first_number];
    (network.attributes().indices().iter()).for_each(|&k| holders[k as usize] += 1.0);
    let rarity = |holders: &f64| 1.0 + libm::log((1.0 + nodes as f64) / (1.0 + holders));
    let rarities = Vec::from_iter(holders.iter().map(rarity));
    let scales = Vec::from_iter(numbers.columns().into_iter().map(|column| {
        let known = Vec::from_iter(column.iter().copied().filter(|value| !value.is_nan()));
        let spread = psbpg_metrics::sample_sd(&known).unwrap_or(0.0);
        (
            psbpg_metrics::mean(&known).unwrap_or(0.0),
            spread * (numbers.ncols() as f64).sqrt(),
        )
    }));
    let (mut starts, mut columns, mut values) = (vec![0], Vec::new(), Vec::new());
    for node in 0..nodes {
        let weighted = || {
            network
                .attributes_of(node)
                .iter()
                .map(|(k, count)| (k, count * rarities[k]))
        };
        let length = weighted()
            .map(|(_, value)| value * value)
            .sum::<f64>()
            .sqrt();
        let own = numbers.row(node).into_iter().zip(&scales);
        let own = (first_number..).zip(own.map(|(value, (mean, scale))| (value - mean) / scale));
        let all = weighted().map(|(k, value)| (k, value / length)).chain(own);
        for (column, value) in all.filter(|(_, value)| value.is_finite()) {
            columns.push(column as u32);
            values.push(value);
        }
        starts.push(columns.len());
    }
    SparseMatrix::new(
        (nodes, first_number + scales.len()),
        starts,
        columns,
        values,
    )
}

/// The entries of `matrix` for which `change` of the row, the column and the value gives a value.
pub(super) fn changed(
    matrix: &SparseMatrix,
    change: impl Fn(usize, usize, f64) -> Option<f64>,
) -> SparseMatrix {
    let (mut starts, mut columns, mut values) = (vec![0], Vec::new(), Vec::new());
    for row in 0..matrix.rows() {
        for (column, value) in Row::of(matrix, row).iter() {
            if let Some(value) = change(row, column, value) {
                columns.push(column as u32);
                values.push(value);
            }
        }
        starts.push(columns.len());
    }
    SparseMatrix::new(matrix.shape(), starts, columns, values)
}

/// The rows of `matrix` on about its leading axes, centred. Takes O(dimensions × non-zeros).
pub(super) fn of_rows(matrix: &SparseMatrix, dimensions: usize) -> Table {
    let dimensions = if matrix.nnz() == 0 {
        0
    } else {
        dimensions.min(matrix.cols())
    };
    let mut points = Table::zeros(matrix.rows(), dimensions);
    if dimensions == 0 {
        return points;
    }
    let mut random = stream(0, 0);
    let mut axes = Table::from_fn(matrix.cols(), dimensions, |_, _| {
        random.random::<f64>() - 0.5
    });
    for round in 0..=ROUNDS {
        if round > 0 {
            scatter(&mut axes, matrix, &points);
        }
        orthonormalise(&mut axes);
        gather(&mut points, matrix, &axes);
        centre(&mut points);
    }
    unit_rows(points)
}

/// Points by the nodes' neighbours, whether like links to like or not.
pub(super) fn of_links(links: &SparseMatrix, dimensions: usize) -> Table {
    let degrees = Vec::from_iter((0..links.rows()).map(|node| Row::of(links, node).total()));
    // Adding the mean degree keeps small components from taking all the axes.
    let mean = psbpg_metrics::mean(&degrees).unwrap_or(0.0);
    let scale = |i: usize, j: usize| ((degrees[i] + mean) * (degrees[j] + mean)).sqrt();
    of_rows(
        &changed(links, |i, j, weight| Some(weight / scale(i, j))),
        dimensions,
    )
}

/// The direction of each node's neighbours' points.
pub(super) fn of_neighbours(links: &SparseMatrix, points: &Table) -> Table {
    let mut sums = points.clone();
    gather(&mut sums, links, points);
    unit_rows(sums)
}

/// Each point averaged with those a few links away.
pub(super) fn smoothed(links: &SparseMatrix, points: &Table) -> Table {
    let (mut walked, mut next) = (points.clone(), points.clone());
    let mut sums = Table::zeros(points.rows(), points.columns());
    for _ in 0..HOPS {
        gather(&mut next, links, &walked);
        for node in 0..points.rows() {
            let share = 1.0 / (1.0 + Row::of(links, node).total());
            for (own, others) in walked.values_mut(node).iter_mut().zip(next.values(node)) {
                *own = (*own + others) * share;
            }
            add_scaled(sums.values_mut(node), 1.0, walked.values(node));
        }
    }
    centre(&mut sums);
    unit_rows(sums)
}

/// The links without loops, in units of the mean link.
pub(super) fn plain_links(network: &Network) -> SparseMatrix {
    changed(network.in_mean_weights().links(), |i, j, weight| {
        (i != j).then_some(weight)
    })
}
