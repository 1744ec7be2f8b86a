//! Cytoscape's SIF: a node, a kind of link, and the nodes at its other end.

use super::graph::Graph;
use crate::prelude::*;

pub(super) const FORMAT: Format = Format::Text(
    "sif",
    has_the_usual_kinds,
    |extension, _| extension == "sif",
    read,
);

/// Whether every link is protein to protein or protein to DNA.
fn has_the_usual_kinds(head: &str) -> bool {
    let has_tabs = head.contains('\t');
    let rows = || first_lines(head).map(|line| fields(line, has_tabs));
    let is_link = |row: &Vec<&str>| matches!(row[..], [_, "pp" | "pd" | "interacts with", _, ..]);
    rows().filter(is_link).count() > 1 && rows().all(|row| row.len() == 1 || is_link(&row))
}

/// Where a file has tabs, spaces belong to the names.
fn fields(line: &str, has_tabs: bool) -> Vec<&str> {
    let fields = line
        .split(|c: char| c == '\t' || !has_tabs && c.is_whitespace())
        .map(trim);
    fields.filter(|field| !field.is_empty()).collect()
}

fn read(mut text: Text<'_>, draft: &mut Draft<'_>) -> Result<()> {
    let mut graph = Graph::of_links(draft.settings);
    let mut has_tabs = text.head()?.lines().any(|line| trim(line).contains('\t'));
    let mut skipped = Vec::new();
    text.each_line(|line, number| {
        has_tabs |= line.contains('\t');
        let is_first = graph.keys.is_empty();
        match fields(line, has_tabs)[..] {
            _ if line.starts_with("# ") || line == "#" => skipped.push(number),
            [first, _, third] if is_first && is_source(first) && is_target(third) => {
                skipped.push(number);
            }
            ["PARTICIPANT_A", ..] if is_first => {
                refuse!(
                    "found the header of extended SIF, which is a table; use --format edges \
                            --source-column PARTICIPANT_A --target-column PARTICIPANT_B"
                );
            }
            [] => {}
            [node] => drop(graph.mention(node)?),
            [_, kind] => {
                refuse!(
                    "found nothing after {}, expected a node, a kind of link and more nodes; for a \
                     list of pairs, use --format edges",
                    quote(kind)
                );
            }
            [source, kind, ref targets @ ..] => {
                let source = graph.mention(source)?;
                graph.links.enter(kind, "")?;
                for target in targets {
                    let target = graph.mention(target)?;
                    graph.link(source, target, None)?;
                }
            }
        }
        Ok(())
    })?;
    if let [first, rest @ ..] = &skipped[..] {
        let (count, first) = (counted(rest.len() + 1, "line"), *first);
        text.notice(notice!(
            "skipped-lines",
            "skipped {count} from line {first} as a header or comment.",
            count,
            first
        ));
    }
    graph.finish(&text, &[], draft)
}
