//! The method of a task, with its number of communities and its limit on time.

use std::ops::ControlFlow;
use std::time::Instant;

use anyhow::{Result, bail};
use psbpg::methods::Inputs;
use psbpg::{Context, Fitter, Found, Known, Machine, Method, NamedMethod, Network, Progress};
use psbpg_network::{Cover, Silent};
use psbpg_synth::{Attributed, Planted, informed_classifier};

use super::shared::{Shared, network_stream};
use crate::config::{CHOOSER, Limit, Model};
use crate::program::ProgramRun;
use crate::sweep::{Instance, Task};

/// A task with its network.
#[derive(Clone, Copy)]
pub(super) struct Attempt<'a> {
    pub(super) task: Task<'a>,
    pub(super) model: Model,
    pub(super) instance: Instance<'a>,
    pub(super) shared: &'a Shared,
    pub(super) machine: Machine,
    pub(super) known: &'a Known,
}

/// The classifier that is shown the planted model.
struct Informed<'a>(&'a Planted, Option<&'a Attributed>);

impl Method for Informed<'_> {
    fn name(&self) -> &str {
        "informed"
    }

    fn uses_signs(&self) -> bool {
        true
    }

    fn find(&self, _: &Network, _: &mut Context<'_>) -> Result<Found, psbpg::Error> {
        Ok(Found::new(informed_classifier(self.0, self.1)?.to_cover()))
    }
}

impl<'a> Attempt<'a> {
    /// The answer for the task's first reading, with the seconds that the method took.
    pub(super) fn find(self) -> Result<Found> {
        let Limit { timeout } = self.task.job.readings[0].settings.parse()?;
        if self.is_chooser() && timeout.is_none() && self.known.node_count() == 0 {
            return self.choice().cloned();
        }
        // A program is stopped from outside, and its files take no part of its time.
        self.timed(
            &*self.method()?,
            timeout.filter(|_| self.model.algorithm().is_some()),
        )
    }

    pub(super) fn method(self) -> Result<Box<dyn Method + 'a>> {
        let settings = &self.task.job.readings[0].settings;
        let mut count = self.instance.truth().map(Cover::community_count);
        let is_given_count = self.model.shares_count(settings) && !self.is_chooser();
        if is_given_count {
            let communities = self.choice()?.cover.communities().iter();
            count = Some(
                communities
                    .filter(|members| !members.is_empty())
                    .count()
                    .max(self.known.names().len()),
            );
        }
        Ok(match (self.model, self.instance.planted) {
            (model, Some((planted, attributed))) if model.is_reference() => {
                Box::new(Informed(planted, attributed))
            }
            (Model::Named(kind), _) if is_given_count => {
                Box::new(NamedMethod::new(kind, settings.clone()).set("communities", count)?)
            }
            (Model::Named(kind), _) => {
                Box::new(NamedMethod::new(kind, settings.clone()).knowing(count)?)
            }
            (Model::Program, _) => {
                let inputs: Inputs = settings.parse()?;
                Box::new(ProgramRun {
                    program: settings.parse()?,
                    inputs,
                    base: &self.task.job.folder,
                    count: inputs.count(count).or(count),
                    timeout: settings.parse::<Limit>()?.timeout,
                    seed: self.task.seed,
                })
            }
        })
    }

    pub(super) fn fitter<'m>(self, method: &'m dyn Method) -> Result<Fitter<'m>> {
        let fitter = Fitter::new(method)
            .seed(self.task.seed.into())
            .known(self.known.clone())
            .machine(self.machine);
        Ok(fitter.link_stream(network_stream(self.task)?.0))
    }

    /// Whether this is the very fit that chooses the number of communities.
    fn is_chooser(self) -> bool {
        let settings = &self.task.job.readings[0].settings;
        self.model
            .algorithm()
            .is_some_and(|kind| kind.name == CHOOSER)
            && settings.is("communities", "auto")
            && settings
                .changed()
                .all(|(key, _)| ["communities", "timeout"].contains(&key))
    }

    fn choice(self) -> Result<&'a Found> {
        self.shared.choice.get(|| {
            let known = &Known::default();
            Attempt { known, ..self }.timed(&psbpg::method(CHOOSER)?, None)
        })
    }

    fn timed(self, method: &dyn Method, timeout: Option<f64>) -> Result<Found> {
        let (fitter, network, start) =
            (self.fitter(method)?, self.instance.network, Instant::now());
        let is_late = || timeout.is_some_and(|limit| start.elapsed().as_secs_f64() > limit);
        let mut watch = |_: Progress| {
            if is_late() {
                ControlFlow::Break(())
            } else {
                ControlFlow::Continue(())
            }
        };
        let found = match timeout {
            Some(_) => fitter.find(network, &mut watch),
            None => fitter.find(network, &mut Silent),
        };
        if let Some(limit) = timeout.filter(|_| is_late()) {
            bail!("the method timed out after {limit} s; a larger `timeout` allows more");
        }
        let mut found = found?;
        found.seconds.get_or_insert(start.elapsed().as_secs_f64());
        Ok(found)
    }
}
