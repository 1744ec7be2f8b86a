//! The vocabulary that every iterative method shares.

use std::ops::ControlFlow;

use ndarray::Array2;
use rand::SeedableRng;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::settings::Refusal;

/// A random stream that gives the same numbers on every platform.
pub type Stream = rand_chacha::ChaCha8Rng;

/// The stream that `seed` gives to one `task`. Different tasks get independent streams, so work
/// can be reordered or shared among threads without changing its result.
pub fn stream(seed: u64, task: u64) -> Stream {
    let mut stream = Stream::seed_from_u64(seed);
    stream.set_stream(task);
    stream
}

/// Why a fit stopped.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stop {
    /// The method's own stopping rule was met.
    Converged,
    /// The allowed iterations were used up.
    IterationLimit,
    /// The [`Observer`] asked for it.
    Interrupted,
    /// A method without a stopping rule, such as a sampler, took all its steps.
    Completed,
}

/// The kind of block matrix that a fit starts from.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub enum Scheme {
    /// The diagonal is large: links stay inside communities.
    Assortative,
    /// The entries off the diagonal are large: links run between communities.
    Disassortative,
    /// No entry is favoured.
    Flat,
}

impl Scheme {
    /// The three schemes, in the order in which they are tried.
    pub const ALL: [Self; 3] = [Self::Assortative, Self::Disassortative, Self::Flat];

    /// Whether it expects links between the communities `r` and `s`.
    pub fn favours(self, r: usize, s: usize) -> bool {
        self != Self::Flat && (r == s) == (self == Self::Assortative)
    }

    /// Its entry among the [choices](crate::Found::choices) of a fit that started from it.
    pub fn as_choice(self) -> (&'static str, String) {
        ("starting blocks", format!("{self:?}").to_lowercase())
    }
}

/// The setting `start_blocks` as a matrix.
///
/// # Errors
/// If it is not `count` × `count`, is all zero, or stands beside another start (`has_start`).
pub fn start_blocks(
    rows: &[Vec<f64>],
    count: usize,
    has_start: bool,
) -> Result<Array2<f64>, Refusal> {
    let problem = if has_start {
        "`start` and `start_blocks` are both given; remove one".to_owned()
    } else if rows.len() != count || rows.iter().any(|row| row.len() != count) {
        format!("`start_blocks` needs {count} rows of {count} numbers, one for each community")
    } else if rows.iter().flatten().all(|&entry| entry == 0.0) {
        "`start_blocks` is all zero, so it allows no link; give it positive entries".to_owned()
    } else {
        return Ok(Array2::from_shape_fn((count, count), |(r, s)| rows[r][s]));
    };
    Err(Refusal::new("start_blocks", problem))
}

/// Where a running fit stands.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Progress {
    /// What the method is doing, in a few words fit to show.
    pub stage: &'static str,
    /// The steps done in this stage.
    pub step: usize,
    /// The most steps that this stage can take.
    pub step_limit: usize,
}

impl Progress {
    /// Step `step` of at most `step_limit` in `stage`.
    pub fn new(stage: &'static str, step: usize, step_limit: usize) -> Self {
        Self {
            stage,
            step,
            step_limit,
        }
    }
}

/// Follows a fit, and may end it early. Any closure of the right shape is one.
pub trait Observer: Send {
    /// Called after each step. On `Break` the fit returns what it has, as [`Stop::Interrupted`].
    fn observe(&mut self, progress: Progress) -> ControlFlow<()>;
}

impl<F: FnMut(Progress) -> ControlFlow<()> + Send> Observer for F {
    fn observe(&mut self, progress: Progress) -> ControlFlow<()> {
        self(progress)
    }
}

/// The [`Observer`] that never looks.
#[derive(Debug, Clone, Copy, Default)]
pub struct Silent;

impl Observer for Silent {
    fn observe(&mut self, _: Progress) -> ControlFlow<()> {
        ControlFlow::Continue(())
    }
}
