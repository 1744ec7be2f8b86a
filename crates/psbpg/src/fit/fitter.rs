//! Running a method on a data set.

use std::time::Instant;

use psbpg_formats::Dataset;
use psbpg_network::{Figure, Notice, notice};
use psbpg_network::{Found, Layer, Network, Observer, Silent};

use super::result::{Fit, Run};
use crate::digest::method_seed;
use crate::error::{Error, Result};
use crate::method::{Context, Machine, Method};
use crate::methods::Inputs;
use crate::questions::Known;

/// Fits `method` with seed 0, as `psbpg fit` does.
///
/// # Errors
/// As for [`Fitter::fit`].
pub fn fit(dataset: &Dataset, method: &dyn Method) -> Result<Fit> {
    Fitter::new(method).fit(dataset)
}

/// The choices about a fit that are not the method's own.
///
/// ```
/// use std::ops::ControlFlow;
///
/// let dataset = psbpg::generator("lfr")?.generate(0)?;
/// let method = psbpg::method("psb-pg")?.set("communities", 14)?;
/// let mut impatient = |progress: psbpg::Progress| match progress.step {
///     0..5 => ControlFlow::Continue(()),
///     _ => ControlFlow::Break(()),
/// };
/// let outcome = psbpg::Fitter::new(&method).fit_observed(&dataset, &mut impatient);
/// assert!(matches!(outcome, Err(psbpg::Error::Cancelled)));
/// # Ok::<(), psbpg::Error>(())
/// ```
#[derive(Clone)]
#[must_use]
pub struct Fitter<'a> {
    method: &'a dyn Method,
    seed: u64,
    link_stream: String,
    top: usize,
    name: Option<String>,
    machine: Machine,
    known: Known,
}

impl<'a> Fitter<'a> {
    /// Fits `method`, with the command's defaults for the rest.
    pub fn new(method: &'a dyn Method) -> Self {
        Self {
            method,
            seed: 0,
            link_stream: String::new(),
            top: 10,
            name: None,
            machine: Machine::default(),
            known: Known::default(),
        }
    }

    /// The seed, as `--seed`. The default is 0.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// How many attributes and central nodes describe a community, as `--top`. The default is 10.
    pub fn top(self, top: usize) -> Self {
        Self { top, ..self }
    }

    /// What the report calls the network.
    pub fn name(self, name: impl Into<String>) -> Self {
        let name = Some(name.into());
        Self { name, ..self }
    }

    /// Makes the method draw as it does in a sweep, on the generated network of this
    /// [link stream](crate::NamedGenerator::link_stream).
    pub fn link_stream(self, link_stream: String) -> Self {
        Self {
            link_stream,
            ..self
        }
    }

    /// Puts these nodes in communities of these names, as `--known`, and the rest where they then fit.
    pub fn known(self, known: Known) -> Self {
        Self { known, ..self }
    }

    /// The vector instructions, and the guard on memory.
    pub fn machine(self, machine: Machine) -> Self {
        Self { machine, ..self }
    }

    /// Finds the communities, describes them, and scores them if the data set has a truth.
    ///
    /// # Errors
    /// If the method refuses its settings or the network, or its answer is of another size.
    pub fn fit(&self, dataset: &Dataset) -> Result<Fit> {
        self.fit_observed(dataset, &mut Silent)
    }

    /// As [`fit`](Self::fit), and tells `observer` of each step, from whichever thread takes it.
    ///
    /// # Errors
    /// Also [`Error::Cancelled`], if the observer answers `Break`.
    pub fn fit_observed(&self, dataset: &Dataset, observer: &mut dyn Observer) -> Result<Fit> {
        let method = self.method;
        let began = Instant::now();
        let (mut found, settings) = (
            self.find(&dataset.network, observer)?,
            method.settings().into_iter(),
        );
        let idle = |sentence| notice!("idle-setting", "{sentence}", sentence = sentence);
        found.warnings.extend(method.doubts().into_iter().map(idle));
        // Nothing reads them again, and they are dense.
        found.propensities = None;
        let choices = found.choices.iter().cloned();
        let run = Run {
            network: self.name.clone().unwrap_or_else(|| "network".to_owned()),
            method: method.name().to_owned(),
            label: method.label().to_owned(),
            settings: settings.map(|(key, value)| (key.into(), value)).collect(),
            seed: self.seed,
            top: self.top,
            objective: found.objective.to_owned(),
            choices: choices.map(|(name, value)| (name.into(), value)).collect(),
            seconds: began.elapsed().as_secs_f64(),
            known: self.known.clone(),
        };
        let mut dataset = dataset.clone();
        let notice = numbers_notice(method, &dataset);
        dataset.notices.extend(notice);
        Fit::new(dataset, found, run)
    }

    /// Only the method's own answer, neither described nor scored.
    ///
    /// # Errors
    /// As for [`fit_observed`](Self::fit_observed).
    pub fn find(&self, network: &Network, observer: &mut dyn Observer) -> Result<Found> {
        let settings = self.method.settings();
        let setting = |name: &str| {
            settings
                .iter()
                .find(|(key, _)| *key == name)
                .map(|(_, value)| value)
        };
        let asked = setting("communities").and_then(|count| usize::try_from(count.as_u64()?).ok());
        let has_known = self.known.node_count() > 0;
        if has_known && setting("overlap").is_some_and(|overlap| overlap == true) {
            let message =
                "known nodes give each node one community, so they cannot go with overlap";
            return Err(Error::Setting(message.to_owned()));
        }
        self.known.check(network.node_count(), asked)?;
        let seed = method_seed(self.method.name(), &self.link_stream, self.seed);
        let mut context = Context::new(seed, self.machine, observer);
        let found = self.method.find(network, &mut context);
        context.check_not_cancelled()?;
        let lacks_signs = network.has_signs() && !self.method.uses_signs();
        if lacks_signs && network.link_count() == 0 && found.is_err() {
            return Err(Error::Mismatch(format!(
                "{} cannot use signs, and every link is negative; use dc-bp",
                self.method.name()
            )));
        }
        let mut found = found?;
        if lacks_signs && setting("use_links").is_none_or(|it| it == true) {
            found.warnings.push(signs_notice(self.method, network));
        }
        if !has_known {
            return Ok(found);
        }
        crate::found::check(&found, network.node_count())?;
        let inputs: Inputs =
            serde_json::from_value(settings.into_iter().collect()).unwrap_or_default();
        self.known.pin(&inputs.visible(network), found, asked)
    }
}

/// Says what a method that takes counts made of the numbers. Those that can pass for counts stand
/// in for themselves, under the same names.
fn numbers_notice(method: &dyn Method, dataset: &Dataset) -> Option<Notice> {
    let (name, network) = (method.name(), &dataset.network);
    let is_count = |number: &&str| dataset.attribute_names.position(number).is_some();
    let as_counts = dataset.number_names.iter().filter(is_count).count();
    let others = network.numbers().ncols().saturating_sub(as_counts);
    let numbers = Figure::count(others, "real-valued attribute");
    (others > 0 && method.takes_only_counts()).then(|| match network.stand_ins() {
        [] => notice!(
            "numbers-left-out",
            "{name} takes counts, so it left out {numbers}.",
            name,
            numbers
        ),
        _ => notice!(
            "numbers-in-bins",
            "{name} takes counts, so it was given {numbers} cut into bins (see --bins).",
            name,
            numbers
        ),
    })
}

/// Says that a method saw the positive links alone.
fn signs_notice(method: &dyn Method, network: &Network) -> Notice {
    let records = network.layers().iter().flat_map(Layer::records);
    notice!(
        "signs-left-out",
        "{name} cannot use signs, so it left out {links} of negative weight. dc-bp uses them.",
        name = method.name(),
        links = Figure::count(records.filter(|link| link.2 < 0.0).count(), "link")
    )
}
