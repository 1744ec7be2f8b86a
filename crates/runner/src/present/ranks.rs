//! A contest as a table of mean ranks and tests, and as a critical-difference diagram.

use anyhow::Result;
use psbpg::settings::keys;
use psbpg_network::wording::counted;
use psbpg_report::{Cell, RankDiagram, Table};
use schemars::JsonSchema;
use serde::Deserialize;

use super::contest::{Contest, ContestKeys};
use super::display::{Display, Shown};
use super::keys::{FigureKeys, LevelName, TableKeys};
use super::numbers::{SIGNIFICANT, chance_cell};
use super::pivot::row_names;
use super::results::Results;
use super::styles::styles;
use super::view::View;
use crate::config::DisplayKind;

#[derive(Debug, Default, Deserialize, JsonSchema)]
#[serde(default)]
struct Control {
    /// The method, or the value of `columns`, to test the others against. By default every pair
    /// is tested.
    against: Option<LevelName>,
}

pub(super) const TABLE: Display = Display {
    kind: DisplayKind {
        name: "ranks",
        about: "Mean ranks over the distinct networks, with Friedman's test, and Wilcoxon's \
            signed-rank test with Holm's correction. The best mean has rank 1.",
        keys: || {
            [
                keys::<ContestKeys>(),
                keys::<Control>(),
                keys::<TableKeys>(),
            ]
            .concat()
        },
    },
    capture: None,
    render: table,
};

pub(super) const FIGURE: Display = Display {
    kind: DisplayKind {
        name: "ranks",
        about: "The critical-difference diagram: the mean ranks of a `ranks` table, with a bar \
            under each group that its tests cannot tell apart.",
        keys: || [keys::<ContestKeys>(), keys::<FigureKeys>()].concat(),
    },
    capture: None,
    render: figure,
};

/// The place of the contender that `against` names.
fn control(view: &View<'_>, contest: &Contest) -> Result<Option<usize>> {
    let Some(name) = view.keys::<Control>()?.against else {
        return Ok(None);
    };
    let Some((along, level)) = view.level("against", &name.text(), &contest.across)? else {
        return Ok(None);
    };
    let is_named = |place: &usize| {
        let mut levels = contest
            .across
            .iter()
            .zip(&contest.contenders[*place].levels);
        levels.any(|(&one, &own)| (one, own) == (along, Some(level)))
    };
    match Vec::from_iter((0..contest.contenders.len()).filter(is_named))[..] {
        [] => Ok(None),
        [only] => Ok(Some(only)),
        _ => Err(view.error(
            "against",
            "this names several of those that are ranked; name one that stands once",
        )),
    }
}

fn table(view: &View<'_>, results: &Results<'_>) -> Result<Option<Shown>> {
    let mut contest = Contest::new(view, results)?;
    let control = control(view, &contest)?;
    if contest.is_empty() {
        return Ok(None);
    }
    contest.test(control)?;
    // Without a control, each pair stands once, in the row of its worse member.
    let opponents: Vec<usize> = match control {
        _ if contest.test_count() == 0 => Vec::new(),
        Some(control) => vec![control],
        None => (0..contest.ranked() - 1).collect(),
    };
    let (labels, decimals) = (&view.labels, view.keys::<TableKeys>()?.decimals);
    let tests = opponents
        .iter()
        .map(|&place| format!("p vs {}", contest.label(view, place)));
    let header = ["Mean rank", labels.measure(contest.measure)].map(str::to_owned);
    let mut table = Table::new(
        contest.across.iter().map(|&one| labels.dimension(one)),
        header.into_iter().chain(tests),
    );
    for (place, contender) in contest.contenders.iter().enumerate() {
        let test = |&opponent: &usize| {
            let test = contest
                .between(place, opponent)
                .filter(|_| control.is_some() || opponent < place);
            test.map_or_else(Cell::default, |(_, corrected)| chance_cell(corrected))
        };
        let mut row = row_names(labels, &contest.across, &contender.levels);
        let own = [(contender.rank, 2), (contender.mean(), decimals)];
        row.extend(
            own.map(|(value, decimals)| Cell::mean(value.unwrap_or(f64::NAN), None, decimals)),
        );
        row.extend(opponents.iter().map(test));
        table.rows.push(row);
    }
    let mut note = contest.note(view, results);
    if contest.test_count() > 0 {
        note += &format!(
            " Each p in the table is from Wilcoxon's two-sided signed-rank test between its row and \
             its column, with Holm's correction for {}; bold marks p < {SIGNIFICANT}.",
            counted(contest.test_count(), "test")
        );
    }
    table.notes.push(note.into());
    Shown::tables(view, vec![table], contest.data(view))
}

fn figure(view: &View<'_>, results: &Results<'_>) -> Result<Option<Shown>> {
    let (mut contest, width) = (Contest::new(view, results)?, view.width()?);
    if contest.ranked() == 0 {
        return Ok(None);
    }
    contest.test(None)?;
    let styles = styles(view, &contest.spots, &contest.across, None)?;
    let ranked = contest
        .contenders
        .iter()
        .enumerate()
        .filter_map(|(place, it)| {
            Some((
                contest.label(view, place).into(),
                it.rank?,
                styles[&it.levels],
            ))
        });
    let diagram = RankDiagram {
        contenders: ranked.collect(),
        bars: bars(&contest),
        width,
    };
    let mut legend = contest.note(view, results);
    if contest.friedman.is_some() {
        legend += &format!(
            " A bar joins those of which Wilcoxon's signed-rank test, with Holm's correction for {}, \
             tells no two apart (p ≥ {SIGNIFICANT}).",
            counted(contest.test_count(), "test")
        );
    }
    Shown::figure(view, diagram.draw(), legend, contest.data(view))
}

/// The longest stretches of neighbours in which no pair differs. Untested pairs do not.
fn bars(contest: &Contest) -> Vec<(usize, usize)> {
    let (mut bars, mut first) = (Vec::<(usize, usize)>::new(), 0);
    for last in 1..contest.ranked() {
        let differs = |&other: &usize| {
            contest
                .between(other, last)
                .is_some_and(|(_, p)| p < SIGNIFICANT)
        };
        first = (first..last)
            .rfind(differs)
            .map_or(first, |other| other + 1);
        match bars.last_mut() {
            Some(bar) if bar.0 == first => bar.1 = last,
            _ if first < last => bars.push((first, last)),
            _ => {}
        }
    }
    bars
}
