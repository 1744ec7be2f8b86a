use psbpg_network::{Cover, Memberships, Network};

/// The law that the links were drawn from.
#[derive(Debug, Clone, PartialEq)]
pub(crate) enum LinkModel {
    /// Degrees are given, and this share of each node's links leaves its community.
    Mixing(f64),
    /// Each pair is linked with the probability of its two communities, layer by layer.
    Blocks(Vec<LayerModel>),
}

/// The probabilities of one layer's links, a row a community.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct LayerModel {
    pub(crate) positive: Vec<Vec<f64>>,
    /// Empty if the layer has no signs.
    pub(crate) negative: Vec<Vec<f64>>,
}

impl LayerModel {
    /// The probabilities of a positive and of a negative link from `r` to `s`.
    pub(crate) fn chances(&self, r: usize, s: usize) -> [f64; 2] {
        [
            self.positive[r][s],
            self.negative.get(r).map_or(0.0, |row| row[s]),
        ]
    }
}

/// A generated network, without attributes, and the communities planted in it.
#[derive(Debug, Clone, PartialEq)]
pub struct Planted {
    pub(crate) network: Network,
    pub(crate) truth: Cover,
    pub(crate) link_model: LinkModel,
    pub(crate) mixing: f64,
}

impl Planted {
    /// The links: in each layer a simple graph, in which every weight is 1 or −1.
    pub fn network(&self) -> &Network {
        &self.network
    }

    /// The planted communities. None is empty, and every node is in at least one.
    pub fn truth(&self) -> &Cover {
        &self.truth
    }

    /// The realised μ: the share of a node's neighbours that have no community in common with it,
    /// averaged over the nodes that have links. It is 0 if none has.
    pub fn mixing(&self) -> f64 {
        self.mixing
    }

    /// The realised μ of these communities in `network`, which is this one or a degraded copy.
    /// Takes O(links).
    pub fn mixing_in(&self, network: &Network) -> f64 {
        if network.links() == self.network.links() {
            return self.mixing;
        }
        realised_mixing(network, &self.truth)
    }

    /// The realised mean degree.
    pub fn mean_degree(&self) -> f64 {
        self.network.links().nnz() as f64 / self.network.node_count() as f64
    }
}

/// The realised μ of `truth` in the flattened `network`.
pub(crate) fn realised_mixing(network: &Network, truth: &Cover) -> f64 {
    let memberships = Memberships::new(truth);
    let nodes = network.node_count().min(truth.node_count());
    mean_mixing((0..nodes).map(|node| {
        let (own, neighbours) = (memberships.of(node), network.neighbours(node).indices);
        let is_inside = |&&other: &&u32| {
            (other as usize) < nodes
                && memberships
                    .of(other as usize)
                    .iter()
                    .any(|r| own.contains(r))
        };
        let inside = neighbours.iter().filter(is_inside).count();
        ((neighbours.len() - inside) as u32, neighbours.len() as u32)
    }))
}

/// The realised μ, from each node's external degree and whole degree.
pub(crate) fn mean_mixing(degrees: impl Iterator<Item = (u32, u32)>) -> f64 {
    let (mut sum, mut linked) = (0.0, 0u32);
    for (external, degree) in degrees.filter(|&(_, degree)| degree > 0) {
        sum += f64::from(external) / f64::from(degree);
        linked += 1;
    }
    sum / f64::from(linked.max(1))
}
