//! A whole fit.

use std::borrow::Cow;
use std::sync::Mutex;

use psbpg_network::{Network, Observer, stream};

use super::data::Data;
use super::fit::Fit;
use super::propose::Proposer;
use super::request::Request;
use super::search::Search;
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
    let data = Data::new(&heard, request.simd, least, request.dimensions(), random);
    // An observer that says no is let go, as other threads may already be waiting to ask it.
    let observer = Mutex::new(Some(observer));
    let go_on = |progress| {
        observer.lock().is_ok_and(|mut observer| {
            observer.take_if(|observer| observer.observe(progress).is_break());
            observer.is_some()
        })
    };
    let search = Search::new(&data, request, &go_on);
    let count = request.communities.min(data.node_count());
    let choice = match request.choose {
        true => count::choose(&Proposer::new(&search), count),
        false => count::given(&Proposer::new(&search), count),
    };
    answer::present(&search, network, &choice)
}
