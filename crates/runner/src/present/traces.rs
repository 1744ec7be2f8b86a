//! The objective of single fits, iteration by iteration.

use std::collections::{BTreeSet, HashMap};

use anyhow::Result;
use psbpg::output::number;
use psbpg::settings::keys;
use psbpg_report::{LineChart, Panel, Series};
use schemars::JsonSchema;
use serde::Deserialize;

use super::chart::checked_range;
use super::dimension::{self, Dimension, Levels, Spot};
use super::display::{Display, Shown};
use super::keys::{ChartKeys, FigureKeys, Names, OneRun};
use super::results::Results;
use super::styles::styles;
use super::view::View;
use crate::config::DisplayKind;

#[derive(Debug, Default, Deserialize, JsonSchema)]
#[serde(default)]
struct Traces {
    /// The dimensions that get a panel for each value. With `[]` all runs share one, and by
    /// default each has its own.
    panels: Option<Names>,
    /// The first and the last iteration shown.
    x_range: Option<[f64; 2]>,
    /// The lowest and the highest objective shown.
    y_range: Option<[f64; 2]>,
}

pub(super) const DISPLAY: Display = Display {
    kind: DisplayKind {
        name: "traces",
        about: "The objective of each selected run, by iteration.",
        keys: || {
            [
                keys::<OneRun>(),
                keys::<Traces>(),
                keys::<ChartKeys>(),
                keys::<FigureKeys>(),
            ]
            .concat()
        },
    },
    capture: Some(|sample| Ok(sample.found.trace.clone().into())),
    render,
};

fn render(view: &View<'_>, results: &Results<'_>) -> Result<Option<Shown>> {
    let (grid, keys, chart_keys) = (view.grid, view.keys::<Traces>()?, view.keys::<ChartKeys>()?);
    let telling = view.telling();
    let panels = match &keys.panels {
        Some(names) => view.dimensions("panels", Some(names))?,
        None => telling.clone(),
    };
    let frame = Panel {
        x_label: "Iteration".into(),
        x_range: checked_range(view, "x_range", keys.x_range, false)?,
        y_range: checked_range(view, "y_range", keys.y_range, false)?,
        ..Panel::default()
    };
    let named = dimension::varying(grid, &view.spots, &panels);
    let mut styled = vec![Dimension::Method];
    styled.extend(named.iter().filter(|&&one| one != Dimension::Method));
    let styles = styles(view, &view.spots, &styled, chart_keys.colours.as_ref())?;
    let objective = |spot: &Spot| view.model(spot.cell).map_or("", |model| model.objective);

    let traces: HashMap<usize, Vec<Option<f64>>> = results.details(view).into_iter().collect();
    let trace = |spot: &Spot| traces.get(&spot.cell).map_or(&[][..], Vec::as_slice);
    let mut spots = view.spots.clone();
    spots.retain(|spot| {
        !trace(spot).is_empty() || (view.is_rehearsal && !objective(spot).is_empty())
    });
    if spots.is_empty() {
        return Ok(None);
    }
    let title = |spot: &Spot, dimensions| {
        view.labels
            .title(dimensions, &dimension::levels_of(grid, *spot, dimensions))
    };
    let series = |spot: &Spot| {
        let steps = trace(spot).iter().enumerate();
        let points = steps.map(|(step, value)| (step as f64, value.unwrap_or(f64::NAN)));
        Series {
            style: styles[&dimension::levels_of(grid, *spot, &styled)],
            ..Series::new(title(spot, &named), points)
        }
    };
    let panel = |(levels, members): (Levels, Vec<Spot>)| {
        let objectives = Vec::from_iter(BTreeSet::from_iter(members.iter().map(objective)));
        Panel {
            title: view.labels.title(&panels, &levels).into(),
            y_label: if objectives.len() == 1 {
                objectives[0]
            } else {
                "Each method's own objective"
            }
            .into(),
            series: members.iter().map(series).collect(),
            ..frame.clone()
        }
    };
    let mut groups = dimension::groups(grid, &spots, &panels);
    if keys.panels.is_none() {
        groups = spots
            .iter()
            .map(|&spot| (dimension::levels_of(grid, spot, &panels), vec![spot]))
            .collect();
    }
    let chart = LineChart {
        panels: groups.into_iter().map(panel).collect(),
        ..chart_keys.chart(view.width()?)
    };

    let (mut data, mut falls) = (vec![view.header(&["iteration", "objective"])], Vec::new());
    for spot in &spots {
        let (trace, title) = (trace(spot), title(spot, &telling));
        let steps = trace.iter().enumerate();
        data.extend(steps.map(|(step, &value)| view.row(*spot, [step.to_string(), number(value)])));
        falls.push(format!(
            "{} of {} ({title})",
            count_falls(trace),
            trace.len().saturating_sub(1)
        ));
    }
    let legend = format!(
        "The run with seed {}. Iterations in which the objective falls: {}.",
        view.seed,
        falls.join("; ")
    );
    Shown::figure(view, chart.draw()?, legend, data)
}

fn count_falls(trace: &[Option<f64>]) -> usize {
    const ROUNDING: f64 = 1e-12;
    let steps = trace.windows(2).filter_map(|pair| pair[0].zip(pair[1]));
    steps
        .filter(|(before, after)| before - after > ROUNDING * before.abs())
        .count()
}
