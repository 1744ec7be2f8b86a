//! What a node's number of links says about its community.
//!
//! Degree correction throws that away, rightly when every community has hubs and leaves. When
//! communities differ in degree and their members do not, a negative binomial distribution with a
//! mean for each community describes the degrees better than one histogram, and is used.

use libm::{lgamma, log};

use crate::dc_bp::data::{Histogram, Side};

/// The most nearly Poisson that the negative binomial gets.
const LARGEST_SHAPE: f64 = 1000.0;

/// The log weight `constant + slope × degree` of each community.
#[derive(Debug, Clone)]
pub(crate) struct Degrees {
    pub(crate) constant: Vec<f64>,
    pub(crate) slope: Vec<f64>,
    /// The number of each community's link ends.
    pub(crate) ends: Vec<f64>,
    /// The variance of a degree within a community, over its mean.
    pub(crate) dispersion: f64,
    /// The gain in log probability over the histogram.
    pub(crate) evidence: f64,
}

impl Degrees {
    /// What the degrees of a `side` add to the log evidence of `count` communities.
    pub(crate) fn explained(side: &Side, labels: &[u32], count: usize) -> f64 {
        let (mut sizes, mut ends) = (vec![0.0; count], vec![0.0; count]);
        for (node, &label) in labels.iter().enumerate() {
            sizes[label as usize] += 1.0;
            ends[label as usize] += side.links.row(node).len() as f64;
        }
        Self::learn(&side.degrees, &sizes, &ends).map_or(0.0, |model| model.evidence)
    }

    /// The model, if it beats the histogram, for communities of these sizes and numbers of link ends.
    pub(crate) fn learn(histogram: &Histogram, sizes: &[f64], ends: &[f64]) -> Option<Self> {
        let (nodes, total) = (histogram.sum(|_| 1.0), histogram.sum(|degree| degree));
        if total == 0.0 || sizes.len() < 2 {
            return None;
        }
        let mean = |(size, ends): (&f64, &f64)| (ends + total / nodes) / (size + 1.0);
        let means: Vec<f64> = sizes.iter().zip(ends).map(mean).collect();
        let explained: f64 = means.iter().zip(ends).map(|(mean, ends)| mean * ends).sum();
        let excess = histogram.sum(|degree| degree * degree) - explained - total;
        let shape = explained / excess.max(explained / LARGEST_SHAPE);

        let constant: Vec<_> = means
            .iter()
            .map(|mean| shape * log(shape / (mean + shape)))
            .collect();
        let slope: Vec<_> = means
            .iter()
            .map(|mean| log(mean / (mean + shape)))
            .collect();
        let shared =
            histogram.sum(|degree| lgamma(degree + shape) - lgamma(shape) - lgamma(degree + 1.0));
        let own = (0..sizes.len())
            .map(|r| sizes[r] * constant[r] + ends[r] * slope[r] - 0.5 * log(1.0 + ends[r]));
        let evidence = shared + own.sum::<f64>() - histogram.log_probability();
        // A histogram of few nodes is a poor rival, so the model must also beat it by Akaike's margin.
        let evidence = evidence - histogram.len() as f64;
        (evidence > 0.0).then_some(Self {
            constant,
            slope,
            ends: ends.to_vec(),
            dispersion: 1.0 + total / nodes / shape,
            evidence,
        })
    }
}
