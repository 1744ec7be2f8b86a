//! Every method behind one signature.

use psbpg_baselines::{Error, Found, bnpa, kmeans, louvain, nembp, pcl_dc, ppsb_dc};
use psbpg_network::{Network, Observer, Silent};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Method {
    Nembp,
    Bnpa,
    PpsbDc,
    PclDc,
    Kmeans,
    Louvain,
}

impl Method {
    pub(crate) const ALL: [Self; 6] = [
        Self::Nembp,
        Self::Bnpa,
        Self::PpsbDc,
        Self::PclDc,
        Self::Kmeans,
        Self::Louvain,
    ];

    pub(crate) fn fit(self, network: &Network, c: usize, seed: u64) -> Result<Found, Error> {
        self.fit_observed(network, c, seed, &mut Silent)
    }

    pub(crate) fn fit_observed(
        self,
        network: &Network,
        c: usize,
        seed: u64,
        observer: &mut dyn Observer,
    ) -> Result<Found, Error> {
        macro_rules! fit {
            ($params:expr) => {
                $params.seed(seed).fit_observed(network, observer)
            };
        }
        match self {
            Self::Nembp => fit!(nembp::Params::new(c)),
            Self::Bnpa => fit!(bnpa::Params::new(c)),
            Self::PpsbDc => fit!(ppsb_dc::Params::new(c)),
            Self::PclDc => fit!(pcl_dc::Params::new(c)),
            Self::Kmeans => fit!(kmeans::Params::new(c)),
            Self::Louvain => fit!(louvain::Params::new()),
        }
    }
}
