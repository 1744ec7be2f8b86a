//! A measure against an axis or another measure, with a line for each combination of the rest.

use std::cell::Cell;

use anyhow::Result;
use psbpg::settings::keys;
use psbpg_metrics::{confidence_interval, mean, sample_sd};
use psbpg_report::Sample;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::chart::{Chart, Plot, checked_range};
use super::dimension::{self, Dimension, Spot};
use super::display::{Display, Shown};
use super::keys::{ChartKeys, FigureKeys};
use super::numbers;
use super::results::{Results, Summary};
use super::view::View;
use crate::config::DisplayKind;
use crate::measures::Measure;

#[derive(Debug, Default, Deserialize, JsonSchema)]
#[serde(default)]
struct Lines {
    /// The dimension or the measure along the bottom. If it is not numbers, points stand side by
    /// side.
    #[schemars(extend("required" = true))]
    x: String,
    /// Whether the bottom axis is logarithmic.
    log_x: bool,
    /// The least and the greatest x shown. By default it fits the data.
    x_range: Option<[f64; 2]>,
    /// One standard deviation either way, the mean's 95% interval, or nothing. By default `"sd"`,
    /// or `"ci"` with `against`.
    band: Option<BandKey>,
}

#[derive(Debug, Clone, Copy, Deserialize, JsonSchema)]
#[serde(untagged)]
enum BandKey {
    Kind(Band),
    Flag(bool),
}

#[derive(Debug, Clone, Copy, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
enum Band {
    Sd,
    Ci,
}

pub(super) const DISPLAY: Display = Display {
    kind: DisplayKind {
        name: "lines",
        about: "The mean of a measure, with a band. Whatever else varies gets a line each, and a \
            run that ignores a dimension is drawn all along it.",
        keys: || {
            [
                keys::<Lines>(),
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

/// What runs along the bottom.
struct Bottom {
    /// What each line runs through, and its levels in order.
    along: Option<Dimension>,
    levels: Vec<usize>,
    /// The place of each level, unless a measure gives the places.
    places: Vec<f64>,
    measure: Option<Measure>,
}

fn render(view: &View<'_>, results: &Results<'_>) -> Result<Option<Shown>> {
    let (keys, mut chart) = (view.keys::<Lines>()?, Chart::new(view)?);
    let bottom = Bottom::new(view, results, &keys, &mut chart)?;
    if chart.is_blank(results) {
        return Ok(None);
    }
    let subject = &chart.subject;
    let band = match keys.band {
        Some(BandKey::Kind(band)) => Some(band),
        Some(BandKey::Flag(false)) => None,
        _ if subject.against.is_some() => Some(Band::Ci),
        _ => Some(Band::Sd),
    };
    let (least, most) = match (subject.measure.range(), subject.against) {
        ((least, most), Some(_)) => (least - most, most - least),
        (range, None) => range,
    };
    let is_any_hidden = Cell::new(false);
    let shown = |value: f64, is_log: bool| {
        let is_hidden = is_log && value <= 0.0;
        is_any_hidden.set(is_any_hidden.get() || is_hidden);
        (!is_hidden).then_some(value)
    };
    let figure = chart.draw(bottom.along, &bottom.levels, |spot, place| {
        let x = match bottom.measure {
            Some(measure) => shown(results.summary(spot.cell, measure)?.mean, keys.log_x)?,
            None => *bottom.places.get(place)?,
        };
        let values = results.values(spot, subject.measure);
        let mean = mean(&values).and_then(|mean| shown(mean, chart.frame.log_y));
        let band = band.and_then(|band| match band {
            Band::Sd => mean
                .zip(sample_sd(&values))
                .map(|(mean, sd)| (mean - sd, mean + sd)),
            Band::Ci => mean.and(confidence_interval(&values)),
        });
        Some(Sample {
            band: band.map(|(low, high)| (low.max(least), high.min(most))),
            short_of_runs: results.short_count(values.len()),
            ..(x, mean.unwrap_or(f64::NAN)).into()
        })
    })?;

    let what = match band {
        Some(Band::Sd) => "mean ± one standard deviation",
        Some(Band::Ci) => "mean and its 95% interval",
        None => "mean",
    };
    let seeds = results.seeds_behind(&subject.spots, subject.measure);
    let mut legend = format!("{}: {what} over {seeds}.", subject.phrase(view));
    if let Some(along) = bottom.along.filter(|_| bottom.measure.is_some()) {
        legend += &format!(
            " Each line joins the means at the values of {}.",
            view.labels.dimension(along)
        );
    }
    if is_any_hidden.get() {
        legend += " Means of 0 or less have no place on a logarithmic axis.";
    }
    let measures = Vec::from_iter([subject.measure].into_iter().chain(bottom.measure));
    Shown::figure(
        view,
        figure,
        legend,
        numbers::beyond_summary(view, results, subject, &measures),
    )
}

impl Bottom {
    fn new(
        view: &View<'_>,
        results: &Results<'_>,
        keys: &Lines,
        chart: &mut Chart<'_>,
    ) -> Result<Self> {
        let spots = &chart.subject.spots;
        // An axis may be called `seconds`.
        let (along, measure) = match (view.dimension("x", &keys.x), Measure::find(&keys.x)) {
            (Ok(dimension), _) => (Some(dimension), None),
            (_, Some(x)) => (mover(view, results, chart, x), Some(x)),
            (Err(_), None) => return Err(view.unknown_dimension_or_measure("x", &keys.x)),
        };
        let (mut levels, numbers) = along
            .map(|along| along.scale(view.grid, &keys.x, spots))
            .unwrap_or_default();
        let is_numeric = numbers.is_some() || measure.is_some();
        if keys.log_x
            && measure.is_none()
            && !numbers
                .as_ref()
                .is_some_and(|all| all.iter().all(|&x| x > 0.0))
        {
            return Err(view.error(
                "log_x",
                "a logarithmic axis needs numbers above 0; remove `log_x`, or the other values",
            ));
        } else if keys.x_range.is_some() && !is_numeric {
            return Err(view.error(
                "x_range",
                "this needs numbers along the bottom; choose the values with `where`",
            ));
        }
        match (along, measure) {
            (Some(along), Some(x)) if numbers.is_none() => {
                let means = level_means(view, results, spots, along, x);
                levels = means.into_iter().map(|(level, _)| level).collect();
            }
            (Some(along), None) if !is_numeric => chart.use_categories(along, &levels),
            (Some(along), None) => chart.frame.x_label = view.labels.scale(along, &keys.x).into(),
            _ => {}
        }
        if let Some(x) = measure {
            (chart.frame.x_label, chart.frame.is_x_measured) =
                (view.labels.measure(x).into(), true);
        }
        chart.frame.log_x = keys.log_x;
        chart.frame.x_range = checked_range(view, "x_range", keys.x_range, keys.log_x)?;
        let places = numbers.unwrap_or_else(|| (0..levels.len()).map(|at| at as f64).collect());
        Ok(Self {
            along,
            levels,
            places,
            measure,
        })
    }
}

/// The mean of `x` at each level of a dimension, the least first.
fn level_means(
    view: &View<'_>,
    results: &Results<'_>,
    spots: &[Spot],
    along: Dimension,
    x: Measure,
) -> Vec<(usize, f64)> {
    let level = |(levels, members): (Vec<Option<usize>>, Vec<Spot>)| {
        let summaries = members
            .iter()
            .filter_map(|spot| results.summary(spot.cell, x));
        let means = Vec::from_iter(summaries.map(|Summary { mean, .. }| mean));
        Some((levels[0]?, mean(&means).unwrap_or(f64::NAN)))
    };
    let mut means = Vec::from_iter(
        dimension::split(view.grid, spots, &[along])
            .into_iter()
            .filter_map(level),
    );
    means.sort_by(|a, b| a.1.total_cmp(&b.1));
    means
}

/// The dimension, other than the method, along which the measure `x` changes the most.
fn mover(
    view: &View<'_>,
    results: &Results<'_>,
    chart: &Chart<'_>,
    x: Measure,
) -> Option<Dimension> {
    let spots = &chart.subject.spots;
    let reach = |along: Dimension| {
        let means = level_means(view, results, spots, along, x)
            .into_iter()
            .map(|(_, mean)| mean);
        means.clone().fold(f64::MIN, f64::max) - means.fold(f64::MAX, f64::min)
    };
    let free = dimension::varying(
        view.grid,
        spots,
        &[&chart.panels[..], &[Dimension::Method]].concat(),
    );
    free.into_iter()
        .max_by(|&a, &b| reach(a).total_cmp(&reach(b)))
}
