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
        add_links(run, &mut scores);
        finish(run, &mut scores);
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

fn add_links(run: &Run<'_>, scores: &mut PairScores) {
    for (at, ((side, layer), blocks)) in run
        .settings
        .sides()
        .into_iter()
        .zip(run.blocks())
        .enumerate()
    {
        let (opposite, weight) = (side.opposite(at), layer.weight as f32);
        // What a unit of strength pays in each community.
        let volumes = run.census.links[opposite].volumes.iter();
        let shares = padded(
            &Vec::from_iter(volumes.map(|volume| volume * side.density)),
            0.0,
        );
        let mut exposure = vec![Lanes::ZERO; shares.len()];
        combine_padded(&mut exposure, &shares, blocks.exposure.blocks());
        let score = |mean: Lanes| if side.is_centred { mean } else { mean.ln() };
        scores.update(
            run.data.isa,
            #[inline(always)]
            |node, first, single, pair| {
                let strength = weight * side.strengths[node];
                add_scaled(single, -strength, &exposure);
                for block in 0..pair.len() {
                    pair[block] += (exposure[block] + values(&exposure)[first]) * (-0.5 * strength);
                }
                let mut expected = vec![Lanes::ZERO; pair.len()];
                for link in side.links.span(node..node + 1) {
                    let message = run.messages.sent[opposite].row(side.reverse(link));
                    combine_padded(&mut expected, message, blocks.affinity.blocks());
                    let (from_first, weight) =
                        (values(&expected)[first], weight * side.links.values[link]);
                    for (block, &expected) in expected.iter().enumerate() {
                        single[block] += score(expected) * weight;
                        pair[block] += score((expected + from_first) * 0.5) * weight;
                    }
                }
            },
        );
    }
}

/// Adds the sizes, and leaves the log odds of each pair against any one community.
fn finish(run: &Run<'_>, scores: &mut PairScores) {
    let (sizes, nodes) = (run.census.sizes.iter(), run.data.node_count() as f64);
    let prior = padded(
        &Vec::from_iter(sizes.map(|size| log((size + 1e-6) / nodes))),
        IMPOSSIBLE,
    );
    scores.update(
        run.data.isa,
        #[inline(always)]
        |_, first, single, pair| {
            add_scaled(single, 1.0, &prior);
            add_scaled(pair, 1.0, &prior);
            let (largest, total) = softmax(single);
            // A pair can be drawn in either order.
            let offset = values(&prior)[first] + ln(2.0) - largest - ln(total);
            values_mut(pair).iter_mut().for_each(|odds| *odds += offset);
        },
    );
}
