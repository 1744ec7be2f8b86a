//! How two groupings of the same nodes differ.

use psbpg_network::Cover;
use serde::Serialize;

use crate::error::Result;

/// The communities of two groupings, matched one to one, and the nodes that do not follow them.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Difference {
    /// Each community of the first grouping, and then those of the second that have no match.
    pub communities: Vec<Match>,
    /// The nodes that both groupings place, but not in matched communities.
    pub moved: Vec<Move>,
}

/// A community and its match. One that has none stands alone.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Match {
    /// Its position in the first grouping.
    pub a: Option<usize>,
    /// Its position in the second.
    pub b: Option<usize>,
    /// Its members in the first.
    pub size_a: usize,
    /// Its members in the second.
    pub size_b: usize,
    /// Its members in both.
    pub shared: usize,
}

/// A node that changed communities.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Move {
    /// Its position.
    pub node: usize,
    /// Its communities in the first grouping.
    pub a: Vec<u32>,
    /// Its communities in the second.
    pub b: Vec<u32>,
}

/// Matches the communities so that they share as many nodes as they can.
///
/// # Errors
/// If the groupings differ in their number of nodes.
pub fn compare(a: &Cover, b: &Cover) -> Result<Difference> {
    let members = |cover: &'_ Cover, at: Option<usize>| {
        at.map_or(Vec::new(), |at| cover.communities()[at].clone())
    };
    let matched = |in_a, in_b| {
        let (first, second) = (members(a, in_a), members(b, in_b));
        let shared = first
            .iter()
            .filter(|node| second.binary_search(node).is_ok())
            .count();
        Match {
            a: in_a,
            b: in_b,
            size_a: first.len(),
            size_b: second.len(),
            shared,
        }
    };
    let mut partners = psbpg_metrics::best_matching(a, b)?;
    let mut is_taken = vec![false; b.community_count()];
    for (r, partner) in partners.iter_mut().enumerate() {
        *partner = partner.filter(|&s| matched(Some(r), Some(s)).shared > 0);
        partner.iter().for_each(|&s| is_taken[s] = true);
    }
    let communities = partners
        .iter()
        .enumerate()
        .map(|(r, &s)| matched(Some(r), s));
    let alone = (0..is_taken.len())
        .filter(|&s| !is_taken[s])
        .map(|s| matched(None, Some(s)));
    let nodes = a.memberships().into_iter().zip(b.memberships()).enumerate();
    let has_moved = |one: &Move| {
        let follows = |&r: &u32| partners[r as usize].is_some_and(|s| one.b.contains(&(s as u32)));
        let stays = one.a.len() == one.b.len() && one.a.iter().all(follows);
        !(stays || one.a.is_empty() || one.b.is_empty())
    };
    Ok(Difference {
        communities: communities
            .chain(alone)
            .filter(|one| one.size_a + one.size_b > 0)
            .collect(),
        moved: nodes
            .map(|(node, (a, b))| Move { node, a, b })
            .filter(has_moved)
            .collect(),
    })
}
