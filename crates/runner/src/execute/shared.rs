//! What neighbouring tasks share: their network, and the number of communities chosen from it.

use std::sync::{Arc, OnceLock};

use anyhow::{Result, anyhow};
use psbpg::Found;
use psbpg::generators::named_dataset;
use psbpg_formats::Dataset;
use psbpg_synth::{Attributed, Planted};

use crate::config::Fixed;
use crate::environment::reserve_for_network;
use crate::sweep::{Instance, Supply, Task};

/// Made by the first task that needs it, and freed after the last.
#[derive(Debug)]
pub(super) struct Once<T>(OnceLock<Result<T, String>>);

impl<T> Default for Once<T> {
    fn default() -> Self {
        Self(OnceLock::new())
    }
}

impl<T> Once<T> {
    pub(super) fn get(&self, make: impl FnOnce() -> Result<T>) -> Result<&T> {
        let made = self
            .0
            .get_or_init(|| make().map_err(|error| format!("{error:#}")));
        made.as_ref().map_err(|error| anyhow!("{error}"))
    }
}

#[derive(Default, Clone)]
pub(super) struct Shared {
    planted: Arc<Once<Planted>>,
    dataset: Arc<Once<(Option<Attributed>, Dataset)>>,
    /// The answer that has the number for `communities = "auto"`.
    pub(super) choice: Arc<Once<Found>>,
}

impl Shared {
    /// Keeps the parts of `previous` that `task` has too.
    pub(super) fn pass_on(self, previous: Task<'_>, task: Task<'_>) -> Self {
        fn kept<T>(part: Arc<Once<T>>, is_same: bool) -> Arc<Once<T>> {
            if is_same { part } else { Arc::default() }
        }
        let (before, now) = (&previous.job.source, &task.job.source);
        let (same_seed, same_data) = (previous.seed == task.seed, before.identity == now.identity);
        let same_damage = previous.job.damage_identity() == task.job.damage_identity();
        Self {
            planted: kept(
                self.planted,
                same_seed && before.link_identity == now.link_identity,
            ),
            dataset: kept(
                self.dataset,
                same_data && (same_seed || matches!(now.supply, Supply::Read(_))),
            ),
            choice: kept(self.choice, same_seed && same_data && same_damage),
        }
    }

    /// The task's network before any damage.
    pub(super) fn instance(&self, task: Task<'_>) -> Result<Instance<'_>> {
        let (dataset, planted) = match &task.job.source.supply {
            Supply::Generated(generator) => {
                let (_, seed) = network_stream(task)?;
                let [whole, attributes] = generator.memory_estimates()?;
                let planted = self.planted.get(|| {
                    let _memory = reserve_for_network(whole)?;
                    Ok(generator.draw_links(seed)?)
                })?;
                let (attributed, dataset) = self.dataset.get(|| {
                    let _memory = reserve_for_network(attributes)?;
                    let attributed = generator.plant(planted, seed)?;
                    let network =
                        (attributed.as_ref()).map_or(planted.network(), Attributed::network);
                    let dataset = named_dataset(network)?;
                    Ok((attributed, dataset))
                })?;
                (dataset, Some((planted, attributed.as_ref())))
            }
            Supply::Read(shelved) => (&self.dataset.get(|| Ok((None, shelved.load()?)))?.1, None),
        };
        Ok(Instance {
            network: &dataset.network,
            dataset,
            planted,
        })
    }
}

/// What the links depend on, which is empty if they are read, and the seed that the network takes.
pub(super) fn network_stream(task: Task<'_>) -> Result<(String, u64)> {
    let Supply::Generated(generator) = &task.job.source.supply else {
        return Ok((String::new(), task.seed.into()));
    };
    let Fixed { fixed } = generator.links.parse()?;
    Ok((
        generator.link_stream(),
        if fixed { 0 } else { task.seed.into() },
    ))
}
