//! Mean ranks over distinct networks, with Friedman's test and Wilcoxon's.

use std::collections::{BTreeMap, HashMap};
use std::hash::{DefaultHasher, Hash, Hasher};

use anyhow::Result;
use ndarray::Array2;
use psbpg::output::number;
use psbpg_metrics::{Friedman, friedman_test, holm, mean, mean_ranks, wilcoxon_test};
use psbpg_network::wording::counted;
use schemars::JsonSchema;
use serde::Deserialize;
use smart_default::SmartDefault;

use super::dimension::{self, Dimension, Levels, Spot};
use super::keys::Names;
use super::numbers::{LEAST_SHOWN, chance};
use super::results::Results;
use super::view::View;
use crate::measures::{Direction, Measure};

#[derive(Debug, SmartDefault, Deserialize, JsonSchema)]
#[serde(default)]
pub(super) struct ContestKeys {
    /// The measure. Some value of it must be better than another.
    #[default("nmi".into())]
    metric: String,
    /// The dimensions whose values are ranked, once on each distinct network.
    #[default(Names::One("method".into()))]
    columns: Names,
}

#[derive(Default)]
pub(super) struct Contender {
    pub(super) levels: Levels,
    /// It has none if it lacks runs, or has no rival.
    pub(super) rank: Option<f64>,
    /// Its mean on each network.
    pub(super) scores: Vec<f64>,
    /// The runs that it has, and those that it should have.
    pub(super) runs: (usize, usize),
}

pub(super) struct Contest {
    pub(super) across: Vec<Dimension>,
    pub(super) measure: Measure,
    pub(super) spots: Vec<Spot>,
    /// The best first, and those without a rank last.
    pub(super) contenders: Vec<Contender>,
    /// If there are networks enough.
    pub(super) friedman: Option<Friedman>,
    /// Wilcoxon's p-value before and after Holm's correction, by the places of two contenders.
    tests: BTreeMap<[usize; 2], (f64, f64)>,
    networks: usize,
    left_out: usize,
    /// Whether some contender has several settings on one network.
    is_averaged: bool,
}

impl Contest {
    pub(super) fn new(view: &View<'_>, results: &Results<'_>) -> Result<Self> {
        let (grid, keys) = (view.grid, view.keys::<ContestKeys>()?);
        let (measure, across) = (
            view.measure("metric", &keys.metric)?,
            view.dimensions("columns", Some(&keys.columns))?,
        );
        let mut spots = view.spots.clone();
        spots.retain(|&spot| {
            !view.is_reference(spot.cell)
                && across.iter().any(|one| one.level(grid, spot).is_some())
        });
        let Some(direction) = measure.direction() else {
            let remedy = "rank by a score, or by a measure such as `count_error` or `modularity`";
            return Err(view.error(
                "metric",
                format!(
                    "no value of `{}` is better than another; {remedy}",
                    keys.metric
                ),
            ));
        };
        let rivals = dimension::groups(grid, &spots, &dimension::varying(grid, &spots, &across));
        if !rivals
            .iter()
            .all(|(_, rivals)| view.can_compare(rivals, measure))
        {
            return Err(view.error("metric", "the likelihoods of different models or weights cannot be ranked; narrow this with `methods` or `where`"));
        }
        let entrants = dimension::groups(grid, &spots, &across);
        let mut places: HashMap<usize, Vec<usize>> = HashMap::new();
        for (place, (_, members)) in entrants.iter().enumerate() {
            members
                .iter()
                .for_each(|spot| places.entry(spot.cell).or_default().push(place));
        }
        let contender = |(levels, _)| Contender {
            levels,
            ..Contender::default()
        };
        let mut contest = Self {
            contenders: entrants.into_iter().map(contender).collect(),
            across,
            measure,
            spots,
            friedman: None,
            tests: BTreeMap::new(),
            networks: 0,
            left_out: 0,
            is_averaged: false,
        };
        for network in distinct_networks(view, results, &contest.spots, &contest.across) {
            // By the identity of its runs, so that none counts twice.
            let mut cells = vec![BTreeMap::new(); contest.contenders.len()];
            for Spot { cell, .. } in network {
                for &place in &places[&cell] {
                    cells[place].insert(results.sweep.ids[cell].as_str(), cell);
                }
            }
            contest.enter(results, &cells);
        }
        contest.rank(direction)?;
        Ok(contest)
    }

    /// Takes each contender's `cells` on one network, if all ran on it and one has every run.
    fn enter(&mut self, results: &Results<'_>, cells: &[BTreeMap<&str, usize>]) {
        let entry = |cells: &BTreeMap<&str, usize>| {
            let summaries = cells
                .values()
                .filter_map(|&cell| results.summary(cell, self.measure));
            // Rounded as in summary.csv, so that noise breaks no tie and readers can check the tests.
            let rounded = |value: f64| number(value).parse().unwrap_or(value);
            let (means, runs): (Vec<f64>, Vec<usize>) =
                summaries.map(|it| (rounded(it.mean), it.runs)).unzip();
            (
                mean(&means).map_or(f64::NAN, rounded),
                runs.iter().sum(),
                cells.len() * results.seeds() as usize,
            )
        };
        let entries: Vec<(f64, usize, usize)> = cells.iter().map(entry).collect();
        if cells.iter().any(BTreeMap::is_empty)
            || entries.iter().all(|(_, had, wanted)| had < wanted)
        {
            self.left_out += 1;
            return;
        }
        self.networks += 1;
        self.is_averaged |= cells.iter().any(|cells| cells.len() > 1);
        for (contender, (score, had, wanted)) in self.contenders.iter_mut().zip(entries) {
            contender.scores.push(score);
            contender.runs = (contender.runs.0 + had, contender.runs.1 + wanted);
        }
    }

    fn rank(&mut self, direction: Direction) -> Result<()> {
        let mut complete = Vec::from_iter(
            self.contenders
                .iter_mut()
                .filter(|it| it.runs.0 == it.runs.1),
        );
        if self.networks == 0 || complete.len() < 2 {
            return Ok(());
        }
        let sign = if direction == Direction::More {
            1.0
        } else {
            -1.0
        };
        let merits = Array2::from_shape_fn((self.networks, complete.len()), |(row, at)| {
            sign * complete[at].scores[row]
        });
        for (contender, rank) in complete.iter_mut().zip(mean_ranks(merits.view())?) {
            contender.rank = Some(rank);
        }
        self.friedman = Some(friedman_test(merits.view())?).filter(|_| self.networks > 1);
        let rank = |contender: &Contender| contender.rank.unwrap_or(f64::INFINITY);
        self.contenders.sort_by(|a, b| rank(a).total_cmp(&rank(b)));
        Ok(())
    }

    pub(super) fn is_empty(&self) -> bool {
        self.networks == 0 || self.contenders.len() < 2
    }

    /// How many contenders have a rank.
    pub(super) fn ranked(&self) -> usize {
        self.contenders.partition_point(|it| it.rank.is_some())
    }

    /// Tests every pair, or only those with the contender at `control`.
    pub(super) fn test(&mut self, control: Option<usize>) -> Result<()> {
        let ranked = if self.friedman.is_some() {
            self.ranked()
        } else {
            0
        };
        let all = (0..ranked).flat_map(|b| (0..b).map(move |a| [a, b]));
        let pairs = Vec::from_iter(all.filter(|pair| control.is_none_or(|at| pair.contains(&at))));
        let test = |&[a, b]: &[usize; 2]| {
            wilcoxon_test(&self.contenders[a].scores, &self.contenders[b].scores)
        };
        let p_values = pairs.iter().map(test).collect::<Result<Vec<_>, _>>()?;
        self.tests = pairs
            .into_iter()
            .zip(p_values.iter().copied().zip(holm(&p_values)))
            .collect();
        Ok(())
    }

    pub(super) fn test_count(&self) -> usize {
        self.tests.len()
    }

    /// The p-values of two contenders, before and after the correction.
    pub(super) fn between(&self, a: usize, b: usize) -> Option<(f64, f64)> {
        self.tests.get(&[a.min(b), a.max(b)]).copied()
    }

    pub(super) fn label(&self, view: &View<'_>, place: usize) -> String {
        view.labels
            .title(&self.across, &self.contenders[place].levels)
    }

    /// What was ranked and what was not, and Friedman's test.
    pub(super) fn note(&self, view: &View<'_>, results: &Results<'_>) -> String {
        let mut note = format!(
            "Ranks on {}, by the mean {} over {}; 1 is the best.",
            counted(self.networks, "network"),
            view.labels.measure(self.measure),
            counted(results.seeds() as usize, "seed"),
        );
        if self.is_averaged {
            note += " Several settings on one network, or on networks that share runs, count once, by their mean.";
        }
        if self.left_out > 0 {
            note += &format!(
                " Left out for a missing score: {}.",
                counted(self.left_out, "network")
            );
        }
        let short = self
            .contenders
            .iter()
            .enumerate()
            .filter(|(_, it)| it.runs.0 < it.runs.1);
        let short = Vec::from_iter(short.map(|(place, it)| {
            format!(
                "{} (n = {} of {})",
                self.label(view, place),
                it.runs.0,
                it.runs.1
            )
        }));
        if !short.is_empty() {
            note += &format!(" Not ranked, for lack of runs: {}.", short.join("; "));
        }
        let Some(Friedman { statistic, p, .. }) = self.friedman else {
            return note
                + " The tests need at least two networks, and two contenders with every run.";
        };
        let p = if p < LEAST_SHOWN {
            format!("{p:.1e}")
        } else {
            format!("{p:.3}")
        };
        format!(
            "{note} Friedman's test: χ²({}) = {statistic:.2}, p = {p}.",
            self.ranked() - 1
        )
    }

    /// A row for each contender and each that it was tested against.
    pub(super) fn data(&self, view: &View<'_>) -> Vec<Vec<String>> {
        let columns = [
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
        let header = self
            .across
            .iter()
            .map(|one| one.name(view.config()))
            .chain(columns);
        let mut data = vec![header.map(str::to_owned).collect()];
        let name = |(&one, level): (&Dimension, &Option<usize>)| {
            level
                .map(|level| view.labels.name(one, level))
                .unwrap_or_default()
        };
        let names: Vec<Vec<String>> = (self.contenders.iter())
            .map(|it| self.across.iter().zip(&it.levels).map(name).collect())
            .collect();
        for (place, contender) in self.contenders.iter().enumerate() {
            let own = [
                self.measure.name().to_owned(),
                number(contender.mean()),
                number(contender.rank),
                self.networks.to_string(),
                number(self.friedman.map(|test| test.statistic)),
                chance(self.friedman.map(|test| test.p)),
            ];
            let test = |other: usize| {
                let (p, corrected) = self.between(place, other)?;
                Some([
                    names[other].join(" ").trim().to_owned(),
                    chance(Some(p)),
                    chance(Some(corrected)),
                ])
            };
            let mut tests = Vec::from_iter((0..self.ranked()).filter_map(test));
            tests.resize(tests.len().max(1), Default::default());
            data.extend(
                tests
                    .iter()
                    .map(|test| [&names[place][..], &own, test].concat()),
            );
        }
        data
    }
}

impl Contender {
    /// Its mean over the networks, if it has every run.
    pub(super) fn mean(&self) -> Option<f64> {
        mean(&self.scores).filter(|_| self.runs.0 == self.runs.1)
    }
}

/// The spots on each network. Networks are one if they share a run, or if all their runs came out
/// the same, as they do along an axis without effect.
fn distinct_networks(
    view: &View<'_>,
    results: &Results<'_>,
    spots: &[Spot],
    across: &[Dimension],
) -> Vec<Vec<Spot>> {
    let mut dimensions = dimension::varying(view.grid, spots, across);
    dimensions.retain(|one| one.changes_network(view.config()));
    let networks = dimension::groups(view.grid, spots, &dimensions);
    // Each network points to an earlier one that it is the same as, or to itself.
    let mut earlier: Vec<usize> = (0..networks.len()).collect();
    let first = |earlier: &[usize], mut at: usize| {
        while earlier[at] != at {
            at = earlier[at];
        }
        at
    };
    let mut seen: HashMap<String, usize> = HashMap::new();
    for (at, (_, members)) in networks.iter().enumerate() {
        let (mut outcome, mut has_runs) = (DefaultHasher::new(), false);
        for (_, run) in members.iter().flat_map(|spot| results.finished(spot.cell)) {
            has_runs = true;
            Measure::columns()
                .for_each(|it| run.measures.get(it).map(f64::to_bits).hash(&mut outcome));
        }
        let ids = members
            .iter()
            .map(|spot| results.sweep.ids[spot.cell].clone());
        for mark in ids.chain(has_runs.then(|| outcome.finish().to_string())) {
            let [a, b] = [at, *seen.entry(mark).or_insert(at)].map(|one| first(&earlier, one));
            earlier[a.max(b)] = a.min(b);
        }
    }
    let mut distinct: BTreeMap<usize, Vec<Spot>> = BTreeMap::new();
    for (at, (_, members)) in networks.into_iter().enumerate() {
        distinct
            .entry(first(&earlier, at))
            .or_default()
            .extend(members);
    }
    distinct.into_values().collect()
}
