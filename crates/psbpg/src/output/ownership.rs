//! Whose a file in a folder of results is.

use std::path::Path;

use super::ledger::{HIDDEN, Ledger};
use super::record::Record;

/// Each command that writes results, its summary, and a file that only it has ever written.
const COMMANDS: [(&str, &str, &str); 3] = [
    ("a sweep", "manifest.json", "manifest.json"),
    ("a fit", "fit.json", "fit.json"),
    ("`psbpg generate`", "generated.json", "edges.csv"),
];

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Holder {
    /// There is no such file.
    Nobody,
    /// The command that is writing.
    Ours,
    /// Named by our manifest, but without a hash that would show an edit.
    Unproven,
    /// Another of psbpg's commands.
    Command(&'static str),
    /// psbpg wrote a file of this name, and the content is now another.
    Editor,
    User,
    Folder,
}

/// What a folder says of its files, to one command.
pub(super) struct Owners<'a> {
    folder: &'a Path,
    pub(super) ledger: Ledger,
    records: [Record; 3],
    /// The position among the [`COMMANDS`] of the one that is writing.
    own: usize,
}

impl<'a> Owners<'a> {
    /// For the command whose results have these `names`.
    pub(super) fn read(folder: &'a Path, names: &[&str]) -> Self {
        let own = COMMANDS.iter().position(|(.., mark)| names.contains(mark));
        Self {
            folder,
            ledger: Ledger::read(folder),
            records: COMMANDS.map(|(_, summary, _)| Record::read(folder, summary)),
            own: own.unwrap_or_default(),
        }
    }

    pub(super) fn holder(&self, name: &str) -> Holder {
        let path = self.folder.join(name);
        match path.symlink_metadata() {
            Err(_) => return Holder::Nobody,
            Ok(metadata) if metadata.is_dir() => return Holder::Folder,
            Ok(_) if Path::new(name).starts_with(HIDDEN) => return Holder::Ours,
            Ok(_) => {}
        }
        let is_listed =
            self.ledger.lists(name) || self.records.iter().any(|record| record.lists(name));
        let hash = (is_listed && path.is_file()).then(|| psbpg_formats::sha256(&path).ok());
        match hash.flatten().and_then(|hash| self.writer(name, &hash)) {
            Some(writer) if writer == self.own => Holder::Ours,
            Some(writer) => Holder::Command(COMMANDS[writer].0),
            None if !is_listed && self.records[self.own].only_names(name) => Holder::Unproven,
            None if is_listed => Holder::Editor,
            None => Holder::User,
        }
    }

    /// The command that wrote this content. The ledger does not say, but shows which have written.
    fn writer(&self, name: &str, hash: &str) -> Option<usize> {
        let mut commands = [self.own].into_iter().chain(0..COMMANDS.len());
        let by_record = (commands.clone()).find(|&at| self.records[at].vouches_for(name, hash));
        by_record.or_else(|| {
            let writer = commands.find(|&at| self.ledger.lists(COMMANDS[at].2));
            writer.filter(|_| self.ledger.vouches_for(name, hash))
        })
    }
}
