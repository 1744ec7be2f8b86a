//! `psbpg fit`

use std::path::PathBuf;

use anyhow::Result;
use psbpg::{FigureFile, Fitter, Known, Questions};

use super::csv_style::CsvStyle;
use super::method_flags::{MethodFlags, keys_help};
use super::overwrite::Overwrite;
use crate::console::{StageBar, note, quoted, say, warn};
use crate::environment::{self, Threads};
use crate::reading::NetworkArguments;

const EXAMPLES: &str = "\
Examples:
  psbpg fit links.csv --attributes people.csv --out out
  psbpg fit links.csv --attributes people.csv -c 5 --truth-column team
  psbpg inspect links.csv --attributes people.csv     see how the files are read";

#[derive(Debug, clap::Args)]
#[command(after_help = format!("{}\n\n{EXAMPLES}", keys_help()))]
pub(super) struct Arguments {
    #[command(flatten)]
    network: NetworkArguments,

    #[command(flatten)]
    options: MethodFlags,

    /// Write the results here [default: NAME-communities, after the network]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,

    /// Write the network's picture and its key to FILE, which ends in .svg, .png or .pdf
    #[arg(long, value_name = "FILE")]
    figure: Option<PathBuf>,

    #[command(flatten)]
    overwrite: Overwrite,

    /// List up to N attributes and central nodes of each community
    #[arg(long, value_name = "N", default_value_t = 10)]
    top: usize,

    /// The communities of a few nodes, as node,name rows; they stay there, and name them
    #[arg(long, value_name = "FILE")]
    known: Option<PathBuf>,

    /// Write the N likeliest missing links to suggested_links.csv
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    suggest_links: Option<u32>,

    /// Write which columns matter to columns.csv, and who bridges communities to roles.csv
    #[arg(long)]
    explain: bool,

    #[command(flatten)]
    threads: Threads,

    #[command(flatten)]
    style: CsvStyle,
}

impl Arguments {
    pub(super) fn execute(self) -> Result<()> {
        self.threads.run(|| self.fit())
    }

    fn fit(&self) -> Result<()> {
        let method = self.options.method()?;
        let figure = (self.figure.as_ref())
            .map(|path| FigureFile::new(path, self.overwrite.is_given))
            .transpose()?;
        let fitter = Fitter::new(&method)
            .seed(self.options.seed)
            .top(self.top)
            .name(self.name())
            .machine(environment::machine()?);
        let mut dataset = self.network.load()?;
        dataset.notices.iter().for_each(note);
        let read_known =
            |path: &PathBuf| anyhow::Ok(Known::read(&self.network.reader()?, &dataset, path)?);
        let fitter = fitter.known(
            self.known
                .as_ref()
                .map(read_known)
                .transpose()?
                .unwrap_or_default(),
        );
        dataset.files.extend(self.known.clone());
        let questions = Questions {
            suggest_links: self.suggest_links.map(|count| count as usize),
            explain: self.explain,
        };
        let folder = self
            .out
            .clone()
            .unwrap_or_else(|| format!("{}-communities", self.name()).into());
        let output = self
            .overwrite
            .destination(&folder, self.style.formulas(), &dataset.files);
        let may_be_written = |name: &&str| *name != "levels.csv" || self.options.may_find_levels();
        output.prepare(
            psbpg::FILE_NAMES
                .into_iter()
                .filter(may_be_written)
                .chain(questions.file_names(self.known.is_some())),
        )?;
        if let Some(figure) = &figure {
            figure.prepare(&dataset.files)?;
        }

        let fit = fitter
            .fit_observed(&dataset, &mut StageBar::new())?
            .asking(questions);
        let known = dataset.notices.len();
        drop(dataset);
        fit.dataset().notices.iter().skip(known).for_each(note);
        fit.warnings().iter().for_each(warn);
        fit.write_to(&output)?;
        if let Some(figure) = &figure {
            fit.figure(figure)?.iter().for_each(warn);
        }
        let added = self.explain.then(|| fit.attributes_added()).transpose()?;
        let added = added.map_or(String::new(), |sentence| format!("\n\n{sentence}"));
        say(format!(
            "{fit}{added}\n\nOpen {} to read more.",
            quoted(&folder.join("report.html"))
        ))
    }

    /// The network's file name up to its first dot.
    fn name(&self) -> String {
        let file = self
            .network
            .network
            .file_name()
            .unwrap_or_default()
            .to_string_lossy();
        file.split('.')
            .next()
            .filter(|name| !["", "-"].contains(name))
            .unwrap_or("network")
            .to_owned()
    }
}
