//! `psbpg generate`

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use anyhow::Result;
use clap::builder::{PossibleValue, PossibleValuesParser};
use psbpg::generators;
use psbpg::settings::keys;
use psbpg_formats::{CsvWriter, Dataset, Formulas, write_attributes, write_grouping, write_links};
use psbpg_network::wording::counted;
use psbpg_synth::Attributes;

use super::keys_help::help;
use super::overwrite::Overwrite;
use crate::config::Assignment;
use crate::console::{quoted, say, wrong_call};
use crate::environment::reserve_for_network;

const FILES: [&str; 3] = ["edges.csv", "attributes.csv", "truth.csv"];
const SUMMARY: &str = "generated.json";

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
        destination.prepare(FILES.into_iter().chain([SUMMARY]))?;
        let (dataset, planted) = generator.generate_planted(self.seed)?;
        let (network, ids, names) = (
            &dataset.network,
            &dataset.node_ids,
            &dataset.attribute_names,
        );
        let [edges, attributes, truth] = FILES;
        destination.write(|output| {
            output.stream(edges, |out| write_links(out, network, ids, output.formulas))?;
            output.stream(attributes, |out| match network.numbers().ncols() {
                0 => write_attributes(out, network, ids, names, output.formulas),
                _ => write_table(out, &dataset),
            })?;
            output.stream(truth, |out| {
                write_grouping(out, planted.truth(), ids, output.formulas)
            })?;
            let summary = serde_json::json!({ "generator": self.generator, "seed": self.seed });
            output.summary(SUMMARY, summary)
        })?;

        let counts = [
            (network.node_count(), "node"),
            (network.link_count(), "link"),
            (
                network.attribute_count() - network.stand_ins().len() + network.numbers().ncols(),
                "attribute",
            ),
            (planted.truth().community_count(), "community"),
        ];
        let [edges, attributes, truth] = FILES.map(|name| quoted(&self.out.join(name)));
        say(format!(
            "{}; mean degree {:.2}, μ {:.3}. Fit it with:\n  psbpg fit {edges} --attributes \
             {attributes} --truth {truth}",
            counts.map(|(count, noun)| counted(count, noun)).join(", "),
            planted.mean_degree(),
            planted.mixing(),
        ))
    }
}

/// A row a node, with a column for each binary attribute and each number. Bins are left to readers.
fn write_table(out: &mut dyn Write, dataset: &Dataset) -> io::Result<()> {
    let network = &dataset.network;
    let flags = network.attribute_count() - network.stand_ins().len();
    let names = (dataset.attribute_names.iter().take(flags)).chain(dataset.number_names.iter());
    let mut csv = CsvWriter::new(out, Formulas::Neutralise);
    csv.row(["node"].into_iter().chain(names))?;
    for (node, id) in dataset.node_ids.iter().enumerate() {
        let held = (0..flags).map(|flag| network.attributes().get(node, flag).unwrap_or(&0.0));
        let values = held.chain(network.numbers().index_axis_move(ndarray::Axis(0), node));
        csv.row(
            [id.to_owned()]
                .into_iter()
                .chain(values.map(f64::to_string)),
        )?;
    }
    csv.finish()
}
