//! A whole fit.

use std::borrow::Cow;
use std::sync::Arc;

use psbpg_network::{Network, Observer, stream};

use super::data::{Data, Sparse};
use super::fit::Fit;
use super::model::Layers;
use super::propose::{Proposer, weigh_layers};
use super::request::Request;
use super::search::{Search, watch};
use super::{answer, count};

pub(super) fn solve(request: &Request, network: &Network, observer: &mut dyn Observer) -> Fit {
    // What counts for nothing must not shape the starts or sway the judge either.
    let heard = match (request.fixed.link_weight, request.fixed.attribute_weight) {
        (Some(0.0), _) => Cow::Owned(network.without_links()),
        (_, Some(0.0)) => Cow::Owned(network.without_attributes()),
        _ => Cow::Borrowed(network),
    };
    let least = if request.choose {
        1
    } else {
        request.communities
    };
    let random = &mut stream(request.seed, 0);
    let mut data = Data::new(&heard, request.simd, least, request.dimensions(), random);
    let (mut layers, watch) = (Layers::new(&heard, &data, &request.fixed), &watch(observer));
    let ties = match &layers.0[..] {
        [only] => Arc::clone(only.mutual.ties()),
        _ => {
            let weights = weigh_layers(&Search {
                data: &data,
                layers: &layers,
                params: request,
                watch,
            });
            for (layer, weights) in layers.0.iter_mut().zip(weights) {
                (layer.share, layer.blended) = weights;
            }
            let parts = layers
                .0
                .iter()
                .map(|layer| (&**layer.mutual.ties(), layer.blended));
            Arc::new(Sparse::blend(&Vec::from_iter(parts)))
        }
    };
    let sides = layers.0.iter().flat_map(|layer| layer.mutual.sides());
    data.set_links(ties, sides.map(|side| side.links.len()).sum());
    let search = Search {
        data: &data,
        layers: &layers,
        params: request,
        watch,
    };
    let count = request.communities.min(data.node_count());
    let choice = match request.choose {
        true => count::choose(&Proposer::new(&search), count),
        false => count::given(&Proposer::new(&search), count),
    };
    answer::present(&search, network, &choice)
}
