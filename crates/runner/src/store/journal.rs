//! Journals: a file a process, a line a run, as `format <tab> checksum <tab> JSON`.
//!
//! No file is appended to by a later process, so a torn last line never spoils another.

use std::fs::{self, File};
use std::io::{self, BufRead, BufReader, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use anyhow::{Context, Result};
use psbpg::digest::digest;

use super::format::{FORMAT, refuse_newer};
use super::record::Record;

/// The endings of a file of runs, and of one whose records only void earlier runs.
pub(super) const ENDINGS: [&str; 2] = [".journal", ".void"];

#[derive(Debug)]
pub(crate) struct Journal {
    folder: PathBuf,
    ending: &'static str,
    /// Made with the first record.
    file: Mutex<Option<File>>,
}

/// Where a record's line starts.
#[derive(Debug, Clone)]
pub(crate) struct Place(Arc<PathBuf>, u64);

impl Place {
    pub(crate) fn partition(&self) -> io::Result<String> {
        let (mut file, mut line) = (BufReader::new(File::open(&*self.0)?), Vec::new());
        file.seek(SeekFrom::Start(self.1))?;
        file.read_until(b'\n', &mut line)?;
        let record = verify(&line).and_then(|(_, json)| serde_json::from_str::<Record>(json).ok());
        (record.and_then(|record| record.partition))
            .ok_or_else(|| io::Error::other(format!("{} has changed", self.0.display())))
    }
}

impl Journal {
    pub(super) fn new(folder: &Path, ending: &'static str) -> Self {
        Self {
            folder: folder.to_owned(),
            ending,
            file: Mutex::new(None),
        }
    }

    pub(crate) fn append(&self, records: &[Record]) -> Result<()> {
        let mut lines = String::new();
        for record in records {
            let json = serde_json::to_string(record)?;
            lines += &format!("{FORMAT}\t{}\t{json}\n", checksum(FORMAT.into(), &json));
        }
        self.write(&lines).with_context(|| {
            format!(
                "cannot write to {}. The runs so far are kept; mend the cause and run the same \
                 command again",
                self.folder.display()
            )
        })
    }

    fn write(&self, lines: &str) -> io::Result<()> {
        let mut guard = self
            .file
            .lock()
            .expect("no thread panics while it holds the journal");
        let file = match &mut *guard {
            Some(file) => file,
            unopened => unopened.insert(self.create()?),
        };
        file.write_all(lines.as_bytes())
    }

    /// Its name sorts after those that are there, which no cluster's clocks would ensure.
    fn create(&self) -> io::Result<File> {
        let number = |path: &PathBuf| {
            path.file_name()?
                .to_str()?
                .split('-')
                .next()?
                .parse::<u64>()
                .ok()
        };
        let last = list(&self.folder)?.iter().filter_map(number).max();
        let prefix = format!("{:020}-", last.map_or(0, |last| last.saturating_add(1)));
        let mut builder = tempfile::Builder::new();
        builder.prefix(&prefix).suffix(self.ending);
        Ok(builder
            .make_in(&self.folder, |path| File::create_new(path))?
            .keep()?
            .0)
    }
}

fn checksum(format: u64, json: &str) -> String {
    digest(&format!("{format}\t{json}"))
}

/// The journals in `folder`, the oldest first.
fn list(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let paths = fs::read_dir(folder)?.map(|entry| Ok(entry?.path()));
    let mut paths = paths.collect::<io::Result<Vec<_>>>()?;
    paths.retain(|path| {
        ENDINGS
            .iter()
            .any(|ending| path.to_string_lossy().ends_with(ending))
    });
    paths.sort();
    Ok(paths)
}

/// Passes on every sound record in `folder`, with the place of its partition for the text.
pub(super) fn read_all(folder: &Path, mut take: impl FnMut(Record)) -> Result<()> {
    let unreadable = |path: &Path| format!("cannot read {}", path.display());
    if !folder.exists() {
        return Ok(());
    }
    for path in list(folder).with_context(|| unreadable(folder))? {
        let (path, mut start) = (Arc::new(path), 0);
        for line in
            BufReader::new(File::open(&*path).with_context(|| unreadable(&path))?).split(b'\n')
        {
            let line = line.with_context(|| unreadable(&path))?;
            // A damaged line is a run that is still to do.
            if let Some((format, json)) = verify(&line) {
                refuse_newer(&path, format)?;
                let mut record: Record =
                    serde_json::from_str(json).with_context(|| unreadable(&path))?;
                record.run.partition =
                    (record.partition.take()).map(|_| Place(Arc::clone(&path), start));
                take(record);
            }
            start += line.len() as u64 + 1;
        }
    }
    Ok(())
}

fn verify(line: &[u8]) -> Option<(u64, &str)> {
    let (format, rest) = str::from_utf8(line).ok()?.trim_end().split_once('\t')?;
    let (format, (stored, json)) = (format.parse().ok()?, rest.split_once('\t')?);
    (checksum(format, json) == stored).then_some((format, json))
}
