//! The findings in plain words.

use psbpg_metrics::Structure;
use psbpg_network::wording::{counted, fixed, percent};
use psbpg_network::{Memberships, Stop};

use super::card::Card;
use super::data::FitReport;
use super::words::mean;

const DESCRIBED_COMMUNITIES: usize = 8;
const NAMED_ATTRIBUTES: usize = 3;

/// The names of what marks a community, a number's with its means.
type Marks<'a> = Vec<(&'a str, Option<String>)>;

pub(super) struct Summary<'a> {
    pub(super) communities: String,
    pub(super) network: String,
    pub(super) shape: Vec<String>,
    pub(super) structure: Option<Structure>,
    /// The first communities: the number, size and leading attributes of each.
    pub(super) marks: Vec<(usize, String, Marks<'a>)>,
    pub(super) more_marked: usize,
    /// The share of the nodes whose confidence is at least 90%.
    pub(super) sure: Option<String>,
    pub(super) agreement: String,
    pub(super) warnings: Vec<&'a str>,
}

impl<'a> Summary<'a> {
    pub(super) fn new(report: &'a FitReport<'_>, memberships: &Memberships) -> Self {
        let (network, communities) = (report.network, report.communities.communities());
        let sizes: Vec<usize> = (communities.iter().map(Vec::len))
            .filter(|&size| size > 0)
            .collect();
        let is_divided = sizes.len() > 1;
        let marked = (1..).zip(report.cards.iter().zip(communities));
        let marked =
            marked.filter(|(_, (card, members))| !card.marks.is_empty() && !members.is_empty());
        let sure = |all: &[f64]| mean(all.iter().map(|&one| f64::from(u8::from(one >= 0.9))));
        let agreement = report.start_agreement.iter();
        let unfinished = report
            .trace
            .iter()
            .filter(|t| !matches!(t.stop, Stop::Converged | Stop::Completed));
        Self {
            communities: counted(sizes.len(), "community"),
            network: format!(
                "{}, {} and {}",
                counted(network.node_count(), "node"),
                counted(network.link_count(), "link"),
                counted(report.attribute_count(), "attribute"),
            ),
            structure: (report.structure).filter(|_| is_divided && network.link_count() > 0),
            more_marked: marked.clone().count().saturating_sub(DESCRIBED_COMMUNITIES),
            marks: (marked.take(DESCRIBED_COMMUNITIES))
                .map(|(number, (card, members))| {
                    (number, counted(members.len(), "node"), leading(card))
                })
                .collect(),
            sure: (report.confidence.filter(|_| is_divided)).map(|all| percent(sure(all))),
            agreement: fixed(mean(agreement.copied()), 2),
            warnings: (unfinished.map(|trace| trace.ending()))
                .chain(report.warnings.iter().map(String::as_str))
                .collect(),
            shape: shape(report, memberships, sizes),
        }
    }
}

fn leading(card: &Card) -> Marks<'_> {
    let marks = card.marks.iter().take(NAMED_ATTRIBUTES);
    marks
        .map(|mark| (mark.name.as_str(), mark.means()))
        .collect()
}

/// Sentences on overlap, and on the `sizes` of the communities that have members.
fn shape(report: &FitReport<'_>, memberships: &Memberships, mut sizes: Vec<usize>) -> Vec<String> {
    let mut sentences = Vec::new();
    sizes.sort_unstable();
    match sizes[..] {
        [] => {}
        [_] => sentences.push("The network is not divided into groups.".into()),
        [least, .., most] if least == most => {
            sentences.push(format!("Each has {}.", counted(most, "node")));
        }
        [least, .., most] => sentences.push(format!(
            "The largest has {} and the smallest {}.",
            counted(most, "node"),
            fixed(least as f64, 0)
        )),
    }
    let nodes_in = |wanted: fn(usize) -> bool| {
        (0..report.network.node_count())
            .filter(|&node| wanted(memberships.of(node).len()))
            .count()
    };
    let oddities = [
        (
            report.communities.community_count() - sizes.len(),
            "further community",
            "empty",
        ),
        (
            nodes_in(|communities| communities > 1),
            "node",
            "in more than one community",
        ),
        (
            nodes_in(|communities| communities == 0),
            "node",
            "in no community",
        ),
    ];
    for (number, noun, state) in oddities.into_iter().filter(|&(number, ..)| number > 0) {
        let verb = if number == 1 { "is" } else { "are" };
        sentences.push(format!("{} {verb} {state}.", counted(number, noun)));
    }
    sentences
}
