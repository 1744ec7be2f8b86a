//! From a cell that should hold an id to the id, or to none.

use std::borrow::Cow;

use crate::prelude::*;

pub(super) struct IdCells<'a> {
    settings: &'a Settings,
    /// Whether the file quotes its ids, so that a bare `NA` is none.
    quotes_ids: bool,
    /// The columns whose ids are all written as `2.0`.
    floats: Vec<usize>,
    columns: Vec<usize>,
    missing: Lines,
    quotes_null: bool,
}

impl<'a> IdCells<'a> {
    pub(super) fn new(view: &View<'_>, columns: &[usize], settings: &'a Settings) -> Self {
        let cells = |row| {
            columns
                .iter()
                .map(move |&column| (Row::get(row, column), Row::is_quoted(row, column)))
        };
        let texts = view.rows.iter().flat_map(cells);
        let texts = texts.filter(|(cell, _)| !cell.is_empty() && !is_null(cell));
        let has_bare_text = texts
            .clone()
            .any(|(cell, is_quoted)| !is_quoted && !is_number(cell));
        // Other writers quote only the cells that need it, which a few ids may all do by chance.
        let quoted = texts
            .chain(view.header.iter().flat_map(cells))
            .filter(|cell| cell.1);
        let is_needless = |cell: &str| {
            cell.chars()
                .all(|c| c.is_alphanumeric() || " _.".contains(c))
        };
        let is_habit = quoted.clone().any(|(cell, _)| is_needless(cell)) || quoted.count() > 30;
        let is_floats = |&column: &usize| {
            let mut ids = view.cells(column).filter(|cell| !is_null(cell)).peekable();
            !settings.literal_ids && ids.peek().is_some() && ids.all(|id| whole_float(id).is_some())
        };
        Self {
            settings,
            quotes_ids: is_habit && !has_bare_text,
            floats: columns.iter().copied().filter(is_floats).collect(),
            columns: columns.into(),
            missing: Lines::default(),
            quotes_null: false,
        }
    }

    /// The id in a column of a row, unless it is missing.
    #[inline]
    pub(super) fn get<'r>(&mut self, row: &'r Row, column: usize) -> Option<Cow<'r, str>> {
        let cell = Some(row.get(column)).filter(|cell| !cell.is_empty())?;
        let is_float = self.floats.contains(&column);
        let mut is_missing = self.settings.missing_id.as_deref() == Some(cell);
        if is_null(cell) && !is_missing && !self.settings.literal_ids {
            is_missing = !row.is_quoted(column) && (self.quotes_ids || is_float || cell == "\\N");
            self.quotes_null |= row.is_quoted(column);
        }
        if is_missing {
            self.missing.add(row.line);
            return None;
        }
        let whole = is_float.then(|| whole_float(cell)).flatten();
        Some(whole.map_or(cell.into(), Cow::Owned))
    }

    /// Says what was done with the ids, and refuses nodes of which many are there twice, as `2`
    /// and as `2.0`.
    pub(super) fn finish(&self, table: &Table<'_>, draft: &mut Draft<'_>) -> Result<()> {
        draft.quotes_null = self.quotes_null;
        draft.origins.link_fields.clone_from(&self.columns);
        table.notices(self.missing.phrase("cell").map(|cells| {
            notice!(
                "missing-ends",
                "took {cells} as missing, not as a node (see --literal-ids).",
                cells
            )
        }));
        if !self.floats.is_empty() {
            table.text.notice(notice!(
                "float-ids",
                "read ids such as 2.0 as whole numbers (see --literal-ids)."
            ));
        }
        let nodes = &draft.nodes;
        let floats = nodes.iter().filter_map(|id| Some((id, whole_float(id)?)));
        let twins: Vec<_> = floats
            .filter(|(_, whole)| nodes.position(whole).is_some())
            .collect();
        match &twins[..] {
            [(float, whole), _, ..] if !self.settings.literal_ids => refuse!(
                "found {} ids that differ from others only by .0, such as {} and {}; save the ids \
                 as whole numbers, or keep them apart with --literal-ids",
                twins.len(),
                quote(float),
                quote(whole)
            ),
            _ => Ok(()),
        }
    }
}
