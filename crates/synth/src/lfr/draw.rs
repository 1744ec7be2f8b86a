//! The steps of the LFR benchmark in order, repeated until a draw keeps its promises.

use std::iter::repeat_n;

use psbpg_network::{Cover, Stream};
use rand::RngExt;

use super::degrees::{self, Degree};
use super::seating::{Seat, Seating};
use super::{Lfr, graphical, overlap, sizes};
use crate::graph::Graph;
use crate::planted::{LinkModel, mean_mixing};
use crate::power_law::PowerLaw;
use crate::random::Task;
use crate::{Error, Planted};

/// How far the realised μ may lie from the request.
const MU_TOLERANCE: f64 = 0.005;

/// The share of link ends that may go without a partner.
const LOSS_TOLERANCE: f64 = 0.01;

/// How many sets of sizes are tried for one set of degrees. Sizes give way first, so that high
/// degrees are not selected against.
const SIZE_DRAWS: usize = 20;

/// The link ends that all attempts together may draw. Small networks vary more and cost less, so
/// they get more attempts.
const EFFORT: f64 = 1e6;

/// Why one attempt was discarded.
#[derive(Debug, thiserror::Error)]
enum Miss {
    #[error(
        "the communities are too small or too few for their nodes' internal links; raise \
         community_size or mu, or lower mean_degree, max_degree or om"
    )]
    Seating,
    #[error(
        "{:.1}% of the link ends found no partner inside their community; raise community_size \
         or mu, or lower max_degree", 100.0 * .0
    )]
    Inside(f64),
    #[error(
        "{:.1}% of the link ends found no partner outside their community; use more \
         communities, or more even ones, or lower mu", 100.0 * .0
    )]
    Outside(f64),
    #[error("the realised mu was {0:.3}; use more nodes or communities, or lower max_degree")]
    Mixing(f64),
}

/// An attempt that kept the promises.
struct Wired {
    graph: Graph,
    communities: Vec<Vec<Seat>>,
    mixing: f64,
}

pub(super) fn draw(lfr: &Lfr, seed: u64) -> Result<Planted, Error> {
    let random = &mut Task::Lfr.stream(seed);
    let size_law = PowerLaw::between(lfr.min_size(), lfr.max_size(), lfr.size_exponent);
    let attempts = ((EFFORT / (lfr.nodes as f64 * lfr.mean_degree)) as usize).clamp(3, 200);
    let mut outcome = attempt(lfr, &size_law, random);
    for _ in 1..attempts {
        outcome = outcome.or_else(|_| attempt(lfr, &size_law, random));
    }
    let wired = outcome.map_err(|miss| Error::Unmet {
        attempts,
        reason: miss.to_string(),
    })?;

    let members = |seats: Vec<Seat>| seats.iter().map(|seat| seat.node).collect();
    let communities = wired.communities.into_iter().map(members).collect();
    Ok(Planted {
        truth: Cover::new(lfr.nodes, communities)?,
        network: wired.graph.into_network()?,
        link_model: LinkModel::Mixing(lfr.mu),
        mixing: wired.mixing,
    })
}

fn attempt(lfr: &Lfr, size_law: &PowerLaw, random: &mut Stream) -> Result<Wired, Miss> {
    let mut degrees = degrees::draw(lfr, random);
    let seated = (0..SIZE_DRAWS).find_map(|_| {
        let sizes = sizes::draw(lfr, size_law, random);
        let counts = overlap::draw(lfr, &degrees, &sizes, random);
        Some((Seating::draw(&degrees, &counts, &sizes, random)?, sizes))
    });
    let (mut seating, sizes) = seated.ok_or(Miss::Seating)?;
    graphical::repair(&mut seating, &sizes, random);
    let mut communities = seating.by_community(sizes.len());
    even_out(&mut communities, &mut degrees, lfr.mu, random);

    let drawn = total(degrees.iter().map(|degree| degree.total));
    let drawn_inside = total(degrees.iter().map(|degree| degree.internal()));
    let spare = (LOSS_TOLERANCE * drawn).max(communities.len() as f64);

    let mut graph = Graph::with_room(degrees.iter().map(|degree| degree.total));
    for seats in &communities {
        let ends = (seats.iter()).flat_map(|seat| repeat_n(seat.node, seat.links as usize));
        graph.join(ends.collect(), |_, _| true, random);
    }
    let internal: Vec<u32> = graph.degrees().collect();
    let lost = drawn_inside - total(graph.degrees());
    if lost > spare {
        return Err(Miss::Inside(lost / drawn));
    }

    let ends = (0..).zip(&degrees);
    let ends = ends.flat_map(|(node, degree)| repeat_n(node, degree.external as usize));
    let are_strangers = |a, b| !seating.share_community(a, b);
    graph.join(ends.collect(), are_strangers, random);
    let lost = drawn - total(graph.degrees());
    if lost > spare {
        return Err(Miss::Outside(lost / drawn));
    }

    let realised = graph.degrees().zip(internal);
    let mixing = mean_mixing(realised.map(|(degree, internal)| (degree - internal, degree)));
    if (mixing - lfr.mu).abs() > MU_TOLERANCE.max(1.0 / lfr.nodes as f64) {
        return Err(Miss::Mixing(mixing));
    }
    Ok(Wired {
        graph,
        communities,
        mixing,
    })
}

/// Link ends pair up, so where a community has an odd number, one member turns a link inward or
/// outward: whichever brings the network's μ closer to the request.
fn even_out(communities: &mut [Vec<Seat>], degrees: &mut [Degree], mu: f64, random: &mut Stream) {
    let share = |links: u32, degree: &Degree| f64::from(links) / f64::from(degree.total);
    let mut surplus: f64 = degrees.iter().map(|d| share(d.external, d) - mu).sum();
    for seats in communities {
        if seats.iter().fold(0, |parity, seat| parity ^ seat.links) % 2 == 0 {
            continue;
        }
        let size = seats.len();
        let first = random.random_range(0..size);
        let can_turn = |seat: &Seat, inward: bool| match inward {
            true => degrees[seat.node as usize].external > 0 && seat.links as usize + 1 < size,
            false => seat.links > 0 && mu > 0.0,
        };
        let turn = [surplus > 0.0, surplus <= 0.0]
            .into_iter()
            .find_map(|inward| {
                let mut members = (first..size).chain(0..first);
                Some((members.find(|&at| can_turn(&seats[at], inward))?, inward))
            });
        if let Some((at, inward)) = turn {
            let (seat, step) = (&mut seats[at], if inward { 1 } else { -1 });
            let degree = &mut degrees[seat.node as usize];
            seat.links = seat.links.saturating_add_signed(step);
            degree.external = degree.external.saturating_add_signed(-step);
            surplus -= f64::from(step) * share(1, degree);
        }
    }
}

fn total(counts: impl Iterator<Item = u32>) -> f64 {
    counts.map(f64::from).sum()
}
