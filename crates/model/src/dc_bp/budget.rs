//! How much search a network gets. It depends on sizes alone, never on a clock.

use psbpg_kernels::LANES;
use psbpg_network::{Layer, MAX_COMMUNITIES, Network};

use super::data::Data;
use super::request::Request;
use super::tuning::TUNING;

/// Below this much work a sweep, threads share out the runs. Above it, they share each sweep.
const SMALL: usize = 1_000_000;

/// The most communities that a fit is expected to try if it is given none: on a large network,
/// where too high a guess would refuse fits that succeed, and on any other.
const LIKELY_MOST: (usize, usize) = (32, 64);

/// The work of one sweep over `size` nodes, link ends and non-zeros with `count` communities.
fn work(size: usize, count: usize) -> usize {
    size.saturating_mul(count.div_ceil(LANES))
        .max(count.saturating_mul(count).saturating_mul(16))
}

/// The calibrated starts. Climbing is worth less where the model does not fit.
pub(crate) fn starts(data: &Data, count: usize, is_general: bool, fits: bool) -> usize {
    let blocks = if is_general { count / LANES } else { 0 };
    let work = work(data.size() + blocks * data.ends, count) * if fits { 1 } else { 16 };
    (TUNING.work / work).clamp(TUNING.starts.0, TUNING.starts.1)
}

/// The starts that a vote can afford. Its runs are short, and read points in place of counts.
pub(crate) fn voters(data: &Data, count: usize) -> usize {
    4 * TUNING.work / work(data.links.len() + 8 * data.node_count(), count)
}

pub(crate) fn module_starts(size: usize) -> usize {
    if is_tiny(size) {
        TUNING.module_starts.1
    } else {
        TUNING.module_starts.0
    }
}

/// Whether the whole search takes a moment, however many starts it has.
pub(crate) fn is_tiny(size: usize) -> bool {
    size < TUNING.tiny
}

/// Whether every further recipe would take many seconds.
pub(crate) fn is_huge(size: usize) -> bool {
    size > 2 * SMALL
}

/// The most communities for which each node weighs them all. A block matrix with more cells than
/// the data has entries says nothing, and messages must fit in memory.
pub(crate) fn most_dense(data: &Data) -> usize {
    if data.has_links() {
        dense_count(data.size())
    } else {
        MAX_COMMUNITIES
    }
}

fn dense_count(size: usize) -> usize {
    size.isqrt()
        .min(500_000_000 / size)
        .clamp(TUNING.dense_limit, MAX_COMMUNITIES)
}

/// Whether a few more runs hardly matter.
pub(crate) fn is_small(size: usize, count: usize) -> bool {
    work(size, count) < SMALL
}

/// How many runs are held in memory side by side.
pub(crate) fn runs_at_once(size: usize, count: usize) -> usize {
    if is_small(size, count) {
        rayon::current_num_threads()
    } else {
        1
    }
}

/// About how many bytes a fit needs. Many communities are taken to be modules, which cost no more
/// than few do.
pub(crate) fn memory(request: &Request, network: &Network) -> u64 {
    let (nodes, links) = (network.node_count(), network.links().nnz());
    let (attributes, counts) = (network.attribute_count(), network.attributes().nnz());
    let row = |columns: usize| (columns.next_multiple_of(LANES) * size_of::<f32>()) as u64;
    let has_points = counts > 0 || !network.numbers().is_empty();
    let dimensions = request.dimensions();
    let axes = (dimensions.counts).max(network.numbers().ncols().min(dimensions.numbers));
    let points = row(axes) * (8 * nodes + 2 * attributes) as u64;
    let data = (12 * links + 16 * counts + 4 * network.numbers().len() + 40 * nodes) as u64;
    let modules = (36 * links + 500 * nodes) as u64;
    if !request.choose && request.communities > TUNING.most_tried && links > 0 {
        return data + modules + if has_points { points } else { 0 };
    }
    let count = if request.choose {
        request.communities.min(if links > SMALL {
            LIKELY_MOST.0
        } else {
            LIKELY_MOST.1
        })
    } else {
        request.communities
    };
    let (count, size) = (count.min(nodes), nodes + links + counts);
    let ends = |own: &Layer| own.links().nnz() * (1 + usize::from(own.is_directed()));
    let links = links.max(network.layers().iter().map(ends).sum());
    let run = row(count) * (links + 4 * nodes + 6 * attributes + 16 * count) as u64;
    let pool = request.restarts.unwrap_or(
        (TUNING.work / work(size, count)).clamp(TUNING.smooth.starts.1 / 2, TUNING.starts.1),
    ) * nodes;
    data + modules
        + points
        + runs_at_once(size, count) as u64 * run
        + row(count) * (pool + 5 * nodes) as u64
}
