//! What people call the layer and the sign of a link, in a table or in a graph's fields.

use psbpg_network::Notice;

use crate::cells::is_null;
use crate::column_names::{is_among, plain};
use crate::error::Step;
use crate::number::NumberFormat;
use crate::wording::quote;

pub(crate) fn is_layer(name: &str) -> bool {
    let name = plain(name);
    let prefixes = [
        "edge",
        "link",
        "tie",
        "relationship",
        "relation",
        "interaction",
        "rel",
    ];
    let kind = prefixes
        .iter()
        .find_map(|it| name.strip_prefix(it).filter(|it| !it.is_empty()));
    let words = "layer layerid layername relation relationship type kind interaction";
    is_among(&name, words) || name == "tie" || kind.is_some_and(|kind| is_among(kind, words))
}

/// Points out a column or a field that may hold layers.
pub(crate) fn unused_layers(name: &str) -> Notice {
    notice!(
        "unused-layers",
        "took all links as one kind. If {name} holds their layers, use --layer-column.",
        name = quote(name)
    )
}

/// The name for links that lead from one layer to another.
pub(crate) fn between_layers(one: &str, other: &str) -> String {
    format!("{} with {}", one.min(other), one.max(other))
}

pub(crate) fn is_sign(name: &str) -> bool {
    is_among(&plain(name), "sign edgesign linksign")
}

/// The sign that a cell gives, as 1, -1 or 0. A gap says nothing, and so gives 1.
pub(crate) fn sign(cell: &str) -> Option<f64> {
    match cell.to_lowercase().as_str() {
        "+" | "pos" | "positive" | "" => Some(1.0),
        "-" | "−" | "neg" | "negative" => Some(-1.0),
        _ if is_null(cell) => Some(1.0),
        number => {
            let number: f64 = NumberFormat::PLAIN.parse(number)?;
            number.partial_cmp(&0.0).map(|order| f64::from(order as i8))
        }
    }
}

/// A `weight` with the sign in a `cell`. One that is negative already stays so.
pub(crate) fn signed(weight: f64, cell: &str) -> Step<f64> {
    match sign(cell) {
        Some(sign) if sign < 0.0 => Ok(-weight.abs()),
        Some(sign) => Ok(sign * weight),
        None => refuse!("found the sign {}, expected 1, -1, + or -", quote(cell)),
    }
}
