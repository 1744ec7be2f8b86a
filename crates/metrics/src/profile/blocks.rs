use psbpg_network::{Cover, Memberships, Network};

use crate::ranking::ROUNDING;
use crate::sums::SparseSums;

/// The weight of the link ends that lead from each community to each, without the zeros. A link
/// inside a community has both its ends there.
#[derive(Debug, Clone, PartialEq)]
pub(super) struct Blocks {
    rows: Vec<Vec<(usize, f64)>>,
    degrees: Vec<f64>,
    total: f64,
    /// The number of link ends that `total` is the weight of.
    end_count: f64,
}

impl Blocks {
    pub(super) fn new(network: &Network, cover: &Cover, memberships: &Memberships) -> Self {
        let mut sums = SparseSums::new(cover.community_count());
        let mut end_count = 0.0;
        let row = |members: &Vec<u32>| {
            for node in members.iter().map(|&node| node as usize) {
                let own = memberships.of(node).len();
                for (neighbour, weight) in network.neighbours(node).iter() {
                    let theirs = memberships.of(neighbour);
                    for &community in theirs.iter().filter(|_| neighbour != node) {
                        let share = 1.0 / (own * theirs.len()) as f64;
                        sums.add(community as usize, weight * share);
                        end_count += share;
                    }
                }
            }
            let mut row = sums.take();
            row.sort_unstable_by_key(|&(community, _)| community);
            row
        };
        let mut rows: Vec<_> = cover.communities().iter().map(row).collect();
        let degree = |row: &Vec<(usize, f64)>| row.iter().map(|&(_, ends)| ends).sum();
        let degrees: Vec<f64> = rows.iter().map(degree).collect();
        mirror(&mut rows);
        Self {
            total: degrees.iter().sum(),
            end_count,
            rows,
            degrees,
        }
    }

    /// The communities that `community` links to, each with the ends that lead there.
    pub(super) fn row(&self, community: usize) -> &[(usize, f64)] {
        self.rows.get(community).map_or(&[], Vec::as_slice)
    }

    /// The mean weight of a link, if there is one.
    pub(super) fn mean_weight(&self) -> Option<f64> {
        (self.total > 0.0).then(|| self.total / self.end_count)
    }

    pub(super) fn degree(&self, community: usize) -> f64 {
        self.degrees.get(community).copied().unwrap_or(0.0)
    }

    pub(super) fn ends(&self, r: usize, s: usize) -> f64 {
        let row = self.row(r);
        let position = row.binary_search_by_key(&s, |&(community, _)| community);
        position.map_or(0.0, |at| row[at].1)
    }

    /// The communities that `community` links to at least as much as degrees alone would give.
    pub(super) fn favourites(&self, community: usize) -> impl Iterator<Item = usize> {
        let share = self.degree(community) / self.total * (1.0 - ROUNDING);
        let row = self.row(community).iter();
        row.filter_map(move |&(other, ends)| (ends >= share * self.degrees[other]).then_some(other))
    }

    pub(super) fn ratio(&self, r: usize, s: usize) -> Option<f64> {
        let (first, second) = (self.degree(r.min(s)), self.degree(r.max(s)));
        (first.min(second) > 0.0).then(|| self.ends(r, s) / first * self.total / second)
    }
}

/// Copies the upper triangle to the lower, whose sums may have been rounded differently.
fn mirror(rows: &mut [Vec<(usize, f64)>]) {
    let mut mirrored = vec![0; rows.len()];
    for r in 0..rows.len() {
        let (earlier, later) = rows.split_at_mut(r + 1);
        for &(s, ends) in earlier[r].iter().filter(|&&(s, _)| s > r) {
            if let Some(twin) = (later[s - r - 1].get_mut(mirrored[s])).filter(|twin| twin.0 == r) {
                twin.1 = ends;
                mirrored[s] += 1;
            }
        }
    }
}
