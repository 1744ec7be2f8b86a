//! The charts that show how far to trust a fit.

use psbpg_network::wording::significant;

use super::data::Trace;
use crate::html::Inline;
use crate::{Error, LineChart, Panel, Series, Style};

/// More points than a small chart has pixels.
const MAX_TRACE_POINTS: usize = 1000;

fn chart([x_label, y_label]: [&str; 2], log_x: bool, series: Vec<Series>) -> Result<Inline, Error> {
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
    Ok(Inline::of(&chart.draw()?))
}

/// The last value of the objective and its curve, unless there are too few values to make one.
pub(super) fn convergence(trace: &Trace<'_>) -> Result<Option<(String, Inline)>, Error> {
    let values @ &[_, .., last] = trace.values else {
        return Ok(None);
    };
    let stride = values.len().div_ceil(MAX_TRACE_POINTS);
    let shown = (0..values.len() - 1)
        .step_by(stride)
        .chain([values.len() - 1]);
    let series = Series::new("", shown.map(|step| (step as f64, values[step])));
    let chart = chart(["Step", trace.objective], false, vec![series])?;
    Ok(Some((significant(last, 6), chart)))
}

/// The number of communities that was chosen, and the curve of the evidence.
pub(super) fn selection(
    (chosen, tried): (usize, &[(usize, f64)]),
) -> Result<(usize, Inline), Error> {
    let mut points: Vec<_> = tried.iter().map(|&(c, value)| (c as f64, value)).collect();
    points.sort_by(|a, b| a.0.total_cmp(&b.0));
    let marked = points.iter().copied().find(|&(c, _)| c == chosen as f64);
    // Numbers tried by doubling would crowd together at the start of a linear axis.
    let is_spread =
        tried.iter().all(|&(c, _)| c > 0) && tried.iter().any(|&(c, _)| c > 4 * tried.len());
    let marked = Series {
        style: Style::nth(1),
        ..Series::new("chosen", marked)
    };
    let series = vec![Series::new("tried", points), marked];
    Ok((
        chosen,
        chart(["Number of communities", "Log evidence"], is_spread, series)?,
    ))
}
