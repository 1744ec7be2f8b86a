//! Every method that has a name, and each one's `Params` as a [`Method`].

use psbpg_baselines::{bnpa, kmeans, louvain, nembp, pcl_dc, ppsb_dc};
use psbpg_network::settings::{Settings, keys};
use psbpg_network::{Found, Network};
use serde_json::Value;

use super::idle::idle_settings;
use super::kind::{MethodKind, Params};
use crate::error::{Error, Result};
use crate::method::{Context, Method};

const SEED_GIVEN: &str = "these parameters have a seed of their own; give it to `Fitter::seed` instead, \
                          which then gives the command's answer";

/// Lists the methods. Each entry has a struct of settings, the function that fits with them, and
/// the fields of a [`MethodKind`].
macro_rules! methods {
    ($($params:ty, $find:expr, {
        name: $name:literal, label: $label:literal, objective: $objective:literal,
        takes_only_counts: $counts:literal, uses_signs: $signs:literal,
        $($field:ident: $value:expr,)+
    })+) => {
        /// Every method, and last the reference.
        pub const ALL: &[MethodKind] = &[
            $(MethodKind {
                name: $name,
                label: $label,
                objective: $objective,
                takes_only_counts: $counts,
                uses_signs: $signs,
                params: Some(Params {
                    keys: keys::<$params>,
                    build: |settings| {
                        let params: $params = settings.parse()?;
                        params.check()?;
                        Ok(Box::new(params))
                    },
                }),
                $($field: $value,)+
            },)+
            INFORMED,
        ];

        $(impl Method for $params {
            fn name(&self) -> &str {
                $name
            }

            fn label(&self) -> &str {
                $label
            }

            fn settings(&self) -> Vec<(&str, Value)> {
                Settings::of(self).unwrap_or_default().to_vec()
            }

            fn doubts(&self) -> Vec<String> {
                idle_settings(&Settings::of(self).unwrap_or_default())
            }

            fn takes_only_counts(&self) -> bool {
                $counts
            }

            fn uses_signs(&self) -> bool {
                $signs
            }

            fn find(&self, network: &Network, context: &mut Context<'_>) -> Result<Found> {
                self.check()?;
                if self.clone().seed(0) != *self {
                    return Err(Error::Setting(SEED_GIVEN.to_owned()));
                }
                let _memory = context.reserve(self.memory_estimate(network))?;
                let mut found: Found = $find(&self.clone().seed(context.seed()), network, context)?;
                found.objective = $objective;
                Ok(found)
            }
        })+
    };
}

methods! {
    psbpg_model::psb_pg::Params, super::psb_pg::find, {
        name: "psb-pg", label: "PSB_PG", objective: "Log-likelihood", takes_only_counts: true,
        uses_signs: false,
        about: "The paper's model. The defaults are its Algorithm 1; see [PSB_PG](psb-pg.md).",
        version: 1,
    }
    psbpg_model::dc_bp::Params, super::dc_bp::find, {
        name: "dc-bp", label: "dc-bp", objective: "Log evidence", takes_only_counts: false,
        uses_signs: true,
        about: "A degree-corrected block model, fitted by belief propagation. It is not from the \
                paper; see [dc-bp](dc-bp.md).",
        version: super::dc_bp::VERSION,
    }
    nembp::Params, nembp::Params::fit_observed, {
        name: "nembp", label: "NEMBP", objective: "Objective", takes_only_counts: true,
        uses_signs: false,
        about: "A block model with topics, fitted by nested EM and belief propagation. See \
                [Baselines](baselines.md) for this and those below.",
        version: 1,
    }
    bnpa::Params, bnpa::Params::fit_observed, {
        name: "bnpa", label: "BNPA", objective: "Log joint probability", takes_only_counts: true,
        uses_signs: false,
        about: "A Bayesian nonparametric mixture, fitted by Gibbs sampling. It finds its own \
                number of communities, and has no stopping rule.",
        version: 1,
    }
    ppsb_dc::Params, ppsb_dc::Params::fit_observed, {
        name: "ppsb-dc", label: "PPSB_DC", objective: "Objective", takes_only_counts: true,
        uses_signs: false,
        about: "A block model with popularity and productivity, whose memberships follow the \
                attributes.",
        version: 2,
    }
    pcl_dc::Params, pcl_dc::Params::fit_observed, {
        name: "pcl-dc", label: "PCL_DC", objective: "Objective", takes_only_counts: true,
        uses_signs: false,
        about: "A conditional link model for assortative communities, whose memberships follow \
                the attributes.",
        version: 2,
    }
    kmeans::Params, kmeans::Params::fit_observed, {
        name: "kmeans", label: "k-means", objective: "Negative sum of squares", takes_only_counts: false,
        uses_signs: false,
        about: "k-means on the TF-IDF attributes and the standardised numbers, without the links.",
        version: 1,
    }
    louvain::Params, louvain::Params::fit_observed, {
        name: "louvain", label: "Louvain", objective: "Modularity", takes_only_counts: false,
        uses_signs: false,
        about: "The Louvain method on the links alone. It finds its own number of communities.",
        version: 1,
    }
}

const INFORMED: MethodKind = MethodKind {
    name: "informed",
    label: "Informed classifier (sees the truth)",
    about: "A reference, not a method: it labels each node given the planted model and the true \
            communities of all the others. For generated networks only.",
    objective: "",
    version: 1,
    takes_only_counts: false,
    uses_signs: false,
    params: None,
};

/// Those that can fit any network. A reference sees the truth, so it is not among them.
pub fn usable() -> impl Iterator<Item = &'static MethodKind> {
    ALL.iter().filter(|kind| !kind.is_reference())
}
