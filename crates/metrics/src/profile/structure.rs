//! The verdict on a block matrix.
//!
//! It compares densities and not ratios to degree, since correcting for degree makes a core and
//! its periphery look like the two sides of a bipartite network.

use std::fmt;

use psbpg_network::{Cover, Memberships};

use super::blocks::Blocks;
use super::g_statistic;

/// The factor by which a community's density inside and with the rest must differ for it to lean.
const LEAN: f64 = 1.1;

/// The factor by which one block must go against that lean to be an exception.
const EXCEPTION: f64 = 1.5;

/// The G statistic that an exception must reach: p = 0.001 at one degree of freedom.
const SIGNIFICANT: f64 = 10.83;

/// The share of a community's links, or of the other nodes, that exceptions may concern.
const TOLERATED: f64 = 0.1;

/// The share of the link ends whose communities must lean one way for a verdict other than mixed.
const MAJORITY: f64 = 0.75;

/// How the communities of a cover link. A pure verdict holds for the communities of at least three
/// quarters of the link ends.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Structure {
    /// Communities are denser inside than with any other.
    Assortative,
    /// Communities are sparser inside than with any other, and do not hang on a denser core.
    Disassortative,
    /// Anything else: some of each, a core with its periphery, or no preference at all.
    Mixed,
    /// No more than a search finds in random links. A profile takes its communities as given, so
    /// only a fit has this verdict.
    Random,
}

impl Structure {
    /// What the verdict means, as a clause.
    pub fn meaning(self) -> &'static str {
        match self {
            Self::Assortative => "nodes favour links inside their own community",
            Self::Disassortative => "nodes favour links to other communities",
            Self::Mixed => "some links favour a node's own community, and some another",
            Self::Random => "links follow these communities no more than chance allows",
        }
    }
}

impl fmt::Display for Structure {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(match self {
            Self::Assortative => "assortative",
            Self::Disassortative => "disassortative",
            Self::Mixed => "mixed",
            Self::Random => "random",
        })
    }
}

/// The links among a number of pairs of nodes.
#[derive(Clone, Copy)]
struct Block {
    links: f64,
    pairs: f64,
}

impl Block {
    fn density(self) -> f64 {
        if self.pairs > 0.0 {
            self.links / self.pairs
        } else {
            0.0
        }
    }

    fn is_clearly_denser_than(self, other: Self) -> bool {
        let pooled = (self.links + other.links) / (self.pairs + other.pairs);
        let counts = [self, other].map(|block| (block.links, pooled * block.pairs));
        self.density() > EXCEPTION * other.density() && g_statistic(&counts) >= SIGNIFICANT
    }
}

pub(super) fn judge(
    cover: &Cover,
    memberships: &Memberships,
    blocks: &Blocks,
) -> Option<Structure> {
    let communities = cover.communities();
    communities
        .iter()
        .filter(|members| !members.is_empty())
        .nth(1)?;
    let census = Census::new(cover, memberships, blocks)?;
    let votes: Vec<(Structure, f64)> = (0..communities.len())
        .map(|community| (census.lean(community), blocks.degree(community)))
        .collect();
    let voters: f64 = votes.iter().map(|&(_, degree)| degree).sum();
    let has_majority = |structure: &Structure| {
        let supporters = votes.iter().filter(|(vote, _)| vote == structure);
        supporters.map(|&(_, degree)| degree).sum::<f64>() >= MAJORITY * voters
    };
    let pure = [Structure::Assortative, Structure::Disassortative];
    Some(
        pure.into_iter()
            .find(has_majority)
            .unwrap_or(Structure::Mixed),
    )
}

/// What every community is judged against.
struct Census<'a> {
    blocks: &'a Blocks,
    /// The nodes of each community, an overlapping node shared out among its own.
    sizes: Vec<f64>,
    insides: Vec<Block>,
    nodes: f64,
    /// The mean weight of a link, which turns weights into the counts that the G test needs.
    unit: f64,
}

impl<'a> Census<'a> {
    fn new(cover: &Cover, memberships: &Memberships, blocks: &'a Blocks) -> Option<Self> {
        let unit = blocks.mean_weight()?;
        let (mut sizes, mut insides) = (Vec::new(), Vec::new());
        for (community, members) in cover.communities().iter().enumerate() {
            let share = |&node: &u32| 1.0 / memberships.of(node as usize).len() as f64;
            let shares = members.iter().map(share);
            let size: f64 = shares.clone().sum();
            sizes.push(size);
            insides.push(Block {
                links: blocks.ends(community, community) / 2.0 / unit,
                pairs: shares.map(|share| share * (size - share) / 2.0).sum(),
            });
        }
        Some(Self {
            blocks,
            nodes: sizes.iter().sum(),
            sizes,
            insides,
            unit,
        })
    }

    /// The verdict on one community.
    fn lean(&self, community: usize) -> Structure {
        let (own, size) = (self.insides[community], self.sizes[community]);
        let toward = |ends: f64, nodes: f64| Block {
            links: ends / self.unit,
            pairs: size * nodes,
        };
        // The sum of the blocks toward those others that pass a test of that block and their own.
        let pool = |test: &dyn Fn(Block, Block) -> bool| {
            let (mut all_ends, mut nodes) = (0.0, 0.0);
            for &(other, ends) in self.blocks.row(community) {
                let between = toward(ends, self.sizes[other]);
                if other != community && test(between, self.insides[other]) {
                    all_ends += ends;
                    nodes += self.sizes[other];
                }
            }
            toward(all_ends, nodes)
        };
        let linked = pool(&|_, _| true);
        let pairs = size * (self.nodes - size);
        let rest = Block { pairs, ..linked };

        if own.density() > LEAN * rest.density() {
            let preferred = pool(&|between, _| between.is_clearly_denser_than(own));
            if preferred.links <= TOLERATED * (2.0 * own.links + rest.links) {
                return Structure::Assortative;
            }
        } else if rest.density() > LEAN * own.density() {
            let cores = pool(&|between, inside| inside.is_clearly_denser_than(between));
            let mut avoided = pool(&|between, _| own.is_clearly_denser_than(between)).pairs;
            let pairs = rest.pairs - linked.pairs;
            if own.is_clearly_denser_than(Block { links: 0.0, pairs }) {
                avoided += pairs;
            }
            if avoided <= TOLERATED * rest.pairs && cores.links <= TOLERATED * rest.links {
                return Structure::Disassortative;
            }
        }
        Structure::Mixed
    }
}
