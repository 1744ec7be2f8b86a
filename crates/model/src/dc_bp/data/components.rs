//! Numbers that are principal components already.
//!
//! Standard scores make a faint component look as strong as the first. What is left of their
//! strength, whatever their units, is their order.

use ndarray::ArrayView2;
use psbpg_kernels::Isa;

use super::linear::{Table, scale_columns};
use crate::dc_bp::tuning::TUNING;

/// The median of χ² with one degree of freedom.
const CHANCE_MEDIAN: f64 = 0.455;

/// Whether the `columns` correlate less than independent ones would by chance. Each comes with a
/// unit that keeps its squares finite.
pub(super) fn are_components(numbers: ArrayView2<'_, f64>, columns: &[(usize, f64)]) -> bool {
    let (followers, standard_errors) = TUNING.component_test;
    let mean = |(sum, count): (f64, f64)| sum / count.max(1.0);
    let mut totals = vec![(0.0, 0.0); columns.len()];
    for row in numbers.rows() {
        for ((sum, count), &(column, unit)) in totals.iter_mut().zip(columns) {
            if !row[column].is_nan() {
                (*sum, *count) = (*sum + row[column] / unit, *count + 1.0);
            }
        }
    }
    let means: Vec<_> = totals.into_iter().map(mean).collect();

    // For each pair, the sum of its products and that of their squares. The first, squared, over
    // the second is χ² for independent columns of any shape.
    let mut pairs: Vec<_> = (1..=followers)
        .map(|gap| vec![(0.0, 0.0); columns.len().saturating_sub(gap)])
        .collect();
    let mut centred = vec![0.0; columns.len()];
    for row in numbers.rows() {
        for ((value, &(column, unit)), mean) in centred.iter_mut().zip(columns).zip(&means) {
            let known = !row[column].is_nan();
            *value = if known {
                row[column] / unit - mean
            } else {
                0.0
            };
        }
        for (gap, sums) in (1..).zip(&mut pairs) {
            let products = centred.iter().zip(centred.iter().skip(gap));
            for ((sum, squares), (first, second)) in sums.iter_mut().zip(products) {
                let product = first * second;
                (*sum, *squares) = (*sum + product, *squares + product * product);
            }
        }
    }
    let pairs = pairs.concat();
    let is_faint = |(sum, squares): &&(f64, f64)| sum * sum < CHANCE_MEDIAN * squares;
    let (faint, all) = (pairs.iter().filter(is_faint).count(), pairs.len());
    2.0 * faint as f64 > all as f64 + standard_errors * (all as f64).sqrt()
}

/// The first `count` components, each weighted a little less than the one before.
pub(super) fn weighted(isa: Isa, scores: &Table, count: usize) -> Table {
    let weight = |place| libm::pow(place as f64, -TUNING.component_decay);
    scale_columns(isa, scores, &Vec::from_iter((1..=count).map(weight)))
}

#[cfg(test)]
mod tests {
    use ndarray::Array2;
    use psbpg_network::stream;
    use rand::RngExt;

    use super::*;

    fn check(numbers: &Array2<f64>) -> bool {
        let columns: Vec<_> = (0..numbers.ncols()).map(|column| (column, 1.0)).collect();
        are_components(numbers.view(), &columns)
    }

    #[test]
    fn orthogonal_columns_are_components_in_any_unit_and_around_any_mean() {
        let wave = |(row, k): (usize, usize)| {
            let angle = std::f64::consts::PI * (row as f64 + 0.5) * (k + 1) as f64 / 200.0;
            libm::cos(angle) * libm::pow(10.0, (k % 5) as f64) + k as f64
        };
        assert!(check(&Array2::from_shape_fn((200, 10), wave)));
    }

    #[test]
    fn independent_columns_are_not_however_rare_their_values() {
        for (seed, rate) in (0..30).zip([1.0, 0.1, 0.01].into_iter().cycle()) {
            let mut random = stream(seed, 0);
            let mut draw =
                || f64::from(u8::from(random.random_bool(rate))) * random.random::<f64>();
            let numbers = Array2::from_shape_simple_fn((600, 10 + 10 * seed as usize), &mut draw);
            assert!(!check(&numbers), "seed {seed}");
        }
    }
}
