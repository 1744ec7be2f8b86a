use psbpg_network::{Partition, Row};

use crate::planted::LinkModel;
use crate::{Attributed, Error, Planted};

/// Labels each node by its posterior under the planted model, given the true communities of all
/// the other nodes. Without `attributed` it judges by the links alone.
///
/// It reads the truth, so it is a reference line and never a method: a practical ceiling on what
/// a method can score. An LFR network's links are judged by a degree-corrected model with the
/// planted μ, and a block model's by its planted probabilities.
///
/// Takes O(links + non-zeros + n × (c + cp + topics of all communities)) on LFR networks, and
/// O(n × c²) more on block models.
///
/// # Errors
/// If the communities overlap, or `attributed` was planted on another network.
pub fn informed_classifier(
    planted: &Planted,
    attributed: Option<&Attributed>,
) -> Result<Partition, Error> {
    let network = planted.network();
    let truth = (planted.truth().to_partition()).ok_or(Error::OverlappingTruth)?;
    let count = truth.community_count();
    if attributed.is_some_and(|a| a.topics.len() != count || a.network().links() != network.links())
    {
        return Err(Error::ForeignAttributes);
    }

    let mut whole = vec![Tally::default(); count];
    for (node, &label) in truth.labels().iter().enumerate() {
        whole[label as usize].nodes += 1.0;
        whole[label as usize].degree += network.degree(node);
    }
    let incoming = |layer: &psbpg_network::Layer| {
        (layer.is_directed()).then(|| layer.links().transpose_view().to_csr())
    };
    let incoming = Vec::from_iter(network.layers().iter().map(incoming));
    let mut others = whole.clone();
    let mut scores = vec![0.0; count];
    let labels = truth.labels().iter().enumerate().map(|(node, &own)| {
        // The node is taken out of the tallies, so its own label plays no part.
        others.copy_from_slice(&whole);
        others[own as usize].nodes -= 1.0;
        others[own as usize].degree -= network.degree(node);
        for &neighbour in network.neighbours(node).indices {
            others[truth.labels()[neighbour as usize] as usize].neighbours += 1.0;
        }

        for (score, community) in scores.iter_mut().zip(&others) {
            *score = libm::log(community.nodes + 1.0);
        }
        match &planted.link_model {
            LinkModel::Mixing(mu) => add_mixing_evidence(&mut scores, &others, *mu),
            LinkModel::Blocks(models) => {
                for ((model, layer), incoming) in models.iter().zip(network.layers()).zip(&incoming)
                {
                    let links = signed_counts(Row::of(layer.links(), node), &truth);
                    add_block_evidence(&mut scores, &others, &links, |r, s| model.chances(r, s));
                    if let Some(incoming) = incoming {
                        let links = signed_counts(Row::of(incoming, node), &truth);
                        add_block_evidence(&mut scores, &others, &links, |r, s| {
                            model.chances(s, r)
                        });
                    }
                }
            }
        }
        if let Some(attributed) = attributed {
            add_attribute_evidence(&mut scores, attributed, node);
            add_number_evidence(&mut scores, attributed, node);
        }
        (1..count).fold(0, |best, r| if scores[r] > scores[best] { r } else { best }) as u32
    });
    Ok(Partition::new(labels.collect()))
}

/// One community as seen from the node being labelled.
#[derive(Clone, Copy, Default)]
struct Tally {
    nodes: f64,
    degree: f64,
    neighbours: f64,
}

/// A link stays inside with probability 1 − μ, and then picks its end in proportion to degree.
fn add_mixing_evidence(scores: &mut [f64], others: &[Tally], mu: f64) {
    let links: f64 = others.iter().map(|community| community.neighbours).sum();
    let degree: f64 = others.iter().map(|community| community.degree).sum();
    for (score, community) in scores.iter_mut().zip(others) {
        let inside = log((1.0 - mu) / community.degree.max(1.0));
        let outside = log(mu / (degree - community.degree).max(1.0));
        *score += community.neighbours * inside + (links - community.neighbours) * outside;
    }
}

/// A node's positive and negative links with each community.
fn signed_counts(links: Row<'_>, truth: &Partition) -> Vec<[f64; 2]> {
    let mut counts = vec![[0.0; 2]; truth.community_count()];
    for (other, weight) in links.iter() {
        counts[truth.labels()[other] as usize][usize::from(weight < 0.0)] += 1.0;
    }
    counts
}

fn add_block_evidence(
    scores: &mut [f64],
    others: &[Tally],
    links: &[[f64; 2]],
    chances: impl Fn(usize, usize) -> [f64; 2],
) {
    for (r, score) in scores.iter_mut().enumerate() {
        for (s, (community, [positive, negative])) in others.iter().zip(links).enumerate() {
            let ([p, q], unlinked) = (chances(r, s), community.nodes - positive - negative);
            *score += positive * log(p) + negative * log(q) + unlinked * log(1.0 - p - q);
        }
    }
}

/// Only a community's own topics tell it from the background, which is the same for all.
fn add_attribute_evidence(scores: &mut [f64], attributed: &Attributed, node: usize) {
    let mut held = vec![0.0; attributed.topic_count()];
    for &attribute in attributed.network().attributes_of(node).indices {
        held[attributed.topic_of(attribute as usize)] += 1.0;
    }
    let trials = attributed.per_topic as f64;
    for (score, topics) in scores.iter_mut().zip(&attributed.topics) {
        for &topic in topics {
            *score += log_bernoulli(held[topic], trials, attributed.p_in)
                - log_bernoulli(held[topic], trials, attributed.p_out);
        }
    }
}

fn add_number_evidence(scores: &mut [f64], attributed: &Attributed, node: usize) {
    let numbers = attributed.network().numbers();
    for (score, centre) in scores.iter_mut().zip(attributed.centres.rows()) {
        let offsets = centre.iter().zip(numbers.row(node)).map(|(a, b)| a - b);
        *score -= offsets.map(|offset| offset * offset).sum::<f64>() / 2.0;
    }
}

fn log_bernoulli(successes: f64, trials: f64, probability: f64) -> f64 {
    successes * log(probability) + (trials - successes) * log(1.0 - probability)
}

/// A logarithm that stays finite, so that an impossible event that did not happen adds nothing.
fn log(probability: f64) -> f64 {
    libm::log(probability.max(f64::MIN_POSITIVE))
}
