//! The links between communities: as ranked ties, and as a matrix.

use std::borrow::Cow;

use psbpg_network::wording::{percent, significant};
use serde::Serialize;

use crate::scene::Colour;
use crate::{Error, NetworkPicture};

/// The matrix holds the communities that the picture labels.
pub(super) const MAX_BLOCKS: usize = NetworkPicture::MAX_LABELS;
const NAMED_PAIRS: usize = 5;

/// The least ratio to chance of a pair that is named.
const ABOVE_CHANCE: f64 = 1.1;

/// One kind of link, summed between communities.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Flows<'a> {
    /// The layer that they are of, unless they are of the whole network.
    pub layer: Option<String>,
    /// Whether a row is the source of its links.
    pub is_directed: bool,
    /// Whether these are the negative links, by the size of their weights.
    pub is_negative: bool,
    /// For each community, the weight that leads to each that it has links with. Without direction,
    /// a link inside a community counts at both its ends.
    pub rows: Cow<'a, [Vec<(usize, f64)>]>,
}

/// As `blocks.js` takes it.
#[derive(Serialize)]
pub(super) struct Matrix<'a> {
    layer: Option<&'a str>,
    directed: bool,
    negative: bool,
    rows: Vec<Vec<Cell>>,
    /// The rows and columns of the heaviest cells off the diagonal that exceed chance.
    strongest: Vec<[usize; 2]>,
}

/// The column, the share of the row, the weight, its ratio to chance, and the fill and the ink.
#[derive(Serialize)]
struct Cell(usize, String, String, String, String, String);

/// The colour of a share. By its root, the few links that leave a community still show.
pub(super) fn shade(share: f64) -> Colour {
    Colour::ramp(share.sqrt())
}

fn total(row: &[(usize, f64)]) -> f64 {
    row.iter().map(|&(_, weight)| weight).sum()
}

impl Flows<'_> {
    pub(super) fn check(&self, count: usize) -> Result<(), Error> {
        Error::check_count("rows of links between communities", self.rows.len(), count)?;
        let mut others = self.rows.iter().flatten();
        others.try_for_each(|&(other, _)| Error::check_index("community", other, count))
    }

    pub(super) fn is_empty(&self) -> bool {
        self.rows.iter().all(Vec::is_empty)
    }

    /// The same links, with a row a target.
    pub(super) fn reversed(&self) -> Self {
        let mut rows = vec![Vec::new(); self.rows.len()];
        for (source, row) in self.rows.iter().enumerate() {
            (row.iter()).for_each(|&(target, weight)| rows[target].push((source, weight)));
        }
        Self {
            layer: self.layer.clone(),
            rows: rows.into(),
            ..*self
        }
    }

    /// The weight of a community's row that stays inside it, and the whole of it.
    pub(super) fn inside(&self, community: usize) -> [f64; 2] {
        let row = &self.rows[community];
        let own = row.iter().find(|&&(other, _)| other == community);
        [own.map_or(0.0, |&(_, weight)| weight), total(row)]
    }

    /// The share of all links that stay inside a community, and the share that chance would keep.
    pub(super) fn share_inside(&self) -> [f64; 2] {
        let (received, mut sums) = (self.received(), [0.0; 2]);
        let all: f64 = received.iter().sum();
        for (community, received) in received.iter().enumerate() {
            let [inside, sent] = self.inside(community);
            sums = [
                sums[0] + inside / all,
                sums[1] + (sent / all) * (received / all),
            ];
        }
        sums
    }

    /// How many other communities a row leads to, and the `most` strongest with their shares of it.
    pub(super) fn ties(&self, community: usize, most: usize) -> (usize, Vec<(usize, f64)>) {
        let (row, all) = (&self.rows[community], total(&self.rows[community]));
        let others = row.iter().filter(|&&(other, _)| other != community);
        let mut ties = Vec::from_iter(others.map(|&(other, weight)| (other, weight / all)));
        let (count, order) = (ties.len(), |a: &(usize, f64), b: &(usize, f64)| {
            b.1.total_cmp(&a.1).then(a.0.cmp(&b.0))
        });
        if count > most {
            ties.select_nth_unstable_by(most, order);
            ties.truncate(most);
        }
        ties.sort_unstable_by(order);
        (count, ties)
    }

    fn received(&self) -> Vec<f64> {
        let mut received = vec![0.0; self.rows.len()];
        (self.rows.iter().flatten()).for_each(|&(other, weight)| received[other] += weight);
        received
    }

    pub(super) fn matrix(&self) -> Matrix<'_> {
        let (received, mut rows, mut heavy) = (self.received(), Vec::new(), Vec::new());
        let all: f64 = received.iter().sum();
        for (source, row) in self.rows.iter().enumerate().take(MAX_BLOCKS) {
            let sent = total(row);
            let cell = |&(target, weight): &(usize, f64)| {
                let (share, is_inside) = (weight / sent, source == target);
                let ratio = share * (all / received[target]);
                if ratio > ABOVE_CHANCE && !is_inside && (self.is_directed || source < target) {
                    heavy.push((weight, [source, target]));
                }
                let links = weight
                    / if is_inside && !self.is_directed {
                        2.0
                    } else {
                        1.0
                    };
                let [fill, ink] = [shade(share), shade(share).ink()].map(|it| it.to_string());
                let [links, ratio] = [significant(links, 3), significant(ratio, 2)];
                Cell(target, percent(share), links, ratio, fill, ink)
            };
            let shown = row.iter().filter(|&&(target, _)| target < MAX_BLOCKS);
            rows.push(shown.map(cell).collect());
        }
        heavy.sort_by(|a, b| b.0.total_cmp(&a.0));
        Matrix {
            layer: self.layer.as_deref(),
            directed: self.is_directed,
            negative: self.is_negative,
            rows,
            strongest: heavy.iter().take(NAMED_PAIRS).map(|pair| pair.1).collect(),
        }
    }
}
