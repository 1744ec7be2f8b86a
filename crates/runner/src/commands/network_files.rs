//! A network as the files that `generate` and `replay` write.

use std::io::{self, Write};

use anyhow::Result;
use psbpg::output::Destination;
use psbpg_formats::{CsvWriter, Dataset, Formulas, write_attributes, write_grouping, write_links};
use serde_json::Value;

pub(super) const FILES: [&str; 4] = ["edges.csv", "attributes.csv", "truth.csv", "generated.json"];

/// `origin` says where the network comes from.
pub(super) fn write(destination: &Destination, dataset: &Dataset, origin: Value) -> Result<()> {
    let (network, ids, names) = (
        &dataset.network,
        &dataset.node_ids,
        &dataset.attribute_names,
    );
    let [edges, attributes, truth, summary] = FILES;
    Ok(destination.write(|output| {
        output.stream(edges, |out| write_links(out, network, ids, output.formulas))?;
        output.stream(attributes, |out| match network.numbers().ncols() {
            0 => write_attributes(out, network, ids, names, output.formulas),
            _ => write_table(out, dataset),
        })?;
        output.retire(truth);
        if let Some(known) = &dataset.truth {
            output.stream(truth, |out| {
                write_grouping(out, &known.cover, ids, output.formulas)
            })?;
        }
        output.summary(summary, origin)
    })?)
}

/// A row a node, with a column for each binary attribute and each number. Bins are left to readers.
fn write_table(out: &mut dyn Write, dataset: &Dataset) -> io::Result<()> {
    let network = &dataset.network;
    let is_counted = |&at: &usize| network.stand_ins().binary_search(&(at as u32)).is_err();
    let flags: Vec<usize> = (0..network.attribute_count()).filter(is_counted).collect();
    let names = flags
        .iter()
        .filter_map(|&flag| dataset.attribute_names.get(flag));
    let names = names.chain(dataset.number_names.iter());
    let mut csv = CsvWriter::new(out, Formulas::Neutralise);
    csv.row(["node"].into_iter().chain(names))?;
    for (node, id) in dataset.node_ids.iter().enumerate() {
        let held = flags
            .iter()
            .map(|&flag| network.attributes().get(node, flag).unwrap_or(&0.0));
        let values = held.chain(network.numbers().index_axis_move(ndarray::Axis(0), node));
        csv.row(
            [id.to_owned()]
                .into_iter()
                .chain(values.map(f64::to_string)),
        )?;
    }
    csv.finish()
}
