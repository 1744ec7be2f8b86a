use derive_setters::Setters;
use psbpg_network::{Cover, Merge, NetworkBuilder, NodeId};
use rand::seq::SliceRandom;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use smart_default::SmartDefault;

use crate::error::{require, require_count, require_room};
use crate::planted::{LinkModel, mean_mixing};
use crate::random::{Task, for_each_success};
use crate::{Error, Planted, Size};

/// The stochastic block model: each pair of nodes is linked, independently, with a probability
/// that depends on their two communities (Eq. 10).
///
/// ```
/// let blocks = vec![vec![0.2, 0.8], vec![0.8, 0.2]];
/// let planted = psbpg_synth::Sbm::new(vec![200, 300], blocks).generate(1)?;
/// assert!(planted.mixing() > 0.75);
/// # Ok::<(), psbpg_synth::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq, SmartDefault, Setters, Serialize, Deserialize, JsonSchema)]
#[serde(default)]
#[must_use]
pub struct Sbm {
    /// The nodes in each community.
    #[default(vec![80, 100, 120])]
    #[schemars(extend("minimum" = 1))]
    sizes: Vec<usize>,
    /// The symmetric matrix of link probabilities, a row a community.
    #[default(vec![vec![0.1, 0.4, 0.1], vec![0.4, 0.05, 0.02], vec![0.1, 0.02, 0.01]])]
    #[schemars(extend("minimum" = 0, "maximum" = 1))]
    blocks: Vec<Vec<f64>>,
}

impl Sbm {
    /// Communities of the given `sizes`, linked by the symmetric matrix of probabilities `blocks`.
    pub fn new(sizes: Vec<usize>, blocks: Vec<Vec<f64>>) -> Self {
        Self { sizes, blocks }
    }

    /// Checks the settings, in O(c²).
    ///
    /// # Errors
    /// If a community is empty, `blocks` is not a symmetric c×c matrix of probabilities, or the
    /// network would be too large.
    pub fn check(&self) -> Result<(), Error> {
        self.size().map(drop)
    }

    /// How large its networks are.
    ///
    /// # Errors
    /// As for [`check`](Self::check).
    pub fn size(&self) -> Result<Size, Error> {
        let Self { sizes, blocks } = self;
        let count = sizes.len();
        require(count > 0, "sizes", "[]", "at least one community")?;
        // `Settings::of` would copy the matrix, which for GN may have millions of entries.
        let least = sizes.iter().min().copied().unwrap_or(0);
        require_count("an entry of sizes", least)?;
        let nodes = sizes.iter().copied().fold(0, usize::saturating_add);
        require_count("the sum of sizes", nodes)?;

        let square = |name, length: usize| {
            let expected = format_args!("{count}, one for each entry of sizes");
            require(length == count, name, length, expected)
        };
        square("the number of rows in blocks", blocks.len())?;
        let mut links = 0.0;
        for (r, row) in blocks.iter().enumerate() {
            square("the length of a row of blocks", row.len())?;
            for &probability in row {
                let holds = (0.0..=1.0).contains(&probability);
                require(
                    holds,
                    "an entry of blocks",
                    probability,
                    "a number from 0 to 1",
                )?;
            }
            for s in 0..=r {
                let (below, above) = (row[s], blocks[s][r]);
                require(
                    below == above,
                    "an entry of blocks",
                    format_args!("{below} in row {}, column {}", r + 1, s + 1),
                    format_args!("{above} as across the diagonal, since links have no direction"),
                )?;
                links += below * self.pair_count(r, s) as f64;
            }
        }
        require_room("links", links)?;
        Ok(Size {
            nodes: nodes as f64,
            links,
            communities: count as f64,
            exact_communities: Some(count),
        })
    }

    /// Draws a network, in O(n + links + c²).
    ///
    /// # Errors
    /// As for [`check`](Self::check).
    pub fn generate(&self, seed: u64) -> Result<Planted, Error> {
        self.check()?;
        let random = &mut Task::Blocks.stream(seed);
        let nodes = self.sizes.iter().sum();
        let mut order: Vec<u32> = (0..nodes as u32).collect();
        order.shuffle(random);
        let mut order = order.into_iter();
        let members = (self.sizes.iter()).map(|&size| order.by_ref().take(size).collect());
        let truth = Cover::new(nodes, members.collect())?;

        let mut builder = NetworkBuilder::new(Merge::Largest);
        builder.ensure_nodes(nodes)?;
        let mut external = vec![0; nodes];
        for (r, rows) in truth.communities().iter().enumerate() {
            for (s, columns) in truth.communities()[..=r].iter().enumerate() {
                for_each_success(self.pair_count(r, s), self.blocks[r][s], random, |pair| {
                    let width = columns.len() as u64;
                    let (row, column) = if r == s {
                        below_diagonal(pair)
                    } else {
                        (pair / width, pair % width)
                    };
                    let (i, j) = (rows[row as usize], columns[column as usize]);
                    external[i as usize] += u32::from(r != s);
                    external[j as usize] += u32::from(r != s);
                    builder.add_link(NodeId(i), NodeId(j), 1.0)
                })?;
            }
        }
        let network = builder.build();
        let degrees = (0..nodes).map(|node| network.neighbours(node).len() as u32);
        Ok(Planted {
            mixing: mean_mixing(external.into_iter().zip(degrees)),
            network,
            truth,
            link_model: LinkModel::Blocks(self.blocks.clone()),
        })
    }

    fn pair_count(&self, r: usize, s: usize) -> u64 {
        let (rows, columns) = (self.sizes[r] as u64, self.sizes[s] as u64);
        if r == s {
            rows * (rows - 1) / 2
        } else {
            rows * columns
        }
    }
}

/// The row and column of the `index`-th cell below a diagonal: (1, 0), (2, 0), (2, 1), …
fn below_diagonal(index: u64) -> (u64, u64) {
    let row = (8 * index + 1).isqrt().div_ceil(2);
    (row, index - row * (row - 1) / 2)
}
