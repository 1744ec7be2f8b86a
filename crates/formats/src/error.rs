use std::io;
use std::path::{Path, PathBuf};

/// Why a file could not be read, written or downloaded.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The file could not be opened or read.
    #[error("cannot read {}: {cause}", path.display())]
    Read {
        /// The file.
        path: PathBuf,
        /// What the system reported.
        cause: io::Error,
    },
    /// The file could not be written. Whatever stood there before is unchanged.
    #[error("cannot write {}: {cause}", path.display())]
    Write {
        /// The file.
        path: PathBuf,
        /// What the system reported.
        cause: io::Error,
    },
    /// The file's content is wrong, ambiguous or past a limit.
    #[error("{}{problem}", place(path, *line))]
    Content {
        /// The file, which is empty for a program's own data.
        path: PathBuf,
        /// The line, counted from 1, if the problem has one.
        line: Option<u64>,
        /// What was found, what was expected and, where there is one, the flag that settles it.
        problem: String,
    },
    /// A name is none of those on offer.
    #[error("found the {kind} {found:?}, expected one of {}", choices.join(", "))]
    UnknownName {
        /// What was being named.
        kind: &'static str,
        /// The offending name.
        found: String,
        /// The names on offer.
        choices: Vec<String>,
    },
    /// An option of the reader was given a value that it cannot take.
    #[error("found {found:?} for --{option}, expected {expected}")]
    OptionValue {
        /// The option's name.
        option: String,
        /// The offending value.
        found: String,
        /// What it can take.
        expected: String,
    },
    /// A named data set could not be downloaded.
    #[error(
        "cannot download {url}: {cause}\nTo work offline, put these files into {}:{}",
        folder.display(),
        missing.iter().map(|(name, url)| format!("\n  {name}  from {url}")).collect::<String>()
    )]
    Download {
        /// The address that failed.
        url: String,
        /// How it failed.
        cause: String,
        /// Where the files belong.
        folder: PathBuf,
        /// The name and address of each file that is still missing.
        missing: Vec<(&'static str, String)>,
    },
    /// A network or grouping could not be built.
    #[error(transparent)]
    Network(#[from] psbpg_network::Error),
}

pub(crate) type Result<T, E = Error> = std::result::Result<T, E>;

/// The outcome of a step through some content.
pub(crate) type Step<T = ()> = Result<T, Problem>;

fn place(path: &Path, line: Option<u64>) -> String {
    match line {
        _ if path.as_os_str().is_empty() => String::new(),
        Some(line) => format!("{}, line {line}: ", path.display()),
        None => format!("{}: ", path.display()),
    }
}

/// Returns with a [`Problem`], which is worded as by `format!`.
macro_rules! refuse {
    ($($wording:tt)*) => {
        return Err($crate::error::Problem::from(format!($($wording)*)).into())
    };
}

/// A problem with a file as a whole, which is named later.
impl From<Problem> for Error {
    fn from(problem: Problem) -> Self {
        problem.at(Path::new(""), None)
    }
}

impl Error {
    /// Names the file of a problem that has none yet.
    pub(crate) fn within(mut self, file: &Path) -> Self {
        if let Self::Content { path, .. } = &mut self
            && path.as_os_str().is_empty()
        {
            *path = file.into();
        }
        self
    }

    /// Adds to what is wrong with some content.
    pub(crate) fn and(mut self, more: &str) -> Self {
        if let Self::Content { problem, .. } = &mut self {
            *problem = format!("{problem}; {more}");
        }
        self
    }

    pub(crate) fn read(path: &Path, cause: io::Error) -> Self {
        let path = path.into();
        Self::Read { path, cause }
    }

    pub(crate) fn write(path: &Path, cause: io::Error) -> Self {
        let path = path.into();
        Self::Write { path, cause }
    }

    pub(crate) fn content(path: &Path, line: Option<u64>, problem: impl ToString) -> Self {
        Self::Content {
            path: path.into(),
            line,
            problem: problem.to_string(),
        }
    }
}

/// What is wrong with some content, before it is known where that content stands.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub(crate) struct Problem(String);

impl Problem {
    pub(crate) fn and(self, more: &str) -> Self {
        Self(format!("{}; {more}", self.0))
    }

    /// Adds a line with a remedy for files that share few ids.
    pub(crate) fn or_allow(self, remedy: &str) -> Self {
        Self(format!(
            "{}\n{remedy}, or go on with --allow-few-shared-ids.",
            self.0
        ))
    }

    pub(crate) fn at(self, path: &Path, line: impl Into<Option<u64>>) -> Error {
        Error::content(path, line.into(), self.0)
    }
}

impl From<String> for Problem {
    fn from(problem: String) -> Self {
        Self(problem)
    }
}

impl From<&str> for Problem {
    fn from(problem: &str) -> Self {
        Self(problem.into())
    }
}

impl From<psbpg_network::Error> for Problem {
    fn from(error: psbpg_network::Error) -> Self {
        Self(error.to_string())
    }
}
