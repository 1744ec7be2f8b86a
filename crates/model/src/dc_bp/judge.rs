//! One measure for any partition, however it was found.

use libm::{lgamma, log, log1p, pow};

use super::data::{Counts, Data, Points};
use super::labels;
use super::model::attributes::Spread;
use super::model::{Around, Degrees, Explained, Grouping, Planted, Units};
use super::search::Search;
use super::tuning::TUNING;

/// What a partition explains that one community does not. Evidence is in nats a node.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Verdict {
    /// The communities that have members.
    pub(crate) count: usize,
    /// Those that are more than slivers.
    pub(crate) sizeable: usize,
    pub(crate) links: f64,
    /// What is left out of that, as some layers count for less than others.
    discount: f64,
    pub(crate) attributes: f64,
    /// What it takes to write the partition down.
    pub(crate) cost: f64,
    /// Whether links inside communities make up most of the links' evidence.
    pub(crate) is_assortative: bool,
    /// From 0 to 1: the mean of the modularity and the chance that two nodes are apart, and less
    /// where communities have only a few nodes each.
    distinctness: f64,
}

impl Verdict {
    /// Compares partitions of one count. Neither source's evidence can be taken at its word, as
    /// both come in clumps, so each has diminishing returns and they need no rate of exchange.
    pub(crate) fn score(&self) -> f64 {
        log1p(self.links.max(0.0)) + log1p(self.attributes.max(0.0))
    }

    /// The log evidence. Above 0 the partition is more than a search finds in noise.
    pub(crate) fn evidence(&self) -> f64 {
        self.links + self.discount + self.attributes - self.cost
    }

    /// Compares counts, given the `agreement` of other runs. Evidence cannot: real networks are
    /// clustered at every scale, and it rises until communities are too small to read.
    pub(crate) fn clarity(&self, agreement: f64) -> f64 {
        self.distinctness * agreement * pow(self.count as f64, -TUNING.count_decay)
    }
}

/// Takes O(m + Z + np + cp² + p³), and O(c²) more for few communities.
pub(crate) fn judge(search: &Search<'_>, labels: &[u32]) -> Verdict {
    let (data, mut labels) = (search.data, labels.to_vec());
    let (count, nodes) = (labels::renumber(&mut labels), data.node_count() as f64);
    if count < 2 {
        return Verdict {
            count,
            ..Verdict::default()
        };
    }
    let grouping = Grouping::new(&data.links, &labels, count);
    let (units, [mut whole, mut links, mut across]) = (&grouping.units, [0.0; 3]);
    for layer in &search.layers.0 {
        let Explained {
            evidence,
            is_assortative,
        } = layer.model(true).explain(&grouping);
        whole += evidence;
        links += layer.share * evidence;
        across += if is_assortative {
            0.0
        } else {
            layer.share * evidence
        };
    }

    // The full price of the centres would leave small networks with no say for their attributes.
    let of_points = |points: &Points| {
        let spread = Spread::of_labels(points, &labels, count);
        (spread.gain(points) + spread.price, spread.price)
    };
    // Each model of counts overrates some data: the multinomial takes correlated words for
    // independent ones, and the Gaussian takes any category for a perfect cluster.
    let counts = data.count_points.as_ref().map_or(0.0, |points| {
        let members = labels::members(&labels, count);
        let parts = data
            .count_parts
            .iter()
            .map(|part| count_evidence(part, &members));
        // That matters only beside the links.
        let most = if data.has_links() {
            of_points(points).0
        } else {
            f64::INFINITY
        };
        most.min(parts.sum())
    });
    let (numbers, prices): (Vec<_>, Vec<_>) =
        data.numbers.iter().map(|part| of_points(part)).unzip();
    let [numbers, price] = [numbers, prices].map(|parts| parts.iter().sum::<f64>());
    let free = 1.0 - count as f64 / nodes;
    let together: f64 = units
        .groups
        .iter()
        .map(|group| group.size * group.size)
        .sum();
    Verdict {
        count,
        sizeable: units
            .groups
            .iter()
            .filter(|group| group.size * count as f64 >= TUNING.sliver * nodes)
            .count(),
        // The link models take the degrees as given, so communities that differ in them earn it here.
        links: (links + Degrees::explained(&data.side, &labels, count)) / nodes,
        discount: (whole - links) / nodes,
        attributes: (counts.max(0.0) + numbers.max(0.0)) / nodes,
        // The communities could be numbered in any order.
        cost: (price + Planted::label_cost(&units.groups) - lgamma(count as f64 + 1.0)) / nodes,
        is_assortative: across <= links - across,
        distinctness: (modularity(data, units) + 1.0 - together / (nodes * nodes)) / 2.0
            * free
            * free,
    }
}

/// Modularity, with each community's links counted toward the one that it favours most, which
/// need not be itself.
fn modularity(data: &Data, units: &Units<'_>) -> f64 {
    let (groups, density) = (&units.groups, data.side.density);
    let excess = |r: usize, s: usize, ends| ends - groups[r].volume * groups[s].volume * density;
    let largest = |r: usize| {
        let others = units
            .links
            .row(r)
            .map(|(s, ends)| excess(r, s, ends.into()));
        others.fold(excess(r, r, 2.0 * groups[r].inside), f64::max)
    };
    (0..groups.len()).map(largest).sum::<f64>() * density
}

/// The Dirichlet–multinomial evidence, under the best of a few priors.
fn count_evidence(counts: &Counts, members: &[Vec<u32>]) -> f64 {
    let (attributes, mut cells, mut totals) = (counts.holders.rows(), Vec::new(), Vec::new());
    let mut held = Around::new(attributes);
    for nodes in members {
        held.clear();
        let entries = nodes
            .iter()
            .flat_map(|&node| counts.rows.row(node as usize));
        entries.for_each(|(attribute, value)| held.add(attribute as u32, value.into()));
        cells.extend(held.iter());
        totals.push(held.iter().map(|(_, seen)| seen).sum::<f64>());
    }
    let frequency = |k: usize| f64::from(counts.holders.totals[k]) / counts.rows.total;
    let by_chance: f64 = (0..attributes)
        .map(|k| counts.rows.total * frequency(k) * log(frequency(k)))
        .sum();
    let evidence = |each: f64| {
        let smoothing = each * attributes as f64;
        let priors = (0..attributes).map(|k| smoothing * frequency(k));
        let priors = Vec::from_iter(priors.map(|prior| (prior, lgamma(prior))));
        let gain =
            |&(k, seen): &(u32, f64)| lgamma(priors[k as usize].0 + seen) - priors[k as usize].1;
        let lengths = totals
            .iter()
            .map(|total| lgamma(smoothing) - lgamma(smoothing + total));
        cells.iter().map(gain).chain(lengths).sum::<f64>() - by_chance
    };
    TUNING
        .judge_priors
        .into_iter()
        .map(evidence)
        .fold(f64::MIN, f64::max)
}
