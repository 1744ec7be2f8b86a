//! A model for each layer of a network.

use std::cmp::Reverse;
use std::sync::Arc;

use psbpg_network::{self as network, Merge, Network, SparseMatrix};

use super::counts::Counted;
use super::directions::Directions;
use super::interface::Links;
use super::signs::Signs;
use super::weights::Weights;
use crate::dc_bp::choices::{Fixed, LinkModel, WeightModel};
use crate::dc_bp::data::{Data, Residuals, Side, members};
use crate::dc_bp::tuning::TUNING;

#[derive(Debug, Clone)]
pub(crate) struct Layer {
    /// The layers of the network that it stands for.
    pub(crate) places: Vec<usize>,
    /// The model without direction.
    pub(crate) mutual: Arc<dyn Links>,
    /// The one with it, if some links run one way only.
    pub(crate) directed: Option<Arc<dyn Links>>,
    /// How much one of its links counts beside those of the other layers, up to 1.
    pub(crate) share: f64,
    /// How much its ties count in the data's links, up to 1.
    pub(crate) blended: f64,
}

impl Layer {
    pub(crate) fn model(&self, is_directed: bool) -> &Arc<dyn Links> {
        self.directed
            .as_ref()
            .filter(|_| is_directed)
            .unwrap_or(&self.mutual)
    }
}

/// There is at least one.
#[derive(Debug)]
pub(crate) struct Layers(pub(crate) Vec<Layer>);

impl Layers {
    /// The links of `data` must still be the flattened ones of `network`.
    pub(crate) fn new(network: &Network, data: &Data, fixed: &Fixed) -> Self {
        let own = network.layers();
        let mut places = Vec::from_iter(0..own.len());
        places.sort_by_key(|&place| Reverse(own[place].links().nnz()));
        // The rest have too few links for a block matrix each.
        let kept = if fixed.ignores_layers {
            0
        } else {
            own.len().min(TUNING.most_layers)
        };
        let rest = places.split_off(kept);
        places.sort_unstable();
        let sets = places.into_iter().map(|place| vec![place]);
        let sets = sets.chain(Some(rest).filter(|rest| !rest.is_empty()));
        Self(
            sets.filter_map(|places| layer(network, places, data, fixed))
                .collect(),
        )
    }

    pub(crate) fn have_direction(&self) -> bool {
        self.0.iter().any(|layer| layer.directed.is_some())
    }

    /// Whether the links of `data` are all that they hold, but for any direction.
    pub(crate) fn are_plain(&self, data: &Data) -> bool {
        let is_blend = |side: &Side| std::ptr::eq(side, &*data.side);
        matches!(&self.0[..], [only] if only.mutual.sides().into_iter().all(is_blend))
    }
}

/// The layers at `places` as one.
fn layer(network: &Network, places: Vec<usize>, data: &Data, fixed: &Fixed) -> Option<Layer> {
    let all = network.layers();
    let own = match places[..] {
        [only] => all[only].clone(),
        _ => {
            let records = Vec::from_iter(places.iter().flat_map(|&place| all[place].records()));
            let is_directed = places.iter().all(|&place| all[place].is_directed());
            network::Layer::new("", network.node_count(), &records, is_directed, Merge::Sum).ok()?
        }
    };
    let has_direction = own.is_directed()
        && fixed.directions != Some(false)
        && fixed.link_model != Some(LinkModel::Assortative)
        && own
            .records()
            .any(|(i, j, weight)| own.links().get(j as usize, i as usize) != Some(&weight));
    let (mutual, directed) = match residuals(&own, data, fixed) {
        Some(residuals) => {
            let model =
                |is_directed| Arc::new(Weights::new(&residuals, is_directed)) as Arc<dyn Links>;
            (model(false), has_direction.then(|| model(true)))
        }
        None => {
            let side = (all.len() == 1).then(|| Arc::clone(&data.side));
            let friends = counted(&own, side, data, has_direction);
            match negated(&own).filter(|_| !fixed.ignores_signs) {
                Some(foes) => {
                    let foes = counted(&foes, None, data, has_direction);
                    let signs = |friends, foes| Arc::new(Signs { friends, foes }) as Arc<dyn Links>;
                    (
                        signs(friends.0, foes.0),
                        friends.1.zip(foes.1).map(|both| signs(both.0, both.1)),
                    )
                }
                None => friends,
            }
        }
    };
    Some(Layer {
        places,
        mutual,
        directed,
        share: 1.0,
        blended: 1.0,
    })
}

/// The models of the positive links, without direction and with. Their `side` may be at hand.
fn counted(
    layer: &network::Layer,
    side: Option<Arc<Side>>,
    data: &Data,
    has_direction: bool,
) -> (Arc<dyn Links>, Option<Arc<dyn Links>>) {
    let side =
        side.unwrap_or_else(|| Arc::new(Side::mutual(Arc::new(data.arrange(layer.flattened())))));
    let directed = has_direction.then(|| {
        let (sides, ties) = (
            Side::directed(data.arrange(layer.links())),
            Arc::clone(&side.links),
        );
        Arc::new(Directions { sides, ties }) as Arc<dyn Links>
    });
    (Arc::new(Counted(side)), directed)
}

fn negated(layer: &network::Layer) -> Option<network::Layer> {
    let foes = layer
        .has_signs()
        .then(|| layer.records().filter(|link| link.2 < 0.0))?;
    layer
        .with_records(&Vec::from_iter(foes.map(|(i, j, weight)| (i, j, -weight))))
        .ok()
}

/// Where most pairs are linked, it is the weights that tell.
fn residuals(layer: &network::Layer, data: &Data, fixed: &Fixed) -> Option<Residuals> {
    let matrix: &SparseMatrix = layer.links();
    let is_varied = matrix
        .data()
        .iter()
        .any(|&weight| weight != matrix.data()[0]);
    if !is_varied || fixed.weight_model == Some(WeightModel::Counts) {
        return None;
    }
    let links = data
        .entries(matrix)
        .filter(|link| link.2 > 0.0 || !fixed.ignores_signs);
    let (members, (fewest, share)) = (
        members(data.node_count(), links.clone()).len(),
        TUNING.complete,
    );
    let fullness = links.clone().count() as f64 / (members * members.saturating_sub(1)) as f64;
    let is_complete = match fixed.weight_model {
        Some(_) => members > 1 && (members <= MOST_FILLED || fullness >= share),
        None => members >= fewest && fullness >= share,
    };
    is_complete.then(|| Residuals::new(data.node_count(), links))
}

/// The most nodes of a sparse layer whose every pair is given a residual, if that is asked for.
const MOST_FILLED: usize = 5000;
