//! The ways into a method, which are the same for all.

/// Defines `check`, `fit` and `fit_observed` for a `Params` that has a private `run`. They are not a
/// trait's, so that callers import nothing. `$more` checks what the ranges of single keys cannot.
macro_rules! entry_points {
    ($(#[$doc:meta])+ $params:ty $(, $more:ident)?) => {
        impl $params {
            /// Checks all that does not depend on the network.
            ///
            /// # Errors
            /// If a setting is out of range, or at odds with another.
            pub fn check(&self) -> Result<(), Error> {
                psbpg_network::settings::Settings::of(self)?;
                $(self.$more()?;)?
                Ok(())
            }

            $(#[$doc])+
            pub fn fit(&self, network: &Network) -> Result<Found, Error> {
                self.fit_observed(network, &mut psbpg_network::Silent)
            }

            /// As [`fit`](Self::fit), and tells `observer` of its progress.
            pub fn fit_observed(
                &self,
                network: &Network,
                observer: &mut dyn Observer,
            ) -> Result<Found, Error> {
                self.check()?;
                self.run(network, observer)
            }
        }
    };
}

pub(crate) use entry_points;
