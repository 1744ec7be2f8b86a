//! What an answer was chosen from, and the reasons to doubt it.

use libm::exp;
use psbpg_network::{Candidate, LayerUse, Network};

use crate::dc_bp::choices::{Doubts, Recipe};
use crate::dc_bp::contest::Contest;
use crate::dc_bp::count::Choice;
use crate::dc_bp::data::{Data, is_loose};
use crate::dc_bp::judge::Verdict;
use crate::dc_bp::labels::span;
use crate::dc_bp::model::Grouping;
use crate::dc_bp::propose::{Proposal, State};
use crate::dc_bp::search::Search;
use crate::dc_bp::tuning::TUNING;

/// The last run left members in `found` communities.
pub(super) fn doubts(
    search: &Search<'_>,
    network: &Network,
    choice: &Choice,
    found: usize,
) -> Doubts {
    let (data, request, nodes) = (search.data, search.params, network.node_count());
    let loose = (0..nodes).filter(|&node| is_loose(network, node)).count();
    let is_dusty = data.node_count() < nodes || data.has_links() && 10 * loose > nodes;
    let found = Some(found).filter(|&found| !request.choose && found < request.communities);
    Doubts {
        supported: choice.supported.into_iter().chain(found).min(),
        loose_nodes: if is_dusty { loose } else { 0 },
        other_grouping: other_grouping(&choice.contest),
        reached_limit: choice.reached_limit,
    }
}

/// The evidence of the calibrated model if it had a say, and else the judge's of each number.
pub(super) fn curve(data: &Data, choice: &Choice) -> Vec<(usize, f64)> {
    if !choice.curve.is_empty() {
        return choice.curve.clone();
    }
    let contests = [&choice.contest].into_iter().chain(&choice.rungs);
    let point = |verdict: Verdict| (verdict.count, verdict.evidence() * data.node_count() as f64);
    let mut curve = Vec::from_iter(
        contests
            .map(|own| point(own.best().verdict))
            .chain([(1, 0.0)]),
    );
    curve.sort_by_key(|point| point.0);
    curve.dedup_by_key(|point| point.0);
    curve
}

/// Every proposal for the number that won, and the best for each other, in falling order of score.
pub(super) fn candidates(choice: &Choice) -> Vec<Candidate> {
    let top = choice.contest.best();
    let candidate = |own: &Proposal, score| Candidate {
        recipe: own.recipe.name(),
        count: own.verdict.count,
        score,
        link_evidence: own.verdict.links,
        attribute_evidence: own.verdict.attributes,
    };
    // No number is clear if one community wins, and the recipes still have an order.
    let clarity = if choice.contest.clarity > 0.0 {
        choice.contest.clarity
    } else {
        1.0
    };
    let rival = |own: &Proposal| candidate(own, clarity * exp(own.score - top.score));
    let rungs = choice
        .rungs
        .iter()
        .filter(|rung| rung.count() != top.verdict.count);
    let others = rungs.map(|rung| candidate(rung.best(), rung.clarity));
    let mut all = Vec::from_iter(choice.contest.proposals.iter().map(rival).chain(others));
    all.sort_by(|a, b| b.score.total_cmp(&a.score));
    all
}

/// How the `best` proposal read each of the network's layers, and what the `labels` explain of it.
pub(super) fn layers(
    search: &Search<'_>,
    network: &Network,
    best: &Proposal,
    (labels, link_weight): (&[u32], f64),
) -> Vec<LayerUse> {
    let (data, own) = (search.data, &search.layers.0);
    let unused = |layer: &psbpg_network::Layer| LayerUse {
        name: layer.name().to_owned(),
        model: "none".to_owned(),
        directed: false,
        weight: 0.0,
        evidence: 0.0,
    };
    let mut uses = Vec::from_iter(network.layers().iter().map(unused));
    if search.params.fixed.link_weight == Some(0.0) {
        return uses;
    }
    let grouping = (span(labels) > 1).then(|| Grouping::new(&data.links, labels, span(labels)));
    for (at, layer) in own.iter().enumerate() {
        let evidence = grouping
            .as_ref()
            .map_or(0.0, |own| layer.model(true).explain(own).evidence.max(0.0));
        let (weight, is_directed) = match &best.state {
            // Blocks that are flat leave a layer no say, whatever its λ.
            State::Run(settings, _) if own.len() > 1 && evidence == 0.0 => {
                (0.0, settings.is_directed())
            }
            State::Run(settings, _) => (settings.layers[at].weight, settings.is_directed()),
            _ => (link_weight * layer.blended, false),
        };
        for &place in &layer.places {
            uses[place] = LayerUse {
                model: layer.mutual.name().to_owned(),
                directed: is_directed && layer.directed.is_some(),
                evidence: evidence / labels.len() as f64,
                weight,
                ..uses[place].clone()
            };
        }
    }
    uses
}

/// The source that has a grouping of its own, of which the answer explains little.
fn other_grouping(contest: &Contest) -> Option<Recipe> {
    let (best, (shortfall, lost_share)) = (contest.best().verdict, TUNING.other_grouping);
    let is_other = |rival: &&Proposal| {
        let (own, kept) = match rival.recipe {
            Recipe::Links => (rival.verdict.links, best.links),
            Recipe::Attributes => (rival.verdict.attributes, best.attributes),
            _ => return false,
        };
        rival.verdict.evidence() > -shortfall * rival.verdict.cost
            && kept < lost_share * own
            && rival.agreement() > TUNING.repeatable
    };
    contest
        .proposals
        .iter()
        .find(is_other)
        .map(|rival| rival.recipe)
}
