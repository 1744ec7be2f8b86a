//! The warnings of a sweep's runs, with a line for each kind.

use std::collections::{BTreeMap, BTreeSet};

use psbpg_network::wording::counted;

use super::dimension::Dimension;
use super::labels::Labels;
use super::results::Results;

const MOST_NAMED: usize = 6;

/// The runs that gave one kind of warning.
#[derive(Default)]
struct Occasions<'a> {
    wordings: BTreeSet<&'a str>,
    /// Each method's count of runs, and their networks.
    methods: BTreeMap<Option<usize>, (usize, BTreeSet<usize>)>,
}

/// A warning up to its advice, which is meant for a single fit.
fn finding(warning: &str) -> &str {
    let ends = [". ", "; "]
        .into_iter()
        .filter_map(|mark| warning.find(mark));
    warning[..ends.min().unwrap_or(warning.len())].trim_end_matches('.')
}

/// A word's number, and what follows it.
fn number_in(word: &str) -> Option<(f64, &str)> {
    let number = word.trim_end_matches([',', ':', '%', ')']);
    Some((number.replace(',', "").parse().ok()?, &word[number.len()..]))
        .filter(|_| word.starts_with(|c: char| c.is_ascii_digit()))
}

/// Sentences that differ only in their numbers, as one that gives the range of each.
fn merged(wordings: &BTreeSet<&str>) -> String {
    let sentences: Vec<Vec<&str>> = wordings.iter().map(|it| it.split(' ').collect()).collect();
    let word = |at: usize| {
        let mut words: Vec<&str> = sentences.iter().map(|words| words[at]).collect();
        let value = |word: &str| number_in(word).map_or(0.0, |(value, _)| value);
        words.sort_by(|a, b| value(a).total_cmp(&value(b)));
        match (words[0], words[words.len() - 1]) {
            (least, most) if least == most => most.to_owned(),
            (least, most) => format!("{} to {most}", least.trim_end_matches([',', ':', ')'])),
        }
    };
    Vec::from_iter((0..sentences[0].len()).map(word)).join(" ")
}

pub(super) fn of_runs(results: Results<'_>) -> Vec<String> {
    let grid = &results.sweep.grid;
    let mut kinds: BTreeMap<Vec<&str>, Occasions<'_>> = BTreeMap::new();
    let mut seen = BTreeSet::new();
    for (position, cell) in grid.cells.iter().enumerate() {
        // Cells that share their runs are warned of once.
        let is_new = seen.insert((&results.sweep.ids[position], cell.method));
        for warning in results
            .finished(position)
            .filter(|_| is_new)
            .flat_map(|(_, run)| &run.warnings)
        {
            let finding = finding(warning);
            let kind = finding
                .split(' ')
                .map(|word| number_in(word).map_or(word, |(_, rest)| rest));
            let occasions = kinds.entry(kind.collect()).or_default();
            occasions.wordings.insert(finding);
            let (runs, networks) = occasions.methods.entry(cell.method).or_default();
            *runs += 1;
            networks.insert(cell.network);
        }
    }
    let labels = Labels::new(&grid.config);
    let method = |(method, (runs, networks)): (Option<usize>, (usize, BTreeSet<usize>))| {
        let names = networks
            .iter()
            .map(|&at| labels.short(Dimension::Network, at));
        let place = match networks.len() {
            ..=MOST_NAMED => Vec::from_iter(names).join(", "),
            count => counted(count, "network"),
        };
        format!(
            "{} in {} on {place}",
            labels.title(&[Dimension::Method], &[method]),
            counted(runs, "run")
        )
    };
    let line = |Occasions { wordings, methods }| {
        let (mut sentence, methods) = (
            merged(&wordings),
            Vec::from_iter(methods.into_iter().map(method)),
        );
        if let Some(first) = sentence
            .get_mut(..1)
            .filter(|_| wordings.iter().all(|it| it.starts_with("the ")))
        {
            first.make_ascii_uppercase();
        }
        format!("{sentence}. From {}.", methods.join("; "))
    };
    kinds.into_values().map(line).collect()
}

#[test]
fn like_warnings_become_one_without_their_advice() {
    let warnings = [
        "Of 15, it has 10: no more. Try again.",
        "Of 15, it has 9: no more; try 0.5.",
    ];
    assert_eq!(
        merged(&warnings.map(finding).into()),
        "Of 15, it has 9 to 10: no more"
    );
}
