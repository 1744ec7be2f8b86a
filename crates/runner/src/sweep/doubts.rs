//! What a config may say, but can hardly mean.

use std::collections::BTreeMap;

use anyhow::Result;
use psbpg::methods::idle_setting;
use psbpg::settings::Settings;

use super::grid::{Grid, method_template};
use crate::config::{Axis, Model, child};
use crate::program::Program;

impl Grid {
    /// A warning for each likely mistake.
    pub(crate) fn doubts(&self) -> Result<Vec<String>> {
        let (config, document) = (&self.config, &self.config.document);
        // A key is doubted only if it is in doubt wherever it applies.
        let mut by_key: BTreeMap<&[String], Option<String>> = BTreeMap::new();
        for cell in &self.cells {
            let settled = self.settle(cell)?;
            let model = cell.method.map(|method| config.methods[method].model);
            let method = method_template(config, cell.network, cell.method);
            let planting = config.networks[cell.network].planting.as_ref();
            let sections = [
                method.zip(Some(&settled.method)),
                planting.zip(settled.planting.as_ref()),
            ];
            for (template, settings) in sections.into_iter().flatten() {
                for (key, address) in template.written() {
                    let known = by_key.get(&address[..]);
                    if known.is_none_or(Option::is_some) {
                        by_key.insert(address, doubt(model, settings, key)?);
                    }
                }
            }
        }
        let ranges = config.axes.iter().filter_map(|axis| {
            let address = child(&["axes".to_owned()], &axis.name);
            Some(document.located(&address, self.short_range(axis)?))
        });
        let keys = (by_key.into_iter())
            .filter_map(|(address, doubt)| Some(document.located(address, doubt?)));
        Ok(ranges.chain(keys).collect())
    }

    fn short_range(&self, axis: &Axis) -> Option<String> {
        let range = &self.config.document.root["axes"][&axis.name];
        let (from, to) = (range["from"].as_f64()?, range["to"].as_f64()?);
        (axis.values.len() == 1 && from < to).then(|| {
            format!(
                "the axis `{}` has only the value {from}, as the next would pass {to}.",
                axis.name,
            )
        })
    }
}

fn doubt(model: Option<Model>, settings: &Settings, key: &str) -> Result<Option<String>> {
    Ok(match (model, key) {
        (_, "separation") if settings.is("numbers", 0) => {
            Some("`separation` has no effect without `numbers`.".to_owned())
        }
        (Some(Model::Program), "command")
            if !settings.parse::<Program>()?.arguments().can_answer() =>
        {
            Some("`command` has no `{out}`, so the program has nowhere to answer.".to_owned())
        }
        (Some(Model::Program), "communities")
            if !settings.parse::<Program>()?.arguments().needs_count() =>
        {
            Some("`communities` has no effect, as `command` has no `{communities}`.".to_owned())
        }
        _ => idle_setting(settings, key),
    })
}
