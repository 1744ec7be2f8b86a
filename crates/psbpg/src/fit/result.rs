//! A fit as it is shown: its communities numbered by size, described and scored.

use psbpg_formats::Dataset;
use psbpg_metrics::{Profile, Profiler, Scores, Structure};

use psbpg_network::{Cover, Notice, Partition, Row, SparseMatrix};
use serde_json::{Map, Value};

use super::answers::Questions;
use super::layers::{self, LayerSummary};
use super::levels::{self, Level};
use super::marks::{Mark, marks};
use super::warnings;
use crate::embedding::dimensions;
use crate::error::Result;
use crate::found::Found;
use crate::questions::{Known, Relevance, relevance, without_failed};
use crate::ranking::{by_size, ranks};

/// What was asked for, what the method chose, and how long it took.
#[derive(Debug, Clone, serde::Serialize, serde::Deserialize)]
pub(super) struct Run {
    /// The network's name.
    pub(super) network: String,
    pub(super) method: String,
    pub(super) label: String,
    pub(super) settings: Map<String, Value>,
    pub(super) seed: u64,
    pub(super) top: usize,
    pub(super) objective: String,
    pub(super) choices: Vec<(String, String)>,
    pub(super) seconds: f64,
    #[serde(default)]
    pub(super) known: Known,
}

/// The result of any method. Communities count from 0, the largest first; the files count from 1.
///
/// It prints as the summary that `psbpg fit` shows.
#[derive(Debug, Clone)]
pub struct Fit {
    pub(super) run: Run,
    pub(super) dataset: Dataset,
    pub(super) found: Found,
    /// The method's own position of each community, the largest first and the empty ones last.
    pub(super) order: Vec<usize>,
    /// The communities that have members, in that order.
    pub(super) cover: Cover,
    pub(super) levels: Vec<Level>,
    pub(super) profile: Profile,
    pub(super) layers: Vec<LayerSummary>,
    /// The verdict on all layers, unless a search would find as much in random links.
    pub(super) structure: Option<Structure>,
    pub(super) relevance: Vec<Relevance>,
    pub(super) questions: Questions,
    pub(super) confidence: Option<Vec<f64>>,
    pub(super) scores: Option<Scores>,
    pub(super) warnings: Vec<Notice>,
}

impl Fit {
    pub(super) fn new(dataset: Dataset, found: Found, run: Run) -> Result<Self> {
        crate::found::check(&found, dataset.network.node_count())?;
        let order = by_size(&found.cover);
        let members = order
            .iter()
            .map(|&community| found.cover.communities()[community].clone());
        let cover = Cover::new(
            found.cover.node_count(),
            members.filter(|members| !members.is_empty()).collect(),
        )?;
        let relevance = relevance(&dataset, found.partition());
        let profile = Profiler::new(run.top)
            .embedding(&dimensions(&dataset))
            .profile(&without_failed(&dataset.network, &relevance)?, &cover)?;
        let (described, scores) = rayon::join(
            || layers::describe(&dataset.network, &cover, &profile, &found),
            || (dataset.truth.as_ref()).map(|truth| run.known.score(&truth.cover, &cover)),
        );
        let (layers, structure) = described?;
        let fit = Self {
            layers,
            warnings: Vec::new(),
            structure,
            levels: levels::of(&found, &order, &cover),
            profile,
            relevance,
            questions: Questions::default(),
            scores: scores.transpose()?.flatten(),
            confidence: (found.memberships.as_ref())
                .map(|shares| confidence(shares, &cover, &order)),
            run,
            dataset,
            found,
            order,
            cover,
        };
        Ok(Self {
            warnings: warnings::of(&fit),
            ..fit
        })
    }

    /// The members of each community. None is empty.
    pub fn cover(&self) -> &Cover {
        &self.cover
    }

    /// The community of each node, if every node is in exactly one.
    pub fn partition(&self) -> Option<Partition> {
        self.cover.to_partition()
    }

    /// The community of each node that is in any. Of several, it is that of its largest share.
    pub fn labels(&self) -> Vec<Option<u32>> {
        let mut strongest = vec![None::<(u32, f64)>; self.cover.node_count()];
        for (community, (members, &column)) in
            (0..).zip(self.cover.communities().iter().zip(&self.order))
        {
            for node in members.iter().map(|&node| node as usize) {
                let shares = self.found.memberships.as_ref();
                let share = *shares
                    .and_then(|shares| shares.get(node, column))
                    .unwrap_or(&0.0);
                if strongest[node].is_none_or(|(_, largest)| share > largest) {
                    strongest[node] = Some((community, share));
                }
            }
        }
        strongest.into_iter().map(|own| Some(own?.0)).collect()
    }

    /// Each node's share in each community, with a row a node. Columns past the last community
    /// are those in which no node ended. A method without shares splits a node evenly among its
    /// communities. It takes time and memory in proportion to the shares that are not 0.
    pub fn memberships(&self) -> SparseMatrix {
        let (mut starts, mut columns, mut shares) = (vec![0], Vec::new(), Vec::new());
        for row in self.membership_rows() {
            columns.extend(row.iter().map(|&(community, _)| community as u32));
            shares.extend(row.iter().map(|&(_, share)| share));
            starts.push(columns.len());
        }
        let shape = (self.cover.node_count(), self.column_count());
        SparseMatrix::new(shape, starts, columns, shares)
    }

    /// Each node's share in the communities that it was put in, if the method gives shares.
    pub fn confidence(&self) -> Option<&[f64]> {
        self.confidence.as_deref()
    }

    /// How the communities link, and which attributes and nodes mark each.
    pub fn descriptions(&self) -> &Profile {
        &self.profile
    }

    /// How the communities link in each of the network's layers, of which a plain one has one.
    pub fn layers(&self) -> &[LayerSummary] {
        &self.layers
    }

    /// The attributes and numbers that set `community` apart, the most distinctive first.
    pub fn marks(&self, community: usize) -> Vec<Mark<'_>> {
        let described = self.profile.communities().get(community);
        described.map_or_else(Vec::new, |one| marks(&self.dataset, one, self.run.top))
    }

    /// The nested levels, the coarsest first, if the number of communities was chosen.
    pub fn levels(&self) -> &[Level] {
        &self.levels
    }

    /// How well the communities match the data set's truth, if it has one.
    pub fn scores(&self) -> Option<&Scores> {
        self.scores.as_ref()
    }

    /// Reasons to doubt the result.
    pub fn warnings(&self) -> &[Notice] {
        &self.warnings
    }

    /// The data that was fitted, with the names of its nodes and attributes.
    pub fn dataset(&self) -> &Dataset {
        &self.dataset
    }

    /// The method's own answer, with its trace, and with the communities in its own order.
    pub fn found(&self) -> &Found {
        &self.found
    }

    /// Each node's communities in rising order, with its share in each.
    pub(super) fn membership_rows(&self) -> impl Iterator<Item = Vec<(usize, f64)>> {
        let mut rank = ranks(&self.order);
        rank.extend(rank.len()..self.column_count());
        let placed = psbpg_network::Memberships::new(&self.cover);
        (0..self.cover.node_count()).map(move |node| {
            let Some(shares) = &self.found.memberships else {
                let own = placed.of(node);
                let share = 1.0 / own.len() as f64;
                return own.iter().map(|&r| (r as usize, share)).collect();
            };
            let ranked = Row::of(shares, node).iter();
            let mut row: Vec<_> = ranked.map(|(r, share)| (rank[r], share)).collect();
            row.sort_unstable_by_key(|&(community, _)| community);
            row
        })
    }

    fn column_count(&self) -> usize {
        (self.found.memberships.as_ref()).map_or(self.cover.community_count(), |m| m.cols())
    }

    pub(super) fn node_id(&self, node: usize) -> &str {
        self.dataset.node_ids.get(node).unwrap_or_default()
    }

    /// How well other starts find a community again, from 0 to 1.
    pub(super) fn stability(&self, community: usize) -> Option<f64> {
        let communities = &self.found.agreement.as_ref()?.communities;
        communities.get(self.order[community]).copied()
    }

    /// The same on average over the nodes.
    pub(super) fn mean_stability(&self) -> Option<f64> {
        let sizes = self
            .cover
            .communities()
            .iter()
            .map(|members| members.len() as f64);
        let shares = sizes
            .clone()
            .enumerate()
            .map(|(at, size)| Some(size * self.stability(at)?));
        Some(shares.sum::<Option<f64>>()? / sizes.sum::<f64>())
    }

    /// The number of communities that the evidence favoured, if it was asked and had its way.
    pub(super) fn chosen_count(&self) -> Option<usize> {
        let is_free = !self.is_at_limit() && self.whole_setting("level").is_none();
        (is_free && !self.found.evidence.is_empty())
            .then(|| self.column_count().max(self.order.len()))
    }

    pub(super) fn is_at_limit(&self) -> bool {
        self.whole_setting("communities").is_none() && self.found.reached_limit
    }

    pub(super) fn whole_setting(&self, key: &str) -> Option<u64> {
        self.run.settings.get(key)?.as_u64()
    }
}

fn confidence(shares: &SparseMatrix, cover: &Cover, order: &[usize]) -> Vec<f64> {
    let mut confidence = vec![0.0_f64; cover.node_count()];
    for (members, &column) in cover.communities().iter().zip(order) {
        for node in members.iter().map(|&node| node as usize) {
            let share = shares.get(node, column).unwrap_or(&0.0);
            confidence[node] = (confidence[node] + share).min(1.0);
        }
    }
    confidence
}
