//! What a figure or table shows of its cells: a measure, or its difference from a baseline.

use anyhow::Result;

use super::dimension::{self, Dimension, Spot};
use super::keys::LevelName;
use super::view::View;
use crate::measures::Measure;

pub(super) struct Subject {
    pub(super) measure: Measure,
    pub(super) spots: Vec<Spot>,
    /// The level that the others are compared with.
    pub(super) against: Option<(Dimension, usize)>,
}

impl Subject {
    /// `against` names a level of one of the dimensions `among`, or with none of those, a method
    /// or a value of any axis.
    pub(super) fn new(
        view: &View<'_>,
        measure: Measure,
        against: Option<&LevelName>,
        among: &[Dimension],
    ) -> Result<Self> {
        let Some(name) = against else {
            let spots = view.spots.clone();
            return Ok(Self {
                measure,
                spots,
                against: None,
            });
        };
        let all =
            Vec::from_iter(Dimension::all(view.config()).filter(|&one| one != Dimension::Network));
        let against = view.level(
            "against",
            &name.text(),
            if among.is_empty() { &all } else { among },
        )?;
        let spots = against.map_or_else(Vec::new, |(along, level)| differences(view, along, level));
        if spots.is_empty() && view.is_strict {
            return Err(view.error(
                "against",
                "no selected run can be compared with this; select it and at least one other",
            ));
        }
        Ok(Self {
            measure,
            spots,
            against,
        })
    }

    pub(super) fn baseline(&self, view: &View<'_>) -> Option<String> {
        (self.against).map(|(along, level)| view.labels.title(&[along], &[Some(level)]))
    }

    /// The name of an axis or a colour bar.
    pub(super) fn label(&self, view: &View<'_>) -> String {
        let measure = view.labels.measure(self.measure);
        match self.against {
            Some(_) => format!("Difference in {measure}"),
            None => measure.to_owned(),
        }
    }

    /// What it is, to begin a caption's sentence: such as `NMI`.
    pub(super) fn phrase(&self, view: &View<'_>) -> String {
        let measure = view.labels.measure(self.measure);
        let is_comparable = |spot: &Spot| {
            view.can_compare(
                &Vec::from_iter(spot.baseline.into_iter().chain([spot.cell]).map(Spot::from)),
                self.measure,
            )
        };
        match self.baseline(view) {
            Some(baseline) if !self.spots.iter().all(is_comparable) => format!(
                "{measure} minus that of {baseline}, which is of another model and so no measure of a better fit, at the same seed"
            ),
            Some(baseline) => format!("{measure} minus that of {baseline} at the same seed"),
            None => measure.to_owned(),
        }
    }

    /// The dimensions, but for the `placed` ones, that tell its spots apart or from their baseline.
    pub(super) fn unplaced(&self, view: &View<'_>, placed: &[Dimension]) -> Vec<Dimension> {
        let mut dimensions = dimension::varying(view.grid, &self.spots, placed);
        let along = self.against.map(|(along, _)| along);
        dimensions.extend(along.filter(|one| !placed.contains(one) && !dimensions.contains(one)));
        dimensions
    }
}

/// Each cell against the one that differs from it only in having this `level`. Cells that ignore
/// the dimension take no part.
fn differences(view: &View<'_>, along: Dimension, level: usize) -> Vec<Spot> {
    let (grid, mut spots) = (view.grid, view.spots.clone());
    spots.retain(|&spot| along.level(grid, spot).is_some());
    let mut differences = Vec::new();
    for (_, members) in dimension::groups(grid, &spots, &dimension::varying(grid, &spots, &[along]))
    {
        let (baselines, others): (Vec<Spot>, Vec<Spot>) =
            (members.into_iter()).partition(|&spot| along.level(grid, spot) == Some(level));
        let baseline = baselines.first().map(|spot| spot.cell);
        let paired = others.into_iter().filter(|_| baseline.is_some());
        differences.extend(paired.map(|spot| Spot { baseline, ..spot }));
    }
    // Two cells that both ignore an axis meet at each of its values.
    differences.sort_by_key(|spot| (spot.cell, spot.baseline));
    differences.dedup();
    differences
}
