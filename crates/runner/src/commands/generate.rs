//! `psbpg generate`

use std::path::{Path, PathBuf};

use anyhow::Result;
use clap::builder::{PossibleValue, PossibleValuesParser};
use psbpg::generators;
use psbpg::settings::{Settings, keys};
use psbpg_formats::Formulas;
use psbpg_network::wording::counted;
use psbpg_synth::Attributes;
use serde_json::{Value, json};

use super::keys_help::help;
use super::network_files::{self, FILES};
use super::overwrite::Overwrite;
use crate::config::Assignment;
use crate::console::{quoted, say, wrong_call};
use crate::environment::reserve_for_network;

#[derive(Debug, clap::Args)]
#[command(after_help = keys_help())]
pub(super) struct Arguments {
    /// The kind of network
    #[arg(value_parser = names())]
    generator: String,

    /// Change a setting of the links or the attributes, such as mu=0.3 or p_in=0.9; may be repeated
    #[arg(long = "set", value_name = "KEY=VALUE")]
    assignments: Vec<Assignment>,

    /// The seed; a sweep's run with the same settings and seed meets the same network
    #[arg(long, value_name = "S", default_value_t = 0)]
    seed: u64,

    /// Write edges.csv, attributes.csv and truth.csv here
    #[arg(long, value_name = "DIR")]
    out: PathBuf,

    #[command(flatten)]
    overwrite: Overwrite,
}

fn names() -> PossibleValuesParser {
    PossibleValuesParser::new(
        generators::ALL
            .iter()
            .map(|generator| PossibleValue::new(generator.name).help(generator.about)),
    )
}

fn keys_help() -> String {
    let sections = generators::ALL
        .iter()
        .map(|generator| (generator.name, (generator.keys)()));
    help(sections.chain([("the attributes", keys::<Attributes>())]))
}

impl Arguments {
    pub(super) fn execute(self) -> Result<()> {
        let mut generator = psbpg::generator(&self.generator)?;
        for assignment in &self.assignments {
            generator = (generator.set(&assignment.key.join("."), assignment.value.clone()))
                .map_err(|error| wrong_call(format!("{}: {error}", assignment.origin())))?;
        }
        generator.check().map_err(wrong_call)?;
        let _memory = reserve_for_network(generator.memory_estimates()?[0])?;
        let destination =
            self.overwrite
                .destination(&self.out, Formulas::Neutralise, None::<&Path>);
        destination.prepare(FILES)?;
        let (dataset, planted) = generator.generate_planted(self.seed)?;
        let settings = generator
            .links
            .iter()
            .chain(generator.planting.iter().flat_map(Settings::iter));
        let settings: Value = settings.map(|(key, value)| (key, value.clone())).collect();
        let origin =
            json!({ "generator": self.generator, "seed": self.seed, "settings": settings });
        network_files::write(&destination, &dataset, origin)?;

        let network = &dataset.network;
        let counts = [
            (network.node_count(), "node"),
            (network.without_signs().link_count(), "link"),
            (
                network.attribute_count() - network.stand_ins().len() + network.numbers().ncols(),
                "attribute",
            ),
            (planted.truth().community_count(), "community"),
        ];
        let [edges, attributes, truth, _] = FILES.map(|name| quoted(&self.out.join(name)));
        let layers = if network.layers().len() > 1 {
            " --layer-column layer"
        } else {
            ""
        };
        say(format!(
            "{}; mean degree {:.2}, μ {:.3}. Fit it with:\n  psbpg fit {edges} --attributes \
             {attributes} --truth {truth}{layers}",
            counts.map(|(count, noun)| counted(count, noun)).join(", "),
            planted.mean_degree(),
            planted.mixing(),
        ))
    }
}
