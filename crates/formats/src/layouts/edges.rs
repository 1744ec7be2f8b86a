//! Edge lists: a link a row.

use super::ends::{Ends, split_joined};
use super::header::{has_header, is_surely_header, names_ends};
use super::id_cells::IdCells;
use super::kinds::{Kinds, is_extended, told_layer};
use super::plausible;
use super::weights::Weights;
use crate::block::Triple;
use crate::prelude::*;

/// A list of links with more columns than this has to show that it is one.
const NARROW: usize = 4;

pub(super) fn fit(table: &Table<'_>) -> Fit {
    let (settings, view) = (table.text.settings(), table.view(has_header(table)));
    let columns = [
        &settings.target_column,
        &settings.weight_column,
        &settings.layer_column,
    ];
    let is_told = columns.iter().any(|column| column.is_some());
    let width = view.width().max(if view.header.is_some() { 2 } else { 3 });
    let ends = Ends::choose(&view, [None; 2], None);
    let is_odd = |row: &&Row| row.len() < 2 || row.width() > width;
    let odd = view.rows.iter().filter(is_odd).count();
    let has_ids = !holds_cells(&view, ends);
    let is_named = view.header.as_ref().is_some_and(is_surely_header);
    let has_names = !view.cells(ends.target).all(is_number);
    match odd {
        _ if is_told || ends.source == ends.target || is_named && has_ids => Fit::Strong,
        _ if odd * 10 > view.rows.len() => Fit::No,
        0 if has_ids && (width <= NARROW || has_names || ends.overlap(&view) >= 0.1) => Fit::Likely,
        _ => Fit::Possible,
    }
}

/// Whether the targets are rather the cells of a matrix: often blank or 0, or only yes and no.
fn holds_cells(view: &View<'_>, ends: Ends) -> bool {
    let targets = view.rows.iter().map(|row| row.get(ends.target));
    let is_cell = |cell: &str| cell.is_empty() || flag(cell).is_some();
    let nones = targets.clone().filter(|it| matches!(*it, "" | "0")).count();
    let is_sparse = view.width() > NARROW && nones * 3 > view.rows.len();
    view.width() > 2 && view.rows.len() > 3 && (is_sparse || targets.clone().all(is_cell))
}

/// The columns of a list, where its format fixes them.
#[derive(Clone, Copy)]
pub(crate) enum Columns {
    /// Two nodes.
    OneLayer,
    /// A layer and two nodes.
    LayerFirst,
    /// A node and its layer, twice.
    Extended,
}

pub(crate) fn read(table: Table<'_>, draft: &mut Draft<'_>) -> Result<()> {
    read_as(table, None, draft)
}

pub(crate) fn read_as(
    mut table: Table<'_>,
    columns: Option<Columns>,
    draft: &mut Draft<'_>,
) -> Result<()> {
    table.take_header(has_header(&table));
    let Some(first) = table.sample.first().cloned() else {
        refuse!("found no rows, expected links such as `ann,bob`");
    };
    let fixed = |ends: [usize; 2], layer| Ends::choose(&table.body(), ends.map(Some), layer);
    let ends = match columns {
        None => choose_ends(&table)?,
        Some(Columns::OneLayer) => fixed([0, 1], None),
        Some(Columns::LayerFirst) => fixed([1, 2], Some(0)),
        Some(Columns::Extended) => fixed([0, 2], Some(3)),
    };
    plausible::check(&table, ends)?;
    let second_kind = plausible::second_kind(&table, ends);
    let weights = Weights::choose(&table, ends)?;
    let is_extended = matches!(columns, Some(Columns::Extended))
        || ends.layer.is_none() && is_extended(&table.body(), ends);
    let kinds = Kinds::choose(&table, ends, is_extended, &weights);
    report_columns(&table, ends, &weights, &kinds);
    let least = weights.column().filter(|_| table.header.is_none());
    let width = table.width().max(least.map_or(2, |column| column + 1));
    let check_width = table.width_check(width);
    table.read_as_amounts(weights.column().filter(|&it| !ends.contains(it)).as_slice());
    let mut links = Links {
        ids: IdCells::new(&table.body(), &[ends.source, ends.target], draft.settings),
        header: table.header.clone(),
        ends,
        weights,
        kinds,
        second_kind,
        is_frame: table.is_frame(),
        stray_header: None,
        unweighed: 0,
        totals: Lines::default(),
        halves: Lines::default(),
        couplings: Lines::default(),
    };
    table.each_row(|row| check_width(row).and_then(|()| links.add(row, draft)))?;
    links.ids.finish(&table, draft)?;
    links.check(&table, width, draft)?;
    links.report(&table, draft);
    if table.settings.header.is_none() && columns.is_none() {
        report_doubts(&table, &first, draft);
        skip_sizes(&table, &first, draft)?;
    }
    Ok(())
}

fn choose_ends(table: &Table<'_>) -> Result<Ends> {
    let settings = table.text.settings();
    let header = table.header.as_ref().filter(|header| !names_ends(header));
    let is_of_nodes = |header: &&Row| header.iter().take(2).map(plain).eq(["id", "label"]);
    if let (Some(header), None) = (header.filter(is_of_nodes), &settings.source_column) {
        let names = examples(header.iter());
        refuse!(
            "found a table of nodes ({names}), expected links; give it after --attributes, or name \
             --source-column and --target-column"
        );
    }
    let given =
        |name: &Option<String>, flag| name.as_ref().map(|it| table.column(it, flag)).transpose();
    let source = given(&settings.source_column, "source-column")?;
    let target = given(&settings.target_column, "target-column")?;
    let layer = told_layer(table)?;
    let ends = Ends::choose(&table.body(), [source, target], layer);
    if let Some(layer) = layer.filter(|&layer| ends.contains(layer)) {
        refuse!(
            "found the column {} as an end of the links and as their layer; name another with \
             --layer-column, or the ends with --source-column and --target-column",
            quote(&table.column_name(layer))
        );
    }
    if ends.source == ends.target && source.or(target).is_some() {
        refuse!(
            "found the column {} as both ends of the links; name both --source-column and \
             --target-column",
            quote(&table.column_name(ends.source))
        );
    }
    Ok(ends)
}

/// Says which columns are the ends, where there was a choice, and names those that are not used.
fn report_columns(table: &Table<'_>, ends: Ends, weights: &Weights, kinds: &Kinds) {
    let mut used = vec![ends.source, ends.target];
    used.extend(weights.column().into_iter().chain(kinds.columns()));
    let name = |column| quote(&table.column_name(column));
    let is_unused =
        |column: &usize| !used.contains(column) && table.cells(*column).next().is_some();
    let unused: Vec<_> = (0..table.width()).filter(is_unused).collect();
    if !ends.are_named && !unused.is_empty() {
        let (source, target) = (name(ends.source), name(ends.target));
        table.text.notice(notice!(
            "guessed-ends",
            "took {source} and {target} as the ends of the links (see --source-column and \
             --target-column).",
            source,
            target
        ));
    }
    let body = table.body();
    let is_numeric = |column: &usize| {
        let numbers = table.cells(*column).filter(|cell| is_number(cell));
        numbers.count() * 2 > table.cells(*column).count() && !(*column == 0 && body.counts_rows(0))
    };
    let numeric: Vec<_> = unused.into_iter().filter(is_numeric).collect();
    if let ([column], None) = (&numeric[..], weights.column())
        && !table.text.settings().unweighted
    {
        table.text.notice(notice!(
            "unused-weights",
            "ignored the numbers in {column}. If they are weights, use --weight-column.",
            column = name(*column)
        ));
        used.push(*column);
    }
    let has_numbers = numeric.iter().any(|column| !used.contains(column));
    let hint = has_numbers.then_some("see --weight-column");
    let hint = hint.unwrap_or("a link has only its ends, a weight and a layer");
    table.report_unused(&used, hint);
}

struct Links<'a> {
    ids: IdCells<'a>,
    header: Option<Row>,
    ends: Ends,
    weights: Weights,
    kinds: Kinds,
    is_frame: bool,
    /// The column whose ids are of another kind of node, and the word that they get in front.
    second_kind: Option<(usize, String)>,
    /// The line and the ends of a link between two new nodes that are named as columns are.
    stray_header: Option<(u64, [u32; 2])>,
    unweighed: usize,
    totals: Lines,
    /// Rows that lack an end, and say more than the other end.
    halves: Lines,
    couplings: Lines,
}

impl Links<'_> {
    #[inline]
    fn add(&mut self, row: &Row, draft: &mut Draft<'_>) -> Step {
        let mut end = |column| match (self.ids.get(row, column)?, &self.second_kind) {
            (id, Some((own, kind))) if *own == column => Some(format!("{kind} {id}").into()),
            (id, _) => Some(id),
        };
        let (source, target) = match self.ends {
            Ends { source, target, .. } if source != target => (end(source), end(target)),
            Ends { source, .. } => split_joined(row.get(source))
                .map(|ends| (ends.0.into(), ends.1.into()))
                .unzip(),
        };
        let (Some(source), Some(target)) = (&source, &target) else {
            return self.add_half(row, source.or(target).as_deref(), draft);
        };
        let weight = self.weights.of(row)?;
        self.unweighed += usize::from(weight.is_none());
        let known = draft.nodes.len();
        let ends = [draft.nodes.intern(source)?, draft.nodes.intern(target)?];
        if draft.nodes.len() == known + 2 && self.are_header_words(source, target) {
            self.stray_header.get_or_insert((row.line, ends));
        }
        if ends[0] == ends[1] && self.kinds.crosses_layers(row) {
            self.couplings.add(row.line);
            return Ok(());
        }
        (self.kinds).add(row, ends, weight.unwrap_or(1.0), &mut draft.links)
    }

    /// Adds the one `end` of a row as a node without links, as in `ann,`.
    fn add_half(&mut self, row: &Row, end: Option<&str>, draft: &mut Draft<'_>) -> Step {
        let (source, target) = (self.ends.source, self.ends.target);
        let says_more = row.filled().count() > 1 + usize::from(source.min(target) > 0);
        let is_sums = row.filled().take(1).any(is_total) && row.filled().skip(1).all(is_number);
        if is_sums && row.filled().count() > 1 && !draft.settings.literal_ids {
            self.totals.add(row.line);
            return Ok(());
        }
        // A blank source may repeat the one above, as merged cells do.
        let lacks_source = row.get(source).is_empty() && !row.get(target).is_empty();
        if row.len() <= source.max(target) || (lacks_source && !self.is_frame) {
            refuse!(
                "found {}, expected the two ends of a link; fill in a missing end or, if the cells \
                 are split wrongly, use --delimiter",
                examples(row.iter())
            );
        }
        if end.is_none() || lacks_source || (says_more && row.get(target).is_empty()) {
            self.halves.add(row.line);
        }
        end.map_or(Ok(()), |end| draft.nodes.intern(end).map(drop))
    }

    fn are_header_words(&self, source: &str, target: &str) -> bool {
        let is_word = |id: &str| id.len() > 1 && id.trim_matches(|c| !char::is_alphabetic(c)) == id;
        let header = self.header.as_ref();
        let heads = |id: &str, at| header.is_some_and(|it| id.eq_ignore_ascii_case(it.get(at)));
        let is_repeat = || heads(source, self.ends.source) && heads(target, self.ends.target);
        let are_ends = || is_source(source) && is_target(target);
        let are_ids = || is_id(source) && is_node_word(target);
        is_word(source) && is_word(target) && (is_repeat() || are_ends() || are_ids())
    }

    /// Refuses a reading that is more likely ours than the file's.
    fn check(&self, table: &Table<'_>, width: usize, draft: &Draft<'_>) -> Result<()> {
        let is_headless = table.settings.header.is_some() && table.header.is_none();
        let stray = self.stray_header.filter(|it| !recur(it.1, draft));
        if let Some((line, ends)) = stray.filter(|_| !is_headless && !draft.settings.literal_ids) {
            let words = examples(ends.iter().filter_map(|&end| draft.nodes.get(end as usize)));
            let problem = format!(
                "found the words of a header ({words}) among the nodes; remove the line, skip the \
                 lines above it with --skip-lines, or keep it as a link with --literal-ids"
            );
            return Err(table.text.error(line, problem));
        }
        Ok(plausible::check_size(table, self.ends, width, draft)?)
    }

    fn report(&self, table: &Table<'_>, draft: &Draft<'_>) {
        table.notices(self.totals.as_totals());
        table.notices(self.couplings.as_couplings());
        table.notices(self.halves.as_no_links("incomplete row"));
        if (1..draft.links.lines()).contains(&self.unweighed) {
            table.text.notice(unweighed(self.unweighed));
        }
    }
}

/// Says so where the first row may have been mistaken.
fn report_doubts(table: &Table<'_>, first: &Row, draft: &Draft<'_>) {
    if let Some(header) = &table.header {
        if !header.iter().any(|it| is_node_word(it) || is_weight(it)) {
            table.text.notice(notice!(
                "doubted-header",
                "took {names} as the header. If it is a link, use --header no.",
                names = examples(header.iter())
            ));
        }
        return;
    }
    if first.len() > 2 && first.counts_from(0) {
        let line = first.line;
        table.text.notice(notice!(
            "doubted-header",
            "read line {line} as a link. If it numbers the columns, use --header yes.",
            line
        ));
    }
    if draft.links.lines() > 1 && !first.iter().take(2).any(is_number) && !recur([0, 1], draft) {
        let (line, cells) = (first.line, examples(first.iter().take(2)));
        table.text.notice(notice!(
            "doubted-header",
            "read line {line} ({cells}) as a link, though no other link has its ends. If it \
                 is a header, use --header yes.",
            line,
            cells
        ));
    }
}

/// Takes back a first line that counts the nodes and the links below it.
fn skip_sizes(table: &Table<'_>, first: &Row, draft: &mut Draft<'_>) -> Step {
    let (line, below) = (first.line, draft.links.lines().saturating_sub(1));
    let mut counts = first.filled().map(|cell| cell.parse::<usize>().ok());
    let is_near = |count: usize| count.abs_diff(draft.nodes.len()) <= 2;
    let are_sizes =
        counts.next().flatten().is_some_and(is_near) && counts.any(|it| it == Some(below));
    let is_first = table.header.is_none() && draft.attribute_names.is_empty();
    let is_guess = is_first && table.settings.skip_lines.is_none();
    if !is_guess || !are_sizes || below < 2 || draft.links.len() == 0 {
        return Ok(());
    }
    // In a tree, the two numbers may as well be the last two nodes.
    if below <= draft.nodes.len() {
        table.text.notice(notice!(
            "doubted-sizes",
            "read line {line} as a link. If it counts the nodes and links, use --skip-lines {line}.",
            line
        ));
        return Ok(());
    }
    let mut is_first = true;
    draft.links.retain(|_, _| !std::mem::take(&mut is_first));
    let is_linked = |node| draft.links.iter().any(|it| it.0 == node || it.1 == node);
    let ends = [0, 1].map(|node| (!is_linked(node)).then(|| first.get(node as usize)));
    draft.take_nodes(|id| ends.contains(&Some(id)))?;
    table.text.notice(notice!(
        "skipped-sizes",
        "skipped line {line}, which counts the nodes and links (see --skip-lines).",
        line
    ));
    Ok(())
}

/// Whether several links have one of these `nodes`.
fn recur(nodes: [u32; 2], draft: &Draft<'_>) -> bool {
    let has_one = |link: &&Triple| nodes.contains(&link.0) || nodes.contains(&link.1);
    draft.links.iter().filter(has_one).nth(1).is_some()
}
