//! One run of EM from one start: sweeps, each followed by new estimates of the parameters.

use libm::{lgamma, log};
use psbpg_kernels::single::IMPOSSIBLE;
use psbpg_kernels::sum_over;

use super::passing::SideFields;
use super::sweep::{Fields, Messages};
use crate::dc_bp::choices::{Calibration, LinkModel};
use crate::dc_bp::data::{Data, Side, Table, padded};
use crate::dc_bp::model::{Blocks, Census, Settings};
use crate::dc_bp::tuning::TUNING;

#[derive(Debug)]
pub(crate) struct Run<'a> {
    pub(crate) data: &'a Data,
    pub(crate) settings: Settings,
    pub(crate) messages: Messages,
    pub(crate) census: Census,
    /// What its attributes say for each node and community.
    scores: Table,
    attribute_evidence: f64,
    entropy: f64,
    sweeps: usize,
}

impl<'a> Run<'a> {
    pub(crate) fn new(data: &'a Data, settings: &Settings, beliefs: Table) -> Self {
        let mut run = Self {
            data,
            settings: settings.clone(),
            census: Census::of_beliefs(data, settings, &beliefs),
            scores: Table::zeros(beliefs.rows(), beliefs.columns()),
            attribute_evidence: 0.0,
            sweeps: 0,
            entropy: entropy(data, &beliefs),
            messages: Messages::new(settings.sides().into_iter().map(|own| own.0), beliefs),
        };
        run.score_attributes();
        run
    }

    pub(crate) fn beliefs(&self) -> &Table {
        &self.messages.beliefs
    }

    fn score_attributes(&mut self) {
        self.scores.clear();
        self.attribute_evidence = 0.0;
        for source in &self.settings.sources {
            let evidence = source.model.score(
                &self.messages.beliefs,
                source.weight as f32,
                &mut self.scores,
            );
            self.attribute_evidence += source.weight * evidence;
        }
    }

    /// Those of each side.
    pub(crate) fn blocks(&self) -> Vec<Blocks> {
        self.settings.blocks(&self.census.links)
    }

    /// Sweeps once and estimates the parameters. Gives the mean change in a node's belief.
    pub(crate) fn step(&mut self) -> f64 {
        let (data, census) = (self.data, &self.census);
        let mut prior: Vec<f64> = census.sizes.iter().map(|size| log(size + 1.0)).collect();
        let mut per_link = Vec::new();
        for (side, degrees) in self.settings.counted(data).zip(&census.degrees) {
            let Some(degrees) = degrees else { continue };
            (prior.iter_mut().zip(&degrees.constant))
                .for_each(|(prior, constant)| *prior += constant);
            per_link.push((&*side.links, padded(&degrees.slope, 0.0)));
        }
        let blocks = self.blocks();
        let sides = self.settings.sides().into_iter().zip(&blocks);
        let fields = Fields {
            sides: sides
                .map(|((side, layer), blocks)| SideFields::new(side, blocks, layer.weight))
                .collect(),
            prior: &padded(&prior, IMPOSSIBLE),
            per_link,
            scores: &self.scores,
        };
        let volumes = census.links.iter().map(|own| padded(&own.volumes, 0.0));
        let swept = self.messages.sweep(data, &fields, volumes.collect());
        let observed = |at, volumes: &[f64]| swept.links(&fields, at, volumes);
        self.census = Census::new(data, &self.settings, self.beliefs(), observed);
        self.entropy = swept.entropy(&fields, self.census.links.iter().map(|own| &own.observed));
        self.sweeps += 1;
        // All scores change at once, so nodes can swap places for ever unless they are damped.
        let before = (self.sweeps > TUNING.trial_sweeps).then(|| self.scores.clone());
        self.score_attributes();
        if let Some(before) = before {
            let step = 1.0 / (1 + self.sweeps - TUNING.trial_sweeps) as f32;
            self.scores
                .zip_with(data.isa, &before, |new, old| old + step * (new - old));
        }
        swept.change
    }

    /// The entropy of a node's community, given only the sizes.
    fn prior_entropy(&self) -> f64 {
        let nodes = self.data.node_count() as f64;
        let shares = self
            .census
            .sizes
            .iter()
            .map(|size| (size / nodes).max(1e-30));
        shares.map(|share| -share * log(share)).sum()
    }

    /// How much of that the beliefs remove, in nats.
    pub(crate) fn information(&self) -> f64 {
        self.prior_entropy() - entropy(self.data, self.beliefs()) / self.data.node_count() as f64
    }

    /// The same as a share.
    pub(crate) fn certainty(&self) -> f64 {
        ((self.information() + 1e-6) / (self.prior_entropy() + 1e-6)).clamp(0.0, 1.0)
    }

    /// The Bethe approximation to the log evidence, up to a constant of the network.
    pub(crate) fn objective(&self) -> f64 {
        let (sizes, nodes) = (&self.census.sizes, self.data.node_count() as f64);
        let count = sizes.len() as f64;
        let orders: f64 = sizes.iter().map(|size| lgamma(size + 1.0)).sum();
        let degrees: f64 = self
            .census
            .degrees
            .iter()
            .flatten()
            .map(|model| model.evidence)
            .sum();
        let links: f64 = self.blocks().iter().map(|blocks| blocks.evidence).sum();
        let labels = orders + lgamma(count) - lgamma(nodes + count);
        // A pair that is linked on two sides hears its own echo, as do residuals, and that alone
        // can hold up a vague split of one community.
        let has_echo = !matches!(
            self.settings.sides()[..],
            [] | [(
                Side {
                    is_centred: false,
                    ..
                },
                _
            )]
        );
        let vagueness = if has_echo {
            TUNING.echo * entropy(self.data, self.beliefs())
        } else {
            0.0
        };
        links + self.attribute_evidence + labels + degrees + self.entropy - vagueness
    }

    pub(crate) fn calibration(&self) -> Calibration {
        let (attribute_model, attribute_weight) = self.settings.attributes();
        let is_assortative = self.blocks().iter().all(|blocks| blocks.is_assortative);
        Calibration {
            link_model: if is_assortative {
                LinkModel::Assortative
            } else {
                LinkModel::General
            },
            link_weight: self
                .settings
                .layers
                .iter()
                .map(|layer| layer.weight)
                .fold(0.0, f64::max),
            uses_degrees: self.census.degrees.iter().any(Option::is_some),
            attribute_model,
            attribute_weight,
        }
    }
}

/// The sum of the entropies of the beliefs.
fn entropy(data: &Data, beliefs: &Table) -> f64 {
    let entropy = sum_over(
        data.isa,
        data.node_count(),
        (1, 1),
        #[inline(always)]
        |nodes, sum: &mut Table| {
            for &belief in nodes.flat_map(|node| beliefs.row(node)) {
                sum[(0, 0)] -= (belief * belief.at_least(1e-30).ln()).sum();
            }
        },
    );
    entropy[[0, 0]]
}
