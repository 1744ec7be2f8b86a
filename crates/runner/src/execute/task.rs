//! One task: make the network, fit it, and measure each reading of the fit.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::Instant;

use anyhow::{Result, anyhow};
use psbpg::questions::link_auc;
use psbpg::{Dataset, Fit, Found, Machine, NamedMethod};
use psbpg_network::Cover;

use super::measure::{measure, partition};
use super::method::Attempt;
use super::shared::{Shared, network_stream};
use crate::config::Model;
use crate::console::StageBar;
use crate::degrade::{self, Damaged};
use crate::measures::EDITION;
use crate::store::{Record, Run, Seconds};
use crate::sweep::{Instance, Reading, Sample, Task, while_unchanged};

const NO_PARTITION: &str = "the answer overlaps or leaves nodes out, so it has no nmi, ami, ari or \
                            accuracy; gnmi, lfk, f1 and omega apply";

/// A record for each of the task's runs, whether it ended well or not.
pub(super) fn perform(
    task: Task<'_>,
    shared: &Shared,
    machine: Machine,
    partitions: bool,
) -> Vec<Record> {
    let outcome = catch_unwind(AssertUnwindSafe(|| {
        records(task, shared, machine, partitions)
    }));
    let outcome = outcome.unwrap_or_else(|_| {
        Err(anyhow!(
            "psbpg itself failed, which is a bug; please report it with the config"
        ))
    });
    outcome.unwrap_or_else(|error| {
        let failure = |reading: &Reading| Record {
            id: reading.id.clone(),
            seed: task.seed,
            run: Run {
                error: Some(format!("{error:#}")),
                ..Run::default()
            },
            partition: None,
        };
        task.job.readings.iter().map(failure).collect()
    })
}

/// The task's network as its method met it, and the fit of its first reading if it has a method.
pub(crate) fn replay(
    task: Task<'_>,
    name: &str,
    machine: Machine,
) -> Result<(Dataset, Option<Fit>)> {
    let shared = &Shared::default();
    let whole = shared.instance(task)?;
    let mut dataset = whole.dataset.clone();
    let Damaged { network, known, .. } = damaged(task, whole)?;
    dataset.network = network.unwrap_or(dataset.network);
    dataset.truth = dataset
        .truth
        .or(whole.truth().map(|truth| truth.clone().into()));
    let instance = Instance {
        network: &dataset.network,
        ..whole
    };
    let fit = task.job.model.map(|model| {
        let attempt = Attempt {
            task,
            model,
            instance,
            shared,
            machine,
            known: &known,
        };
        let method = attempt.method()?;
        anyhow::Ok(
            attempt
                .fitter(&*method)?
                .name(name)
                .fit_observed(&dataset, &mut StageBar::new())?,
        )
    });
    let fit = fit.transpose()?;
    Ok((dataset, fit))
}

fn damaged(task: Task<'_>, whole: Instance<'_>) -> Result<Damaged> {
    let Some(shares) = &task.job.damage else {
        return Ok(Damaged::default());
    };
    let class_name = |class| whole.class_name(class);
    degrade::apply(
        shares,
        (whole.network, whole.truth()),
        class_name,
        network_stream(task)?,
    )
}

fn records(
    task: Task<'_>,
    shared: &Shared,
    machine: Machine,
    partitions: bool,
) -> Result<Vec<Record>> {
    let mut clock = Instant::now();
    let mut lap = || {
        std::mem::replace(&mut clock, Instant::now())
            .elapsed()
            .as_secs_f64()
    };
    let whole = shared.instance(task)?;
    let damaged = damaged(task, whole)?;
    let instance = Instance {
        network: damaged.network.as_ref().unwrap_or(whole.network),
        ..whole
    };
    let generate = lap();
    let attempt = task.job.model.map(|model| Attempt {
        task,
        model,
        instance,
        shared,
        machine,
        known: &damaged.known,
    });
    let mut found = while_unchanged(&task.job.inputs, || attempt.map(Attempt::find).transpose())?;
    // Work that several runs share is charged to the first.
    let mut first = Seconds {
        generate,
        fit: lap(),
        score: 0.0,
    };
    let read = |(position, reading): (usize, &Reading)| {
        let mut run = Run {
            measures: instance.measures(),
            edition: EDITION,
            ..Run::default()
        };
        if let Some(found) = &mut found {
            if let Some(kind) = task
                .job
                .model
                .and_then(Model::algorithm)
                .filter(|_| position > 0)
            {
                found.set_cover(NamedMethod::new(kind, reading.settings.clone()).reread(found)?);
            }
            score(&mut run, (task, reading), (instance, &damaged), found)?;
        }
        let cover = found.as_ref().map(|found| &found.cover);
        let partition = partitions.then(|| partition(instance, cover)).transpose()?;
        run.seconds = Seconds {
            score: lap(),
            ..std::mem::take(&mut first)
        };
        Ok(Record {
            id: reading.id.clone(),
            seed: task.seed,
            run,
            partition,
        })
    };
    task.job.readings.iter().enumerate().map(read).collect()
}

fn score(
    run: &mut Run,
    (task, reading): (Task<'_>, &Reading),
    (instance, damaged): (Instance<'_>, &Damaged),
    found: &Found,
) -> Result<()> {
    measure(&mut run.measures, instance, &damaged.known, found)?;
    if let Some(whole) = &damaged.unhidden {
        let auc = link_auc(whole, instance.network, found.partition(), task.seed.into())?;
        run.measures.set("link_auc", auc.unwrap_or(f64::NAN));
    }
    run.warnings = found.warnings.iter().map(ToString::to_string).collect();
    let is_partition = |cover: &Cover| cover.to_partition().is_some();
    if matches!(task.job.model, Some(Model::Program))
        && instance.truth().is_some_and(is_partition)
        && !is_partition(&found.cover)
    {
        run.warnings.push(NO_PARTITION.to_owned());
    }
    let sample = Sample { instance, found };
    for capture in reading
        .captures
        .iter()
        .filter(|capture| capture.seed == task.seed)
    {
        run.details
            .insert(capture.name.to_owned(), (capture.take)(&sample)?);
    }
    Ok(())
}
