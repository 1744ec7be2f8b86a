//! The weight that leads from each community to each.

use libm::log;
use psbpg_metrics::Profile;
use psbpg_network::{Cover, Memberships, Row, SparseMatrix};

/// A sparse c×c matrix with a row a source. A link without direction leads both ways.
#[derive(Debug, Clone, Default)]
pub(super) struct Flows {
    pub(super) rows: Vec<Vec<(usize, f64)>>,
    sent: Vec<f64>,
    received: Vec<f64>,
    total: f64,
    /// The number of links that `total` is the weight of.
    links: f64,
}

/// For each community, the weight of the link ends that lead to each that it has links with.
pub(in crate::fit) fn flattened_rows(profile: &Profile) -> Vec<Vec<(usize, f64)>> {
    let row = |r| profile.link_ends(r).to_vec();
    (0..profile.communities().len()).map(row).collect()
}

impl Flows {
    /// Those of the flattened links that `profile` describes.
    pub(super) fn of_profile(profile: &Profile, links: usize) -> Self {
        Self::new(flattened_rows(profile), links as f64)
    }

    /// Those of a layer's links of one `sign`, without its loops. A node in several communities
    /// shares its links among them.
    pub(super) fn of_sign(
        links: &SparseMatrix,
        is_directed: bool,
        sign: f64,
        cover: &Cover,
    ) -> Self {
        let memberships = Memberships::new(cover);
        let (mut sums, mut count) = (vec![0.0; cover.community_count()], 0.0);
        let row = |members: &Vec<u32>| {
            let mut touched = Vec::new();
            for node in members.iter().map(|&node| node as usize) {
                let own = memberships.of(node).len();
                for (other, weight) in Row::of(links, node).iter() {
                    let theirs = memberships.of(other);
                    for &s in theirs
                        .iter()
                        .filter(|_| other != node && sign * weight > 0.0)
                    {
                        let (s, share) = (s as usize, 1.0 / (own * theirs.len()) as f64);
                        touched.extend((sums[s] == 0.0).then_some(s));
                        sums[s] += sign * weight * share;
                        count += share;
                    }
                }
            }
            touched.sort_unstable();
            touched.dedup();
            let take = |s: usize| (s, std::mem::take(&mut sums[s]));
            touched.into_iter().map(take).collect()
        };
        let rows = cover.communities().iter().map(row).collect();
        Self::new(rows, if is_directed { count } else { count / 2.0 })
    }

    fn new(rows: Vec<Vec<(usize, f64)>>, links: f64) -> Self {
        let sent = Vec::from_iter(
            rows.iter()
                .map(|row| row.iter().map(|it| it.1).sum::<f64>()),
        );
        let mut received = vec![0.0; rows.len()];
        for &(s, weight) in rows.iter().flatten() {
            received[s] += weight;
        }
        Self {
            total: sent.iter().sum(),
            rows,
            sent,
            received,
            links,
        }
    }

    pub(super) fn row(&self, r: usize) -> &[(usize, f64)] {
        self.rows.get(r).map_or(&[], Vec::as_slice)
    }

    pub(super) fn weight(&self, r: usize, s: usize) -> f64 {
        let row = self.row(r);
        (row.binary_search_by_key(&s, |it| it.0)).map_or(0.0, |at| row[at].1)
    }

    pub(super) fn sent(&self, r: usize) -> f64 {
        self.sent.get(r).copied().unwrap_or(0.0)
    }

    /// The weight that stays inside communities, and all of it.
    pub(super) fn inside(&self) -> (f64, f64) {
        (
            (0..self.rows.len()).map(|r| self.weight(r, r)).sum(),
            self.total,
        )
    }

    /// What the degrees alone would send from `r` to `s`.
    pub(super) fn expected(&self, r: usize, s: usize) -> f64 {
        match self.received.get(s) {
            Some(received) if self.total > 0.0 => self.sent(r) / self.total * received,
            _ => 0.0,
        }
    }

    /// The `weight` that leads from `r` to `s`, over what is expected.
    pub(super) fn ratio(&self, r: usize, s: usize, weight: f64) -> Option<f64> {
        let expected = self.expected(r, s);
        (expected > 0.0).then(|| weight / expected)
    }

    /// The mean weight of a link with direction.
    pub(super) fn unit(&self) -> f64 {
        self.total / self.links
    }

    /// The nats that the blocks explain of the links, beyond what degrees do.
    pub(super) fn explained(&self) -> f64 {
        let blocks = (self.rows.iter().enumerate())
            .flat_map(|(r, row)| row.iter().map(move |&(s, weight)| (r, s, weight)));
        let share = |(r, s, weight): (_, _, f64)| {
            weight / self.total
                * log(self
                    .ratio(r, s, weight)
                    .filter(|&it| it > 0.0)
                    .unwrap_or(1.0))
        };
        self.links * blocks.map(share).sum::<f64>()
    }

    /// The blocks that have links, less those that the degrees fix. Chance explains about half a
    /// nat for each.
    pub(super) fn freedom(&self, is_directed: bool) -> f64 {
        let used = |sums: &[f64]| {
            sums.iter()
                .filter(|&&sum| sum > 0.0)
                .count()
                .saturating_sub(1)
        };
        let (rows, columns) = (used(&self.sent) as f64, used(&self.received) as f64);
        let all = if is_directed {
            rows * columns
        } else {
            rows * (rows + 1.0) / 2.0
        };
        all.min(2.0 * self.links)
    }
}
