//! `psbpg score`

use std::path::PathBuf;

use anyhow::{Context, Result};
use psbpg::scores::{labelled, to_json};
use psbpg::settings::plain;
use psbpg::text::aligned;
use psbpg_formats::{Comparison, Grouping, NamedDataset};
use psbpg_network::wording::counted;
use serde_json::{Value, json};

use crate::console::{emit, note, say};
use crate::environment::DataFolders;
use crate::reading::ReaderFlags;

#[derive(Debug, clap::Args)]
pub(super) struct Arguments {
    /// The known communities: node,community rows, or a community a line, or a name from `psbpg data
    /// list`. Only its nodes are scored
    truth: PathBuf,

    /// The found communities, such as the communities.csv of a fit
    found: PathBuf,

    /// Print JSON, for programs; a score that needs two partitions is null without them
    #[arg(long)]
    json: bool,

    /// Also show which communities match, and which nodes moved
    #[arg(long)]
    table: bool,

    #[command(flatten)]
    data: DataFolders,

    #[command(flatten)]
    flags: ReaderFlags,
}

impl Arguments {
    fn groupings(&self) -> Result<Comparison> {
        let reader = self.flags.reader()?;
        // A folder of that name, such as the data set's own, is no file of communities.
        let name = (self.truth.to_str()).filter(|_| !self.truth.exists() || self.truth.is_dir());
        let Some(named) = name.and_then(|name| NamedDataset::find(name).ok()) else {
            return Ok(reader.read_groupings(&self.truth, &self.found)?);
        };
        let dataset = DataFolders::read(named, &self.data.provide(named)?)?;
        let truth = dataset
            .truth
            .context("this data set has no known communities")?;
        Ok(reader.compare_with(truth, dataset.node_ids, &self.found)?)
    }

    pub(super) fn execute(self) -> Result<()> {
        let groupings = self.groupings()?;
        groupings.notices.iter().for_each(note);
        let scores = psbpg_metrics::score(&groupings.truth.cover, &groupings.found.cover)?;
        let tables = self.table.then(|| tables(&groupings)).transpose()?;
        if self.json {
            let mut json = to_json(&scores);
            for (name, rows) in ["communities", "moved"]
                .into_iter()
                .zip(tables.iter().flatten())
            {
                let record =
                    |row: &Vec<Value>| Value::from_iter(rows[0].iter().map(plain).zip(row.clone()));
                json.insert(name.to_owned(), rows[1..].iter().map(record).collect());
            }
            return emit(&format!("{:#}", Value::from(json)));
        }
        let rows =
            labelled(&scores).map(|(label, value)| vec![label.to_owned(), format!("{value:.4}")]);
        say(aligned(
            &rows
                .chain([vec!["Nodes scored".to_owned(), scores.nodes.to_string()]])
                .collect::<Vec<_>>(),
        ))?;
        if let Some([communities, moved]) = tables {
            let text = |rows: &[Vec<Value>]| {
                let cell = |cell: &Value| {
                    if cell.is_null() {
                        "-".to_owned()
                    } else {
                        plain(cell)
                    }
                };
                aligned(&Vec::from_iter(
                    rows.iter().map(|row| row.iter().map(cell).collect()),
                ))
            };
            say(format!(
                "\n{}\n\n{} moved.",
                text(&communities),
                counted(moved.len() - 1, "node")
            ))?;
            if moved.len() > 1 {
                say(text(&moved))?;
            }
        }
        if scores.nmi.is_none() {
            note(
                "NMI, AMI, ARI and accuracy are left out, as they need each node in exactly one \
                 community.",
            );
        }
        Ok(())
    }
}

/// The matched communities and the nodes that moved, by name, each under its header.
fn tables(groupings: &Comparison) -> Result<[Vec<Vec<Value>>; 2]> {
    let Comparison {
        truth,
        found,
        node_ids,
        ..
    } = groupings;
    let difference = psbpg::compare(&truth.cover, &found.cover)?;
    let header = |names: &[&str]| vec![Vec::from_iter(names.iter().map(|&name| json!(name)))];
    let name = |of: &Grouping, at: Option<usize>| json!(at.and_then(|at| of.names.get(at)));
    let names = |of: &Grouping, all: &[u32]| {
        json!(Vec::from_iter(all.iter().filter_map(|&at| of.names.get(at as usize))).join(";"))
    };
    let mut communities = header(&["truth", "found", "truth_size", "found_size", "shared"]);
    communities.extend(difference.communities.iter().map(|one| {
        let sizes = [one.size_a, one.size_b, one.shared].map(Value::from);
        [name(truth, one.a), name(found, one.b)]
            .into_iter()
            .chain(sizes)
            .collect()
    }));
    let mut moved = header(&["node", "truth", "found"]);
    moved.extend(difference.moved.iter().map(|one| {
        vec![
            json!(node_ids.get(one.node)),
            names(truth, &one.a),
            names(found, &one.b),
        ]
    }));
    Ok([communities, moved])
}
