//! A measure against an axis, with a line for each combination of the others.

use std::collections::{BTreeMap, BTreeSet};

use anyhow::Result;
use psbpg::output::number;
use psbpg::settings::keys;
use psbpg_report::{LineChart, Panel, Sample, Series};
use schemars::JsonSchema;
use serde::Deserialize;
use smart_default::SmartDefault;

use super::dimension::{self, Dimension};
use super::display::{Body, Display, Shown};
use super::keys::{Names, Panels};
use super::results::{Results, Summary};
use super::view::View;
use crate::config::DisplayKind;
use crate::measures::Measure;

#[derive(Debug, SmartDefault, Deserialize, JsonSchema)]
#[serde(default)]
struct Lines {
    /// The dimension along the bottom. If it is not numbers, points stand side by side.
    #[schemars(extend("required" = true))]
    x: String,
    /// The measure.
    #[default("nmi".into())]
    y: String,
    /// The dimensions that get a panel for each value.
    panels: Option<Names>,
    /// Whether the bottom axis is logarithmic.
    log_x: bool,
    /// Whether the side axis is.
    log_y: bool,
    /// The lowest and the highest value shown. By default it fits the data.
    y_range: Option<[f64; 2]>,
}

pub(super) const DISPLAY: Display = Display {
    kind: DisplayKind {
        name: "lines",
        about: "The mean of a measure with a band of one standard deviation. Whatever else varies \
            gets a line each, and a run that ignores a dimension is drawn all along it.",
        keys: || [keys::<Lines>(), keys::<Panels>()].concat(),
    },
    capture: None,
    render,
};

struct Layout {
    keys: Lines,
    x: Dimension,
    x_label: String,
    y: Measure,
    /// Each level of `x`, with its place along the axis.
    places: Vec<(usize, f64)>,
    is_numeric: bool,
    /// The dimensions that tell lines apart.
    series: Vec<Dimension>,
}

fn render(view: &View<'_>, results: &Results<'_>) -> Result<Option<Shown>> {
    let keys: Lines = view.keys()?;
    let panels = view.dimensions("panels", keys.panels.as_ref())?;
    let layout = Layout::new(view, keys, &panels)?;
    if !results.has_any(&view.cells, layout.y) {
        return Ok(None);
    }
    let panel = |(levels, cells): (_, Vec<usize>)| Panel {
        title: dimension::title(view.config(), &panels, &levels).into(),
        series: layout.lines(view, results, &cells),
        ..layout.panel(view)
    };
    let chart = LineChart {
        panels: dimension::groups(view.grid, &view.cells, &panels)
            .into_iter()
            .map(panel)
            .collect(),
        columns: view.keys::<Panels>()?.panels_per_row,
        share_axes: true,
        is_compact: false,
    };
    let mut legend = format!(
        "Mean ± one standard deviation over {}.",
        results.seeds_behind(&view.cells)
    );
    let summaries =
        (view.cells.iter()).filter_map(|&cell| Some((cell, results.summary(cell, layout.y)?)));
    match summaries
        .clone()
        .partition::<Vec<_>, _>(|(_, summary)| layout.is_drawable(summary))
    {
        (drawn, _) if drawn.is_empty() => return Ok(None),
        (_, hidden) if hidden.is_empty() => {}
        _ => legend += " Means of 0 or less have no place on a logarithmic axis.",
    }
    let mut data = Vec::new();
    if layout.y == Measure::SECONDS {
        data.push(view.header(&["metric", "mean", "sd", "runs"]));
        data.extend(summaries.map(|(cell, Summary { mean, sd, runs })| {
            view.row(
                cell,
                [
                    "seconds".to_owned(),
                    number(mean),
                    number(sd),
                    runs.to_string(),
                ],
            )
        }));
    }
    Ok(Some(Shown {
        body: Body::Figure(chart.draw()?),
        legend,
        data,
    }))
}

/// The name of `x` and a number for each of its `levels`, if they are distinct numbers. An axis of
/// tables is measured by the part that the figure names, or else by its first.
fn scale(
    view: &View<'_>,
    x: Dimension,
    named: &str,
    levels: &[usize],
) -> Option<(String, Vec<f64>)> {
    let Dimension::Axis(axis) = x else {
        return None;
    };
    let axis = &view.config().axes[axis];
    let columns = axis.columns();
    let (column, part) =
        (columns.iter().find(|(column, _)| *column == named)).unwrap_or(&columns[0]);
    let numbers = levels
        .iter()
        .map(|&level| axis.value(level, *part).as_f64());
    let numbers: Vec<f64> = numbers.collect::<Option<_>>()?;
    let distinct: BTreeSet<u64> = numbers.iter().map(|number| number.to_bits()).collect();
    let label = (view.config().labels.get(named).cloned())
        .unwrap_or_else(|| dimension::label_of(view.config(), column, *part));
    (distinct.len() == numbers.len()).then_some((label, numbers))
}

impl Layout {
    fn new(view: &View<'_>, keys: Lines, panels: &[Dimension]) -> Result<Self> {
        let (x, y) = (view.dimension("x", &keys.x)?, view.measure("y", &keys.y)?);
        let levels = x.levels(view.grid, &view.cells);
        let (x_label, numbers) = match scale(view, x, &keys.x, &levels) {
            Some((label, numbers)) => (label, Some(numbers)),
            None => (x.label(view.config()), None),
        };
        let y_range = keys.y_range;
        if panels.contains(&x) {
            return Err(view.error(
                "panels",
                "this names the same dimension as `x`; choose another",
            ));
        } else if keys.log_x
            && !numbers
                .as_ref()
                .is_some_and(|numbers| numbers.iter().all(|&number| number > 0.0))
        {
            return Err(view.error(
                "log_x",
                "a logarithmic axis needs numbers above 0; remove `log_x`, or the other values",
            ));
        } else if keys.log_y && y_range.is_some_and(|[low, _]| low <= 0.0) {
            return Err(view.error("y_range", "a logarithmic axis needs numbers above 0"));
        } else if y_range.is_some_and(|[low, high]| low >= high) {
            return Err(view.error("y_range", "the first number must be below the second"));
        }
        let mut series = dimension::varying(view.grid, &view.cells, &[panels, &[x]].concat());
        series.sort_by_key(|&dimension| dimension != Dimension::Method);
        let is_numeric = numbers.is_some();
        let numbers =
            numbers.unwrap_or_else(|| (0..levels.len()).map(|position| position as f64).collect());
        Ok(Self {
            keys,
            x,
            x_label,
            y,
            places: levels.into_iter().zip(numbers).collect(),
            is_numeric,
            series,
        })
    }

    fn is_drawable(&self, summary: &Summary) -> bool {
        summary.mean > 0.0 || !self.keys.log_y
    }

    fn panel(&self, view: &View<'_>) -> Panel {
        let config = view.config();
        let categories = self.places.iter().filter(|_| !self.is_numeric);
        Panel {
            x_label: (&self.x_label).into(),
            y_label: dimension::measure_label(config, self.y).into(),
            log_x: self.keys.log_x,
            log_y: self.keys.log_y,
            y_range: self.keys.y_range.map(Into::into),
            categories: categories
                .map(|&(level, _)| self.x.short_label(config, level).into())
                .collect(),
            ..Panel::default()
        }
    }

    fn lines(&self, view: &View<'_>, results: &Results<'_>, cells: &[usize]) -> Vec<Series> {
        let mut lines: BTreeMap<_, Vec<usize>> = BTreeMap::new();
        for &cell in cells {
            lines
                .entry(dimension::levels_of(&view.grid.cells[cell], &self.series))
                .or_default()
                .push(cell);
        }
        let line = |(levels, cells): (_, Vec<usize>)| {
            let sample = |&(level, x): &(usize, f64)| {
                let &cell = cells
                    .iter()
                    .find(|&&cell| self.x.admits(&view.grid.cells[cell], level))?;
                let summary =
                    (results.summary(cell, self.y)).filter(|summary| self.is_drawable(summary));
                Some(Sample {
                    x,
                    mean: summary.map_or(f64::NAN, |summary| summary.mean),
                    spread: summary.and_then(|summary| summary.sd).unwrap_or(0.0),
                })
            };
            let mut samples: Vec<Sample> = self.places.iter().filter_map(sample).collect();
            samples.sort_by(|a, b| a.x.total_cmp(&b.x));
            Series {
                label: dimension::title(view.config(), &self.series, &levels).into(),
                samples,
                is_reference: view.is_reference(cells[0]),
            }
        };
        lines.into_iter().map(line).collect()
    }
}
