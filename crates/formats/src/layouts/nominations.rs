//! Surveys: a row a person, with those they named in several columns, or as a list in one.

use std::collections::HashSet;

use super::header::has_header;
use super::id_cells::IdCells;
use crate::prelude::*;

/// The column of those who answer is looked for among so many.
const CANDIDATES: usize = 8;
/// Columns are searched for nominations up to here.
const WIDEST: usize = 1000;

struct Survey {
    has_header: bool,
    respondents: usize,
    /// The columns of nominations, each with what separates the names in its cells, if anything.
    columns: Vec<(usize, Option<&'static str>)>,
    /// How many different respondents are named.
    named: usize,
}

pub(super) fn fit(table: &Table<'_>) -> Fit {
    let Some(survey) = Survey::find(table, None) else {
        return Fit::No;
    };
    let rows = table.sample.len();
    if table.text.settings().target_column.is_some() || rows < 4 {
        Fit::No
    } else if survey.columns.iter().any(|column| column.1.is_some()) {
        Fit::Certain
    } else if !survey.has_header || survey.columns.len() < 2 {
        Fit::No
    } else if survey.columns.len() == 2 && survey.named * 5 < rows * 3 {
        // The number of a link, then its ends: there are fewer nodes than rows.
        Fit::No
    } else if survey.columns.len() == 2 {
        // So may a tree's links be numbered, but they would have no blanks.
        let view = table.view(true);
        let is_full =
            |column| view.cells(column).filter(|cell| is_number(cell)).count() == view.rows.len();
        let may_be_links = view.counts_rows(survey.respondents)
            && survey.columns.iter().all(|column| is_full(column.0));
        if may_be_links {
            Fit::Likely
        } else {
            Fit::Strong
        }
    } else {
        Fit::Certain
    }
}

impl Survey {
    /// The reading that finds the most respondents named, with their column if it is `given`.
    fn find(table: &Table<'_>, given: Option<usize>) -> Option<Self> {
        let view = table.view(has_header(table) || is_numbered(table));
        let is_candidate = |&column: &usize| match given {
            Some(given) => column == given,
            None => {
                column < CANDIDATES
                    && view.is_key(column)
                    && !(view.header.is_some()
                        && view.name(column).is_empty()
                        && view.counts_rows(column)
                        && view.is_key(column + 1))
            }
        };
        let candidates = (0..view.width()).filter(is_candidate).rev();
        let surveys = candidates.map(|column| Self::with(&view, column));
        surveys
            .filter(|survey| !survey.columns.is_empty())
            .max_by_key(|survey| survey.named)
    }

    fn with(view: &View<'_>, respondents: usize) -> Self {
        let ids = view.values(respondents);
        let is_known = |name: &str| {
            ids.contains(name)
                || name
                    .strip_suffix(".0")
                    .is_some_and(|name| ids.contains(name))
        };
        let are_numbers = ids.iter().all(|id| is_number(id));
        // Numbers match by chance, so they count only after the column of who answers.
        let first = if are_numbers { respondents } else { 0 };
        let others = (first..view.width().min(WIDEST)).filter(|&column| column != respondents);
        // Columns such as `friend1` and `friend2` are judged together.
        let mut groups: Vec<(String, Vec<usize>)> = Vec::new();
        for column in others {
            let stem = stem(view.name(column));
            match groups
                .iter_mut()
                .find(|group| !stem.is_empty() && group.0 == stem)
            {
                Some(group) => group.1.push(column),
                None => groups.push((stem, vec![column])),
            }
        }
        let (mut columns, mut named) = (Vec::new(), HashSet::new());
        for (stem, group) in groups {
            let group: Vec<_> = group
                .into_iter()
                .map(|column| (column, separator(view, column, &ids)))
                .collect();
            let names = group.iter().flat_map(|&(column, separator)| {
                view.cells(column)
                    .flat_map(move |cell| names_in(cell, separator))
            });
            let names: Vec<_> = names
                .filter(|name| !is_null(name) && (is_known(name) || !is_no_answer(name)))
                .collect();
            let known: Vec<_> = names.iter().filter(|name| is_known(name)).collect();
            let different: HashSet<_> = known.iter().map(|name| **name).collect();
            // Ages and ratings equal some ids too, but only a few.
            let is_listed = group.len() > 1 || group[0].1.is_some();
            let is_spread = different.len() * 5 >= ids.len() * 2 && different.len() > 2;
            let is_meant = !are_numbers || (is_spread && (is_listed || is_node_word(&stem)));
            let is_end = |&(column, separator): &(usize, Option<&str>)| {
                separator.is_none()
                    && (is_source(view.name(column)) || is_target(view.name(column)))
            };
            if is_meant
                && !(group.len() < 3 && group.iter().all(is_end))
                && !known.is_empty()
                && known.len() * 2 >= names.len()
            {
                columns.extend(group);
                named.extend(different);
            }
        }
        Self {
            has_header: view.header.is_some(),
            respondents,
            columns,
            named: named.len(),
        }
    }
}

/// A name without its number, so that `friend_2` is `friend`.
fn stem(name: &str) -> String {
    plain(name)
        .trim_end_matches(|c: char| c.is_ascii_digit())
        .into()
}

/// Whether the first row has names such as `friend1` and `friend2`, which no other row has.
fn is_numbered(table: &Table<'_>) -> bool {
    let [first, rest @ ..] = &table.sample[..] else {
        return false;
    };
    let names: HashSet<_> = first.filled().collect();
    let is_word = |name: &str| {
        !is_number(name) && (is_node_word(name) || is_row_number(name) || stem(name) != plain(name))
    };
    first.filled().any(is_word)
        && !rest
            .iter()
            .any(|row| row.iter().any(|cell| names.contains(cell)))
}

/// What separates the names in a column's cells, if some hold several respondents.
fn separator(view: &View<'_>, column: usize, ids: &HashSet<&str>) -> Option<&'static str> {
    let lists = || view.cells(column).filter(|cell| !ids.contains(cell));
    let is_list = |cell: &str, separator: &str| {
        let known = items(cell, separator)
            .filter(|name| ids.contains(name))
            .count();
        known > usize::from(bracketed(cell).is_none())
    };
    let is_used = |separator: &&str| {
        lists().filter(|cell| is_list(cell, separator)).count() * 2 > lists().count()
    };
    // Decimal commas stand between numbers too, but always just two.
    if lists().all(is_number) {
        return None;
    }
    [";", "|", ",", "\n", " "]
        .into_iter()
        .filter(|separator| lists().any(|cell| cell.contains(separator)))
        .find(is_used)
}

fn names_in<'c>(cell: &'c str, separator: Option<&'c str>) -> Vec<&'c str> {
    separator.map_or_else(|| vec![cell], |separator| items(cell, separator).collect())
}

/// What surveys write where nobody was named, unless somebody has that id.
fn is_no_answer(cell: &str) -> bool {
    let is_nines = cell.len() > 1 && cell.bytes().all(|byte| byte == b'9');
    is_nines || matches!(cell, "0" | "-" | ".") || cell.parse::<i32>().is_ok_and(|code| code < 0)
}

/// The survey in a table, narrowed to the columns that the user names.
fn chosen(table: &Table<'_>) -> Result<Survey> {
    let settings = table.text.settings();
    let view = table.view(has_header(table) || is_numbered(table));
    let names: Vec<_> = (0..view.width()).map(|column| view.name(column)).collect();

    let source = settings
        .source_column
        .as_ref()
        .map(|name| find_column(&names, name, "source-column"));
    let source = source.transpose()?;
    // If nobody who answered is named, every other column holds nominations.
    let (has_header, respondents) = (view.header.is_some(), source.unwrap_or(0));
    let others = (0..names.len()).filter(|&column| column != respondents);
    let columns = others.map(|column| (column, None)).collect();
    let mut survey = Survey::find(table, source).unwrap_or(Survey {
        has_header,
        respondents,
        columns,
        named: 0,
    });
    if let Some(name) = &settings.target_column {
        let starts = |column: &usize| plain(names[*column]).starts_with(&plain(name));
        let mut wanted: Vec<_> = (0..names.len()).filter(starts).collect();
        if wanted.is_empty() {
            wanted.push(find_column(&names, name, "target-column")?);
        }
        let ids = view.values(survey.respondents);
        survey.columns = wanted
            .into_iter()
            .map(|column| (column, separator(&view, column, &ids)))
            .collect();
    }
    Ok(survey)
}

pub(super) fn read(mut table: Table<'_>, draft: &mut Draft<'_>) -> Result<()> {
    let survey = chosen(&table)?;
    table.take_header(survey.has_header);
    let (respondents, columns) = (survey.respondents, survey.columns);
    let used = Vec::from_iter(columns.iter().map(|it| it.0).chain([respondents]));
    table.text.notice(notice!(
        "nominations",
        "read as nominations, from {respondents} to {columns}. To use only some, add --format \
         nominations and --target-column; for a link a row, use --format edges.",
        respondents = quote(&table.column_name(respondents)),
        columns = listed(columns.iter().map(|column| table.column_name(column.0)))
    ));
    table.report_unused(&used, "to use them, give the file after --attributes too");
    let mut codes = HashSet::new();
    let is_code = |id: &str| is_null(id) || is_no_answer(id.strip_suffix(".0").unwrap_or(id));
    let mut ids = IdCells::new(&table.body(), &used, draft.settings);
    let check_width = table.width_check(table.width());
    table.each_row(|row| {
        check_width(row)?;
        let id = ids
            .get(row, respondents)
            .ok_or("found a row without the id of who answered")?;
        let node = draft.nodes.intern(&id)?;
        codes.extend(is_code(&id).then(|| id.into_owned()));
        for &(column, separator) in &columns {
            if let Some(cell) = ids.get(row, column) {
                for name in names_in(&cell, separator) {
                    let named = draft.nodes.intern(name)?;
                    draft.add_link(node, named, 1.0)?;
                }
            }
        }
        Ok(())
    })?;
    let is_literal = draft.settings.literal_ids;
    let is_nobody = |id: &str| !is_literal && is_code(id) && !codes.contains(id);
    let nobodies = draft.take_nodes(is_nobody)?.ids;
    if !nobodies.is_empty() {
        table.text.notice(notice!(
            "missing-ends",
            "took {codes} as naming nobody (see --literal-ids).",
            codes = listed(nobodies)
        ));
    }
    ids.finish(&table, draft)?;
    // A respondent is a node, whatever their id.
    draft.quotes_null = true;
    Ok(())
}
