//! The nested levels around an answer.

use crate::dc_bp::contest::Contest;
use crate::dc_bp::count::Choice;
use crate::dc_bp::data::Data;
use crate::dc_bp::labels::{self, majorities, relabel};
use crate::dc_bp::refine::hierarchy;
use crate::dc_bp::search::Search;
use crate::dc_bp::tuning::TUNING;

pub(super) struct Level {
    pub(super) labels: Vec<u32>,
    /// Where other runs for about as many communities led.
    pub(super) witnesses: Vec<Vec<u32>>,
}

impl Level {
    /// Its witnesses are the runs of the recipes that came near to winning the `contest`.
    pub(super) fn new(contest: &Contest, labels: Vec<u32>) -> Self {
        let near = if contest.best().fits && !contest.best().ends.is_empty() {
            1.0
        } else {
            TUNING.near
        };
        let witnesses = |least: f64| {
            let near = contest.witnesses().filter(|witness| witness.0 >= least);
            Vec::from_iter(near.map(|witness| witness.1.clone()))
        };
        let witnesses = Some(witnesses(near))
            .filter(|own| !own.is_empty())
            .unwrap_or_else(|| witnesses(0.0));
        Self { labels, witnesses }
    }
}

/// The levels from the coarsest, and the place of `own` among them. Each is the clearest number
/// that is at least a factor from the last, or above a settled answer what the links make of that.
pub(super) fn around(search: &Search<'_>, choice: &Choice, own: Level) -> (Vec<Level>, usize) {
    let (is_settled, mut levels) = (choice.is_settled(), vec![own]);
    let is_step = |fewer: usize, more: usize| fewer > 1 && TUNING.level_ratio * fewer <= more;
    let clearest = |is_wanted: &dyn Fn(usize) -> bool| {
        let rungs = choice
            .rungs
            .iter()
            .filter(|rung| !is_settled && rung.clarity > 0.0 && is_wanted(rung.count()));
        rungs.max_by(|a, b| a.clarity.total_cmp(&b.clarity))
    };
    for above in if is_settled {
        hierarchy(search, &levels[0].labels)
    } else {
        Vec::new()
    } {
        if is_step(labels::count(&above), labels::count(&levels[0].labels)) {
            let merged = |witness: &Vec<u32>| relabel(witness, &majorities(witness, &above));
            let witnesses = levels[0].witnesses.iter().map(merged).collect();
            levels.insert(
                0,
                Level {
                    labels: above,
                    witnesses,
                },
            );
        }
    }
    let mut count = labels::count(&levels[0].labels);
    while let Some(rung) = clearest(&|fewer| is_step(fewer, count)) {
        let below = &levels[0].labels;
        let above = relabel(below, &majorities(below, &rung.best().labels));
        count = labels::count(&above);
        levels.splice(..0, (count > 1).then(|| Level::new(rung, above)));
    }
    let place = levels.len() - 1;
    count = labels::count(&levels[place].labels);
    while let Some(rung) =
        clearest(&|more| is_step(count, more) && more <= search.params.communities)
    {
        let best = rung.best();
        let below = within(search.data, &best.labels, &levels[levels.len() - 1].labels);
        count = best.verdict.count.max(labels::count(&below));
        levels.push(Level::new(rung, below));
    }
    (levels, place)
}

/// The `parts`, made to nest in the `wholes`. A part goes to the whole that has most of it, and
/// its other nodes join the part of a neighbour in their own whole, or else a part of that whole.
fn within(data: &Data, parts: &[u32], wholes: &[u32]) -> Vec<u32> {
    let (holders, first_free) = (majorities(parts, wholes), labels::span(parts) as u32);
    let held = |node: usize| (holders[parts[node] as usize] == wholes[node]).then_some(parts[node]);
    let mut nested = Vec::from_iter((0..parts.len()).map(held));
    for node in (0..TUNING.filling_hops).flat_map(|_| 0..parts.len()) {
        let mut kin = data
            .links
            .row(node)
            .filter(|&(other, _)| wholes[other] == wholes[node]);
        nested[node] = nested[node].or_else(|| kin.find_map(|(other, _)| nested[other]));
    }
    let mut fallback =
        Vec::from_iter((0..labels::span(wholes) as u32).map(|whole| first_free + whole));
    for (&whole, part) in wholes.iter().zip(&nested) {
        fallback[whole as usize] = part.unwrap_or(fallback[whole as usize]);
    }
    let part = |(part, &whole): (Option<u32>, &u32)| part.unwrap_or(fallback[whole as usize]);
    nested.into_iter().zip(wholes).map(part).collect()
}
