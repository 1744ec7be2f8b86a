//! The objective of single fits, iteration by iteration.

use anyhow::Result;
use psbpg::output::number;
use psbpg::settings::keys;
use psbpg_report::{LineChart, Panel, Series};

use super::display::{Body, Display, Shown};
use super::keys::{OneRun, Panels};
use super::results::Results;
use super::view::View;
use crate::config::DisplayKind;

pub(super) const DISPLAY: Display = Display {
    kind: DisplayKind {
        name: "traces",
        about: "The objective by iteration, with a panel for each selected run.",
        keys: || [keys::<OneRun>(), keys::<Panels>()].concat(),
    },
    capture: Some(|sample| Ok(sample.found.trace.clone().into())),
    render,
};

fn render(view: &View<'_>, results: &Results<'_>) -> Result<Option<Shown>> {
    let mut traces = results.details::<Vec<Option<f64>>>(view);
    traces.retain(|(_, trace)| !trace.is_empty());
    if traces.is_empty() {
        return Ok(None);
    }
    let mut chart = LineChart {
        columns: view.keys::<Panels>()?.panels_per_row,
        ..LineChart::default()
    };
    let mut data = vec![view.header(&["iteration", "objective"])];
    let mut falls = Vec::new();
    for (cell, trace) in traces {
        let objective = view.grid.cells[cell]
            .method
            .and_then(|method| view.config().methods[method].model.algorithm())
            .map_or("", |model| model.objective);
        let steps = trace.iter().enumerate();
        let points = steps
            .clone()
            .map(|(step, value)| (step as f64, value.unwrap_or(f64::NAN)));
        chart.panels.push(Panel {
            title: view.title_of(cell).into(),
            x_label: "Iteration".into(),
            y_label: objective.into(),
            series: vec![Series::new("", points)],
            ..Panel::default()
        });
        data.extend(steps.map(|(step, &value)| view.row(cell, [step.to_string(), number(value)])));
        falls.push(format!(
            "{} of {} ({})",
            count_falls(&trace),
            trace.len() - 1,
            view.title_of(cell)
        ));
    }
    let legend = format!(
        "The run with seed {}. Iterations in which the objective falls: {}.",
        view.seed,
        falls.join("; ")
    );
    Ok(Some(Shown {
        body: Body::Figure(chart.draw()?),
        legend,
        data,
    }))
}

fn count_falls(trace: &[Option<f64>]) -> usize {
    const ROUNDING: f64 = 1e-12;
    let steps = trace.windows(2).filter_map(|pair| pair[0].zip(pair[1]));
    steps
        .filter(|(before, after)| before - after > ROUNDING * before.abs())
        .count()
}
