//! Real-valued attributes, freed of their units and outliers.

use std::collections::BTreeMap;

use ndarray::{ArrayView1, ArrayView2};
use psbpg_kernels::{Isa, dot, values_mut};
use psbpg_network::Stream;
use rayon::prelude::*;

use super::linear::Table;
use super::points::Points;
use super::{axes, components};
use crate::dc_bp::tuning::TUNING;

/// What turns a column's values into standard scores.
struct Scale {
    column: usize,
    /// The largest magnitude within the fences. Dividing by it first keeps squares finite.
    unit: f64,
    mean: f64,
    deviation: f64,
}

impl Scale {
    /// A constant column has none.
    fn of(column: usize, values: ArrayView1<'_, f64>, order: &[u32]) -> Option<Self> {
        let known = order
            .iter()
            .map(|&node| values[node as usize])
            .filter(|value| !value.is_nan());
        let mut sample: Vec<f64> = known.clone().take(TUNING.scale_sample).collect();
        sample.sort_unstable_by(f64::total_cmp);
        let last = sample.len().checked_sub(1)?;
        let spared = ((TUNING.outliers * sample.len() as f64).ceil() as usize).min(last / 3);
        let (low, high) = (sample[spared], sample[last - spared]);
        if high > low {
            let (below, above) = (low - (high - low), high + (high - low));
            sample
                .iter_mut()
                .for_each(|value| *value = value.clamp(below, above));
        } else {
            // All that this column says lies in its rare values.
            sample = known.collect();
        }
        let unit = sample
            .iter()
            .fold(f64::MIN_POSITIVE, |unit, value| value.abs().max(unit));
        sample.iter_mut().for_each(|value| *value /= unit);
        let (mean, deviation) = (
            psbpg_metrics::mean(&sample)?,
            psbpg_metrics::sample_sd(&sample)?,
        );
        (deviation > 1e-14).then_some(Self {
            column,
            unit,
            mean,
            deviation,
        })
    }

    fn score(&self, value: f64) -> f32 {
        ((value / self.unit - self.mean) / self.deviation).clamp(-TUNING.furthest, TUNING.furthest)
            as f32
    }
}

/// The numbers of the nodes in `order`. Columns that are known for the same nodes form a part, so
/// that a node is judged by what is known of it and nothing else.
pub(super) fn parts(
    numbers: ArrayView2<'_, f64>,
    order: &[u32],
    isa: Isa,
    dimensions: usize,
    random: &mut Stream,
) -> Vec<Points> {
    let columns = (0..numbers.ncols()).into_par_iter();
    let scales: Vec<_> = columns
        .filter_map(|at| Scale::of(at, numbers.column(at), order))
        .collect();
    let mut unknown = vec![Vec::new(); numbers.ncols()];
    for (node, row) in numbers.rows().into_iter().enumerate() {
        let gaps = unknown
            .iter_mut()
            .zip(row)
            .filter(|(_, value)| value.is_nan());
        gaps.for_each(|(nodes, _)| nodes.push(node as u32));
    }
    let mut patterns = BTreeMap::<_, Vec<_>>::new();
    for scale in &scales {
        patterns
            .entry(&unknown[scale.column])
            .or_default()
            .push(scale);
    }
    let parts = match patterns.len() <= TUNING.most_parts {
        true => patterns.into_values().collect(),
        false => vec![scales.iter().collect()],
    };
    let points = |scales: Vec<&Scale>| {
        let (mut table, known) = standardise(numbers, &scales, order, isa);
        let units: Vec<_> = scales
            .iter()
            .map(|scale| (scale.column, scale.unit))
            .collect();
        if components::are_components(numbers, &units) {
            table = components::weighted(isa, &table, dimensions);
        }
        Points::new(isa, reduce(table, isa, dimensions, random), known)
    };
    parts.into_iter().map(points).collect()
}

/// The standard scores, and which nodes have any. An unknown value stands at the mean, and the
/// node's other values count the more.
fn standardise(
    numbers: ArrayView2<'_, f64>,
    scales: &[&Scale],
    order: &[u32],
    isa: Isa,
) -> (Table, Vec<bool>) {
    let known = |place: usize| {
        let row = numbers.row(order[place] as usize);
        let values = scales
            .iter()
            .enumerate()
            .map(move |(at, scale)| (at, scale, row[scale.column]));
        values.filter(|(.., value)| !value.is_nan())
    };
    let table = Table::from_rows(isa, order.len(), scales.len(), |place, row| {
        let factor = scales.len() as f32 / known(place).count().max(1) as f32;
        for (at, scale, value) in known(place) {
            values_mut(row)[at] = scale.score(value) * factor.min(2.0);
        }
    });
    (
        table,
        (0..order.len())
            .map(|place| known(place).next().is_some())
            .collect(),
    )
}

/// Columns that hardly correlate stay as they are: their principal axes would be those of noise.
fn reduce(table: Table, isa: Isa, dimensions: usize, random: &mut Stream) -> Table {
    if table.columns() <= dimensions {
        return table;
    }
    let reduced = axes::of_numbers(isa, &table, dimensions, random);
    let squares = |table: &Table| -> f64 {
        (0..table.rows())
            .map(|row| f64::from(dot(table.row(row), table.row(row))))
            .sum()
    };
    let lost = 1.0 - squares(&reduced) / squares(&table);
    let by_chance = 1.0 - dimensions as f64 / table.columns() as f64;
    let is_flat = lost > TUNING.flat_spectrum * by_chance;
    if is_flat && table.columns() <= TUNING.most_unreduced {
        table
    } else {
        reduced
    }
}
