//! Starting values (line 1 of Algorithm 1).

use ndarray::Array2;
use psbpg_kernels::Table;
use psbpg_network::{Scheme, Stream};
use rand::RngExt;

use super::em::Em;
use super::state::Parameters;

/// How many times larger a scheme's favoured entries of Θ are than the rest.
const CONTRAST: f64 = 10.0;

/// The part of each given membership that is spread over all communities. EM multiplies, so it
/// could never move a node into a community where it starts at 0.
const DOUBT: f64 = 0.1;

/// What the parameters start from. Given matrices may be on any scale.
pub(super) enum Origin<'a> {
    /// Θ follows this scheme. D and Φ are random.
    Scheme(Scheme),
    /// Θ is this matrix, averaged with its transpose. D and Φ are random.
    Blocks(Array2<f64>),
    /// The n×c memberships that another method found.
    Memberships(Array2<f64>),
    /// Exactly this D, Θ and Φ.
    Parameters(&'a [Array2<f64>; 3]),
}

impl Origin<'_> {
    /// Whether another stream gives another start.
    pub(super) fn is_random(&self) -> bool {
        matches!(self, Self::Scheme(_) | Self::Blocks(_))
    }

    /// Sets the parameters.
    pub(super) fn apply(&self, em: &mut Em<'_>, stream: &mut Stream) {
        let Parameters { d, theta, phi, .. } = &mut em.parameters;
        if self.is_random() {
            d.fill_with(|_, _| 1.0 - stream.random::<f64>());
            phi.fill_with(|_, _| 1.0 - stream.random::<f64>());
        }
        match self {
            Self::Scheme(scheme) => draw_blocks(theta, *scheme, stream),
            Self::Blocks(given) => set_blocks(theta, given),
            Self::Memberships(shares) => {
                for (node, row) in shares.rows().into_iter().enumerate() {
                    let size = em.network.degree(node) + em.network.attributes_of(node).total();
                    let total = row.sum().max(f64::MIN_POSITIVE);
                    for (community, share) in row.iter().enumerate() {
                        let share = (1.0 - DOUBT) * share / total + DOUBT / row.len() as f64;
                        d[(node, community)] = size * share;
                    }
                }
                // From flat values, the first iteration estimates Θ and Φ from D.
                theta.fill_with(|_, _| 1.0);
                phi.fill_with(|_, _| 1.0);
            }
            Self::Parameters([given_d, given_theta, given_phi]) => {
                d.fill_with(|node, community| positive(given_d[[node, community]]));
                set_blocks(theta, given_theta);
                phi.fill_with(|attribute, community| positive(given_phi[[community, attribute]]));
            }
        }
        em.begin();
    }
}

/// Lets a given column of zeros be normalised, to a uniform one.
fn positive(value: f64) -> f64 {
    value.max(f64::MIN_POSITIVE)
}

fn set_blocks(theta: &mut Table, given: &Array2<f64>) {
    theta.fill_with(|r, s| positive(given[[r, s]] + given[[s, r]]));
}

fn draw_blocks(theta: &mut Table, scheme: Scheme, stream: &mut Stream) {
    for r in 0..theta.columns() {
        for s in r..theta.columns() {
            let favoured = scheme.favours(r, s);
            let entry = stream.random_range(0.9..1.1) * if favoured { CONTRAST } else { 1.0 };
            theta[(r, s)] = entry;
            theta[(s, r)] = entry;
        }
    }
}
