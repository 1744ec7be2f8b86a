//! Choosing the penalty λ without labels.
//!
//! A larger λ makes the memberships follow the attributes more closely, until the attributes can
//! no longer pay for telling communities apart and these merge. The choice is the largest λ before
//! that happens.

use psbpg_network::settings::Auto;

use crate::Found;
use crate::search::is_interrupted;
use crate::separation::Separation;

pub(super) const LARGEST_CHOSEN: f64 = 5.0;

/// The values that are tried.
const LADDER: [f64; 6] = [LARGEST_CHOSEN, 2.0, 1.0, 0.5, 0.2, 0.1];

/// The fit at the given `lambda`. Without one, that at the first value of the ladder which keeps
/// communities apart, or else at the last.
pub(crate) fn with_penalty(
    lambda: Auto<f64>,
    mut fit_at: impl FnMut(f64) -> (Found, Separation),
) -> Found {
    if let Auto::Given(lambda) = lambda {
        return fit_at(lambda).0;
    }
    let (mut rung, last) = (0, LADDER.len() - 1);
    loop {
        let (mut found, separation) = fit_at(LADDER[rung]);
        let stride = match separation {
            Separation::Distinct => 0,
            // Data may hold fewer than c communities, so the first stands unless half are lost.
            Separation::Merged(share) if rung == 0 && share < 0.5 => 0,
            Separation::Merged(_) => 1,
            // The next value would hardly be small enough.
            Separation::Collapsed => 2,
        };
        if stride == 0 || rung == last || is_interrupted(&found) {
            found.choices.push(("lambda", LADDER[rung].to_string()));
            return found;
        }
        rung = last.min(rung + stride);
    }
}
