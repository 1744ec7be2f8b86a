//! Attributes as a table with a row a node.

use crate::prelude::*;

pub(super) fn read(table: Table<'_>, id: usize, draft: &mut Draft<'_>) -> Result<()> {
    fill(table, Some(id), RowIds::InOrder, draft)
}

/// Reads a table without ids, whose rows stand in this `order`.
pub(crate) fn read_rows(table: Table<'_>, order: RowIds, draft: &mut Draft<'_>) -> Result<()> {
    if !table.is_frame() || order != RowIds::From(0) {
        table.notices(order.notice());
    }
    fill(table, None, order, draft)
}

fn fill(
    mut table: Table<'_>,
    id: Option<usize>,
    order: RowIds,
    draft: &mut Draft<'_>,
) -> Result<()> {
    let width = table.width();
    let mut data = columns(&table, id);
    let check_width = table.width_check(width);
    let (mut rows, mut seen, mut repeated) = (0, Vec::new(), Names::new());
    let (mut short, mut totals) = (Lines::default(), Lines::default());
    let sums = id.and_then(|id| line_of_sums(&table, id));
    table.each_row(|row| {
        check_width(row)?;
        let name = id.map_or_else(
            || order.id(rows, &draft.nodes),
            |id| Ok(row.get(id).to_owned()),
        )?;
        if sums == Some(row.line) || (id.is_some() && is_total_row(row, &name, draft)) {
            totals.add(row.line);
            return Ok(());
        } else if name.is_empty() {
            refuse!(
                "found a row without an id ({}); fill it in, or name the column of ids with \
                 --id-column",
                examples(row.filled())
            );
        }
        rows += 1;
        let Some(node) = draft.match_node(&name)? else {
            return Ok(());
        };
        seen.resize(draft.nodes.len(), false);
        if std::mem::replace(&mut seen[node as usize], true) {
            repeated.intern(&name)?;
        }
        if row.len() < width {
            short.add(row.line);
        }
        data.start_row(node);
        let mut cells = (0..width).filter(|&column| Some(column) != id && row.get(column) != "0");
        cells.try_for_each(|column| data.set(column, row.get(column), row.line))
    })?;
    if id.is_none() {
        order.check(rows, &draft.nodes)?;
    }
    if !repeated.is_empty() {
        table.text.notice(notice!(
            "merged-rows",
            "merged the rows of {count} with more than one: {ids}.",
            count = counted(repeated.len(), "node"),
            ids = examples(repeated.iter())
        ));
    }
    table.notices(short.phrase("short row").map(|rows| {
        notice!(
            "short-rows",
            "took the last cells of {rows} as missing.",
            rows
        )
    }));
    table.notices(totals.as_totals());
    if table.header.is_none() && table.settings.header.is_none() && id.is_some() {
        table.text.notice(notice!(
            "doubted-header",
            "seems to have no header. If it has, use --attributes-header yes."
        ));
    }
    draft.add_table(table.text.path(), data, id);
    Ok(())
}

/// The table's columns, still without rows.
fn columns(table: &Table<'_>, id: Option<usize>) -> NodeData {
    let (mut data, view) = (NodeData::new(table.text.settings()), table.body());
    data.likely_decimal = table.likely_decimal();
    let line = table.sample.first().map_or(1, |row| row.line);
    for column in 0..table.width() {
        data.add_column(table.column_name(column));
        data.columns[column].kind = table.is_categories(column).then_some(ColumnKind::Category);
        // Wide tables are mostly zeros, which are then not stored.
        data.set_default(column, "0", line);
        // A first column without a name holds the row names of pandas or R.
        let is_unnamed = view.header.is_some() && column == 0 && view.name(0).is_empty();
        let name = view.name(column);
        let is_named = is_row_number(name) && !is_placeholder(name) && name != "x";
        let is_placed = id.is_some_and(|id| column < id) || view.header.is_some() && is_named;
        let is_counter = is_placed && view.rows.len() > 4 && view.counts_rows(column);
        data.columns[column].is_cosmetic = is_unnamed || is_counter;
    }
    // Elsewhere `x` and `y` may be where a cell lies or a person lives.
    let labels = view.column_where(|name| name.eq_ignore_ascii_case("label"));
    let is_drawing = |it: &str| it.starts_with("weight<") || is_among(it, "Shape Opacity Locked?");
    if view.column_where(is_drawing).is_some() || labels.is_some_and(|it| view.is_key(it)) {
        data.mark_cosmetic();
    }
    data
}

/// Whether a row holds the sums that a spreadsheet puts below a table, with `id` in place of an id.
fn is_total_row(row: &Row, id: &str, draft: &Draft<'_>) -> bool {
    let is_sums = is_total(id) && draft.nodes.position(id).is_none();
    (is_sums || id.is_empty() && row.filled().any(is_total)) && !draft.settings.literal_ids
}

/// The last line, if it has no id and each of its cells is the sum of those above.
fn line_of_sums(table: &Table<'_>, id: usize) -> Option<u64> {
    let (last, rows) = table.sample.split_last()?;
    let is_sum = |column: usize| {
        let numbers = table.numbers(table.cells(column));
        let number = |row: &Row| numbers.parse(row.get(column));
        let sum: f64 = rows.iter().filter_map(number).sum();
        number(last).is_some_and(|total| (total - sum).abs() <= 1e-3 * total.abs())
    };
    let mut cells = (0..last.len()).filter(|&at| !last.get(at).is_empty());
    (last.get(id).is_empty() && rows.len() > 1 && cells.all(is_sum)).then_some(last.line)
}
