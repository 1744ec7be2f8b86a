use std::io;
use std::path::PathBuf;

use psbpg_network::FitError;
use psbpg_network::settings::Refusal;

/// Why data could not be taken in, fitted or written.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A name or a setting is unknown, out of range, or at odds with another.
    #[error("{0}")]
    Setting(String),
    /// Matrices, names or a method's answer do not agree with the network.
    #[error("{0}")]
    Mismatch(String),
    /// The observer cancelled the fit.
    #[error("the fit was cancelled")]
    Cancelled,
    /// A result would replace a file that was read.
    #[error(
        "{} is an input, and a result of that name would replace it; choose another folder with \
         --out",
        .0.display()
    )]
    ReplacesInput(PathBuf),
    /// Results would replace files that psbpg did not write, or that have changed since it did.
    #[error("{}", not_ours(paths, *are_edited))]
    #[non_exhaustive]
    NotOurs {
        /// The files.
        paths: Vec<PathBuf>,
        /// Whether psbpg once wrote a file of each of these names there.
        are_edited: bool,
    },
    /// A folder has the name of a result.
    #[error(
        "{} is a folder, and a result needs that name; move it, or choose another folder with --out",
        .0.display()
    )]
    FolderInTheWay(PathBuf),
    /// A folder could not be made, or a result written.
    #[error("{action}: {cause}")]
    #[non_exhaustive]
    Io {
        /// What could not be done.
        action: String,
        /// What the system reported.
        cause: io::Error,
    },
    /// A file could not be read or written.
    #[error(transparent)]
    Formats(#[from] psbpg_formats::Error),
    /// A network or a grouping could not be built.
    #[error(transparent)]
    Network(#[from] psbpg_network::Error),
    /// A network could not be generated.
    #[error(transparent)]
    Synth(psbpg_synth::Error),
    /// One of our methods cannot fit this network, or not in this much memory.
    #[error(transparent)]
    Fit(FitError),
    /// Communities could not be scored or described.
    #[error(transparent)]
    Metrics(#[from] psbpg_metrics::Error),
    /// The report could not be drawn.
    #[error(transparent)]
    Report(#[from] psbpg_report::Error),
    /// A [`Method`](crate::Method) of your own failed.
    #[error(transparent)]
    Other(#[from] Box<dyn std::error::Error + Send + Sync>),
}

fn not_ours(paths: &[PathBuf], are_edited: bool) -> String {
    let paths: Vec<_> = paths.iter().map(|path| path.to_string_lossy()).collect();
    let them = if paths.len() == 1 { "it" } else { "them" };
    let cause = if are_edited {
        format!("{} changed after psbpg wrote {them}", paths.join(", "))
    } else {
        format!("psbpg did not write {}", paths.join(", "))
    };
    format!(
        "{cause}, and the results would replace {them}; choose another folder with --out, or allow \
         it with --overwrite"
    )
}

impl From<Refusal> for Error {
    fn from(refusal: Refusal) -> Self {
        Self::Setting(refusal.message)
    }
}

impl From<FitError> for Error {
    fn from(error: FitError) -> Self {
        match error {
            FitError::Setting(refusal) => refusal.into(),
            other => Self::Fit(other),
        }
    }
}

impl From<psbpg_synth::Error> for Error {
    fn from(error: psbpg_synth::Error) -> Self {
        match error {
            psbpg_synth::Error::Setting(refusal) => refusal.into(),
            other => Self::Synth(other),
        }
    }
}

pub(crate) type Result<T, E = Error> = std::result::Result<T, E>;
