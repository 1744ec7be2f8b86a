//! The colour and marker of each line. A method keeps its own in every figure.

use std::collections::{BTreeSet, HashMap};

use anyhow::Result;
use psbpg::settings::plain;
use psbpg_report::{Colour, Style};
use schemars::JsonSchema;
use serde::Deserialize;
use serde_json::{Map, Value};

use super::dimension::{self, Dimension, Levels, Spot};
use super::view::View;
use crate::config::{Config, MethodSection};

#[derive(Debug, Deserialize, JsonSchema)]
#[serde(untagged)]
pub(super) enum Colours {
    InOrder(Vec<String>),
    ByName(Map<String, Value>),
}

/// Each of our methods has a style of its own in every sweep. Other sections take what is left.
fn method_styles(config: &Config) -> Vec<Style> {
    let own = |method: &MethodSection| {
        let name = method.model.algorithm()?.name;
        let mut all = psbpg::methods::ALL.iter();
        all.position(|kind| kind.name == name && name == method.name)
    };
    let taken: BTreeSet<usize> = config.methods.iter().filter_map(own).collect();
    let (mut free, mut references) = ((0..).filter(|index| !taken.contains(index)), 0..);
    let style = |method: &MethodSection| match method.model.is_reference() {
        true => Style::reference(references.next().unwrap_or(0)),
        false => Style::nth(own(method).or_else(|| free.next()).unwrap_or(0)),
    };
    config.methods.iter().map(style).collect()
}

/// The style of each combination of levels that `spots` have along `dimensions`.
pub(super) fn styles(
    view: &View<'_>,
    spots: &[Spot],
    dimensions: &[Dimension],
    colours: Option<&Colours>,
) -> Result<HashMap<Levels, Style>> {
    let (grid, mut methods) = (view.grid, method_styles(view.config()));
    let (in_order, by_name) = chosen(view, colours)?;
    for &((dimension, level), colour) in &by_name {
        if dimension == Dimension::Method {
            methods[level].colour = colour;
        }
    }
    let method_levels = Dimension::Method.levels(grid, spots);
    let has_methods = method_levels.len() > 1 && dimensions.contains(&Dimension::Method);
    let variants: Vec<Dimension> = (dimensions.iter().copied())
        .filter(|&one| one != Dimension::Method)
        .collect();
    // The first of the other dimensions sets the colour, and the rest set the dashes.
    let (first, rest) = variants.split_at(variants.len().min(1));
    let (order, numbers) = first
        .first()
        .map(|one| one.scale(grid, "", spots))
        .unwrap_or_default();
    let places: HashMap<usize, usize> = order.iter().copied().zip(0..).collect();
    let patterns: HashMap<Levels, usize> = dimension::split(grid, spots, rest)
        .into_keys()
        .zip(0..)
        .collect();

    let mut styles = HashMap::new();
    for (index, (levels, members)) in dimension::split(grid, spots, dimensions)
        .into_iter()
        .enumerate()
    {
        let spot = members[0];
        // Without a line of its own, a method's style would pass for that of all in the figure.
        let method =
            (grid.cells[spot.cell].method).filter(|_| has_methods || method_levels.len() == 1);
        let mut style = method.map_or(Style::reference(0), |method| methods[method]);
        if method.is_none() {
            (style.dashes, style.is_reference) = (None, false);
        }
        let pattern = patterns[&dimension::levels_of(grid, spot, rest)];
        if let Some(level) = first
            .first()
            .and_then(|one| one.level(grid, spot))
            .filter(|_| order.len() > 1)
        {
            let (place, share) = (
                places[&level],
                places[&level] as f64 / (order.len() - 1) as f64,
            );
            if has_methods {
                style.colour = style.colour.shade(share);
            } else {
                style = Style::nth(place);
                style.colour = numbers
                    .as_ref()
                    .map_or(style.colour, |_| Colour::ordered(share));
            }
        }
        style.dashes = pattern.checked_sub(1).or(style.dashes);
        let named = by_name.iter().find(|&&((dimension, level), _)| {
            variants.contains(&dimension) && dimension.level(grid, spot) == Some(level)
        });
        style.colour =
            *(in_order.get(index).or(named.map(|(_, colour)| colour))).unwrap_or(&style.colour);
        styles.insert(levels, style);
    }
    Ok(styles)
}

type Named = Vec<((Dimension, usize), Colour)>;

/// The colours that the config lists, or those that it gives to levels.
fn chosen(view: &View<'_>, colours: Option<&Colours>) -> Result<(Vec<Colour>, Named)> {
    let parse = |text: &String| {
        let message =
            format!("found the colour {text:?}, expected one such as \"#0072b2\" or \"teal\"");
        Colour::parse(text).ok_or_else(|| view.error("colours", message))
    };
    let (mut in_order, mut by_name) = (Vec::new(), Vec::new());
    match colours {
        None => {}
        Some(Colours::InOrder(texts)) => {
            in_order = texts.iter().map(parse).collect::<Result<_>>()?;
        }
        Some(Colours::ByName(table)) => {
            let all = Vec::from_iter(Dimension::all(view.config()));
            for (name, colour) in table {
                by_name.extend(
                    view.level("colours", name, &all)?
                        .zip(Some(parse(&plain(colour))?)),
                );
            }
        }
    }
    Ok((in_order, by_name))
}
