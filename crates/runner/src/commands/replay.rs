//! `psbpg replay`

use std::collections::BTreeSet;
use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use psbpg::settings::{plain, unknown};
use serde_json::{Value, json};

use super::csv_style::CsvStyle;
use super::network_files;
use super::overwrite::Overwrite;
use crate::config::{Assignment, Vocabulary};
use crate::console::{note, quoted, say, warn, wrong_call};
use crate::environment::{self, DataFolders, Threads};
use crate::store::sweep_in;
use crate::sweep::{Grid, Plan, Sources};

/// The network has a folder of its own, since it and the fit each have an `attributes.csv`.
const NETWORK: &str = "network";

#[derive(Debug, clap::Args)]
pub(super) struct Arguments {
    /// The output folder of a sweep
    #[arg(value_name = "DIR")]
    folder: PathBuf,

    /// The run's method, if the sweep has several
    #[arg(long, value_name = "NAME")]
    method: Option<String>,

    /// The run's seed
    #[arg(long, value_name = "S")]
    seed: u32,

    /// The run's network, if the sweep has several
    #[arg(long, value_name = "NAME")]
    network: Option<String>,

    /// The run's value on an axis, as runs.csv has it; may be repeated
    #[arg(long = "set", value_name = "AXIS=VALUE")]
    assignments: Vec<Assignment>,

    /// Write the fit here, and the network to DIR/network
    #[arg(long, value_name = "DIR")]
    out: PathBuf,

    #[command(flatten)]
    overwrite: Overwrite,

    #[command(flatten)]
    data: DataFolders,

    #[command(flatten)]
    threads: Threads,

    #[command(flatten)]
    style: CsvStyle,
}

impl Arguments {
    pub(super) fn execute(self, vocabulary: &Vocabulary) -> Result<()> {
        self.threads.run(|| self.replay(vocabulary))
    }

    fn replay(&self, vocabulary: &Vocabulary) -> Result<()> {
        let mut sweep = sweep_in(&self.folder, vocabulary)?;
        let position = self.find(&sweep.grid)?;
        let (id, versions) = (sweep.ids[position].clone(), sweep.algorithms.clone());
        let labels = sweep
            .grid
            .key_columns()
            .into_iter()
            .zip(sweep.grid.key(position));
        let origin = json!({ "run": labels.collect::<Value>(), "seed": self.seed });
        sweep.grid.cells = vec![sweep.grid.cells.swap_remove(position)];
        let mut sources = Sources::new(&self.folder, &self.data);
        let plan = Plan::new(&mut sweep, &mut sources, &[])?;
        let run = sweep.grid.describe(&sweep.grid.cells[0]);
        ensure!(
            id == sweep.ids[0] || id.is_empty() && versions == sweep.algorithms,
            "{run} would not be the sweep's run, as an input file or the version of a method, \
             generator or reader has changed since; restore it, or run the sweep again"
        );
        let task = plan
            .tasks()
            .find(|task| task.seed == self.seed)
            .with_context(|| {
                let seeds = sweep.grid.config.seed_range();
                format!(
                    "found --seed {}, expected one from {} to {}",
                    self.seed,
                    seeds.start,
                    seeds.end - 1
                )
            })
            .map_err(wrong_call)?;

        let [for_fit, for_network] = [self.out.clone(), self.out.join(NETWORK)].map(|folder| {
            self.overwrite
                .destination(&folder, self.style.formulas(), sources.paths())
        });
        for_fit.prepare(psbpg::FILE_NAMES)?;
        for_network.prepare(network_files::FILES)?;
        plan.try_networks(&sweep.grid, [task].into_iter(), &self.data, true)?;
        plan.commands()
            .iter()
            .for_each(|command| note(format!("Runs the program: {command}")));
        let name = &sweep.grid.config.networks[sweep.grid.cells[0].network].name;
        let (dataset, fit) = crate::execute::replay(task, name, environment::machine()?)?;
        network_files::write(&for_network, &dataset, origin)?;
        if let Some(fit) = fit {
            fit.warnings().iter().for_each(warn);
            fit.write_to(&for_fit)?;
            say(format!(
                "{fit}\n\nOpen {} to read more.",
                quoted(&self.out.join("report.html"))
            ))?;
        }
        say(format!(
            "The network of {run}, seed {}, is in {}.",
            self.seed,
            quoted(&for_network.folder)
        ))
    }

    /// The position of the one cell that the flags name.
    fn find(&self, grid: &Grid) -> Result<usize> {
        let columns = grid.key_columns();
        let mut cells: Vec<_> = (0..grid.cells.len())
            .map(|cell| (cell, grid.key(cell)))
            .collect();
        let values = |cells: &[(usize, Vec<String>)], at: usize| -> BTreeSet<String> {
            cells
                .iter()
                .map(|(_, key)| key[at].clone())
                .filter(|value| !value.is_empty())
                .collect()
        };
        let named = [("method", &self.method), ("network", &self.network)].into_iter();
        let named = named.filter_map(|(column, name)| Some((column.to_owned(), name.clone()?)));
        let set = self
            .assignments
            .iter()
            .map(|it| (it.key.join("."), plain(&it.value)));
        for (column, value) in named.chain(set).filter(|(_, value)| !value.is_empty()) {
            let at = columns.iter().position(|known| *known == column);
            let known = columns.iter().map(String::as_str);
            let at = at
                .ok_or_else(|| wrong_call(format!("--set: {}", unknown("axis", &column, known))))?;
            let known = values(&cells, at);
            // A run that ignores an axis stands at every value of it.
            cells.retain(|(_, key)| key[at].is_empty() || key[at] == value);
            if cells.is_empty() {
                return Err(wrong_call(unknown(
                    &column,
                    &value,
                    known.iter().map(String::as_str),
                )));
            }
        }
        let open = columns.iter().enumerate().filter_map(|(at, column)| {
            let values = Vec::from_iter(values(&cells, at));
            let flag = match column.as_str() {
                "method" | "network" => format!("--{column} "),
                _ => format!("--set {column}="),
            };
            let shown = values[..values.len().min(12)].join("|");
            (values.len() > 1).then(|| format!("\n  {flag}{shown}"))
        });
        match &cells[..] {
            [(cell, _)] => Ok(*cell),
            _ => Err(wrong_call(format!(
                "several runs fit; choose one with:{}",
                open.collect::<String>()
            ))),
        }
    }
}
