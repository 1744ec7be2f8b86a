//! The reference of keys in the docs.

use std::cmp::min_by_key;

use psbpg::generators;
use psbpg::methods::Inputs;
use psbpg::settings::{Key, keys, plain};
use psbpg_synth::Attributes;
use serde_json::Value;

use super::displays::DisplayKeys;
use super::methods::{Limit, MethodKeys};
use super::networks::{DatasetKeys, Fixed, GeneratedKeys, NetworkKeys};
use super::range::Range;
use super::root::Top;
use super::vocabulary::Vocabulary;
use crate::{program, reading};

fn section(heading: &str, about: &str, keys: &[&Key]) -> String {
    let mut text = format!("\n{heading}\n\n{about}\n");
    if !keys.is_empty() {
        text += "\n| Key | Value | Default | Meaning |\n|---|---|---|---|\n";
    }
    for key in keys {
        let default = match &key.default {
            // Whichever is shorter of `15` and `15.0`, or of `0.00000001` and `1e-8`.
            Some(value @ Value::Number(_)) => {
                format!(
                    "`{}`",
                    min_by_key(plain(value), value.to_string(), String::len)
                )
            }
            Some(value) => format!("`{}`", value.to_string().replace(',', ", ")),
            None if key.is_required => "required".to_owned(),
            None => String::new(),
        };
        let kind = key.kind.describe().replace(" to 10⁹", "");
        text += &format!("| `{}` | {kind} | {default} | {} |\n", key.name, key.doc);
    }
    text
}

pub(crate) fn reference(vocabulary: &Vocabulary) -> String {
    let mut text =
        "# Config keys\n\nEvery key of a sweep's config. [Sweeps](sweeps.md) shows how they \
             fit together. This page is written from the structs that the parser reads \
             into.\n"
            .to_owned();
    text += &section(
        "## Top level",
        "Whole numbers go up to 10⁹ everywhere.",
        &keys::<Top>(),
    );
    text += &section(
        "## Axes",
        "An axis is a list of values, one value, or a range with these keys. Any setting of a \
         network, its attributes or a method, or any item in a list there, may be `\"$name\"` of \
         an axis, or arithmetic such as `\"$p_in / 3\"`. Write `$$` to begin ordinary text with `$`. In a list of tables the keys move \
         together, and each is `\"$name.key\"`.",
        &keys::<Range>(),
    );
    text += &section(
        "## Generated networks",
        "`[networks.NAME]`. [Generators](generators.md) describes the methods.",
        &[
            keys::<NetworkKeys>(),
            keys::<GeneratedKeys>(),
            keys::<Fixed>(),
        ]
        .concat(),
    );
    for generator in generators::ALL {
        text += &section(
            &format!("### `{}`", generator.name),
            generator.about,
            &(generator.keys)(),
        );
    }
    text += &section(
        "### `attributes`",
        "Attributes come in topics, and each community is strong on its own topics.",
        &keys::<Attributes>(),
    );
    text += &section(
        "## Named data sets",
        "`[networks.NAME]`. See [Data sets](data.md).",
        &[keys::<NetworkKeys>(), keys::<DatasetKeys>()].concat(),
    );
    text += &section(
        "## Your own files",
        "`[networks.NAME]`. Paths are relative to the config. The keys are the flags of `psbpg \
         fit`; see [File formats](formats.md).",
        &[keys::<NetworkKeys>(), reading::file_keys()].concat(),
    );
    text += &section(
        "## `degrade`",
        "For any network. See [Degrading a network](generators.md#degrading-a-network).",
        &crate::degrade::keys(),
    );
    text + &methods_and_displays(vocabulary)
}

fn methods_and_displays(vocabulary: &Vocabulary) -> String {
    let mut text = section(
        "## Methods",
        "`[methods.NAME]`. Every model takes these keys.",
        &[keys::<MethodKeys>(), keys::<Inputs>(), keys::<Limit>()].concat(),
    );
    for method in &vocabulary.models {
        text += &section(
            &format!("### `{}`", method.name),
            method.about,
            &method.own_keys(),
        );
    }
    text += &section(
        "### A program",
        "A section with a `command` has no `model`: it runs [your own program](programs.md).",
        &keys::<program::Program>(),
    );
    text += &section(
        "## Figures and tables",
        "`[[figures]]` and `[[tables]]`. A *dimension* is `network`, `method` or the name of an \
         axis. A *measure* is a [column of numbers in `runs.csv`](sweeps.md#outputs), or `seconds`.",
        &keys::<DisplayKeys>(),
    );
    for (what, kinds) in [
        ("Figure", &vocabulary.figures),
        ("Table", &vocabulary.tables),
    ] {
        for kind in kinds {
            text += &section(
                &format!("### {what} `{}`", kind.name),
                kind.about,
                &(kind.keys)(),
            );
        }
    }
    text
}
