//! What the files of one reading share: settings, progress, notices.

use std::cell::{Cell, RefCell};
use std::collections::HashSet;
use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use psbpg_network::Notice;

use crate::error::{Error, Problem, Result};
use crate::settings::Settings;
use crate::wording::counted;

const STANDARD_INPUT: &str = "standard input";

pub(crate) struct Session<'a> {
    pub(crate) settings: &'a Settings,
    observer: &'a dyn Fn(u64, u64),
    /// The files whose sizes `total` holds.
    expected: RefCell<Vec<PathBuf>>,
    total: Cell<u64>,
    done: Cell<u64>,
    used_standard_input: Cell<bool>,
    pub(crate) notices: RefCell<Vec<Notice>>,
    pub(crate) files: RefCell<Vec<PathBuf>>,
    /// The formats and layouts that have been read, as `idle` names them.
    pub(crate) kinds: RefCell<HashSet<String>>,
}

impl<'a> Session<'a> {
    pub(crate) fn new(settings: &'a Settings, observer: &'a dyn Fn(u64, u64)) -> Self {
        Self {
            settings,
            observer,
            expected: RefCell::default(),
            total: Cell::new(0),
            done: Cell::new(0),
            used_standard_input: Cell::new(false),
            notices: RefCell::default(),
            files: RefCell::default(),
            kinds: RefCell::default(),
        }
    }

    /// A session that reports its progress to nobody.
    pub(crate) fn quiet(settings: &'a Settings) -> Self {
        Self::new(settings, &|_, _| {})
    }

    /// Counts a file into the total of the progress.
    pub(crate) fn expect(&self, path: &Path) {
        let mut expected = self.expected.borrow_mut();
        if !expected.iter().any(|known| known == path) {
            expected.push(path.into());
            let bytes = path.metadata().map_or(0, |metadata| metadata.len());
            self.total.set(self.total.get().saturating_add(bytes));
        }
    }

    /// Opens a file, or standard input for `-`.
    pub(crate) fn open(&self, path: &Path) -> Result<Box<dyn Read + '_>> {
        let inner: Box<dyn Read> = if path != Path::new("-") {
            if path.is_dir() {
                return Err(Problem::from("found a folder, expected a file").at(path, None));
            }
            let file = File::open(path).map_err(|cause| Error::read(path, cause))?;
            self.expect(path);
            let mut files = self.files.borrow_mut();
            if !files.iter().any(|known| known == path) {
                files.push(path.into());
            }
            Box::new(file)
        } else if self.used_standard_input.replace(true) {
            let problem = "found `-` for two files, and it can stand for only one";
            return Err(Error::content(shown(path), None, problem));
        } else {
            Box::new(io::stdin())
        };
        Ok(Box::new(Observed(inner, self)))
    }

    pub(crate) fn reads(&self, kind: impl Into<String>) {
        self.kinds.borrow_mut().insert(kind.into());
    }

    /// Whether this file has been read, under any of its names.
    pub(crate) fn has_read(&self, path: &Path) -> bool {
        self.files.borrow().iter().any(|it| is_same_file(it, path))
    }

    /// Speaks up if a header claims far more nodes than the file has room to describe.
    pub(crate) fn announce(&self, path: &Path, nodes: usize) -> Result<()> {
        const MANY: u64 = 1_000_000;
        const BYTES_A_NODE: u64 = 120;
        if nodes as u64 <= MANY.max(self.done.get()) {
            return Ok(());
        }
        let claim = counted(nodes, "node");
        let notice = notice!(
            "claimed-nodes",
            "claims {claim}, most of which it never mentions.",
            claim
        );
        self.notice(path, notice);
        let (guard, path) = (self.settings.guard, shown(path).display());
        if let Some(shortage) = (guard.shortage)(nodes as u64 * BYTES_A_NODE) {
            refuse!("claims {claim}, which need {shortage}");
        }
        (guard.tell)(&format!(
            "{path} claims {claim}, which take a while to set up."
        ));
        Ok(())
    }

    /// Tells the user something about a file.
    pub(crate) fn notice(&self, path: &Path, notice: Notice) {
        let name = shown(path).file_name().unwrap_or_default().display();
        self.notices.borrow_mut().push(notice.about(name));
    }
}

pub(crate) fn is_same_file(one: &Path, other: &Path) -> bool {
    one.canonicalize()
        .is_ok_and(|one| other.canonicalize().is_ok_and(|other| one == other))
}

/// A path as messages give it.
pub(crate) fn shown(path: &Path) -> &Path {
    if path == Path::new("-") {
        Path::new(STANDARD_INPUT)
    } else {
        path
    }
}

struct Observed<'a>(Box<dyn Read>, &'a Session<'a>);

impl Read for Observed<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = self.0.read(buffer)?;
        let (session, done) = (self.1, self.1.done.get() + length as u64);
        session.done.set(done);
        (session.observer)(done, session.total.get().max(done));
        Ok(length)
    }
}
