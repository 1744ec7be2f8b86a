//! What lines and boxes share: a measure over one dimension, in panels, with a series for each
//! combination of whatever else varies.

use std::collections::HashMap;

use anyhow::Result;
use psbpg_report::{Figure, LineChart, Panel, Sample, Series};
use schemars::JsonSchema;
use serde::Deserialize;
use smart_default::SmartDefault;

use super::dimension::{self, Dimension, Spot};
use super::keys::{ChartKeys, LevelName, Names};
use super::results::Results;
use super::styles::styles;
use super::subject::Subject;
use super::view::View;

#[derive(Debug, SmartDefault, Deserialize, JsonSchema)]
#[serde(default)]
pub(super) struct Plot {
    /// The measure.
    #[default("nmi".into())]
    y: String,
    /// A method, or a value of an axis. The others are shown as their difference from it, seed by
    /// seed.
    against: Option<LevelName>,
    /// The dimensions that get a panel for each value.
    panels: Option<Names>,
    /// Whether the side axis is logarithmic.
    log_y: bool,
    /// The lowest and the highest value shown. By default it fits the data.
    y_range: Option<[f64; 2]>,
}

pub(super) struct Chart<'a> {
    view: &'a View<'a>,
    pub(super) subject: Subject,
    pub(super) panels: Vec<Dimension>,
    /// What all its panels have in common.
    pub(super) frame: Panel,
}

/// Refuses the range of an axis that could show nothing.
pub(super) fn checked_range(
    view: &View<'_>,
    key: &str,
    range: Option<[f64; 2]>,
    is_log: bool,
) -> Result<Option<(f64, f64)>> {
    match range {
        Some([low, _]) if is_log && low <= 0.0 => {
            Err(view.error(key, "a logarithmic axis needs numbers above 0"))
        }
        Some([low, high]) if low >= high => {
            Err(view.error(key, "the first number must be below the second"))
        }
        _ => Ok(range.map(Into::into)),
    }
}

impl<'a> Chart<'a> {
    pub(super) fn new(view: &'a View<'a>) -> Result<Self> {
        let keys: Plot = view.keys()?;
        let subject = Subject::new(
            view,
            view.measure("y", &keys.y)?,
            keys.against.as_ref(),
            &[],
        )?;
        let frame = Panel {
            y_label: subject.label(view).into(),
            log_y: keys.log_y,
            y_range: checked_range(view, "y_range", keys.y_range, keys.log_y)?,
            marks_zero: subject.against.is_some() && !keys.log_y,
            ..Panel::default()
        };
        let panels = view.dimensions("panels", keys.panels.as_ref())?;
        Ok(Self {
            view,
            subject,
            panels,
            frame,
        })
    }

    /// Sets the `levels` of `x` side by side.
    pub(super) fn use_categories(&mut self, x: Dimension, levels: &[usize]) {
        let labels = &self.view.labels;
        self.frame.x_label = labels.dimension(x).into();
        self.frame.categories = levels
            .iter()
            .map(|&level| labels.short(x, level).into())
            .collect();
    }

    /// Draws series that run through the `levels` of `x`. `sample` gives the point of a spot, at
    /// a position among those levels.
    pub(super) fn draw(
        &self,
        x: Option<Dimension>,
        levels: &[usize],
        sample: impl Fn(Spot, usize) -> Option<Sample>,
    ) -> Result<Figure> {
        let (view, grid, spots) = (self.view, self.view.grid, &self.subject.spots);
        if x.is_some_and(|x| self.panels.contains(&x)) {
            return Err(view.error(
                "panels",
                "this names the same dimension as `x`; choose another",
            ));
        }
        let mut named = self
            .subject
            .unplaced(view, &[&self.panels, x.as_slice()].concat());
        named.sort_by_key(|&dimension| dimension != Dimension::Method);
        // Methods keep their colours along the bottom, or in panels of their own.
        let by_method = named.is_empty().then_some(Dimension::Method);
        let told_apart = [&named, by_method.as_slice()].concat();
        let keys: ChartKeys = view.keys()?;
        let styles = styles(view, spots, &told_apart, keys.colours.as_ref())?;
        let places: HashMap<usize, usize> = levels.iter().copied().zip(0..).collect();

        let series = |(key, members): (Vec<Option<usize>>, Vec<Spot>)| {
            let mut points = Vec::new();
            for spot in members {
                match x.and_then(|x| x.level(grid, spot)) {
                    Some(level) => points.push((places[&level], spot)),
                    None => points.extend((0..levels.len().max(1)).map(|place| (place, spot))),
                }
            }
            points.sort_by_key(|&(place, _)| place);
            points.dedup_by_key(|&mut (place, _)| place);
            let samples = points
                .into_iter()
                .filter_map(|(place, spot)| sample(spot, place));
            Series {
                style: styles[&key],
                ..Series::new(view.labels.title(&named, &key), samples)
            }
        };
        let panel = |(levels, members): (Vec<Option<usize>>, Vec<Spot>)| Panel {
            title: view.labels.title(&self.panels, &levels).into(),
            series: dimension::split(grid, &members, &told_apart)
                .into_iter()
                .map(series)
                .collect(),
            ..self.frame.clone()
        };
        let panels = dimension::groups(grid, spots, &self.panels)
            .into_iter()
            .map(panel);
        let chart = LineChart {
            panels: panels.collect(),
            share_axes: true,
            ..keys.chart(view.width()?)
        };
        Ok(chart.draw()?)
    }

    /// Whether it has nothing to draw. A rehearsal draws empty panels, to measure them.
    pub(super) fn is_blank(&self, results: &Results<'_>) -> bool {
        let Subject { spots, measure, .. } = &self.subject;
        spots.is_empty() || !(self.view.is_rehearsal || results.has_any(spots, *measure))
    }
}
