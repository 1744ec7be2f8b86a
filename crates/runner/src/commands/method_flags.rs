//! The flags that choose a method and its settings.

use anyhow::Result;
use clap::builder::PossibleValuesParser;
use psbpg::NamedMethod;
use psbpg::methods::{Inputs, usable};
use psbpg::settings::keys;
use psbpg_network::MAX_NODES;
use serde_json::Value;

use super::keys_help::help;
use crate::config::Assignment;
use crate::console::wrong_call;

#[derive(Debug, clap::Args)]
pub(super) struct MethodFlags {
    /// The number of communities, or `auto` for the number that the data supports [default: auto]
    #[arg(short, long, value_name = "N|auto", value_parser = communities)]
    communities: Option<Value>,

    /// Give level K of the nested levels, 1 being the coarsest [default: that of best evidence]
    #[arg(long, value_name = "K")]
    level: Option<u32>,

    /// The method
    #[arg(long, value_name = "NAME", default_value = "dc-bp", value_parser = names())]
    method: String,

    /// Let a node be in several communities (dc-bp and psb-pg)
    #[arg(long)]
    overlap: bool,

    /// The seed; the same one gives the same answer on every machine
    #[arg(long, value_name = "S", default_value_t = 0)]
    pub(super) seed: u64,

    /// Start R times and keep the best, by the method's own objective
    #[arg(long, value_name = "R")]
    restarts: Option<u32>,

    /// Stop each start after N iterations
    #[arg(long, value_name = "N")]
    max_iterations: Option<u32>,

    /// Stop a start when an iteration changes less than X
    #[arg(long, value_name = "X")]
    tolerance: Option<f64>,

    /// Change any other key of the method, such as use_links=false; may be repeated
    #[arg(long = "set", value_name = "KEY=VALUE")]
    assignments: Vec<Assignment>,
}

fn names() -> PossibleValuesParser {
    PossibleValuesParser::new(psbpg::method_names())
}

pub(super) fn keys_help() -> String {
    help(
        [("every method", keys::<Inputs>().split_off(1))]
            .into_iter()
            .chain(usable().map(|method| (method.name, method.own_keys()))),
    )
}

fn communities(text: &str) -> Result<Value, String> {
    match text.parse::<usize>() {
        Ok(count @ 1..=MAX_NODES) => Ok(count.into()),
        _ if text == "auto" => Ok(text.into()),
        _ => Err(format!(
            "expected `auto`, or a whole number from 1 to {MAX_NODES}"
        )),
    }
}

impl MethodFlags {
    /// Levels come only with a number of communities that is chosen from the data.
    pub(super) fn may_find_levels(&self) -> bool {
        !self.communities.as_ref().is_some_and(Value::is_number)
    }

    pub(super) fn method(&self) -> Result<NamedMethod> {
        let mut method = psbpg::method(&self.method)?;
        for assignment in &self.assignments {
            if assignment.key == ["communities"] {
                return Err(wrong_call("--set communities: give the number with -c"));
            }
            method = method.set(&assignment.key.join("."), assignment.value.clone())?;
        }
        let flags = [
            ("communities", self.communities.clone()),
            ("level", self.level.map(Value::from)),
            ("overlap", self.overlap.then_some(true.into())),
            ("restarts", self.restarts.map(Value::from)),
            ("max_iterations", self.max_iterations.map(Value::from)),
            ("tolerance", self.tolerance.map(Value::from)),
        ];
        for (name, value) in flags
            .into_iter()
            .filter_map(|(name, value)| Some((name, value?)))
        {
            let takers: Vec<&str> = usable()
                .filter(|taker| taker.takes(name))
                .map(|taker| taker.name)
                .collect();
            if !takers.contains(&self.method.as_str()) {
                return Err(wrong_call(format!(
                    "{} does not take --{}; leave it out, or choose one of: {}",
                    self.method,
                    name.replace('_', "-"),
                    takers.join(", ")
                )));
            }
            method = method.set(name, value)?;
        }
        method.check()?;
        Ok(method)
    }
}
