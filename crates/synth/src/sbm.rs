use derive_setters::Setters;
use psbpg_network::{Cover, Layer, Merge, NetworkBuilder, Stream};
use rand::RngExt;
use rand::seq::SliceRandom;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use smart_default::SmartDefault;

use crate::error::{require, require_count, require_room};
use crate::planted::{LayerModel, LinkModel, realised_mixing};
use crate::random::{Task, for_each_success};
use crate::{Error, Planted, Size};

/// What messages call the rows, a row's length and an entry of the matrix with this key.
macro_rules! parts_of {
    ($key:literal) => {
        [
            concat!("the number of rows in ", $key),
            concat!("the length of a row of ", $key),
            concat!("an entry of ", $key),
        ]
    };
}

/// The stochastic block model: each pair of nodes is linked, independently, with a probability
/// that depends on their two communities (Eq. 10). Links may have a direction, a sign and a layer.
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
    /// The matrix of link probabilities, a row a community. It is symmetric unless `directed`.
    #[default(vec![vec![0.1, 0.4, 0.1], vec![0.4, 0.05, 0.02], vec![0.1, 0.02, 0.01]])]
    #[schemars(extend("minimum" = 0, "maximum" = 1))]
    blocks: Vec<Vec<f64>>,
    /// Whether links have a direction, from the row's community to the column's.
    directed: bool,
    /// The probabilities of a negative link in place of one of `blocks`, as a matrix like it.
    #[schemars(extend("minimum" = 0, "maximum" = 1))]
    negative_blocks: Vec<Vec<f64>>,
    /// A matrix like `blocks` for each further layer.
    #[schemars(extend("minimum" = 0, "maximum" = 1))]
    layers: Vec<Vec<Vec<f64>>>,
    /// The share of the further layers' links that join random pairs.
    #[schemars(range(min = 0, max = 1))]
    layer_noise: f64,
}

impl Sbm {
    /// Communities of the given `sizes`, linked by the symmetric matrix of probabilities `blocks`.
    pub fn new(sizes: Vec<usize>, blocks: Vec<Vec<f64>>) -> Self {
        Self {
            sizes,
            blocks,
            ..Self::default()
        }
    }

    /// Checks the settings, in O(c²).
    ///
    /// # Errors
    /// If a community is empty, a matrix is not c×c probabilities, or not symmetric without
    /// direction, or the network would be too large.
    pub fn check(&self) -> Result<(), Error> {
        self.size().map(drop)
    }

    /// How large its networks are.
    ///
    /// # Errors
    /// As for [`check`](Self::check).
    pub fn size(&self) -> Result<Size, Error> {
        let sizes = &self.sizes;
        let count = sizes.len();
        require(count > 0, "sizes", "[]", "at least one community")?;
        // `Settings::of` would copy the matrix, which for GN may have millions of entries.
        let least = sizes.iter().min().copied().unwrap_or(0);
        require_count("an entry of sizes", least)?;
        let nodes = sizes.iter().copied().fold(0, usize::saturating_add);
        require_count("the sum of sizes", nodes)?;

        let mut links = self.expected_links(parts_of!("blocks"), &self.blocks)?;
        if !self.negative_blocks.is_empty() {
            links += self.expected_links(parts_of!("negative_blocks"), &self.negative_blocks)?;
            let both = self
                .blocks
                .iter()
                .flatten()
                .zip(self.negative_blocks.iter().flatten());
            for (positive, negative) in both {
                let expected = format_args!("at most 1 with the {positive} of blocks");
                let name = "an entry of negative_blocks";
                require(positive + negative <= 1.0, name, negative, expected)?;
            }
        }
        for layer in &self.layers {
            links += self.expected_links(parts_of!("layers"), layer)?;
        }
        let (noise, expected) = (self.layer_noise, "a number from 0 to 1");
        require((0.0..=1.0).contains(&noise), "layer_noise", noise, expected)?;
        let is_used = noise == 0.0 || !self.layers.is_empty();
        require(
            is_used,
            "layer_noise",
            noise,
            "0, since there are no further `layers`",
        )?;
        require_room("links", links)?;
        Ok(Size {
            nodes: nodes as f64,
            links,
            communities: count as f64,
            exact_communities: Some(count),
        })
    }

    /// Checks one of the matrices, and gives the links that it would draw.
    fn expected_links(
        &self,
        [rows, row_length, entry]: [&'static str; 3],
        matrix: &[Vec<f64>],
    ) -> Result<f64, Error> {
        let count = self.sizes.len();
        let square = |name, length: usize| {
            let expected = format_args!("{count}, one for each entry of sizes");
            require(length == count, name, length, expected)
        };
        square(rows, matrix.len())?;
        for (r, row) in matrix.iter().enumerate() {
            square(row_length, row.len())?;
            for &probability in row {
                let holds = (0.0..=1.0).contains(&probability);
                require(holds, entry, probability, "a number from 0 to 1")?;
            }
            for s in (0..r).filter(|_| !self.directed) {
                let (below, above) = (row[s], matrix[s][r]);
                require(
                    below == above,
                    entry,
                    format_args!("{below} in row {}, column {}", r + 1, s + 1),
                    format_args!("{above} as across the diagonal, since links have no direction"),
                )?;
            }
        }
        Ok(self.weighed_pairs(|r, s| matrix[r][s]))
    }

    /// Draws a network, in O(n + links + c²) a layer.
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

        let (models, mut layers) = (self.models(), Vec::new());
        for (model, number) in models.iter().zip(1..) {
            let name = if models.len() > 1 {
                format!("{number}")
            } else {
                String::new()
            };
            let links = self.draw(model, &truth, random)?;
            layers.push(Layer::new(&name, nodes, &links, self.directed, Merge::Sum)?);
        }
        let mut builder = NetworkBuilder::new(Merge::Sum);
        builder.ensure_nodes(nodes)?;
        let network = builder.build().with_layers(layers, Merge::Sum)?;
        Ok(Planted {
            mixing: realised_mixing(&network, &truth),
            network,
            truth,
            link_model: LinkModel::Blocks(models),
        })
    }

    fn models(&self) -> Vec<LayerModel> {
        let first = LayerModel {
            positive: self.blocks.clone(),
            negative: self.negative_blocks.clone(),
        };
        let further = self.layers.iter().map(|matrix| {
            let pairs = self.weighed_pairs(|_, _| 1.0).max(1.0);
            let mean = self.weighed_pairs(|r, s| matrix[r][s]) / pairs;
            let mixed = |own: &f64| (own + self.layer_noise * (mean - own)).clamp(0.0, 1.0);
            LayerModel {
                positive: matrix
                    .iter()
                    .map(|row| row.iter().map(mixed).collect())
                    .collect(),
                negative: Vec::new(),
            }
        });
        [first].into_iter().chain(further).collect()
    }

    fn draw(
        &self,
        model: &LayerModel,
        truth: &Cover,
        random: &mut Stream,
    ) -> Result<Vec<(u32, u32, f64)>, Error> {
        let mut links = Vec::new();
        for (r, s) in self.block_positions() {
            let (rows, columns) = (&truth.communities()[r], &truth.communities()[s]);
            let ([positive, negative], first) = (model.chances(r, s), links.len());
            for_each_success(self.pair_count(r, s), positive + negative, random, |pair| {
                let width = columns.len() as u64;
                let (row, column) = match (r == s, self.directed) {
                    (true, false) => below_diagonal(pair),
                    (true, true) => off_diagonal(pair, width),
                    (false, _) => (pair / width, pair % width),
                };
                links.push((rows[row as usize], columns[column as usize], 1.0));
                Ok::<(), Error>(())
            })?;
            for link in links[first..].iter_mut().filter(|_| negative > 0.0) {
                if random.random::<f64>() * (positive + negative) < negative {
                    link.2 = -1.0;
                }
            }
        }
        Ok(links)
    }

    /// The blocks that are drawn: without direction, only those up to the diagonal.
    fn block_positions(&self) -> impl Iterator<Item = (usize, usize)> {
        let count = self.sizes.len();
        (0..count)
            .flat_map(move |r| (0..if self.directed { count } else { r + 1 }).map(move |s| (r, s)))
    }

    fn weighed_pairs(&self, weight: impl Fn(usize, usize) -> f64) -> f64 {
        let blocks = self.block_positions();
        blocks
            .map(|(r, s)| weight(r, s) * self.pair_count(r, s) as f64)
            .sum()
    }

    fn pair_count(&self, r: usize, s: usize) -> u64 {
        let (rows, columns) = (self.sizes[r] as u64, self.sizes[s] as u64);
        match (r == s, self.directed) {
            (true, false) => rows * (rows - 1) / 2,
            (true, true) => rows * (rows - 1),
            (false, _) => rows * columns,
        }
    }
}

/// The row and column of the `index`-th cell off the diagonal of a square of this `width`.
fn off_diagonal(index: u64, width: u64) -> (u64, u64) {
    let (row, column) = (index / (width - 1), index % (width - 1));
    (row, column + u64::from(column >= row))
}

/// The row and column of the `index`-th cell below a diagonal: (1, 0), (2, 0), (2, 1), …
fn below_diagonal(index: u64) -> (u64, u64) {
    let row = (8 * index + 1).isqrt().div_ceil(2);
    (row, index - row * (row - 1) / 2)
}
