//! A measure or a difference in colour, over two dimensions.

use std::collections::HashMap;

use anyhow::Result;
use ndarray::Array2;
use psbpg::settings::keys;
use psbpg_network::wording::{fixed, significant};
use psbpg_report::{HeatMap, HeatMaps, Label, Quantity};
use schemars::JsonSchema;
use serde::Deserialize;
use smart_default::SmartDefault;

use super::dimension::{self, Dimension, Spot};
use super::display::{Display, Shown};
use super::keys::{FigureKeys, LevelName};
use super::numbers;
use super::results::Results;
use super::subject::Subject;
use super::view::View;
use crate::config::DisplayKind;

#[derive(Debug, SmartDefault, Deserialize, JsonSchema)]
#[serde(default)]
struct GridKeys {
    /// The dimension along the bottom.
    #[schemars(extend("required" = true))]
    x: String,
    /// The dimension up the side.
    #[schemars(extend("required" = true))]
    y: String,
    /// The measure.
    #[default("nmi".into())]
    colour: String,
    /// A method, or a value of an axis. The others are shown as their difference from it, seed by
    /// seed.
    against: Option<LevelName>,
}

pub(super) const DISPLAY: Display = Display {
    kind: DisplayKind {
        name: "grid",
        about: "A phase diagram: the mean of a measure in colour, over two dimensions. Whatever \
            else varies gets a panel each.",
        keys: || [keys::<GridKeys>(), keys::<FigureKeys>()].concat(),
    },
    capture: None,
    render,
};

/// The rows or the columns.
struct Side {
    dimension: Dimension,
    label: Label,
    names: Vec<Label>,
    /// The place of each level among the names.
    places: HashMap<usize, usize>,
}

impl Side {
    fn new(view: &View<'_>, key: &str, named: &str, spots: &[Spot]) -> Result<Self> {
        let (dimension, labels) = (view.dimension(key, named)?, &view.labels);
        let (levels, numbers) = dimension.scale(view.grid, named, spots);
        let mut names: Vec<Label> = levels
            .iter()
            .map(|&at| labels.short(dimension, at).into())
            .collect();
        let mut label = labels.dimension(dimension);
        if let Some(numbers) = &numbers {
            names = numbers
                .iter()
                .map(|&number| significant(number, 6).into())
                .collect();
            label = labels.scale(dimension, named);
        }
        let mut levels = levels;
        // Rows are drawn from the top, and numbers rise upwards.
        if key == "y" && numbers.is_some() {
            levels.reverse();
            names.reverse();
        }
        Ok(Self {
            dimension,
            label: label.into(),
            names,
            places: levels.into_iter().zip(0..).collect(),
        })
    }

    /// A spot that ignores the dimension lies all along it.
    fn span(&self, view: &View<'_>, spot: Spot) -> std::ops::Range<usize> {
        let place = (self.dimension.level(view.grid, spot)).map(|level| self.places[&level]);
        place.map_or(0..self.names.len(), |place| place..place + 1)
    }
}

fn render(view: &View<'_>, results: &Results<'_>) -> Result<Option<Shown>> {
    let keys: GridKeys = view.keys()?;
    let subject = Subject::new(
        view,
        view.measure("colour", &keys.colour)?,
        keys.against.as_ref(),
        &[],
    )?;
    let Subject {
        spots,
        measure,
        against,
    } = &subject;
    let (x, y) = (
        Side::new(view, "x", &keys.x, spots)?,
        Side::new(view, "y", &keys.y, spots)?,
    );
    if x.dimension == y.dimension {
        return Err(view.error("y", "this names the same dimension as `x`; choose another"));
    } else if x.names.is_empty()
        || y.names.is_empty()
        || !(view.is_rehearsal || results.has_any(spots, *measure))
    {
        return Ok(None);
    }
    let (least, most) = measure.range();
    let written = |value: f64| {
        if most <= 1.0 {
            fixed(value, 2)
        } else {
            significant(value, 3)
        }
    };
    let others = subject.unplaced(view, &[x.dimension, y.dimension]);
    let panel = |(levels, members): (Vec<Option<usize>>, Vec<Spot>)| {
        let mut map = HeatMap {
            title: view.labels.title(&others, &levels).into(),
            values: Array2::from_elem((y.names.len(), x.names.len()), f64::NAN),
            row_labels: y.names.clone(),
            column_groups: x.names.iter().map(|name| (name.clone(), 1)).collect(),
            notes: Vec::new(),
        };
        for spot in members {
            let Some(summary) = results.summary(spot, *measure) else {
                continue;
            };
            let count = (!summary.is_complete).then(|| format!("n = {}", summary.runs));
            let lines = Vec::from_iter([written(summary.mean)].into_iter().chain(count));
            for at in y
                .span(view, spot)
                .flat_map(|row| x.span(view, spot).map(move |column| (row, column)))
            {
                map.values[at] = summary.mean;
                map.notes.push((at, lines.clone()));
            }
        }
        map
    };
    let maps = HeatMaps {
        value_label: subject.label(view).into(),
        quantity: match against {
            Some(_) => Quantity::Difference,
            None if least.is_finite() => Quantity::Amount,
            None => Quantity::Level,
        },
        axis_labels: [x.label.clone(), y.label.clone()],
        width: view.width()?,
        panels: dimension::groups(view.grid, spots, &others)
            .into_iter()
            .map(panel)
            .collect(),
    };
    let placed = [&others[..], &[x.dimension, y.dimension]].concat();
    let legend = legend(view, results, &subject, &placed, &maps);
    Shown::figure(
        view,
        maps.draw()?,
        legend,
        numbers::beyond_summary(view, results, &subject, &[*measure]),
    )
}

fn legend(
    view: &View<'_>,
    results: &Results<'_>,
    subject: &Subject,
    dimensions: &[Dimension],
    maps: &HeatMaps,
) -> String {
    let Subject { spots, measure, .. } = subject;
    let mut legend = format!(
        "{}: mean over {}.",
        subject.phrase(view),
        results.seeds_behind(spots, *measure)
    );
    if maps
        .panels
        .iter()
        .any(|map| map.values.iter().any(|value| value.is_nan()))
    {
        legend += " Grey cells have no runs.";
    }
    // Cells may be too small to hold their counts.
    let short = spots.iter().filter_map(|&spot| {
        let runs = results.short_count(results.summary(spot, *measure)?.runs)?;
        Some(format!(
            "{} (n = {runs})",
            view.labels.title(
                dimensions,
                &dimension::levels_of(view.grid, spot, dimensions)
            )
        ))
    });
    let short = Vec::from_iter(short);
    if !short.is_empty() {
        legend += &format!(" Short of runs: {}.", short.join("; "));
    }
    legend
}
