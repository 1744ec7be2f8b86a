//! The structure of a layer whose flattened view does not show it, and of several layers together.

use psbpg_metrics::Structure;

use super::flows::Flows;

/// The share of the weight, or of the explained nats, that a verdict other than mixed must hold for.
const MAJORITY: f64 = 0.75;

/// Judges each community by what it sends, for and against, beside what degrees alone would have.
pub(super) fn by_affinity(positive: &Flows, negative: &Flows, count: usize) -> Structure {
    let affinity = |r, s| {
        let [more, less] = [positive, negative].map(|it| it.weight(r, s) - it.expected(r, s));
        let expected = positive.expected(r, s) + negative.expected(r, s);
        (expected > 0.0).then(|| (more - less) / expected)
    };
    let vote = |r: usize| {
        let linked = positive.row(r).iter().chain(negative.row(r));
        let others = linked
            .filter(|it| it.0 != r)
            .filter_map(|it| affinity(r, it.0));
        let (own, best) = (affinity(r, r).unwrap_or(-1.0), others.fold(0.0, f64::max));
        let structure = if own > best {
            Structure::Assortative
        } else if own < -best / 4.0 {
            Structure::Disassortative
        } else {
            Structure::Mixed
        };
        (structure, positive.sent(r) + negative.sent(r))
    };
    majority(&Vec::from_iter((0..count).map(vote)))
}

/// The verdict that most of the weight of the `votes` is for.
pub(super) fn majority(votes: &[(Structure, f64)]) -> Structure {
    let support = |structure| votes.iter().filter(move |vote| vote.0 == structure);
    let total: f64 = votes.iter().map(|vote| vote.1).sum();
    let wins = |&it: &Structure| support(it).map(|vote| vote.1).sum::<f64>() >= MAJORITY * total;
    let mut pure = [Structure::Assortative, Structure::Disassortative].into_iter();
    pure.find(|it| total > 0.0 && wins(it))
        .unwrap_or(Structure::Mixed)
}
