//! The block matrix: as numbers while they fit, then as a heat map.

use ndarray::ArrayView2;
use psbpg_network::wording::significant;

use super::data::FitReport;
use crate::html::Inline;
use crate::scene::{Colour, extent};
use crate::{Error, HeatMap, HeatMaps};

const MAX_TABULATED: usize = 12;

pub(super) struct Cell {
    pub(super) text: String,
    pub(super) fill: Colour,
    pub(super) ink: Colour,
}

pub(super) struct Blocks {
    /// How many communities the table or the map holds.
    pub(super) shown: usize,
    pub(super) rows: Vec<Vec<Cell>>,
    pub(super) map: Option<Inline>,
}

impl Blocks {
    pub(super) fn of(report: &FitReport<'_>) -> Result<Option<Self>, Error> {
        let has_links = report.network.links().nnz() > 0;
        let given = report.blocks.as_ref();
        let Some(values) = given.filter(|values| has_links && !values.is_empty()) else {
            return Ok(None);
        };
        let shown = values.nrows();
        let (rows, map) = if shown <= MAX_TABULATED {
            (table(values.view()), None)
        } else {
            let numbers = (1..=shown).map(|number| number.to_string().into());
            let map = HeatMap {
                values: values.clone(),
                row_labels: numbers.clone().collect(),
                column_groups: numbers.map(|number| (number, 1)).collect(),
                ..HeatMap::default()
            };
            let figure = HeatMaps {
                panels: vec![map],
                ..HeatMaps::default()
            }
            .draw()?;
            (Vec::new(), Some(Inline::of(&figure)))
        };
        Ok(Some(Self { shown, rows, map }))
    }
}

fn table(values: ArrayView2<'_, f64>) -> Vec<Vec<Cell>> {
    let (_, largest) = extent(values.iter().copied()).unwrap_or_default();
    let cell = |&value: &f64| {
        let share = if value > 0.0 { value / largest } else { 0.0 };
        Cell {
            text: significant(value, 2),
            fill: Colour::ramp(share),
            ink: Colour::ramp(share).ink(),
        }
    };
    let rows = values.rows().into_iter();
    rows.map(|row| row.iter().map(cell).collect()).collect()
}
