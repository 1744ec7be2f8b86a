//! The assortative and Gaussian models for hard labels, as one term for each community. A move
//! then changes two terms, however many communities there are.

use std::ops::{Add, Sub};
use std::sync::LazyLock;

use libm::{lgamma, log, log1p};

use crate::dc_bp::tuning::TUNING;

/// Moves ask for those of small sizes all the time.
fn log_factorial(size: f64) -> f64 {
    static SMALL: LazyLock<[f64; 1024]> =
        LazyLock::new(|| std::array::from_fn(|n| lgamma(n as f64 + 1.0)));
    SMALL
        .get(size as usize)
        .copied()
        .unwrap_or_else(|| lgamma(size + 1.0))
}

/// What the model needs to know of some nodes.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Group {
    pub(crate) size: f64,
    /// The weight of their link ends.
    pub(crate) volume: f64,
    /// The sum of their squared degrees.
    pub(crate) squares: f64,
    /// The weight of the links among them.
    pub(crate) inside: f64,
    /// How many have a point.
    pub(crate) known: f64,
}

impl Group {
    fn zip(self, other: Self, operation: impl Fn(f64, f64) -> f64) -> Self {
        Self {
            size: operation(self.size, other.size),
            volume: operation(self.volume, other.volume),
            squares: operation(self.squares, other.squares),
            inside: operation(self.inside, other.inside),
            known: operation(self.known, other.known),
        }
    }

    /// The same with more links inside.
    pub(crate) fn linked(self, weight: f64) -> Self {
        Self {
            inside: self.inside + weight,
            ..self
        }
    }
}

impl Add for Group {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        self.zip(other, f64::add)
    }
}

impl Sub for Group {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        self.zip(other, |a, b| (a - b).max(0.0))
    }
}

/// The parameters that all communities share.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Planted {
    /// μ.
    pub(crate) mixing: f64,
    /// The weight of all link ends.
    volume: f64,
    /// What one more community costs in the prior of the sizes.
    price: f64,
    /// The most that a node gains there from joining a large one.
    most_pull: f64,
    /// If links are only present or absent: the share of all pairs that have one.
    pub(crate) fullness: Option<f64>,
    pub(crate) link_weight: f64,
    pub(crate) attribute_weight: f64,
    /// The axes of the points, which are whitened. Without points it is 0.
    pub(crate) axes: f64,
    pub(crate) prior_members: f64,
    /// Whether modularity stands in for the likelihood.
    pub(crate) is_balanced: bool,
}

impl Planted {
    /// The model of the links of `groups`, none of which is empty.
    pub(crate) fn learn(groups: &[Group], link_weight: f64, fullness: Option<f64>) -> Self {
        let all = groups
            .iter()
            .fold(Group::default(), |all, &group| all + group);
        let alike: f64 = groups.iter().map(|group| group.volume * group.volume).sum();
        let expected = all.volume - alike / all.volume.max(1e-30);
        let between = (all.volume - 2.0 * all.inside).max(0.0);
        Self {
            mixing: ((between + 1.0) / (expected.max(0.0) + 1.0)).clamp(1e-6, 1.0),
            volume: all.volume,
            price: log1p(all.size / groups.len() as f64),
            most_pull: log1p(all.size),
            fullness,
            link_weight,
            attribute_weight: 0.0,
            axes: 0.0,
            prior_members: 1.0,
            is_balanced: false,
        }
    }

    /// Modularity, under which no community can swallow the others.
    pub(crate) fn balanced(self) -> Self {
        Self {
            is_balanced: true,
            ..self
        }
    }

    /// ω_rr / μ − 1, for a community of this volume.
    pub(crate) fn attraction(&self, volume: f64) -> f64 {
        (1.0 - self.mixing) / self.mixing * self.volume / volume.max(1e-9)
    }

    fn links(&self, group: &Group) -> f64 {
        // No node links to itself, which spares a community some of the links that it expects.
        let spared =
            (1.0 - self.mixing) * (group.squares / group.volume.max(1e-9)).min(group.volume) / 2.0;
        let present = group.inside * log(1.0 + self.attraction(group.volume));
        self.link_weight * (present + spared + self.saturation(group))
    }

    /// What a Bernoulli distribution adds to the Poisson's, which spends probability on second
    /// links between a pair. It is next to nothing for a sparse group, and a nat a link for a full one.
    fn saturation(&self, group: &Group) -> f64 {
        let pairs = group.size * (group.size - 1.0) / 2.0;
        self.fullness.filter(|_| pairs > 0.5).map_or(0.0, |usual| {
            let own = group.inside / pairs;
            // The series of x + (1 − x) log(1 − x) spares a logarithm for most groups.
            let x = (own - usual) / (1.0 - usual);
            let gain = match x.abs() < 0.2 {
                true => x * x * (0.5 + x * (1.0 / 6.0 + x / 12.0)),
                false => x + (1.0 - x) * log((1.0 - x).max(1e-12)),
            };
            (pairs - 1.0) * (1.0 - usual) * gain
        })
    }

    /// A community's term. `square` is the squared length of the sum of its points.
    pub(crate) fn value(&self, group: &Group, square: f64) -> f64 {
        if group.size < 0.5 {
            return 0.0;
        }
        if self.is_balanced {
            return group.inside - group.volume * group.volume / (2.0 * self.volume);
        }
        let mut value = self.links(group) + log_factorial(group.size) - self.price;
        if self.axes > 0.0 {
            let members = group.known + self.prior_members;
            let price = self.axes * log(members / self.prior_members);
            // Real points have outliers, which would each earn a community of their own.
            let credit = (group.known / TUNING.least_centre).min(1.0);
            value += 0.5 * self.attribute_weight * credit * (square / members - price);
        }
        value
    }

    /// In a sparse network, a single node without a point adds less to any community than the first of these, and the
    /// second for each unit of weight that links it there.
    pub(crate) fn most_gain(&self, node: &Group) -> Option<(f64, f64)> {
        let is_bounded = node.size == 1.0 && self.axes == 0.0 && !self.is_balanced;
        let each = self.link_weight * (log(1.0 + self.attraction(node.volume)) + 1.0);
        let spared = self.link_weight * (1.0 + (1.0 - self.mixing) * node.volume / 2.0);
        is_bounded.then_some((self.most_pull + spared, each))
    }

    /// The log probability of the links, over that in one community.
    pub(crate) fn link_evidence(&self, groups: &[Group]) -> f64 {
        if groups.len() < 2 {
            return 0.0;
        }
        let squares: f64 = groups.iter().map(|group| group.squares).sum();
        let links = self.link_weight * self.volume / 2.0;
        let spared =
            self.link_weight * (1.0 - self.mixing) * squares / (2.0 * self.volume.max(1e-9));
        let own: f64 = groups.iter().map(|group| self.links(group)).sum();
        own + links * log(self.mixing) - spared - 0.5 * log1p(links)
    }

    /// Minus the log probability of the labels, with a flat prior on the sizes.
    pub(crate) fn label_cost(groups: &[Group]) -> f64 {
        let (count, sizes) = (groups.len() as f64, groups.iter().map(|group| group.size));
        let orders: f64 = sizes.clone().map(|size| lgamma(size + 1.0)).sum();
        lgamma(sizes.sum::<f64>() + count) - lgamma(count) - orders
    }
}
