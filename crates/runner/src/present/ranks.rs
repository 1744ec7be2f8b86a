//! Mean ranks over networks or settings, with Friedman's test and Wilcoxon's.

use anyhow::Result;
use ndarray::Array2;
use psbpg::output::number;
use psbpg::settings::{keys, plain, unknown};
use psbpg_metrics::{friedman_test, holm, mean, mean_ranks, wilcoxon_test};
use psbpg_network::wording::counted;
use psbpg_report::{Cell, Table};
use schemars::JsonSchema;
use serde::Deserialize;
use smart_default::SmartDefault;

use super::dimension::{Dimension, measure_label};
use super::display::{Display, Shown};
use super::keys::{LevelName, TableKeys};
use super::pivot::Pivot;
use super::results::Results;
use super::view::View;
use crate::config::{Config, DisplayKind};
use crate::measures::Measure;

const SIGNIFICANT: f64 = 0.05;

/// A smaller p-value is shown only as being below this.
const LEAST_SHOWN: f64 = 0.001;

#[derive(Debug, SmartDefault, Deserialize, JsonSchema)]
#[serde(default)]
struct Ranks {
    /// The measure.
    #[default("nmi".into())]
    metric: String,
    /// The dimension whose values are ranked, once in each row that a `scores` table would have.
    #[default("method".into())]
    columns: String,
    /// The method, or the value of `columns`, to test the others against. By default every pair
    /// is tested.
    against: Option<LevelName>,
}

pub(super) const DISPLAY: Display = Display {
    kind: DisplayKind {
        name: "ranks",
        about: "Mean ranks over the networks or settings, with Friedman's test, and Wilcoxon's \
            signed-rank test with Holm's correction. The largest mean has rank 1, or the smallest \
            for `seconds` and `iterations`.",
        keys: || [keys::<Ranks>(), keys::<TableKeys>()].concat(),
    },
    capture: None,
    render,
};

/// The contenders, the best first, and how they compare.
struct Contest {
    across: Dimension,
    measure: Measure,
    /// Each one's level, mean rank and mean score in every complete row.
    contenders: Vec<(usize, f64, Vec<f64>)>,
    /// The rows in which some contender has no score.
    left_out: usize,
    /// χ² and p, if there are rows enough.
    friedman: Option<(f64, f64)>,
}

/// Two contenders by their places, with Wilcoxon's p-value before and after Holm's correction.
struct Pair {
    places: [usize; 2],
    p: f64,
    corrected: f64,
}

fn render(view: &View<'_>, results: &Results<'_>) -> Result<Option<Shown>> {
    let keys: Ranks = view.keys()?;
    let measure = view.measure("metric", &keys.metric)?;
    let across = view.dimension("columns", &keys.columns)?;
    let control = control(view, across, keys.against)?;
    let Some(contest) = Contest::new(view, results, across, measure)? else {
        return Ok(None);
    };
    let control = (contest.contenders.iter()).position(|(level, ..)| Some(*level) == control);
    let pairs = contest.pairs(control)?;
    let mut table = contest.table(view, &pairs, control, view.keys::<TableKeys>()?.decimals);
    table.notes.push(contest.note(view, results, &pairs).into());
    let data = contest.data(view.config(), &pairs);
    Shown::table(view, table, data)
}

/// What a config calls a level.
fn name(config: &Config, dimension: Dimension, level: usize) -> String {
    match dimension {
        Dimension::Network => config.networks[level].name.clone(),
        Dimension::Method => config.methods[level].name.clone(),
        Dimension::Axis(axis) => plain(&config.axes[axis].values[level]),
    }
}

/// The level that `against` names.
fn control(
    view: &View<'_>,
    across: Dimension,
    against: Option<LevelName>,
) -> Result<Option<usize>> {
    let config = view.config();
    let Some(wanted) = against else {
        return Ok(None);
    };
    let count = match across {
        Dimension::Network => config.networks.len(),
        Dimension::Method => config.methods.len(),
        Dimension::Axis(axis) => config.axes[axis].values.len(),
    };
    let names: Vec<String> = (0..count)
        .map(|level| name(config, across, level))
        .collect();
    let (wanted, known) = (wanted.text(), names.iter().map(String::as_str));
    let level = names.iter().position(|name| *name == wanted);
    (level.map(Some))
        .ok_or_else(|| view.error("against", unknown(across.name(config), &wanted, known)))
}

impl Contest {
    fn new(
        view: &View<'_>,
        results: &Results<'_>,
        across: Dimension,
        measure: Measure,
    ) -> Result<Option<Self>> {
        let mut cells = view.cells.clone();
        cells.retain(|&cell| !view.is_reference(cell));
        let pivot = Pivot::new(view.grid, &cells, Some(across));
        // Rounded as in summary.csv, so that noise breaks no tie and readers can check the tests.
        let score = |cell: &Option<usize>| {
            number(results.summary((*cell)?, measure)?.mean)
                .parse()
                .ok()
        };
        let complete = (pivot.rows.iter()).filter_map(|row| row.cells.iter().map(score).collect());
        let rows: Vec<Vec<f64>> = complete.collect();
        if rows.is_empty() || pivot.columns.len() < 2 {
            return Ok(None);
        }
        let scores = Array2::from_shape_vec((rows.len(), pivot.columns.len()), rows.concat())?;
        let is_cost = [Measure::SECONDS, Measure::named("iterations")].contains(&measure);
        let merits = scores.mapv(|score| if is_cost { -score } else { score });
        let ranked = pivot.columns.iter().zip(mean_ranks(merits.view())?);
        let mut contenders: Vec<_> = (ranked.zip(scores.columns()))
            .map(|((&(_, level), rank), scores)| (level, rank, scores.to_vec()))
            .collect();
        contenders.sort_by(|a, b| a.1.total_cmp(&b.1));
        let friedman = friedman_test(merits.view())?;
        Ok(Some(Self {
            across,
            measure,
            contenders,
            left_out: pivot.rows.len() - rows.len(),
            friedman: (rows.len() > 1).then_some((friedman.statistic, friedman.p)),
        }))
    }

    fn pairs(&self, control: Option<usize>) -> Result<Vec<Pair>> {
        let all = (0..self.contenders.len()).flat_map(|b| (0..b).map(move |a| [a, b]));
        let tested: Vec<[usize; 2]> = all
            .filter(|places| {
                self.friedman.is_some() && control.is_none_or(|at| places.contains(&at))
            })
            .collect();
        let test =
            |&[a, b]: &[usize; 2]| wilcoxon_test(&self.contenders[a].2, &self.contenders[b].2);
        let p_values = tested.iter().map(test).collect::<Result<Vec<_>, _>>()?;
        let both = p_values.iter().copied().zip(holm(&p_values));
        Ok((tested.into_iter().zip(both))
            .map(|(places, (p, corrected))| Pair {
                places,
                p,
                corrected,
            })
            .collect())
    }

    fn table(
        &self,
        view: &View<'_>,
        pairs: &[Pair],
        control: Option<usize>,
        decimals: usize,
    ) -> Table {
        let config = view.config();
        let label = |place: usize| self.across.short_label(config, self.contenders[place].0);
        // Without a control, each pair stands once, in the row of its worse member.
        let opponents: Vec<usize> = match control {
            _ if pairs.is_empty() => Vec::new(),
            Some(control) => vec![control],
            None => (0..self.contenders.len() - 1).collect(),
        };
        let header = [
            self.across.label(config),
            "Mean rank".to_owned(),
            measure_label(config, self.measure).to_owned(),
        ];
        let tests = opponents
            .iter()
            .map(|&place| format!("p vs {}", label(place)));
        let mut table = Table::new(header.into_iter().chain(tests));
        for (place, (_, rank, scores)) in self.contenders.iter().enumerate() {
            let test = |&opponent: &usize| {
                let is_shown = control.is_some() || opponent < place;
                match between(pairs, place, opponent).filter(|_| is_shown) {
                    Some(pair) if pair.corrected < LEAST_SHOWN => {
                        Cell::text(format!("< {LEAST_SHOWN}")).bold(true)
                    }
                    Some(pair) => {
                        Cell::mean(pair.corrected, None, 3).bold(pair.corrected < SIGNIFICANT)
                    }
                    None => Cell::default(),
                }
            };
            let own = [
                Cell::text(label(place)),
                Cell::mean(*rank, None, 2),
                Cell::mean(mean(scores).unwrap_or(f64::NAN), None, decimals),
            ];
            table
                .rows
                .push(own.into_iter().chain(opponents.iter().map(test)).collect());
        }
        table
    }

    fn note(&self, view: &View<'_>, results: &Results<'_>, pairs: &[Pair]) -> String {
        let mut note = format!(
            "Ranks in {}, by the mean {} over {}; 1 is the best.",
            counted(self.contenders[0].2.len(), "setting"),
            measure_label(view.config(), self.measure),
            results.seeds_behind(&view.cells)
        );
        if self.left_out > 0 {
            note += &format!(
                " Left out for a missing score: {}.",
                counted(self.left_out, "setting")
            );
        }
        let Some((statistic, p)) = self.friedman else {
            return note + " The tests need at least two settings.";
        };
        let p = if p < LEAST_SHOWN {
            format!("{p:.1e}")
        } else {
            format!("{p:.3}")
        };
        format!(
            "{note} Friedman's test: χ²({}) = {statistic:.2}, p = {p}. Each p in the table is from \
             Wilcoxon's two-sided signed-rank test between its row and its column, with Holm's \
             correction for {}; bold marks p < {SIGNIFICANT}.",
            self.contenders.len() - 1,
            counted(pairs.len(), "test")
        )
    }

    /// A row for each contender and each that it was tested against.
    fn data(&self, config: &Config, pairs: &[Pair]) -> Vec<Vec<String>> {
        let header = [
            self.across.name(config),
            "metric",
            "mean",
            "mean_rank",
            "settings",
            "friedman_statistic",
            "friedman_p",
            "against",
            "wilcoxon_p",
            "holm_p",
        ];
        // `number` would write a very small p-value as 0.
        let chance = |p: f64| {
            if p < LEAST_SHOWN {
                format!("{p:.5e}")
            } else {
                number(p)
            }
        };
        let mut data = vec![header.map(str::to_owned).to_vec()];
        for (place, (level, rank, scores)) in self.contenders.iter().enumerate() {
            let own = [
                name(config, self.across, *level),
                self.measure.name().to_owned(),
                number(mean(scores)),
                number(*rank),
                scores.len().to_string(),
                number(self.friedman.map(|(statistic, _)| statistic)),
                self.friedman.map(|(_, p)| chance(p)).unwrap_or_default(),
            ];
            let tests = self
                .contenders
                .iter()
                .enumerate()
                .filter_map(|(other, (level, ..))| {
                    let pair = between(pairs, place, other)?;
                    Some([
                        name(config, self.across, *level),
                        chance(pair.p),
                        chance(pair.corrected),
                    ])
                });
            let untested = pairs.is_empty().then(Default::default);
            data.extend(tests.chain(untested).map(|test| [&own[..], &test].concat()));
        }
        data
    }
}

fn between(pairs: &[Pair], a: usize, b: usize) -> Option<&Pair> {
    pairs
        .iter()
        .find(|pair| pair.places == [a.min(b), a.max(b)])
}
