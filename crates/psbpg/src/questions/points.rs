//! Nodes as points of length 1, which are near where their attributes or their neighbours are alike.

use std::borrow::Cow;

use psbpg_kernels::dense::{self, orthonormalise, scale_rows};
use psbpg_kernels::{Isa, Table, add_scaled, gather_in_parallel, scatter};
use psbpg_network::{Network, Row, SparseMatrix, stream};
use rand::RngExt;

/// The rounds of subspace iteration. With fewer, columns that follow the links weakly fail their
/// test, however large the network.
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

/// TF-IDF rows of length 1, [with the numbers](with_numbers), which weigh as much.
pub(super) fn features(network: &Network) -> SparseMatrix {
    let (network, nodes) = (&network.without_stand_ins(), network.node_count());
    let mut holders = vec![0.0; network.attribute_count()];
    (network.attributes().indices().iter()).for_each(|&k| holders[k as usize] += 1.0);
    let rarity = |holders: &f64| 1.0 + libm::log((1.0 + nodes as f64) / (1.0 + holders));
    let rarities = Vec::from_iter(holders.iter().map(rarity));
    let length = |node| {
        let own = network.attributes_of(node).iter();
        let values = own.map(|(k, count)| count * rarities[k]);
        values.map(|value| value * value).sum::<f64>().sqrt()
    };
    let lengths = Vec::from_iter((0..nodes).map(length));
    let weighted = |node: usize, k: usize, count| Some(count * rarities[k] / lengths[node]);
    with_numbers(&changed(network.attributes(), weighted), network).into_owned()
}

/// `attributes`, and beside them the standardised numbers of `network`. An unknown number is the
/// mean. Column K + p is that of number p.
pub(super) fn with_numbers<'a>(
    attributes: &'a SparseMatrix,
    network: &Network,
) -> Cow<'a, SparseMatrix> {
    let (numbers, (nodes, first_number)) = (network.numbers(), attributes.shape());
    if numbers.ncols() == 0 {
        return Cow::Borrowed(attributes);
    }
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
        let own = numbers.row(node).into_iter().zip(&scales);
        let own = (first_number..).zip(own.map(|(value, (mean, scale))| (value - mean) / scale));
        let all = Row::of(attributes, node).iter().chain(own);
        for (column, value) in all.filter(|(_, value)| value.is_finite()) {
            columns.push(column as u32);
            values.push(value);
        }
        starts.push(columns.len());
    }
    let shape = (nodes, first_number + scales.len());
    Cow::Owned(SparseMatrix::new(shape, starts, columns, values))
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
    of_scaled_rows(matrix, &vec![1.0; matrix.cols()], dimensions)
}

/// The same with each column times its entry in `scales`.
pub(super) fn of_scaled_rows(matrix: &SparseMatrix, scales: &[f64], dimensions: usize) -> Table {
    let has_values = (matrix.indices().iter()).any(|&column| scales[column as usize] != 0.0);
    on_leading_axes(
        matrix.shape(),
        if has_values { dimensions } else { 0 },
        |points, axes| {
            scale_rows(Isa::fastest(), axes, scales);
            gather_in_parallel(points, matrix, axes);
        },
        |axes, points| {
            scatter(axes, matrix, points);
            scale_rows(Isa::fastest(), axes, scales);
        },
    )
}

/// Points by the nodes' neighbours, whether like links to like or not.
pub(super) fn of_links(links: &SparseMatrix, dimensions: usize) -> Table {
    let degrees = Vec::from_iter((0..links.rows()).map(|node| Row::of(links, node).total()));
    // Adding the mean degree keeps small components from taking all the axes.
    let mean = psbpg_metrics::mean(&degrees).unwrap_or(0.0);
    let scales = Vec::from_iter(degrees.iter().map(|degree| 1.0 / (degree + mean).sqrt()));
    // The matrix is its own transpose.
    let multiply = |product: &mut Table, factor: &mut Table| {
        scale_rows(Isa::fastest(), factor, &scales);
        gather_in_parallel(product, links, factor);
        scale_rows(Isa::fastest(), product, &scales);
    };
    let dimensions = if links.nnz() > 0 { dimensions } else { 0 };
    on_leading_axes(links.shape(), dimensions, multiply, multiply)
}

/// Subspace iteration. `times` and `transposed` set their first table to the matrix, or its
/// transpose, times their second, which they may spoil.
fn on_leading_axes(
    (rows, columns): (usize, usize),
    dimensions: usize,
    times: impl Fn(&mut Table, &mut Table),
    transposed: impl Fn(&mut Table, &mut Table),
) -> Table {
    let dimensions = dimensions.min(columns);
    let mut points = Table::zeros(rows, dimensions);
    if dimensions == 0 {
        return points;
    }
    let mut random = stream(0, 0);
    let mut axes = Table::from_fn(columns, dimensions, |_, _| random.random::<f64>() - 0.5);
    for round in 0..=ROUNDS {
        if round > 0 {
            transposed(&mut axes, &mut points);
        }
        axes = orthonormalise(Isa::fastest(), &axes);
        times(&mut points, &mut axes);
        centre(&mut points);
    }
    unit_rows(points)
}

/// The direction of each node's neighbours' points.
pub(super) fn of_neighbours(links: &SparseMatrix, points: &Table) -> Table {
    let mut sums = points.clone();
    gather_in_parallel(&mut sums, links, points);
    unit_rows(sums)
}

/// Each point averaged with those a few links away.
pub(super) fn smoothed(links: &SparseMatrix, points: &Table) -> Table {
    let (mut walked, mut next) = (points.clone(), points.clone());
    let mut sums = Table::zeros(points.rows(), points.columns());
    for _ in 0..HOPS {
        gather_in_parallel(&mut next, links, &walked);
        for node in 0..points.rows() {
            let share = 1.0 / (1.0 + Row::of(links, node).total());
            for (own, &others) in walked.row_mut(node).iter_mut().zip(next.row(node)) {
                *own = (*own + others) * share;
            }
            add_scaled(sums.row_mut(node), 1.0, walked.row(node));
        }
    }
    centre(&mut sums);
    unit_rows(sums)
}

/// Moves the mean of the points to 0.
pub(super) fn centre(points: &mut Table) {
    dense::centre(Isa::fastest(), points, &vec![true; points.rows()]);
}

fn unit_rows(mut points: Table) -> Table {
    dense::unit_rows(Isa::fastest(), &mut points);
    points
}

/// The links without loops, in units of the mean link.
pub(super) fn plain_links(network: &Network) -> SparseMatrix {
    changed(network.in_mean_weights().links(), |i, j, weight| {
        (i != j).then_some(weight)
    })
}

/// The same for each layer, sign and direction apart, with a row for the node that has the links.
pub(super) fn links_by_kind(network: &Network) -> Vec<SparseMatrix> {
    let mut kinds = Vec::new();
    for layer in network.in_mean_weights().layers() {
        for sign in [1.0, -1.0]
            .into_iter()
            .take(1 + usize::from(layer.has_signs()))
        {
            let links = changed(layer.links(), |i, j, weight| {
                (i != j && sign * weight > 0.0).then_some(sign * weight)
            });
            kinds.extend((layer.is_directed()).then(|| links.transpose_view().to_csr()));
            kinds.push(links);
        }
    }
    kinds
}
