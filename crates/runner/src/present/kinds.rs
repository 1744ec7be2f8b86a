//! Every kind of figure and table, and what they ask of a sweep before it runs.

use anyhow::Result;

use super::display::Display;
use super::results::Results;
use super::view::View;
use super::{dimension, heat_maps, lines, measures, network, ranks, scores, traces};
use crate::config::{DisplayKind, DisplaySection};
use crate::store::Runs;
use crate::sweep::{Capture, Grid, Sweep};

const FIGURES: &[Display] = &[
    lines::DISPLAY,
    heat_maps::DISPLAY,
    traces::DISPLAY,
    network::DISPLAY,
];

const TABLES: &[Display] = &[scores::DISPLAY, measures::DISPLAY, ranks::DISPLAY];

pub(crate) fn figure_kinds() -> Vec<&'static DisplayKind> {
    FIGURES.iter().map(|display| &display.kind).collect()
}

pub(crate) fn table_kinds() -> Vec<&'static DisplayKind> {
    TABLES.iter().map(|display| &display.kind).collect()
}

pub(super) fn display_of(section: &DisplaySection) -> &'static Display {
    let mut all = FIGURES.iter().chain(TABLES);
    all.find(|display| display.kind.name == section.shared.kind)
        .expect("a config takes its kinds from these lists")
}

/// What the figures need of single runs.
pub(crate) fn captures(grid: &Grid) -> Result<Vec<Capture>> {
    let mut captures = Vec::new();
    for section in &grid.config.displays {
        let view = View::new(grid, section)?;
        if let Some(take) = display_of(section).capture {
            captures.extend(view.cells.iter().map(|&cell| Capture {
                cell,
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
        let view = View::new(&sweep.grid, section)?;
        if is_as_written {
            view.check_selection()?;
        }
        (display_of(section).render)(&view, &results)?;
    }
    if is_as_written {
        dimension::check_labels(&sweep.grid.config)
    } else {
        Ok(())
    }
}
