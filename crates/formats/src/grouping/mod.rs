//! Files of communities, which may overlap and may leave nodes out.

mod layout;

use std::path::Path;

use crate::prelude::*;
use crate::workbook;

/// The nodes that a file of communities is read against.
pub(crate) struct KnownNodes<'a> {
    pub(crate) nodes: &'a mut Ids,
    /// Where they come from, for messages.
    pub(crate) origin: &'a str,
    /// Whether other ids join them, or are dropped.
    pub(crate) admits: bool,
    pub(crate) order: NodeOrder,
    /// The column of communities, if the user names one.
    pub(crate) column: Option<&'a str>,
}

impl<'a> KnownNodes<'a> {
    /// The nodes of a network, to which a grouping adds none.
    pub(crate) fn of(nodes: &'a mut Ids, order: NodeOrder) -> Self {
        Self {
            nodes,
            origin: "the network",
            admits: false,
            order,
            column: None,
        }
    }
}

pub(crate) fn read(
    session: &Session<'_>,
    path: &Path,
    known_nodes: KnownNodes<'_>,
) -> Result<Groups> {
    session.reads("grouping");
    let sheet = session.settings.grouping_sheet.as_deref();
    let text = workbook::open_text(session, path, sheet, "grouping-sheet")?;
    let table = Table::new(text, "grouping-")?;
    let path = table.text.path().to_owned();
    collect(table, known_nodes).map_err(|it| it.within(&path))
}

fn collect(mut table: Table<'_>, known_nodes: KnownNodes<'_>) -> Result<Groups> {
    let settings = table.text.settings();
    let known: &Names = known_nodes.nodes;
    let are_pairs =
        table.sample.iter().skip(2).all(|row| row.width() == 2) && table.sample.len() > 4;
    table.skip_title(layout::is_header, |row| {
        known.position(row.get(0)).is_some()
            || (!are_pairs
                && row.filled().count() == 1
                && !row.get(0).contains(' ')
                && known.is_empty())
    });
    if table.sample.is_empty() {
        refuse!("found no rows, expected `node,community` rows, or a community a line");
    }
    let is_our_own = layout::is_our_own(&table);
    let mut given = settings.grouping_layout;
    if is_our_own {
        (given, table.settings.header) = (Some(GroupingLayout::Pairs), Some(Header::Yes));
    }
    let layout =
        given.unwrap_or_else(|| layout::guess(&table, known, known_nodes.column.is_some()));
    let is_marked = layout::is_marked(&table, known);
    let had_nodes = !known.is_empty();
    let lasts = table.sample[1..]
        .iter()
        .flat_map(|row| row.filled().next_back());
    let mut collector = GroupCollector {
        overlap: IdOverlap::new(known, settings),
        known_nodes,
        groups: Groups::default(),
        is_na_a_gap: is_na_a_gap(lasts),
    };
    match layout {
        GroupingLayout::Pairs => collector.read_pairs(&mut table)?,
        GroupingLayout::Labels => collector.read_labels(&mut table)?,
        _ => collector.read_lines(&mut table, layout == GroupingLayout::NamedLines)?,
    }
    let (overlap, known_nodes) = (&collector.overlap, &collector.known_nodes);
    let remedy = "Name the file's layout with --grouping-layout";
    (overlap.check(known_nodes.nodes, known_nodes.origin, settings))
        .map_err(|it| it.or_allow(remedy))?;
    if collector.groups.is_empty() {
        refuse!(
            "found no node in any community, expected `node,community` rows, or a community a line"
        );
    }
    if given.is_none() && table.header.is_none() && !is_marked {
        let form = match layout {
            GroupingLayout::Pairs => "a node and its community a row",
            GroupingLayout::Lines => "a community a line",
            GroupingLayout::NamedLines => "a community a line, with its name first",
            GroupingLayout::Labels => "a label a line, in the order of the nodes",
        };
        table.text.notice(notice!(
            "grouping-layout",
            "read as {form} (see --grouping-layout).",
            form
        ));
    }
    if had_nodes {
        table.notices(overlap.notices(known_nodes.nodes, known_nodes.origin, known_nodes.admits));
    }
    Ok(collector.groups)
}

/// The labels in a cell. The LFR program puts spaces between those of one node.
fn labels(cell: &str) -> impl Iterator<Item = &str> {
    let is_several = cell.split(' ').all(is_number);
    cell.split(move |c| is_several && c == ' ')
}

struct GroupCollector<'a> {
    known_nodes: KnownNodes<'a>,
    overlap: IdOverlap,
    groups: Groups,
    is_na_a_gap: bool,
}

impl GroupCollector<'_> {
    fn add<'c>(&mut self, id: &str, communities: impl IntoIterator<Item = &'c str>) -> Step {
        let KnownNodes { nodes, admits, .. } = &mut self.known_nodes;
        let Some(node) = self.overlap.find(nodes, id, *admits)? else {
            return Ok(());
        };
        let mut communities = communities
            .into_iter()
            .filter(|name| !(is_gap(name) || (self.is_na_a_gap && *name == "NA")));
        communities.try_for_each(|name| self.groups.add(name, node))
    }

    fn read_pairs(&mut self, table: &mut Table<'_>) -> Result<()> {
        let names_column = self.known_nodes.column.is_some_and(|name| !is_number(name));
        table.take_header(names_column || layout::pairs_have_header(table, self.known_nodes.nodes));
        let has_index = table.width() > 2 && table.column_where(str::is_empty) == Some(0);
        let id = table.column_where(is_id).unwrap_or(usize::from(has_index));
        let named = table.header.as_ref().and_then(|header| {
            let find = |test: fn(&str) -> bool| {
                (0..header.len()).find(|&column| column != id && test(header.get(column)))
            };
            // In Gephi's tables `Label` is the node's name, so any other candidate comes first.
            find(|name| is_community(name) && !name.eq_ignore_ascii_case("label"))
                .or_else(|| find(is_community))
        });
        let column = match (self.known_nodes.column, &table.header) {
            (Some(name), _) => Some(table.column(name, "truth-column")?),
            (None, None) => None,
            (None, Some(header)) if named.is_none() && header.filled().count() > 2 => {
                let problem = format!(
                    "found the columns {}, and cannot tell which holds the communities; name it \
                     with --truth-column",
                    examples(header.iter())
                );
                return Err(table.text.error(header.line, problem));
            }
            (None, Some(_)) => named.or(Some(if id == 0 || has_index { id + 1 } else { 0 })),
        };
        if let Some(column) = column.filter(|_| self.known_nodes.column.is_none()) {
            table.report_unused(&[id, column], "see --truth-column");
        }
        let check_width = table.width_check(column.map_or(usize::MAX, |_| table.width()));
        table.each_row(|row| match (row.get(id), column) {
            ("", _) => refuse!(
                "found {}, expected a node and its community",
                examples(row.iter())
            ),
            (id, Some(column)) => check_width(row).and_then(|()| self.add(id, [row.get(column)])),
            (id, None) => self.add(id, row.iter().skip(1).flat_map(labels)),
        })
    }

    fn read_lines(&mut self, table: &mut Table<'_>, are_named: bool) -> Result<()> {
        table.take_header(false);
        // MATLAB fills short rows with zeros, and counts its nodes from 1.
        let is_padded = (table.sample.iter()).any(|row| row.filled().rev().take(2).eq(["0", "0"]));
        let mut count = 0;
        table.each_row(|row: &Row| {
            count += 1;
            let number = count.to_string();
            let (name, first) = match row.get(0) {
                cell if are_named => layout::split_name(cell).unwrap_or((cell, "")),
                cell => (number.as_str(), cell),
            };
            let members = [first].into_iter().chain(row.iter().skip(1));
            let mut members = members.filter(|&id| {
                !(id.is_empty() || (are_named && id == ":") || (is_padded && id == "0"))
            });
            members.try_for_each(|id| self.add(id, [name]))
        })
    }

    fn read_labels(&mut self, table: &mut Table<'_>) -> Result<()> {
        let first = table.sample[0].get(0);
        let tops_numbers = !is_number(first) && table.cells(0).skip(1).all(is_number);
        table.take_header(is_community(first) || tops_numbers);
        let nodes = &*self.known_nodes.nodes;
        let first_id = table.text.settings().first_id;
        let order = RowIds::new(nodes, first_id, self.known_nodes.order);
        let remedy = |problem: Problem| {
            problem.and("if these are not labels, use --grouping-layout or --grouping-delimiter")
        };
        let order = order.map_err(remedy)?;
        let check_width = table.width_check(1);
        let mut rows = 0;
        table.each_row(|row| {
            check_width(row)?;
            let id = order.id(rows, self.known_nodes.nodes).map_err(remedy)?;
            rows += 1;
            self.add(&id, [row.get(0)])
        })?;
        table.notices(order.notice());
        Ok(order.check(rows, self.known_nodes.nodes).map_err(remedy)?)
    }
}
