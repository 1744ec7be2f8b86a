//! Which field of a graph file names its nodes.

use std::collections::HashSet;
use std::path::Path;

use crate::prelude::*;
use crate::workbook;

/// How many of a file's first fields, and of another file's first columns, are compared.
const MOST_COMPARED: usize = 30;

/// A column of the node data, and the names that it gives.
type Naming = (usize, Names);

pub(super) struct Nodes<'n> {
    /// What the file's links call the nodes.
    pub(super) keys: &'n Names,
    pub(super) data: &'n NodeData,
}

impl Nodes<'_> {
    /// The field that names the nodes, unless the keys do: the one that the user names, or whose
    /// values the other files use, or else the first of the `usual` ones.
    pub(super) fn naming(
        &self,
        usual: &[&str],
        text: &Text<'_>,
        draft: &Draft<'_>,
    ) -> Step<Option<Naming>> {
        let (settings, fields) = (draft.settings, self.data.column_names());
        if let Some(name) = settings.node_names.as_deref() {
            if name.eq_ignore_ascii_case("id") && !fields.contains(&name) {
                return Ok(None);
            }
            let naming = self.by(find_column(&fields, name, "node-names")?);
            return naming.map(Some).ok_or_else(|| {
                format!(
                    "found nodes that share a value of {}, expected a field that tells them apart \
                     for --node-names",
                    quote(name)
                )
                .into()
            });
        }
        let is_free = |column: &usize| {
            let truth = settings.truth_column.as_deref();
            !truth.is_some_and(|truth| truth.eq_ignore_ascii_case(fields[*column]))
        };
        let position = |name: &&str| fields.iter().position(|field| field == name);
        let is_filled = |&column: &usize| self.data.columns[column].texts().next().is_some();
        let is_wanted = |&column: &usize| {
            let means = |name: &String| find_column(&fields, name, "").is_ok_and(|at| at == column);
            !settings.drop_columns.iter().any(means)
        };
        let labels = usual.iter().filter_map(position).filter(is_filled);
        let label = labels.filter(is_wanted).find(is_free);
        let mut best = label.and_then(|column| self.by(column));

        let samples = if fields.is_empty() {
            Vec::new()
        } else {
            other_files_columns(draft)
        };
        let mut most = shared(best.as_ref().map_or(self.keys, |best| &best.1), &samples);
        let mut reason = "";
        let compared = (0..fields.len().min(MOST_COMPARED)).filter(is_free);
        for column in ([None].into_iter().chain(compared.map(Some))).filter(|_| !samples.is_empty())
        {
            let naming = column.and_then(|column| self.by(column));
            let count = shared(naming.as_ref().map_or(self.keys, |it| &it.1), &samples);
            if count > most {
                (best, most, reason) = (naming, count, ", which the other file uses");
            }
        }
        match &best {
            Some((_, names)) if names == self.keys => {}
            Some((column, _)) => text.notice(notice!(
                "node-names",
                "named the nodes by their field {field}{reason}. For their ids, use --node-names \
                 id.",
                reason,
                field = quote(fields[*column])
            )),
            None if !reason.is_empty() => {
                text.notice(notice!(
                    "node-names",
                    "named the nodes by their ids{reason}.",
                    reason
                ));
            }
            None if label.is_some() => {
                text.notice(notice!(
                    "node-names",
                    "named the nodes by their ids, since some share a label."
                ));
            }
            None => {}
        }
        Ok(best)
    }

    /// The names that a column gives, if they tell the nodes apart. A key stands in for a gap.
    fn by(&self, column: usize) -> Option<Naming> {
        let labels = self.data.by_node(column, self.keys.len());
        let names: Names = (labels.iter().zip(self.keys.iter()))
            .map(|(&label, key)| if label.is_empty() { key } else { label })
            .collect();
        (names.len() == self.keys.len()).then_some((column, names))
    }
}

/// The most of `names` that one of the columns holds, if they are half of it or of the names.
fn shared(names: &Names, columns: &[HashSet<String>]) -> usize {
    let count = |cells: &HashSet<String>| {
        let count = (cells.iter().filter(|cell| names.position(cell).is_some())).count();
        Some(count).filter(|count| 2 * count >= cells.len().min(names.len()))
    };
    columns.iter().filter_map(count).max().unwrap_or(0)
}

/// The cells at the top of each column that may hold ids, in the files of attributes and truth.
fn other_files_columns(draft: &Draft<'_>) -> Vec<HashSet<String>> {
    let settings = draft.settings;
    let files = [
        (&draft.attributes_file, "attributes-"),
        (&draft.truth_file, "grouping-"),
    ];
    let sheets = [&settings.attributes_sheet, &settings.grouping_sheet];
    let samples = (files.iter().zip(sheets)).filter_map(|((path, table), sheet)| {
        // A pipe can be read only once.
        let path = path.as_deref().filter(|path| path.is_file())?;
        top_columns(path, settings, table, sheet.as_deref())
    });
    samples.flatten().collect()
}

/// A file that cannot be read gives nothing here, and its error when its turn comes.
fn top_columns(
    path: &Path,
    settings: &Settings,
    table: &'static str,
    sheet: Option<&str>,
) -> Option<Vec<HashSet<String>>> {
    let session = Session::quiet(settings);
    let text = workbook::open_text(&session, path, sheet, "").ok()?;
    let rows = Table::new(text, table).ok()?.sample;
    let column = |at| rows.iter().map(|row| row.get(at).to_owned()).collect();
    let columns = (0..MOST_COMPARED).map(column);
    // Ids are mostly different, as ages and ranks that happen to be node numbers are not.
    let is_varied = |cells: &HashSet<String>| cells.len() > 1 && 2 * cells.len() >= rows.len();
    Some(columns.filter(is_varied).collect())
}
