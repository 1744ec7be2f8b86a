//! How the answer was reached: the evidence for each number of communities, and the convergence.

use psbpg_network::Stop;
use psbpg_network::wording::{significant, whole};

use super::data::{FitReport, Trace};
use crate::html::Inline;
use crate::{Error, LineChart, Panel, Series, Style};

/// Fewer points have no shape, and a line through them would suggest one.
const FEWEST_POINTS: usize = 4;

/// More points than a small chart has pixels.
const MAX_TRACE_POINTS: usize = 1000;

impl Trace<'_> {
    pub(super) fn ending(&self) -> &'static str {
        match self.stop {
            Stop::Converged => "The fit converged: it met its stopping rule.",
            Stop::IterationLimit => {
                "The fit used up its iterations before it converged. More of them may change the \
                 answer."
            }
            Stop::Interrupted => {
                "The fit was interrupted before it converged, so the answer is unfinished."
            }
            Stop::Completed => "The method has no stopping rule, and took all its steps.",
            _ => "The fit stopped before it converged.",
        }
    }
}

/// The run that found the communities that are shown.
pub(super) struct Convergence {
    /// The objective at the end.
    pub(super) last: String,
    pub(super) chart: Option<Inline>,
}

impl Convergence {
    pub(super) fn of(report: &FitReport<'_>) -> Result<Option<Self>, Error> {
        let Some(Trace {
            objective,
            values: values @ [.., last],
            ..
        }) = report
            .trace
            .as_ref()
            .filter(|_| report.shows_searched_level())
        else {
            return Ok(None);
        };
        let steps = (0..values.len() - 1).step_by(values.len().div_ceil(MAX_TRACE_POINTS));
        let steps = steps.chain([values.len() - 1]);
        let points = steps.map(|step| ((step + 1) as f64, values[step]));
        let chart = match values.iter().any(|value| value != last) {
            true => chart(["Step", objective], false, vec![Series::new("", points)])?,
            false => None,
        };
        let last = significant(*last, 6);
        Ok(Some(Self { last, chart }))
    }
}

/// The evidence for each number of communities that was tried.
pub(super) struct Selection {
    /// In rising order of the number.
    pub(super) tried: Vec<(usize, f64)>,
    /// What these very points show.
    pub(super) reading: String,
    pub(super) chart: Option<Inline>,
}

impl Selection {
    pub(super) fn of(report: &FitReport<'_>) -> Result<Option<Self>, Error> {
        let (mut tried, count) = (report.evidence.to_vec(), report.communities().len());
        tried.sort_by_key(|&(count, _)| count);
        let Some(&(best, _)) = tried.iter().max_by(|a, b| a.1.total_cmp(&b.1)) else {
            return Ok(None);
        };
        let mut reading = format!(
            "Of the numbers tried, {} has the most evidence.",
            whole(best)
        );
        if best != count && report.shows_searched_level() {
            reading += " Real networks are clustered at every scale, so the evidence does not \
                        decide alone: the answer is the number whose communities are most \
                        distinct and best found again.";
        }
        let points = tried.iter().map(|&(count, value)| (count as f64, value));
        // A level that was derived is not the grouping of its size that the search tried.
        let own = match report.levels.get(report.shown_level) {
            Some(level) => Some((count as f64, level.evidence)),
            None => points.clone().find(|&(x, _)| x == count as f64),
        };
        let shown = Series {
            style: Style::nth(1),
            ..Series::new("this page", own)
        };
        let mut series = vec![Series::new("tried", points), shown];
        series.retain(|series| !series.samples.is_empty());
        // Numbers tried by doubling would crowd together at the start of a linear axis.
        let is_spread = tried[0].0 > 0 && tried.iter().any(|&(c, _)| c > 4 * tried.len());
        Ok(Some(Self {
            chart: chart(["Number of communities", "Log evidence"], is_spread, series)?,
            tried,
            reading,
        }))
    }
}

/// None if the first of the `series` is too short for a curve.
fn chart(
    [x_label, y_label]: [&str; 2],
    log_x: bool,
    series: Vec<Series>,
) -> Result<Option<Inline>, Error> {
    if series[0].samples.len() < FEWEST_POINTS {
        return Ok(None);
    }
    let panel = Panel {
        x_label: x_label.into(),
        y_label: y_label.into(),
        log_x,
        series,
        ..Panel::default()
    };
    let chart = LineChart {
        panels: vec![panel],
        is_compact: true,
        ..LineChart::default()
    };
    Ok(Some(Inline::of(&chart.draw()?)))
}
