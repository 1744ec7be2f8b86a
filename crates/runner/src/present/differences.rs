//! How far each setting lies from a baseline, with an interval and a paired test.

use anyhow::Result;
use psbpg::settings::keys;
use psbpg_report::{Cell, Table};
use schemars::JsonSchema;
use serde::Deserialize;
use smart_default::SmartDefault;

use super::dimension;
use super::display::{Display, Shown};
use super::keys::{LevelName, Metrics, Names, TableKeys};
use super::numbers::{self, Difference, SIGNIFICANT, chance_cell};
use super::pivot::row_names;
use super::results::Results;
use super::subject::Subject;
use super::view::View;
use crate::config::DisplayKind;

#[derive(Debug, SmartDefault, Deserialize, JsonSchema)]
#[serde(default)]
struct Differences {
    /// The baseline: a method, or a value of an axis, such as `1` or `"w=1"`.
    #[schemars(extend("required" = true))]
    against: Option<LevelName>,
    /// The dimensions among whose values `against` is looked for. By default all but the network.
    columns: Option<Names>,
}

pub(super) const DISPLAY: Display = Display {
    kind: DisplayKind {
        name: "differences",
        about: "Each setting's mean difference from a baseline, paired by seed, with its 95% \
            interval and the p-value of a paired t-test.",
        keys: || {
            [
                keys::<Differences>(),
                keys::<Metrics>(),
                keys::<TableKeys>(),
            ]
            .concat()
        },
    },
    capture: None,
    render,
};

fn render(view: &View<'_>, results: &Results<'_>) -> Result<Option<Shown>> {
    let (keys, measures) = (view.keys::<Differences>()?, view.metrics()?);
    let among = view.dimensions("columns", keys.columns.as_ref())?;
    let subject = Subject::new(view, measures[0], keys.against.as_ref(), &among)?;
    if !measures
        .iter()
        .any(|&measure| results.has_any(&subject.spots, measure))
    {
        return Ok(None);
    }
    let (labels, decimals) = (&view.labels, view.keys::<TableKeys>()?.decimals);
    let mut down = subject.unplaced(view, &[]);
    // What is compared stands last, next to its numbers.
    down.sort_by_key(|&one| subject.against.is_some_and(|(along, _)| along == one));
    let several = (measures.len() > 1).then(|| "Measure".to_owned());
    let names = down
        .iter()
        .map(|&one| labels.dimension(one))
        .chain(several.clone());
    let mut table = Table::new(names, ["Difference", "95% from", "to", "p"]);
    for (levels, spots) in dimension::split(view.grid, &subject.spots, &down) {
        for &measure in &measures {
            let Difference {
                mean,
                interval,
                p,
                runs,
            } = Difference::of(results, spots[0], measure);
            let (low, high) = interval.unzip();
            let [mut mean, low, high] = [mean, low, high]
                .map(|value| Cell::mean(value.unwrap_or(f64::NAN), None, decimals));
            let mut p = p.map_or(Cell::mean(f64::NAN, None, 0), chance_cell);
            if results.short_count(runs).is_some() {
                mean.details.push(format!("(n\u{A0}=\u{A0}{runs})").into());
                p.is_bold = false;
            }
            let mut row = row_names(labels, &down, &levels);
            row.extend(
                several
                    .as_ref()
                    .map(|_| Cell::text(labels.measure(measure))),
            );
            table.rows.push([row, vec![mean, low, high, p]].concat());
        }
    }
    let phrase = |&measure| {
        Subject {
            measure,
            spots: subject.spots.clone(),
            ..subject
        }
        .phrase(view)
    };
    let what = Vec::from_iter(measures.iter().map(phrase)).join("; ");
    table.notes.push(
        format!(
            "{what}: mean over {}, with its 95% interval. Each p is from a paired t-test, with no \
             correction for their number; bold marks p < {SIGNIFICANT}.",
            results.seeds_behind(&subject.spots, measures[0])
        )
        .into(),
    );
    Shown::tables(
        view,
        vec![table],
        numbers::beyond_summary(view, results, &subject, &measures),
    )
}
