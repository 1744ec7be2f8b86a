//! The findings that a reader meets first: how many, from what, how firm, and what to doubt.

use psbpg_metrics::Structure;
use psbpg_network::wording::{counted, percent, whole};
use psbpg_network::{Memberships, Network, Stop};

use super::data::{Column, CountOrigin, FitReport};

/// The most columns, communities or other counts that a sentence names.
const MOST_NAMED: usize = 4;

/// A community is unsteady if other starts share less of its members than this.
const LEAST_STABILITY: f64 = 0.55;

/// A node below this confidence is in doubt.
pub(super) const LEAST_CONFIDENCE: f64 = 0.7;

/// Another grouping is a rival from this share of the answer's score.
const RIVAL_SCORE: f64 = 0.9;

pub(super) struct Verdict<'a> {
    pub(super) count: usize,
    /// Sentences on the sizes, and on where the number came from.
    pub(super) shape: Vec<String>,
    pub(super) basis: &'static str,
    pub(super) is_weighted: bool,
    /// The structure, the share of links that stay inside, and the share that chance would keep.
    pub(super) structure: Option<(Structure, String, String)>,
    /// The same two shares of each kind of negative link, after its layer.
    pub(super) negative: Vec<(Option<&'a str>, String, String)>,
    /// The layer of which the communities explain most.
    pub(super) leading_layer: Option<&'a str>,
    /// The columns that follow the communities most.
    pub(super) telling: Vec<&'a Column<'a>>,
    pub(super) failing: usize,
    /// How much another start would change, in a few words and as the share of nodes that stay.
    pub(super) change: Option<(&'static str, f64)>,
    pub(super) doubts: Doubts,
}

#[derive(Clone, Default, PartialEq)]
pub(super) struct Doubts {
    pub(super) warnings: Vec<String>,
    /// The first communities that other starts do not find again, and how many more there are.
    pub(super) unsteady: (Vec<usize>, usize),
    pub(super) unsure_nodes: usize,
    /// The other numbers of communities that scored nearly as well.
    pub(super) rivals: Vec<usize>,
    pub(super) disagreeing_nodes: usize,
}

impl<'a> Verdict<'a> {
    pub(super) fn new(report: &'a FitReport<'_>, memberships: &Memberships) -> Self {
        let sizes = report.communities().iter().map(Vec::len);
        let mut sizes = Vec::from_iter(sizes.filter(|&size| size > 0));
        sizes.sort_unstable();
        let is_divided = sizes.len() > 1;
        let flows = || (report.flows.iter()).filter(|flows| is_divided && !flows.is_empty());
        let positive = flows().next().filter(|flows| !flows.is_negative);
        let structure = report.structure.zip(positive).map(|(structure, flows)| {
            let [inside, by_chance] = flows.share_inside().map(percent);
            (structure, inside, by_chance)
        });
        let negative = flows().filter(|flows| flows.is_negative).map(|flows| {
            let [inside, by_chance] = flows.share_inside().map(percent);
            (flows.layer.as_deref(), inside, by_chance)
        });
        let telling = (report.columns.iter()).filter(|it| !it.fails && it.effect >= 0.01);
        Self {
            count: sizes.len(),
            shape: shape(report, memberships, &sizes),
            basis: match (report.uses_links, report.uses_attributes) {
                (true, true) => "Both the links and the attributes.",
                (true, false) => "The links alone.",
                (false, true) => "The attributes alone.",
                (false, false) => "Nothing: the method had neither links nor attributes.",
            },
            is_weighted: is_weighted(report.network()),
            structure,
            negative: negative.take(MOST_NAMED).collect(),
            leading_layer: (report.layers.iter().filter_map(|layer| layer.used))
                .filter(|used| used.weight > 0.0 && used.evidence > 0.0)
                .max_by(|a, b| a.evidence.total_cmp(&b.evidence))
                .map(|used| used.name.as_str()),
            telling: telling.take(MOST_NAMED).collect(),
            failing: report.columns.iter().filter(|it| it.fails).count(),
            change: change(report).filter(|_| is_divided),
            doubts: doubts(report),
        }
    }
}

/// A loop of weight 1 stands as 2, and is in no share.
fn is_weighted(network: &Network) -> bool {
    let is_odd =
        |node| (network.neighbours(node).iter()).any(|(other, it)| it != 1.0 && other != node);
    (0..network.node_count()).any(is_odd)
}

/// The `sizes` are those of the communities that have members, in rising order.
fn shape(report: &FitReport<'_>, memberships: &Memberships, sizes: &[usize]) -> Vec<String> {
    let mut sentences = Vec::new();
    match *sizes {
        [] => {}
        [_] => sentences.push("The network is not divided into groups.".into()),
        [least, .., most] if least == most => {
            sentences.push(format!("Each has {}.", counted(most, "node")));
        }
        [least, .., most] => sentences.push(format!(
            "The largest has {} and the smallest {}.",
            counted(most, "node"),
            whole(least)
        )),
    }
    let mut nodes_in = [0; 3];
    (0..memberships.node_count()).for_each(|node| nodes_in[memberships.of(node).len().min(2)] += 1);
    let empty = report.communities().len() - sizes.len();
    let oddities = [
        (empty, "further community", "empty"),
        (nodes_in[2], "node", "in more than one community"),
        (nodes_in[0], "node", "in no community"),
    ];
    for (number, noun, state) in oddities.into_iter().filter(|&(number, ..)| number > 0) {
        let verb = if number == 1 { "is" } else { "are" };
        sentences.push(format!("{} {verb} {state}.", counted(number, noun)));
    }
    sentences.push(String::from(match report.count_origin {
        CountOrigin::Chosen => "The number was chosen from the data.",
        CountOrigin::Given => "The number was asked for, not chosen from the data.",
        CountOrigin::Level => "The number is that of the level that was asked for.",
        CountOrigin::Limit => "The number is where the search reached its limit.",
        CountOrigin::Method => "The number is the one that the method ended with.",
    }));
    sentences
}

fn change(report: &FitReport<'_>) -> Option<(&'static str, f64)> {
    let (mut kept, mut all) = (0.0, 0.0);
    for (card, members) in report.cards.iter().zip(report.communities()) {
        kept += card.stability? * members.len() as f64;
        all += members.len() as f64;
    }
    let words = match kept / all {
        0.995.. => "Next to nothing.",
        0.9.. => "Little.",
        0.75.. => "The edges of the communities, and not their cores.",
        LEAST_STABILITY.. => "A good deal: read the communities as rough.",
        _ => "A great deal.",
    };
    Some((words, kept / all))
}

fn doubts(report: &FitReport<'_>) -> Doubts {
    let is_said = |kind| report.warnings.iter().any(|warning| warning.kind() == kind);
    let unfinished = (report.trace.iter()).filter(|trace| {
        !matches!(trace.stop, Stop::Converged | Stop::Completed) && !is_said("still-changing")
    });
    let warnings = (unfinished.map(|trace| trace.ending().to_owned()))
        .chain(report.warnings.iter().map(ToString::to_string));

    let is_unsteady = |&at: &usize| {
        report.cards[at]
            .stability
            .is_some_and(|it| it < LEAST_STABILITY)
    };
    let mut unsteady = Vec::from_iter((0..report.cards.len()).filter(is_unsteady));
    let more = unsteady.split_off(unsteady.len().min(MOST_NAMED)).len();

    let mut rivals = Vec::new();
    if let [best, others @ ..] = report.candidates
        && report.shows_searched_level()
    {
        let counts = [best.count, report.communities().len()];
        let close = others
            .iter()
            .filter(|it| it.score >= RIVAL_SCORE * best.score);
        rivals.extend(
            close
                .map(|it| it.count)
                .filter(|count| !counts.contains(count)),
        );
        rivals.sort_unstable();
        rivals.dedup();
    }
    let confidence = report.confidence.unwrap_or_default().iter();
    Doubts {
        warnings: warnings.collect(),
        unsteady: (unsteady, more),
        unsure_nodes: confidence.filter(|&&it| it < LEAST_CONFIDENCE).count(),
        rivals,
        disagreeing_nodes: report.roles.as_ref().map_or(0, |it| it.disagreements.len()),
    }
}
