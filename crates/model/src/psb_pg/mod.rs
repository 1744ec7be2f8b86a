//! PSB_PG: Poisson links and Poisson attributes that share their memberships (Algorithm 1).
//!
//! Nodes i and j expect x_ij = Σ_rs d_ir θ_rs d_js links, and node i expects attribute k
//! y_ik = Σ_r d_ir φ_rk times. Each column of D, each row of Φ and the whole of Θ sum to 1.
//!
//! The posteriors q and γ of Eq. 6 are never stored. With S = DΘ, so that x_ij = S_i · D_j, one
//! pass over the links and the non-zero attributes gives
//!
//! ```text
//! G_i = Σ_j (a_ij / x_ij) D_j     H_i = Σ_k (W_ik / y_ik) Φ_k     Q_k = Σ_i (W_ik / y_ik) D_i
//! N_ir = d_ir ((Θ G_i)_r + λ H_ir)
//! L = ½ (Σ_ij a_ij log x_ij − 1) + λ (Σ_ik W_ik log y_ik − c)                        (Eq. 4)
//! d_ir ∝ N_ir      θ_rs ∝ θ_rs Σ_i d_ir G_is      φ_rk ∝ φ_rk Q_kr                   (Eq. 7)
//! ```
//!
//! where λ is the [attribute weight](Params::attribute_weight), 1 in the paper. N_ir is how many
//! of node i's link ends and attributes are expected to belong to community r.
//! An iteration takes O((m + non-zeros + K) c + n c²) time, and a fit O((n + K + c) c) memory.

mod acceleration;
mod correction;
mod em;
mod expectation;
mod fit;
mod layout;
mod normaliser;
mod params;
mod solver;
mod start;
mod state;
#[cfg(test)]
mod tests;

pub use fit::Fit;
pub use params::{OverlapRule, Params, ReadOut, Start};
