//! One task: make the network, fit it, and measure each reading of the fit.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, OnceLock};
use std::time::Instant;

use anyhow::{Result, anyhow, bail};
use psbpg::generators::named_dataset;
use psbpg::{Fitter, Found, Machine, Method, NamedMethod};
use psbpg_formats::Dataset;
use psbpg_network::{Cover, Silent, Stop};
use psbpg_synth::{Attributed, Planted, informed_classifier};

use crate::config::{Fixed, Model};
use crate::degrade;
use crate::environment::reserve_for_network;
use crate::program::ProgramRun;
use crate::store::{Record, Run, Seconds};
use crate::sweep::{Instance, Reading, Sample, Supply, Task};

const NO_PARTITION: &str = "the answer overlaps or leaves nodes out, so it has no nmi, ami, ari or \
                            accuracy; gnmi, lfk, f1 and omega apply";

type Shared<T> = Arc<OnceLock<Result<T, String>>>;

/// A generated network, made by the first task that needs it.
#[derive(Default, Clone)]
pub(super) struct SharedNetwork {
    pub(super) planted: Shared<Planted>,
    pub(super) attributed: Shared<(Option<Attributed>, Dataset)>,
}

/// A record for each of the task's runs, whether it ended well or not.
pub(super) fn perform(task: Task<'_>, networks: &SharedNetwork, machine: Machine) -> Vec<Record> {
    let outcome = catch_unwind(AssertUnwindSafe(|| runs(task, networks, machine)));
    let outcome = outcome.unwrap_or_else(|_| {
        Err(anyhow!(
            "psbpg itself failed, which is a bug; please report it with the config"
        ))
    });
    let runs = outcome.unwrap_or_else(|error| {
        vec![
            Run {
                error: Some(format!("{error:#}")),
                ..Run::default()
            };
            task.run_count()
        ]
    });
    task.job
        .readings
        .iter()
        .zip(runs)
        .map(|(reading, run)| Record {
            id: reading.id.clone(),
            seed: task.seed,
            run,
        })
        .collect()
}

fn runs(task: Task<'_>, networks: &SharedNetwork, machine: Machine) -> Result<Vec<Run>> {
    let mut clock = Instant::now();
    let mut lap = || {
        std::mem::replace(&mut clock, Instant::now())
            .elapsed()
            .as_secs_f64()
    };
    let whole = instance(task, networks)?;
    let (link_stream, network_seed) = network_stream(task)?;
    let degraded = (task.job.damage.as_ref())
        .map(|shares| degrade::apply(shares, whole.network, &link_stream, network_seed))
        .transpose()?;
    let instance = Instance {
        network: degraded.as_ref().unwrap_or(whole.network),
        ..whole
    };
    let generate = lap();
    let mut found = task
        .job
        .model
        .map(|model| fit(model, task, instance, machine))
        .transpose()?;
    // Work that several runs share is charged to the first.
    let mut shared = Seconds {
        generate,
        fit: lap(),
        score: 0.0,
    };
    let read = |(position, reading): (usize, &Reading)| {
        let mut run = Run {
            measures: instance.measures(),
            ..Run::default()
        };
        if let Some(found) = &mut found {
            if let Some(kind) = task
                .job
                .model
                .and_then(Model::algorithm)
                .filter(|_| position > 0)
            {
                found.cover = NamedMethod::new(kind, reading.settings.clone()).reread(found)?;
            }
            score(&mut run, reading, task.seed, instance, found)?;
        }
        run.seconds = Seconds {
            score: lap(),
            ..std::mem::take(&mut shared)
        };
        Ok(run)
    };
    task.job.readings.iter().enumerate().map(read).collect()
}

/// What the links depend on, which is empty if they are read, and the seed that the network takes.
fn network_stream(task: Task<'_>) -> Result<(String, u64)> {
    let Supply::Generated(generator) = &task.job.source.supply else {
        return Ok((String::new(), task.seed.into()));
    };
    let Fixed { fixed } = generator.links.parse()?;
    Ok((
        generator.link_stream(),
        if fixed { 0 } else { task.seed.into() },
    ))
}

/// The task's network before any damage.
fn instance<'a>(task: Task<'a>, networks: &'a SharedNetwork) -> Result<Instance<'a>> {
    fn once<T>(
        shared: &Shared<T>,
        bytes: u64,
        make: impl FnOnce() -> Result<T, psbpg::Error>,
    ) -> Result<&T> {
        let make = || {
            let _memory = reserve_for_network(bytes)?;
            anyhow::Ok(make()?)
        };
        shared
            .get_or_init(|| make().map_err(|error| error.to_string()))
            .as_ref()
            .map_err(|error| anyhow!("{error}"))
    }
    let (dataset, planted) = match &task.job.source.supply {
        Supply::Generated(generator) => {
            let (_, seed) = network_stream(task)?;
            let [whole, attributes] = generator.memory_estimates()?;
            let planted = once(&networks.planted, whole, || generator.draw_links(seed))?;
            let (attributed, dataset) = once(&networks.attributed, attributes, || {
                let attributed = generator.plant(planted, seed)?;
                let network = (attributed.as_ref()).map_or(planted.network(), Attributed::network);
                let dataset = named_dataset(network)?;
                Ok((attributed, dataset))
            })?;
            (dataset, Some((planted, attributed.as_ref())))
        }
        Supply::Read(dataset) => (&**dataset, None),
        Supply::Unfetched => bail!("the data set was not downloaded"),
    };
    Ok(Instance {
        network: &dataset.network,
        dataset,
        planted,
    })
}

/// The answer for the task's first reading, with the seconds that the method took.
fn fit(model: Model, task: Task<'_>, instance: Instance<'_>, machine: Machine) -> Result<Found> {
    let (settings, (link_stream, _)) = (&task.job.readings[0].settings, network_stream(task)?);
    let true_count = instance.truth().map(Cover::community_count);
    let find = |method: &dyn Method| {
        let fitter = Fitter::new(method).seed(task.seed.into()).machine(machine);
        fitter
            .link_stream(link_stream)
            .find(instance.network, &mut Silent)
    };
    let start = Instant::now();
    let mut found = match (model, instance.planted) {
        (_, Some((planted, attributed))) if model.is_reference() => {
            Found::new(informed_classifier(planted, attributed)?.to_cover())
        }
        (Model::Named(kind), _) => {
            find(&NamedMethod::new(kind, settings.clone()).knowing(true_count)?)?
        }
        (Model::Program, _) => {
            let mut found = find(&ProgramRun {
                program: settings.parse()?,
                inputs: settings.parse()?,
                base: &task.job.base,
                true_count,
                seed: task.seed,
            })?;
            let is_partition = |cover: &Cover| cover.to_partition().is_some();
            if instance.truth().is_some_and(is_partition) && !is_partition(&found.cover) {
                found.warnings.push(NO_PARTITION.into());
            }
            found
        }
    };
    found.seconds.get_or_insert(start.elapsed().as_secs_f64());
    Ok(found)
}

fn score(
    run: &mut Run,
    reading: &Reading,
    seed: u32,
    instance: Instance<'_>,
    found: &Found,
) -> Result<()> {
    run.measures
        .set("seconds", found.seconds.unwrap_or_default());
    if let Some(truth) = instance.truth() {
        psbpg_metrics::score(truth, &found.cover)?
            .named()
            .for_each(|(name, value)| run.measures.set(name, value));
    }
    if let Some((iterations, stop)) = found.ending {
        run.measures.set("iterations", iterations as f64);
        run.measures
            .set("converged", f64::from(stop == Stop::Converged));
    }
    let occupied = found
        .cover
        .communities()
        .iter()
        .filter(|members| !members.is_empty());
    run.measures
        .set("found_communities", occupied.count() as f64);
    run.warnings = found.warnings.iter().map(ToString::to_string).collect();
    let sample = Sample { instance, found };
    for capture in reading
        .captures
        .iter()
        .filter(|capture| capture.seed == seed)
    {
        run.details
            .insert(capture.name.to_owned(), (capture.take)(&sample)?);
    }
    Ok(())
}
