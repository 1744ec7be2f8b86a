//! An axis that is written as a range.

use psbpg::settings::{Refusal, Settings, keys};
use schemars::JsonSchema;
use serde::Deserialize;
use serde_json::{Map, Value, json};

use super::formula::rounded;

pub(super) const MOST_VALUES: usize = 10_000;

/// Lets the last step land on `to`, however the division rounds.
const SLACK: f64 = 1e-9;

#[derive(Debug, Default, Deserialize, JsonSchema)]
#[serde(default)]
pub(super) struct Range {
    /// The first value.
    #[schemars(extend("required" = true))]
    from: f64,
    /// The last value, if the steps land on it.
    #[schemars(extend("required" = true))]
    to: f64,
    /// The distance between values. It may be left out where steps of 1 land on `to`.
    #[schemars(range(min = 0))]
    step: Option<f64>,
    /// In place of `step`: each value is this many times the one before.
    #[schemars(range(min = 0))]
    factor: Option<f64>,
}

pub(super) fn expand(range: &Map<String, Value>) -> Result<Vec<Value>, Refusal> {
    let range: Range = Settings::check(&keys::<Range>(), range)?.parse()?;
    let Range { from, to, .. } = range;
    let last = |steps: f64, key: &str, way: String| {
        let steps = (steps + SLACK).floor();
        let message = format!("from {from} to {to} {way} does not give 1 to {MOST_VALUES} values");
        ((0.0..MOST_VALUES as f64).contains(&steps))
            .then_some(steps as u32)
            .ok_or_else(|| Refusal::new(key, message))
    };
    let step = match (range.step, range.factor) {
        (Some(_), Some(_)) => {
            return Err(Refusal::new(
                "factor",
                "`step` and `factor` are both given; remove one",
            ));
        }
        (None, Some(factor)) => {
            let steps = libm::log(to / from) / libm::log(factor);
            let last = last(steps, "factor", format!("by a factor of {factor}"))?;
            let value = |index: u32| json!(rounded(from * libm::pow(factor, index.into())));
            return Ok((0..=last).map(value).collect());
        }
        (None, None) if (to - from - (to - from).round()).abs() > SLACK => {
            let message = format!(
                "from {from} to {to} needs a `step`, such as step = {}, or a `factor`",
                rounded((to - from).abs() / 4.0)
            );
            return Err(Refusal::new("step", message));
        }
        (step, None) => step.unwrap_or(1.0),
    };
    let last = last((to - from) / step, "step", format!("in steps of {step}"))?;
    // Rounding makes 0.1 + 2 × 0.1 the same number, and so the same run, as a written 0.3.
    let decimals =
        |number: f64| (number.to_string().split_once('.')).map_or(0, |(_, digits)| digits.len());
    let decimals = decimals(from).max(decimals(step));
    let value = |index: u32| {
        let exact = from + f64::from(index) * step;
        json!(format!("{exact:.decimals$}").parse().unwrap_or(exact) + 0.0)
    };
    Ok((0..=last).map(value).collect())
}

#[test]
fn a_range_has_steps_or_a_factor() {
    let values = |range: Value| expand(range.as_object().unwrap()).map(Value::from);
    for (range, expected) in [
        (json!({"from": 1, "to": 3}), json!([1.0, 2.0, 3.0])),
        (
            json!({"from": 0.1, "to": 0.3, "step": 0.1}),
            json!([0.1, 0.2, 0.3]),
        ),
        (
            json!({"from": 0.001, "to": 1, "factor": 10}),
            json!([0.001, 0.01, 0.1, 1.0]),
        ),
        (
            json!({"from": 4, "to": 0.9, "factor": 0.5}),
            json!([4.0, 2.0, 1.0]),
        ),
    ] {
        assert_eq!(values(range).unwrap(), expected);
    }
    for (range, key) in [
        (json!({"from": 0.1, "to": 0.9}), "step"),
        (json!({"from": 0.5, "to": 2}), "step"),
        (json!({"from": 0, "to": 8, "factor": 2}), "factor"),
        (json!({"from": 1, "to": 8, "factor": 1}), "factor"),
        (
            json!({"from": 1, "to": 8, "factor": 2, "step": 1}),
            "factor",
        ),
    ] {
        assert_eq!(values(range).unwrap_err().key, key);
    }
}
