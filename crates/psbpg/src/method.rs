//! The one trait of all methods, and what a method is given beside the network.

use std::any::Any;
use std::ops::ControlFlow;

use psbpg_model::Isa;
use psbpg_network::{Found, Network, Observer, Progress, Stream, stream};
use serde_json::Value;

use crate::error::{Error, Result};

/// Fits that need less memory than this do not ask how much is free.
const SMALL_FIT_BYTES: u64 = 20_000_000;

/// A way to find communities. It is given a [`Network`], which has no place for true labels.
///
/// ```
/// use psbpg::{Context, Error, Found, Method, Network, Partition};
///
/// /// Sets the nodes with many links apart from the rest.
/// struct Hubs(f64);
///
/// impl Method for Hubs {
///     fn name(&self) -> &str {
///         "hubs"
///     }
///
///     fn find(&self, network: &Network, _: &mut Context<'_>) -> Result<Found, Error> {
///         let labels = (0..network.node_count()).map(|node| u32::from(network.degree(node) > self.0));
///         Ok(Found::new(Partition::new(labels.collect()).to_cover()))
///     }
/// }
///
/// let fit = psbpg::fit(&psbpg::generator("lfr")?.generate(0)?, &Hubs(20.0))?;
/// assert_eq!(fit.cover().community_count(), 2);
/// # Ok::<(), Error>(())
/// ```
pub trait Method: Send + Sync {
    /// Its name in results. The name and the seed decide its random stream.
    fn name(&self) -> &str;

    /// Its name in reports.
    fn label(&self) -> &str {
        self.name()
    }

    /// Its settings by name, for `fit.json` and the report.
    fn settings(&self) -> Vec<(&str, Value)> {
        Vec::new()
    }

    /// Reasons to doubt its settings, a sentence each. A [`Fit`](crate::Fit) has them as warnings.
    fn doubts(&self) -> Vec<String> {
        Vec::new()
    }

    /// Whether it uses attributes but cannot use [`Network::numbers`], so that it sees only the
    /// bins that stand in for them. The result then has a notice that says so.
    fn takes_only_counts(&self) -> bool {
        false
    }

    /// Whether it reads the negative weights of [`Network::layers`]. If not, it sees the positive
    /// links alone, and the result has a warning that says so.
    fn uses_signs(&self) -> bool {
        false
    }

    /// Finds the communities.
    ///
    /// # Errors
    /// Any error of your own converts into [`Error::Other`] once it is boxed.
    fn find(&self, network: &Network, context: &mut Context<'_>) -> Result<Found>;
}

/// What the machine decides, none of which changes a result.
#[derive(Debug, Clone, Copy)]
pub struct Machine {
    /// The vector instructions to use.
    pub simd: Isa,
    /// Sets so many bytes aside for as long as its answer lives, or refuses the fit.
    pub reserve: fn(u64) -> Result<Box<dyn Any>>,
}

/// The fastest instructions, and no limit on memory.
impl Default for Machine {
    fn default() -> Self {
        Self {
            simd: Isa::fastest(),
            reserve: |_| Ok(Box::new(())),
        }
    }
}

/// A method's source of chance, and its line to the caller. It is also an [`Observer`]: tell it of
/// progress, and return soon after it answers `Break`.
pub struct Context<'a> {
    seed: u64,
    pub(crate) machine: Machine,
    observer: &'a mut dyn Observer,
    is_cancelled: bool,
}

impl<'a> Context<'a> {
    pub(crate) fn new(seed: u64, machine: Machine, observer: &'a mut dyn Observer) -> Self {
        Self {
            seed,
            machine,
            observer,
            is_cancelled: false,
        }
    }

    /// The seed for all of the method's random choices.
    pub fn seed(&self) -> u64 {
        self.seed
    }

    /// The random stream of that seed, which is the same on every platform.
    pub fn stream(&self) -> Stream {
        stream(self.seed, 0)
    }

    /// Holds `bytes` of memory until the result is dropped.
    pub(crate) fn reserve(&self, bytes: u64) -> Result<Option<Box<dyn Any>>> {
        (bytes > SMALL_FIT_BYTES)
            .then(|| (self.machine.reserve)(bytes))
            .transpose()
    }

    pub(crate) fn check_not_cancelled(&self) -> Result<()> {
        if self.is_cancelled {
            return Err(Error::Cancelled);
        }
        Ok(())
    }
}

/// One `Break` holds for every later stage too.
impl Observer for Context<'_> {
    fn observe(&mut self, progress: Progress) -> ControlFlow<()> {
        self.is_cancelled = self.is_cancelled || self.observer.observe(progress).is_break();
        if self.is_cancelled {
            ControlFlow::Break(())
        } else {
            ControlFlow::Continue(())
        }
    }
}
