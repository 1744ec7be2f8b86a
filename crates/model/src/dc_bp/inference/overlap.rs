//! Which nodes belong to a second community.
//!
//! A node in two communities sends half of its links as a member of each, and has the attributes of
//! both. That is weighed against belonging to one, and the share of such nodes is learned by EM.

use libm::{exp, log};
use psbpg_kernels::single::{IMPOSSIBLE, ln, softmax};
use psbpg_kernels::{add_scaled, combine_padded, values, values_mut};
use rayon::prelude::*;

use super::run::Run;
use crate::dc_bp::data::{Lanes, padded};
use crate::dc_bp::model::attributes::PairScores;
use crate::dc_bp::tuning::TUNING;

/// How strongly a node speaks for a second community, were one and two equally common.
#[derive(Debug, Clone, Copy)]
pub(super) struct Odds {
    /// Its most probable community, and the best second.
    pair: [u32; 2],
    of_pair: f64,
    of_any: f64,
}

impl Odds {
    /// From the log odds of each second community.
    pub(super) fn new(first: u32, seconds: impl Iterator<Item = (u32, f32)>) -> Self {
        let mut all = Self {
            pair: [first; 2],
            of_pair: 0.0,
            of_any: 0.0,
        };
        for (second, log_odds) in seconds.filter(|&(second, _)| second != first) {
            let odds = exp(f64::from(log_odds).min(300.0));
            all.of_any += odds;
            if odds > all.of_pair {
                (all.pair[1], all.of_pair) = (second, odds);
            }
        }
        all
    }
}

pub(crate) struct Overlap {
    odds: Vec<Odds>,
    /// The share of nodes in two communities.
    share: f64,
}

impl Overlap {
    pub(super) fn new(odds: Vec<Odds>) -> Self {
        let mut share = 0.1;
        for _ in 0..TUNING.overlap_steps {
            let posteriors = odds
                .iter()
                .map(|odds| share * odds.of_any / (share * odds.of_any + 1.0 - share));
            share = posteriors.sum::<f64>() / (odds.len() + 1) as f64;
        }
        Self { odds, share }
    }

    /// Takes O(mc² + Zc + Kc²).
    pub(crate) fn of_run(run: &Run<'_>) -> Self {
        let mut scores = PairScores::new(run.beliefs());
        for source in &run.settings.sources {
            source
                .model
                .score_pairs(run.beliefs(), source.weight as f32, &mut scores);
        }
        finish_with_links(run, &mut scores);
        let of_node = |(node, &first): (usize, &u32)| {
            let seconds = &values(scores.pair(node))[..run.beliefs().columns()];
            Odds::new(first, (0..).zip(seconds.iter().copied()))
        };
        Self::new(scores.first.par_iter().enumerate().map(of_node).collect())
    }

    /// What second communities add to the log evidence, each node taken given all others.
    pub(crate) fn gain(&self) -> f64 {
        let gain = |odds: &Odds| log(self.share * odds.of_any + 1.0 - self.share);
        self.odds.iter().map(gain).sum()
    }

    /// The two communities of each node for which two are more probable than not.
    pub(crate) fn pairs(&self) -> Vec<Option<[u32; 2]>> {
        let pair =
            |odds: &Odds| (self.share * odds.of_pair > 1.0 - self.share).then_some(odds.pair);
        self.odds.iter().map(pair).collect()
    }
}

/// Adds the links and the sizes, and leaves the log odds of each pair against any one community.
fn finish_with_links(run: &Run<'_>, scores: &mut PairScores) {
    let (data, weight) = (run.data, run.settings.link_weight as f32);
    let (affinity, nodes) = (run.blocks().affinity, data.node_count() as f64);
    let prior: Vec<_> = run
        .census
        .sizes
        .iter()
        .map(|size| log((size + 1e-6) / nodes))
        .collect();
    let prior = padded(&prior, IMPOSSIBLE);
    // The links that a unit of degree expects in each community.
    let shares: Vec<_> = run
        .census
        .links
        .volumes
        .iter()
        .map(|volume| volume * data.density())
        .collect();
    let mut exposure = vec![Lanes::ZERO; prior.len()];
    combine_padded(&mut exposure, &padded(&shares, 0.0), affinity.blocks());
    scores.update(
        data.isa,
        #[inline(always)]
        |node, first, single, pair| {
            let degree = weight * data.links.totals[node];
            add_scaled(single, -degree, &exposure);
            for block in 0..pair.len() {
                single[block] += prior[block];
                pair[block] +=
                    prior[block] - (exposure[block] + values(&exposure)[first]) * (0.5 * degree);
            }
            let mut expected = vec![Lanes::ZERO; pair.len()];
            for link in data.links.span(node..node + 1) {
                combine_padded(
                    &mut expected,
                    run.messages.sent.row(data.reverse(link)),
                    affinity.blocks(),
                );
                let (from_first, weight) =
                    (values(&expected)[first], weight * data.links.values[link]);
                for (block, &expected) in expected.iter().enumerate() {
                    single[block] += expected.ln() * weight;
                    pair[block] += ((expected + from_first) * 0.5).ln() * weight;
                }
            }
            let (largest, total) = softmax(single);
            // A pair can be drawn in either order.
            let offset = values(&prior)[first] + ln(2.0) - largest - ln(total);
            values_mut(pair).iter_mut().for_each(|odds| *odds += offset);
        },
    );
}
