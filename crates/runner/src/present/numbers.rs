//! The CSV rows of a figure or table, where `summary.csv` lacks its numbers.

use psbpg::output::number;
use psbpg_metrics::{confidence_interval, mean, paired_t_test};

use super::dimension::{Dimension, Spot};
use super::results::Results;
use super::subject::Subject;
use super::view::View;
use crate::measures::Measure;

/// A smaller p-value is shown only as being below this.
pub(super) const LEAST_SHOWN: f64 = 0.001;

/// The p-value below which a difference counts.
pub(super) const SIGNIFICANT: f64 = 0.05;

/// How a cell differs from its baseline, over the seeds that both have.
pub(super) struct Difference {
    pub(super) mean: Option<f64>,
    pub(super) interval: Option<(f64, f64)>,
    pub(super) p: Option<f64>,
    pub(super) runs: usize,
}

impl Difference {
    pub(super) fn of(results: &Results<'_>, spot: Spot, measure: Measure) -> Self {
        let values = results.values(spot, measure);
        Self {
            mean: mean(&values),
            interval: confidence_interval(&values),
            p: paired_t_test(&values, &vec![0.0; values.len()]).ok(),
            runs: values.len(),
        }
    }
}

/// A p-value in a CSV file. `number` would write a very small one as 0.
pub(super) fn chance(p: Option<f64>) -> String {
    match p {
        Some(p) if 0.0 < p && p < LEAST_SHOWN => format!("{p:.5e}"),
        _ => number(p),
    }
}

/// A p-value in a table.
pub(super) fn chance_cell(p: f64) -> psbpg_report::Cell {
    use psbpg_report::Cell;
    let cell = if p < LEAST_SHOWN {
        Cell::text(format!("<\u{A0}{LEAST_SHOWN}"))
    } else {
        Cell::mean(p, None, 3)
    };
    Cell {
        is_bold: p < SIGNIFICANT,
        ..cell
    }
}

/// The differences, if the `subject` has any, or else the `measures` if times are among them.
pub(super) fn beyond_summary(
    view: &View<'_>,
    results: &Results<'_>,
    subject: &Subject,
    measures: &[Measure],
) -> Vec<Vec<String>> {
    let mut data = Vec::new();
    let cases = subject
        .spots
        .iter()
        .flat_map(|&spot| measures.iter().map(move |&measure| (spot, measure)));
    if let Some((along, level)) = subject.against {
        data.push(view.header(&[
            "metric",
            "against",
            "difference",
            "low",
            "high",
            "p_value",
            "runs",
        ]));
        let name = match along {
            Dimension::Axis(_) => view.labels.names(along, level).swap_remove(1),
            _ => view.labels.name(along, level),
        };
        data.extend(cases.map(|(spot, measure)| {
            let Difference {
                mean,
                interval,
                p,
                runs,
            } = Difference::of(results, spot, measure);
            let (low, high) = interval.unzip();
            view.row(
                spot,
                [
                    measure.name().to_owned(),
                    name.clone(),
                    number(mean),
                    number(low),
                    number(high),
                    chance(p),
                    runs.to_string(),
                ],
            )
        }));
    } else if measures.contains(&Measure::SECONDS) {
        data.push(view.header(&["metric", "mean", "sd", "runs"]));
        data.extend(cases.filter_map(|(spot, measure)| {
            Some(view.row(spot, results.summary(spot, measure)?.columns(measure)))
        }));
    }
    data
}
