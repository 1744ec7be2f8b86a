//! The network of one run, whether generated or read.

use ndarray::Array2;
use psbpg::Found;
use psbpg_formats::Dataset;
use psbpg_network::{Cover, Network};
use psbpg_synth::{Attributed, Planted};

use crate::measures::Measures;

/// A network with all that is known of it. A method is given only `network`.
#[derive(Clone, Copy)]
pub(crate) struct Instance<'a> {
    /// The dataset's network, after any damage.
    pub(crate) network: &'a Network,
    pub(crate) dataset: &'a Dataset,
    /// How it was generated, if it was.
    pub(crate) planted: Option<(&'a Planted, Option<&'a Attributed>)>,
}

/// A finished run, for a figure to take what it needs from.
pub(crate) struct Sample<'a> {
    pub(crate) instance: Instance<'a>,
    pub(crate) found: &'a Found,
}

impl Sample<'_> {
    /// Each community's distribution over the attributes, if the method has one and saw any.
    pub(crate) fn phi(&self) -> Option<Array2<f64>> {
        self.found.community_attributes()
    }
}

impl<'a> Instance<'a> {
    pub(crate) fn truth(self) -> Option<&'a Cover> {
        let read = self.dataset.truth.as_ref().map(|truth| &truth.cover);
        self.planted.map(|(planted, _)| planted.truth()).or(read)
    }

    pub(crate) fn class_name(self, class: usize) -> String {
        let name = (self.dataset.truth.as_ref()).and_then(|truth| truth.names.get(class));
        name.map_or_else(|| format!("V{}", class + 1), str::to_owned)
    }

    pub(crate) fn attribute_name(self, attribute: usize) -> String {
        let name = self.dataset.attribute_names.get(attribute);
        name.unwrap_or_default().to_owned()
    }

    pub(crate) fn measures(self) -> Measures {
        let (network, mut measures) = (self.network.without_signs(), Measures::default());
        measures.set("node_count", network.node_count() as f64);
        measures.set("link_count", network.link_count() as f64);
        measures.set("attribute_count", network.attribute_count() as f64);
        measures.set(
            "realised_degree",
            2.0 * network.link_count() as f64 / network.node_count() as f64,
        );
        if let Some(truth) = self.truth() {
            measures.set("realised_communities", truth.community_count() as f64);
        }
        match self.planted {
            Some((planted, _)) => measures.set("realised_mu", planted.mixing_in(self.network)),
            None => measures.set("link_lines", self.dataset.link_lines as f64),
        }
        measures
    }
}
