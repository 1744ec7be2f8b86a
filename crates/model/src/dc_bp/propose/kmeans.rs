//! k-means, which turns an embedding into a start.

use psbpg_kernels::{Isa, LANES, add_scaled, combine_padded, dot};
use psbpg_network::Stream;
use rand::RngExt;

use crate::dc_bp::data::Table;
use crate::dc_bp::tuning::TUNING;

/// Labels the rows of `points` with `count` clusters. Takes O(n·count·d).
pub(crate) fn cluster(isa: Isa, points: &Table, count: usize, random: &mut Stream) -> Vec<u32> {
    // Nodes are shuffled, so the first are a fair sample.
    let (points_per_centre, rounds) = TUNING.kmeans;
    let sample = points.rows().min(points_per_centre * count);
    let mut centres = isa.vectorize(
        #[inline(always)]
        || spread_centres(points, sample, count, random),
    );
    let mut labels = Vec::new();
    for _ in 0..rounds {
        let nearest = nearest(isa, points, sample, &centres);
        if nearest == labels {
            break;
        }
        labels = nearest;
        let (mut sums, mut sizes) = (Table::zeros(count, points.columns()), vec![0.0; count]);
        for (point, &label) in labels.iter().enumerate() {
            add_scaled(sums.row_mut(label as usize), 1.0, points.row(point));
            sizes[label as usize] += 1.0;
        }
        for (centre, &size) in sizes.iter().enumerate().filter(|&(_, &size)| size > 0.0) {
            for (lanes, &sum) in centres.row_mut(centre).iter_mut().zip(sums.row(centre)) {
                *lanes = sum / size;
            }
        }
    }
    nearest(isa, points, points.rows(), &centres)
}

/// The nearest centre of each of the first `rows` points.
fn nearest(isa: Isa, points: &Table, rows: usize, centres: &Table) -> Vec<u32> {
    let count = centres.rows();
    let coordinate = |axis, centre| {
        if axis < points.columns() {
            centres[(centre, axis)]
        } else {
            0.0
        }
    };
    let axes = Table::from_fn(points.width() * LANES, count, coordinate);
    let squares = Table::from_fn(1, count, |_, centre| {
        dot(centres.row(centre), centres.row(centre))
    });
    let closeness = Table::from_rows(
        isa,
        rows,
        count,
        #[inline(always)]
        |point, closeness| {
            combine_padded(closeness, points.row(point), axes.blocks());
            add_scaled(closeness, -0.5, squares.row(0));
        },
    );
    closeness.labels()
}

/// Greedy k-means++: each centre is the best of a few points drawn by their squared distance.
#[inline(always)]
fn spread_centres(points: &Table, sample: usize, count: usize, random: &mut Stream) -> Table {
    let mut centres = Table::zeros(count, points.columns());
    let squares: Vec<f32> = (0..sample)
        .map(|point| dot(points.row(point), points.row(point)))
        .collect();
    let mut distances = vec![1e6_f32; sample];
    let total = |distances: &[f32]| {
        distances
            .iter()
            .map(|&distance| f64::from(distance))
            .sum::<f64>()
    };
    for centre in 0..count {
        let mut best = (f64::INFINITY, Vec::new());
        let before = total(&distances);
        for _ in 0..TUNING.centre_draws {
            let mut left = random.random::<f64>() * before;
            let drawn = distances.iter().position(|&distance| {
                left -= f64::from(distance);
                left < 0.0
            });
            let drawn = drawn.unwrap_or(0);
            let mut closer = distances.clone();
            for (point, distance) in closer.iter_mut().enumerate() {
                let own = squares[point] + squares[drawn]
                    - 2.0 * dot(points.row(point), points.row(drawn));
                *distance = distance.min(own.max(0.0));
            }
            let after = total(&closer);
            if after < best.0 {
                best = (after, closer);
                centres.row_mut(centre).copy_from_slice(points.row(drawn));
            }
        }
        distances = best.1;
    }
    centres
}
