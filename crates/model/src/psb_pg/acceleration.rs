//! Over-relaxed EM: each step goes past the EM update, along the way that the last two came.
//!
//! The overshoot grows as in Nesterov's method. If it lowers the likelihood, the plain EM update
//! is taken in its place and the overshoot starts again from nothing, so the likelihood never falls.

use psbpg_kernels::{Isa, Table};

use super::em::Em;
use super::state::Parameters;

/// Keeps the overshoot from changing a parameter by more than about 20 times.
const MOST_MOMENTUM: f64 = 0.9;

/// The least that an overshoot leaves of a parameter, as a share of the mean one. Plain EM spends
/// most of its iterations reviving parameters that it had first let decay to almost nothing.
const FIRST_RESERVE: f64 = 1e-4;

#[derive(Debug)]
pub(super) struct Accelerator {
    /// The latest plain EM update.
    plain: Parameters,
    /// The steps taken since the last setback.
    streak: u32,
    /// It costs a little likelihood, so it halves at each setback.
    reserve: f64,
}

impl Accelerator {
    pub(super) fn new(em: &Em<'_>) -> Self {
        Self {
            plain: em.parameters.clone(),
            streak: 0,
            reserve: FIRST_RESERVE,
        }
    }

    pub(super) fn reset(&mut self) {
        (self.streak, self.reserve) = (0, FIRST_RESERVE);
    }

    /// One iteration from parameters whose log-likelihood is `current`. Returns the new one.
    pub(super) fn step(&mut self, em: &mut Em<'_>, current: f64) -> f64 {
        em.maximise();
        let streak = f64::from(self.streak);
        let momentum = (streak / (streak + 3.0)).min(MOST_MOMENTUM);
        let (new, old) = (&mut em.parameters, &mut self.plain);
        overshoot(em.isa, &mut new.d, &mut old.d, momentum, self.reserve);
        overshoot(
            em.isa,
            &mut new.theta,
            &mut old.theta,
            momentum,
            self.reserve,
        );
        overshoot(em.isa, &mut new.phi, &mut old.phi, momentum, self.reserve);
        old.propensities.clone_from(&new.propensities);
        em.normalise();

        let reached = em.expect();
        if reached >= current || self.streak == 0 {
            self.streak += 1;
            return reached;
        }
        em.exchange(&mut self.plain);
        (self.streak, self.reserve) = (0, self.reserve / 2.0);
        em.expect()
    }
}

/// Moves `new` into `old`, and multiplies `new` by about (new / old)^momentum.
fn overshoot(isa: Isa, new: &mut Table, old: &mut Table, momentum: f64, reserve: f64) {
    // The power's first Padé approximant is positive and bounded, and costs one division.
    let (more, less) = (1.0 + momentum, 1.0 - momentum);
    let least = momentum * reserve / new.rows() as f64;
    let push = |new: f64, old: f64| {
        let pushed = new * ((more * new + less * old) / (less * new + more * old));
        // Only padding is exactly 0.
        if new > 0.0 { pushed.max(least) } else { 0.0 }
    };
    isa.vectorize(
        #[inline(always)]
        || {
            for (new, old) in new.blocks_mut().iter_mut().zip(old.blocks_mut()) {
                (*new, *old) = (new.zip(*old, push), *new);
            }
        },
    );
}
