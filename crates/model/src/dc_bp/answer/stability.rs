//! How far the starts agree with the answer.

use psbpg_network::Partition;

/// How far the runs from different starts agree with the answer.
#[derive(Debug, Clone, PartialEq)]
pub struct Stability {
    starts: Vec<f64>,
    communities: Vec<f64>,
    nodes: Vec<f64>,
}

impl Stability {
    pub(crate) fn new(answer: &[u32], starts: &[Vec<u32>]) -> Self {
        let count = crate::dc_bp::labels::span(answer);
        let mut stability = Self {
            starts: Vec::new(),
            communities: vec![0.0; count],
            nodes: vec![0.0; answer.len()],
        };
        let own = Partition::new(answer.to_vec());
        let members = own.to_cover();
        for start in starts {
            let other = Partition::new(start.clone());
            stability
                .starts
                .push(psbpg_metrics::nmi(&own, &other).unwrap_or(0.0));
            let sizes = other.sizes();
            let mut shared = vec![0_usize; sizes.len()];
            for (members, sum) in members.communities().iter().zip(&mut stability.communities) {
                let places = members.iter().map(|&node| start[node as usize] as usize);
                places.clone().for_each(|place| shared[place] += 1);
                let jaccard = |place: usize| {
                    shared[place] as f64 / (members.len() + sizes[place] - shared[place]) as f64
                };
                let closest = places
                    .clone()
                    .max_by(|&a, &b| jaccard(a).total_cmp(&jaccard(b)));
                *sum += closest.map_or(0.0, jaccard);
                for (&node, place) in members.iter().zip(places) {
                    stability.nodes[node as usize] += f64::from(closest == Some(place));
                    shared[place] = 0;
                }
            }
        }
        let sums = stability.communities.iter_mut().chain(&mut stability.nodes);
        sums.for_each(|sum| *sum /= starts.len().max(1) as f64);
        stability
    }

    /// For each start, the most promising first, the NMI (Eq. 8) between where it led and the answer.
    pub fn starts(&self) -> &[f64] {
        &self.starts
    }

    /// For each community, its Jaccard similarity to the closest community of a start, averaged
    /// over the starts. It is 1 if every start found it exactly, and 0 if it is empty.
    pub fn communities(&self) -> &[f64] {
        &self.communities
    }

    /// For each node, the share of the starts that put it in the community closest to its own.
    pub fn nodes(&self) -> &[f64] {
        &self.nodes
    }
}
