//! Every kind of figure and table, and what they ask of a sweep before it runs.

use anyhow::Result;

use super::display::{Display, Shown};
use super::results::Results;
use super::view::View;
use super::{
    boxes, differences, grid, heat_maps, labels, lines, measures, network, ranks, scores, traces,
};
use crate::config::{DisplayKind, DisplaySection};
use crate::store::Runs;
use crate::sweep::{Capture, Grid, Sweep};

const FIGURES: &[Display] = &[
    lines::DISPLAY,
    boxes::DISPLAY,
    grid::DISPLAY,
    ranks::FIGURE,
    heat_maps::DISPLAY,
    traces::DISPLAY,
    network::DISPLAY,
];

const TABLES: &[Display] = &[
    scores::DISPLAY,
    measures::DISPLAY,
    differences::DISPLAY,
    ranks::TABLE,
];

pub(crate) fn figure_kinds() -> Vec<&'static DisplayKind> {
    FIGURES.iter().map(|display| &display.kind).collect()
}

pub(crate) fn table_kinds() -> Vec<&'static DisplayKind> {
    TABLES.iter().map(|display| &display.kind).collect()
}

fn display_of(section: &DisplaySection) -> &'static Display {
    let mut all = if section.is_figure() { FIGURES } else { TABLES }.iter();
    all.find(|display| display.kind.name == section.shared.kind)
        .expect("a config takes its kinds from these lists")
}

/// Makes a figure or table. An error names it.
pub(super) fn render(view: &View<'_>, results: &Results<'_>) -> Result<Option<Shown>> {
    (display_of(view.section).render)(view, results).map_err(|error| {
        let remedy = match error.downcast_ref() {
            Some(psbpg_report::Error::TooLarge(_)) => {
                "; narrow it with `networks`, `methods` or `where`"
            }
            Some(_) => "",
            None => return error,
        };
        view.error(
            "kind",
            format!(
                "the figure `{}` cannot be drawn: {error}{remedy}",
                view.section.name
            ),
        )
    })
}

/// What the figures need of single runs.
pub(crate) fn captures(grid: &Grid) -> Result<Vec<Capture>> {
    let mut captures = Vec::new();
    for section in &grid.config.displays {
        let view = View::new(grid, section)?;
        if let Some(take) = display_of(section).capture {
            captures.extend(view.spots.iter().map(|spot| Capture {
                cell: spot.cell,
                seed: view.seed,
                name: display_of(section).kind.name,
                take,
            }));
        }
    }
    Ok(captures)
}

/// Refuses a figure or table that could not be made. Flags may narrow a sweep until one has
/// nothing to show, which is a mistake only if the config `is_as_written`.
pub(crate) fn check(sweep: &Sweep, is_as_written: bool) -> Result<()> {
    let results = Results {
        sweep,
        runs: &Runs::default(),
    };
    for section in &sweep.grid.config.displays {
        let mut view = View::new(&sweep.grid, section)?;
        (view.is_rehearsal, view.is_strict) = (true, is_as_written);
        view.width()?;
        if is_as_written {
            view.check_selection()?;
        }
        render(&view, &results)?;
    }
    if is_as_written {
        labels::check_labels(&sweep.grid.config)
    } else {
        Ok(())
    }
}
