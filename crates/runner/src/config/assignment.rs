//! `--set KEY=VALUE`, and the places in a config that it changes.

use std::collections::BTreeSet;
use std::str::FromStr;

use anyhow::Result;
use psbpg::settings::{Key, Kind, keys, plain, unknown};
use serde_json::Value;

use super::axes::{Axis, read_axes};
use super::document::{Address, Document, child};
use super::formula::{Column, columns};
use super::globs::{Groups, members};
use super::root::{Config, Top};
use super::standalone::inline;
use super::vocabulary::Vocabulary;
use crate::console::wrong_call;
use crate::measures::is_column;

/// One `KEY=VALUE`.
#[derive(Debug, Clone)]
pub(crate) struct Assignment {
    pub(crate) text: String,
    pub(crate) key: Address,
    pub(crate) value: Value,
}

impl FromStr for Assignment {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let (key, value) = text
            .split_once('=')
            .ok_or("expected KEY=VALUE, such as mu=0.3")?;
        // A shell strips quotes, so what is not TOML is taken as bare words.
        let single = |text: &str| Document::parse_value(text.trim()).unwrap_or(text.trim().into());
        let value = match single(value) {
            Value::String(words)
                if words == value.trim() && words.contains(',') && !words.contains('(') =>
            {
                words
                    .trim_matches(['[', ']'])
                    .split(',')
                    .map(single)
                    .collect()
            }
            value => value,
        };
        let key = key.trim().split('.').map(str::to_owned).collect();
        Ok(Self {
            text: text.to_owned(),
            key,
            value,
        })
    }
}

impl Assignment {
    pub(crate) fn origin(&self) -> String {
        format!("--set {}", self.text)
    }

    /// Whether it says where a network's files are, which must be known before they are listed.
    pub(super) fn names_files(&self, document: &Document) -> bool {
        let is_path = |key: &String| ["links", "attributes", "truth", "folder"].contains(&&**key);
        match &self.key[..] {
            [key] => {
                is_path(key)
                    && document.root["axes"][key].is_null()
                    && !with_files(document).is_empty()
            }
            [_, _, key] => is_path(key) && with_files(document).contains(&self.key[..2].to_vec()),
            _ => false,
        }
    }

    pub(super) fn apply(
        &self,
        document: &mut Document,
        groups: &Groups,
        vocabulary: &Vocabulary,
    ) -> Result<()> {
        let targets = self.targets(document, groups, vocabulary)?;
        let mut value = self.value.clone();
        let (axes, origin) = (read_axes(document).unwrap_or_default(), self.origin());
        let mut outranked = Vec::new();
        for (address, _) in &targets {
            let rivals = rivals(document, address);
            // A key under `on` takes the place of its method's own.
            let shared =
                (address.len() == 5 && address[2] == "on" && document.get(address).is_none())
                    .then(|| [&address[..2], &address[4..]].concat());
            for place in rivals.iter().chain([address]).chain(&shared) {
                self.keep_labels_true(document, place, &axes)?;
            }
            outranked.extend(rivals);
        }
        if !targets.is_empty()
            && targets
                .iter()
                .all(|(_, key)| key.is_some_and(|key| self.is_several(key)))
        {
            let key = self.key[self.key.len() - 1].clone();
            let is_free = |name: &String| !is_column(name) && document.root["axes"][name].is_null();
            let others = (1..).map(|number| format!("{key}_{number}"));
            let name = [key.clone()]
                .into_iter()
                .chain(others)
                .find(is_free)
                .unwrap_or_default();
            let values = std::mem::replace(&mut value, format!("${name}").into());
            document.set(&["axes".to_owned(), name], values, &origin)?;
        }
        for address in outranked {
            document.remove(&address);
        }
        (targets.iter()).try_for_each(|(address, _)| document.set(address, value.clone(), &origin))
    }

    /// Whether the value is a list or a range of values for `key`, and so makes an axis.
    fn is_several(&self, key: &Key) -> bool {
        match &self.value {
            whole if key.kind.accept(whole).is_some() => false,
            Value::Array(items) => items.iter().any(|item| key.kind.accept(item).is_some()),
            Value::Object(range) => range.contains_key("from") && !matches!(key.kind, Kind::Table),
            _ => false,
        }
    }

    /// Refuses to cut a key off from its axis, whose values would go on labelling the runs.
    fn keep_labels_true(
        &self,
        document: &Document,
        address: &[String],
        axes: &[Axis],
    ) -> Result<()> {
        let is_setting = ["networks", "methods"].contains(&&*address[0]);
        let Some(old) = document.get(address).filter(|_| is_setting) else {
            return Ok(());
        };
        let [before, after] =
            [old, &self.value].map(|value| columns(value, axes).unwrap_or_default());
        let Some(&lost) = before.iter().find(|column| !after.contains(column)) else {
            return Ok(());
        };
        Err(wrong_call(format!(
            "{}: {} = {} follows the axis `{}`, whose values label the runs; change the axis \
             instead, as with --set {}",
            self.origin(),
            address.join("."),
            inline(old)?,
            axes[lost.0].name,
            shlex::try_quote(&self.change_of_axis(old, lost, axes)?)?
        )))
    }

    /// An assignment to the axis that has this one's effect, or else an example.
    fn change_of_axis(
        &self,
        old: &Value,
        (axis, part): Column<'_>,
        axes: &[Axis],
    ) -> Result<String> {
        let axis = &axes[axis];
        let column = part.map_or(axis.name.clone(), |part| format!("{}.{part}", axis.name));
        let values = match &self.value {
            _ if *old != format!("${column}") => vec![axis.value(0, part).clone()],
            Value::Array(values) if !axis.value(0, part).is_array() => values.clone(),
            single => vec![single.clone()],
        };
        let Some(part) = part else {
            return Ok(format!(
                "{}={}",
                axis.name,
                Vec::from_iter(values.iter().map(plain)).join(",")
            ));
        };
        let table = |value: Value| {
            let same = axis
                .values
                .iter()
                .find(|table| plain(&table[part]) == plain(&value));
            let mut table = same.unwrap_or(&axis.values[0]).clone();
            table[part] = value;
            table
        };
        Ok(format!(
            "{}={}",
            axis.name,
            inline(&values.into_iter().map(table).collect())?
        ))
    }

    /// The places that the key stands for, each with its declaration if it is a setting.
    fn targets(
        &self,
        document: &Document,
        groups: &Groups,
        vocabulary: &Vocabulary,
    ) -> Result<Vec<(Address, Option<&'static Key>)>> {
        let name = &self.key[self.key.len() - 1];
        let addresses = match &self.key[..] {
            [_] if self.names_files(document) => with_files(document)
                .iter()
                .map(|it| child(it, name))
                .collect(),
            [_] if document.root["axes"].get(name).is_some() => {
                vec![child(&["axes".to_owned()], name)]
            }
            [_] if keys::<Top>().iter().all(|top| top.name != *name) => {
                return self.everywhere(document, vocabulary);
            }
            [kind, section, rest @ ..] if kind == "networks" => {
                let sections = members([section.as_str()], groups).into_iter();
                sections
                    .map(|section| [&[kind.clone(), section], rest].concat())
                    .collect()
            }
            _ => vec![self.key.clone()],
        };
        // The config may be wrong until this or a later assignment mends it.
        let config = Config::read_sections(document.clone(), "", vocabulary).ok();
        let declared = |address: Address| {
            let section = if address.get(2).is_some_and(|key| key == "on") {
                2
            } else {
                address.len() - 1
            };
            let mut templates = config.iter().flat_map(Config::templates);
            let template = templates.find(|template| template.address == address[..section]);
            let key =
                template.and_then(|it| it.keys().iter().copied().find(|key| key.name == *name));
            (address, key)
        };
        Ok(addresses.into_iter().map(declared).collect())
    }

    /// The key in every section that takes it and is run.
    fn everywhere(
        &self,
        document: &Document,
        vocabulary: &Vocabulary,
    ) -> Result<Vec<(Address, Option<&'static Key>)>> {
        let (config, name) = (
            Config::read_sections(document.clone(), "", vocabulary)?,
            &self.key[0],
        );
        let mut targets: Vec<_> = (config.templates())
            .filter_map(|template| {
                let key = template
                    .keys()
                    .iter()
                    .copied()
                    .find(|key| key.name == *name)?;
                Some((child(&template.address, name), Some(key)))
            })
            .collect();
        if targets.is_empty() {
            let keys = config
                .templates()
                .flat_map(|it| it.keys())
                .map(|key| key.name.as_str());
            let axes = config.axes.iter().map(|axis| axis.name.as_str());
            let known: BTreeSet<&str> = axes.chain(keys).chain(["seeds"]).collect();
            return Err(wrong_call(format!(
                "{}: {}",
                self.origin(),
                unknown("key", name, known)
            )));
        }
        targets.retain(|(address, _)| {
            let chosen = if address[0] == "methods" {
                &config.only.methods
            } else {
                &config.only.networks
            };
            chosen.is_empty() || chosen.contains(&address[1])
        });
        Ok(targets)
    }
}

/// The sections of the networks that are read from files.
fn with_files(document: &Document) -> Vec<Address> {
    let mut sections = document.sections("networks");
    sections.retain(|section| document.get(&child(section, "links")).is_some());
    sections
}

/// The keys of the file that would win over a method's key at `address`.
fn rivals(document: &Document, address: &[String]) -> Vec<Address> {
    let [section @ .., key] = address else {
        return Vec::new();
    };
    let on = child(section, "on");
    let networks = document.table(&on).unwrap_or_default();
    let tables = (networks.keys().map(|network| child(&on, network))).chain([section.to_vec()]);
    let names = [
        Some(key.as_str()),
        (key == "start").then_some("start_blocks"),
    ];
    let places = tables.flat_map(|table| {
        names
            .into_iter()
            .flatten()
            .map(move |name| child(&table, name))
    });
    places
        .filter(|place| place[0] == "methods" && place != address && document.get(place).is_some())
        .collect()
}
