//! The command line. Each command is a module with its arguments and an `execute`.

mod csv_style;
mod data;
mod fit;
mod generate;
mod init;
mod inspect;
mod job_arrays;
mod keys_help;
mod method_flags;
mod network_files;
mod overwrite;
mod prepare;
mod replay;
mod report;
mod run;
mod score;
mod slurm;
mod submit;

use crate::config::{Vocabulary, schema};
use crate::console::wrong_call;
use crate::environment::Threads;
use crate::present;
use anyhow::Result;
use clap::{CommandFactory, Parser, Subcommand};
use clap_complete::Shell;
use psbpg::settings::closest;

use crate::console::emit;

const EXAMPLES: &str = "\
Examples:
  psbpg init                          write the paper's configs and an example network here
  psbpg fit example/links.csv --attributes example/people.csv --out out
  psbpg configs/lfr_disjoint.toml     run the paper's Figure 1

Exit status: 0 done, 1 failed, 2 wrong call.";

/// Finds communities in networks whose nodes have attributes, and says what marks each.
#[derive(Debug, Parser)]
#[command(name = "psbpg", version, after_help = EXAMPLES, max_term_width = 100)]
#[command(args_conflicts_with_subcommands = true, arg_required_else_help = true)]
#[command(override_usage = "psbpg <COMMAND>\n       psbpg [run] <CONFIG>... [OPTIONS]")]
pub(crate) struct Cli {
    #[command(subcommand)]
    command: Option<Command>,

    #[command(flatten)]
    run: run::Arguments,
}

#[derive(Debug, Subcommand)]
enum Command {
    /// Find the communities of a network, and write a report
    Fit(fit::Arguments),
    /// Show how a network's files are read, fitting nothing
    Inspect(inspect::Arguments),
    /// Compare two groupings of the same nodes
    Score(score::Arguments),
    /// Make a benchmark network with known communities
    Generate(generate::Arguments),
    /// Run the sweeps that configs describe; the word `run` may be left out
    Run(run::Arguments),
    /// Merge a sweep's stored runs and draw again, fitting nothing
    Report(report::Arguments),
    /// Make one run of a sweep again, and write its network and its fit
    Replay(replay::Arguments),
    /// Run a sweep on Slurm
    Submit(submit::Arguments),
    /// Write the paper's configs and a small example network
    Init(init::Arguments),
    /// List or download the paper's real networks
    #[command(subcommand)]
    Data(data::Arguments),
    /// Print the script that completes psbpg's arguments in a shell
    Completions {
        /// The shell
        shell: Shell,
    },
    /// Print the JSON Schema of configs, for editors
    Schema,
}

/// The names that configs may use.
pub(crate) fn vocabulary() -> Vocabulary {
    Vocabulary {
        models: psbpg::methods::ALL.iter().collect(),
        figures: present::figure_kinds(),
        tables: present::table_kinds(),
    }
}

impl Cli {
    pub(crate) fn execute(self, vocabulary: &Vocabulary) -> Result<()> {
        self.refuse_misspelt_command()?;
        match self.command.unwrap_or(Command::Run(self.run)) {
            Command::Fit(arguments) => arguments.execute(),
            Command::Inspect(arguments) => arguments.execute(),
            Command::Score(arguments) => arguments.execute(),
            Command::Generate(arguments) => arguments.execute(),
            Command::Run(arguments) => arguments.execute(vocabulary),
            Command::Report(arguments) => Threads::DEFAULT.run(|| arguments.execute(vocabulary)),
            Command::Replay(arguments) => arguments.execute(vocabulary),
            Command::Submit(arguments) => arguments.execute(vocabulary),
            Command::Init(arguments) => arguments.execute(),
            Command::Data(arguments) => arguments.execute(),
            Command::Completions { shell } => {
                let mut script = Vec::new();
                clap_complete::generate(shell, &mut Self::command(), "psbpg", &mut script);
                emit(&String::from_utf8(script)?)
            }
            Command::Schema => emit(&format!("{:#}", schema(vocabulary))),
        }
    }

    /// A word that names no command is taken for a config.
    fn refuse_misspelt_command(&self) -> Result<()> {
        let command = Self::command();
        let names = command.get_subcommands().map(clap::Command::get_name);
        let word = self
            .run
            .configs
            .first()
            .filter(|path| path.extension().is_none() && !path.exists());
        match word.and_then(|path| Some((path.display(), closest(path.to_str()?, names)?))) {
            Some((word, name)) => Err(wrong_call(format!(
                "there is no config file {word}; did you mean the command `psbpg {name}`?"
            ))),
            None => Ok(()),
        }
    }
}

#[test]
fn no_two_flags_clash() {
    Cli::command().debug_assert();
}
