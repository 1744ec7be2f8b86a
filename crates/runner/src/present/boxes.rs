//! Every seed's value, over a box of their quartiles.

use anyhow::Result;
use psbpg::settings::keys;
use psbpg_metrics::mean;
use psbpg_report::Sample;
use schemars::JsonSchema;
use serde::Deserialize;
use smart_default::SmartDefault;

use super::chart::{Chart, Plot};
use super::display::{Display, Shown};
use super::keys::{ChartKeys, FigureKeys};
use super::numbers;
use super::results::Results;
use super::view::View;
use crate::config::DisplayKind;

#[derive(Debug, SmartDefault, Deserialize, JsonSchema)]
#[serde(default)]
struct Boxes {
    /// The dimension along the bottom.
    #[default("method".into())]
    x: String,
}

pub(super) const DISPLAY: Display = Display {
    kind: DisplayKind {
        name: "boxes",
        about: "A dot for each seed, over a box from the first quartile to the third. Whatever \
            else varies gets a box each.",
        keys: || {
            [
                keys::<Boxes>(),
                keys::<Plot>(),
                keys::<ChartKeys>(),
                keys::<FigureKeys>(),
            ]
            .concat()
        },
    },
    capture: None,
    render,
};

fn render(view: &View<'_>, results: &Results<'_>) -> Result<Option<Shown>> {
    let (Boxes { x: name }, mut chart) = (view.keys()?, Chart::new(view)?);
    let x = view.dimension("x", &name)?;
    let (levels, _) = x.scale(view.grid, &name, &chart.subject.spots);
    chart.use_categories(x, &levels);
    if chart.is_blank(results) {
        return Ok(None);
    }
    let subject = &chart.subject;
    let figure = chart.draw(Some(x), &levels, |spot, place| {
        let mut values = results.values(spot, subject.measure);
        values.retain(|&value| value > 0.0 || !chart.frame.log_y);
        Some(Sample {
            x: place as f64,
            mean: mean(&values).unwrap_or(f64::NAN),
            band: None,
            short_of_runs: results.short_count(values.len()),
            values,
        })
    })?;
    let legend = format!(
        "{}, over {}. Each dot is a seed. A box spans the quartiles, with a bar at the median.",
        subject.phrase(view),
        results.seeds_behind(&subject.spots, subject.measure)
    );
    Shown::figure(
        view,
        figure,
        legend,
        numbers::beyond_summary(view, results, subject, &[subject.measure]),
    )
}
