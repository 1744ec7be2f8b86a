//! What a few known labels make of a method's communities.
//!
//! The known names may cut across the communities, as dormitories do across years. So they are
//! learned by ridge regression from the communities, the attributes and the links together. Leaving
//! each known node out in turn says how much each of those should count.

use std::path::Path;

use psbpg_formats::{Dataset, Reader};
use psbpg_kernels::dense::beside;
use psbpg_kernels::{Isa, Table};
use psbpg_metrics::Scores;
use psbpg_network::{Cover, Found, Network, Partition, SparseMatrix};
use serde::{Deserialize, Serialize};

use super::blocks::Blocks;
use super::linear::{Cholesky, add_scaled, add_square, inner};
use super::points;
use crate::error::{Error, Result};
use crate::ranking::by_size;

/// How much each view may count, against a ridge of 1.
const WEIGHTS: [f64; 5] = [0.0, 0.3, 1.0, 2.0, 4.0];

/// With fewer known nodes a name, leaving one out says too little, and the communities lead.
const FEWEST_TO_TUNE: usize = 4;

/// The most known nodes that the weights of the views are tuned on.
const MOST_TO_TUNE: usize = 1000;

/// Turns the regression's scores, which aim at 0 and 1, into shares.
const SHARPNESS: f64 = 8.0;

/// Nodes whose communities are known by name. They are no truth: a fit is told them.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Known {
    names: Vec<String>,
    members: Vec<Vec<u32>>,
}

impl Known {
    /// The members of each name.
    pub fn new(groups: impl IntoIterator<Item = (String, Vec<u32>)>) -> Self {
        let groups = groups
            .into_iter()
            .filter(|(_, members)| !members.is_empty());
        let (names, members) = groups.unzip();
        Self { names, members }
    }

    /// Reads a file of communities, such as `node,name` rows, that names some nodes of `dataset`.
    ///
    /// # Errors
    /// If the file cannot be read, names a node that the data set lacks, or gives one two names.
    pub fn read(reader: &Reader, dataset: &Dataset, path: &Path) -> Result<Self> {
        let (ids, nobody) = (
            &dataset.node_ids,
            Cover::new(dataset.node_ids.len(), Vec::new())?,
        );
        let read = reader.compare_with(nobody.into(), ids.clone(), path)?;
        let refuse =
            |problem: String| Err(Error::Mismatch(format!("{}: {problem}", path.display())));
        let unknown = read
            .notices
            .iter()
            .find(|notice| notice.kind() == "extra-nodes");
        if let Some(some) = unknown.and_then(|notice| notice.figure("ids")) {
            return refuse(format!(
                "the network has no node {some}; correct or remove it"
            ));
        }
        let memberships = read.found.cover.memberships();
        if let Some((id, _)) = ids
            .iter()
            .zip(memberships)
            .find(|(_, names)| names.len() > 1)
        {
            return refuse(format!("the node {id:?} has several names; give it one"));
        }
        let names = read.found.names.iter().map(String::from);
        Ok(Self::new(
            names.zip(read.found.cover.communities().iter().cloned()),
        ))
    }

    /// The names. A fit's [own answer](crate::Fit::found) has their communities first, in this order.
    pub fn names(&self) -> &[String] {
        &self.names
    }

    /// Each name with its members.
    pub fn into_groups(self) -> Vec<(String, Vec<u32>)> {
        self.names.into_iter().zip(self.members).collect()
    }

    /// How many nodes are known.
    pub fn node_count(&self) -> usize {
        self.members.iter().map(Vec::len).sum()
    }

    /// The scores of `found` on the nodes that are not known, unless the `truth` has only known ones.
    ///
    /// # Errors
    /// If the three are not of the same nodes.
    pub fn score(&self, truth: &Cover, found: &Cover) -> Result<Option<Scores>> {
        let names = self.by_node(truth.node_count())?;
        let mut communities = truth.communities().to_vec();
        (communities.iter_mut())
            .for_each(|members| members.retain(|&node| names[node as usize].is_none()));
        if !self.names.is_empty() && communities.iter().all(Vec::is_empty) {
            return Ok(None);
        }
        Ok(Some(psbpg_metrics::score(
            &Cover::new(truth.node_count(), communities)?,
            found,
        )?))
    }

    /// Refuses labels that no fit of so many `nodes` in so many `communities` can keep.
    pub(crate) fn check(&self, nodes: usize, communities: Option<usize>) -> Result<()> {
        match communities.filter(|&count| count < self.names.len()) {
            Some(count) => Err(Error::Setting(format!(
                "the known nodes have {} names, and only {count} communities were asked for; ask \
                 for more, or leave the number out",
                self.names.len()
            ))),
            None => self.by_node(nodes).map(drop),
        }
    }

    fn by_node(&self, nodes: usize) -> Result<Vec<Option<usize>>> {
        let mut names = vec![None; nodes];
        for (name, members) in self.members.iter().enumerate() {
            for &node in members {
                let problem = match names.get_mut(node as usize).map(|own| own.replace(name)) {
                    None => "is not in the network".to_owned(),
                    Some(Some(other)) if other != name => {
                        format!(
                            "is also known as {:?}; give each node one name",
                            self.names[other]
                        )
                    }
                    _ => continue,
                };
                return Err(Error::Mismatch(format!(
                    "a node known as {:?} {problem}",
                    self.names[name]
                )));
            }
        }
        Ok(names)
    }

    /// The answer in which each known node has its name's community. `asked` is the number of
    /// communities, if it was given.
    pub(crate) fn pin(
        &self,
        network: &Network,
        found: Found,
        asked: Option<usize>,
    ) -> Result<Found> {
        let (links, names) = (
            points::plain_links(network),
            self.by_node(network.node_count())?,
        );
        let (communities, named) = (found.partition(), self.names.len());
        let unnamed = unnamed(
            &links,
            communities,
            &names,
            asked.map(|count| count - named),
        );
        let scores = predict(views(network, &links, communities, &names), &names, named);
        let (mut labels, mut starts) = (Vec::new(), vec![0]);
        let (mut columns, mut shares) = (Vec::new(), Vec::new());
        for (node, (name, own)) in names.iter().zip(communities.labels()).enumerate() {
            let kept = unnamed
                .binary_search(own)
                .ok()
                .map(|position| named + position);
            let first = shares.len();
            match name.or(kept) {
                Some(community) => columns.push(community as u32),
                None => columns.extend(0..named as u32),
            }
            shares.extend(
                scores
                    .values(node)
                    .iter()
                    .take(columns.len() - first)
                    .map(|score| SHARPNESS * score),
            );
            psbpg_kernels::softmax(&mut shares[first..]);
            let largest = (first..shares.len()).max_by(|&a, &b| shares[a].total_cmp(&shares[b]));
            labels.push(columns[largest.unwrap_or(first)]);
            starts.push(shares.len());
        }
        // What else the method found is about communities that these replace.
        let count = named + unnamed.len();
        let mut pinned = Found::new(Partition::with_count(labels, count).to_cover());
        pinned.memberships = Some(SparseMatrix::new(
            (names.len(), count),
            starts,
            columns,
            shares,
        ));
        (pinned.ending, pinned.objective, pinned.trace) =
            (found.ending, found.objective, found.trace);
        (pinned.choices, pinned.seconds) = (found.choices, found.seconds);
        pinned.warnings = found.warnings;
        pinned
            .warnings
            .retain(|warning| warning.kind() != "fewer-communities");
        Ok(pinned)
    }
}

/// The communities without a known node that stay, in rising order: the largest, if there is `room`
/// for only so many. Otherwise all but those which look like a part of a named one that chance missed.
fn unnamed(
    links: &SparseMatrix,
    communities: &Partition,
    names: &[Option<usize>],
    room: Option<usize>,
) -> Vec<u32> {
    let (sizes, nodes) = (communities.sizes(), names.len() as f64);
    let mut known = vec![0_u32; sizes.len()];
    for (name, &community) in names.iter().zip(communities.labels()) {
        known[community as usize] += u32::from(name.is_some());
    }
    let is_unnamed = |r: &u32| known[*r as usize] == 0 && sizes[*r as usize] > 0;
    let mut unnamed = Vec::from_iter((0..sizes.len() as u32).filter(is_unnamed));
    let share = |r: u32| sizes[r as usize] as f64 / nodes;
    if let Some(room) = room {
        unnamed.sort_by(|&a, &b| share(b).total_cmp(&share(a)));
        unnamed.truncate(room);
        unnamed.sort_unstable();
    } else if unnamed.iter().copied().map(share).sum::<f64>() < 0.2 {
        let (blocks, all_known) = (
            Blocks::new(links, communities),
            f64::from(known.iter().sum::<u32>()),
        );
        unnamed.retain(|&r| {
            let leans_on = |s: &u32| known[*s as usize] > 0 && blocks.log_ratio(r, *s) > 0.0;
            all_known * share(r) >= 3.0 || !blocks.ends[r as usize].keys().any(leans_on)
        });
    }
    unnamed
}

/// What is known of each node, view by view. The communities come first.
fn views(
    network: &Network,
    links: &SparseMatrix,
    communities: &Partition,
    names: &[Option<usize>],
) -> Vec<Table> {
    let (dimensions, cover) = (points::dimensions(network), communities.to_cover());
    // Nothing can be learned of a community without a known node.
    let has_known = |&r: &usize| {
        cover.communities()[r]
            .iter()
            .any(|&node| names[node as usize].is_some())
    };
    let order = Vec::from_iter(
        by_size(&cover)
            .into_iter()
            .filter(has_known)
            .take(2 * dimensions),
    );
    let mut own = Table::zeros(links.rows(), order.len());
    own.fill_with(|node, rank| f64::from(communities.labels()[node] as usize == order[rank]));
    let attributes = points::of_rows(&points::features(network), dimensions);
    let by_links = points::of_links(links, (dimensions, points::ROUNDS));
    let around = points::of_neighbours(links, &own);
    let (smoothed, region) = (
        points::smoothed(links, &attributes),
        points::smoothed(links, &by_links),
    );
    vec![own, around, smoothed, attributes, by_links, region]
}

/// Each node's score for each name.
fn predict(mut views: Vec<Table>, names: &[Option<usize>], count: usize) -> Table {
    views.iter_mut().for_each(points::centre);
    let (widths, points) = (
        Vec::from_iter(views.iter().map(Table::columns)),
        beside(Isa::fastest(), &Vec::from_iter(&views)),
    );
    drop(views);
    let known = names
        .iter()
        .enumerate()
        .filter_map(|(node, name)| Some((points.values(node), (*name)?)));
    let known = Vec::from_iter(known);
    let scales = |weights: &[f64]| -> Vec<f64> {
        let each = weights.iter().zip(&widths);
        each.flat_map(|(&weight, &width)| std::iter::repeat_n(weight, width))
            .collect()
    };
    let mut weights = vec![0.3; widths.len()];
    weights[0] = 1.0;
    if known.len() >= FEWEST_TO_TUNE * count {
        let sample = Vec::from_iter(
            known
                .iter()
                .copied()
                .step_by(known.len().div_ceil(MOST_TO_TUNE)),
        );
        let ridge = Ridge::new(&sample, count);
        for view in (0..widths.len()).filter(|&view| widths[view] > 0) {
            let error = |weight| {
                let mut tried = weights.clone();
                tried[view] = weight;
                (ridge.error(&scales(&tried)), weight)
            };
            let best = WEIGHTS
                .map(error)
                .into_iter()
                .min_by(|a, b| a.0.total_cmp(&b.0));
            weights[view] = best.map_or(1.0, |(_, weight)| weight);
        }
    }
    let scales = scales(&weights);
    let (_, slopes) = Ridge::new(&known, count).solve(&scales);
    let mut scores = Table::zeros(names.len(), count);
    for node in 0..names.len() {
        let point = extended(points.values(node), &scales);
        for (score, slope) in scores.values_mut(node).iter_mut().zip(&slopes) {
            *score = inner(&point, slope);
        }
    }
    scores
}

/// The scaled `point`, and a constant.
fn extended(point: &[f64], scales: &[f64]) -> Vec<f64> {
    let scaled = point
        .iter()
        .zip(scales.iter().chain(std::iter::repeat(&1.0)));
    scaled
        .map(|(value, scale)| value * scale)
        .chain([1.0])
        .collect()
}

/// The sums that a regression of the names on the points needs.
struct Ridge<'a> {
    known: &'a [(&'a [f64], usize)],
    gram: Table,
    sums: Vec<Vec<f64>>,
}

impl<'a> Ridge<'a> {
    fn new(known: &'a [(&'a [f64], usize)], count: usize) -> Self {
        let size = known.first().map_or(0, |(point, _)| point.len()) + 1;
        let (mut gram, mut sums) = (Table::zeros(size, size), vec![vec![0.0; size]; count]);
        for (point, name) in known {
            let point = extended(point, &[]);
            add_square(&mut gram, 1.0, &point);
            add_scaled(&mut sums[*name], 1.0, &point);
        }
        Self { known, gram, sums }
    }

    /// The slopes for each name, with the points' columns scaled.
    fn solve(&self, scales: &[f64]) -> (Cholesky, Vec<Vec<f64>>) {
        let (size, scale) = (self.gram.rows(), |at: usize| {
            *scales.get(at).unwrap_or(&1.0)
        });
        let gram = Table::from_fn(size, size, |r, c| self.gram[(r, c)] * scale(r) * scale(c));
        let (factor, mut slopes) = (Cholesky::new(gram, 1.0), self.sums.clone());
        for slope in &mut slopes {
            (slope.iter_mut().enumerate()).for_each(|(at, sum)| *sum *= scale(at));
            factor.solve(slope);
        }
        (factor, slopes)
    }

    /// The squared error on each known node when it is left out, which has a closed form.
    fn error(&self, scales: &[f64]) -> f64 {
        let (factor, slopes) = self.solve(scales);
        let error = |&(point, name): &(&[f64], usize)| {
            let mut point = extended(point, scales);
            let miss = |(other, slope): (usize, &Vec<f64>)| {
                f64::from(other == name) - inner(&point, slope)
            };
            let squares: f64 = slopes
                .iter()
                .enumerate()
                .map(miss)
                .map(|miss| miss * miss)
                .sum();
            factor.whiten(&mut point);
            let rest = 1.0 - inner(&point, &point);
            squares / (rest * rest)
        };
        self.known.iter().map(error).sum()
    }
}
