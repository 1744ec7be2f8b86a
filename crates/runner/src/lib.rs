//! The `psbpg` command, as a library: its arguments, the terminal, and sweeps of experiments.
//! Single fits are the work of the crate [`psbpg`].
//!
//! ```
//! assert_eq!(runner::main(["psbpg", "--version"]), 0);
//! assert_eq!(runner::main(["psbpg", "no-such-config.toml"]), 2);
//! ```

mod commands;
mod config;
mod console;
mod degrade;
mod environment;
mod execute;
mod measures;
mod present;
mod program;
mod reading;
#[cfg(test)]
mod reference;
mod store;
mod sweep;

use std::ffi::OsString;

use clap::Parser;

pub use environment::{machine, set_program, shortage};

/// Runs the command with these `arguments`, of which the first is its own name, and gives its exit
/// status: 0 done, 1 failed, 2 wrong call. It prints, but never ends the process.
pub fn main(arguments: impl IntoIterator<Item = impl Into<OsString>>) -> u8 {
    match commands::Cli::try_parse_from(arguments.into_iter().map(Into::into)) {
        Ok(cli) => cli
            .execute(&commands::vocabulary())
            .map_or_else(|error| console::fail(&error), |()| 0),
        Err(help_or_mistake) => {
            // There is nowhere left to report a failure to.
            let _ = help_or_mistake.print();
            help_or_mistake.exit_code() as u8
        }
    }
}
