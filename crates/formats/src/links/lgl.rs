//! LGL: `# node`, then its neighbours, a line each, with any weight.

use std::collections::HashSet;

use super::graph::Graph;
use crate::prelude::*;

pub(super) const FORMAT: Format = Format::Text(
    "lgl",
    has_linked_hubs,
    |extension, _| extension == "lgl",
    read,
);

enum Line<'l> {
    Hub(&'l str),
    Neighbour(&'l str, Option<&'l str>),
}

fn parse(line: &str) -> Option<Line<'_>> {
    let mut words = line.trim_start_matches('#').split_whitespace();
    match (
        line.starts_with('#'),
        words.next()?,
        words.next(),
        words.next(),
    ) {
        (true, name, None, _) => Some(Line::Hub(name)),
        (false, name, weight, None) if weight.is_none_or(is_number) => {
            Some(Line::Neighbour(name, weight))
        }
        _ => None,
    }
}

/// What tells LGL from a list of links with comments: a "comment" is another's neighbour.
fn has_linked_hubs(head: &str) -> bool {
    let (mut hub, mut hubs, mut neighbours) = (None, HashSet::new(), HashSet::new());
    for line in head.lines().map(str::trim).filter(|line| !line.is_empty()) {
        match (parse(line), hub) {
            (Some(Line::Hub(name)), _) => {
                hub = Some(name);
                hubs.insert(name);
            }
            (Some(Line::Neighbour(name, _)), Some(hub)) => {
                neighbours.extend((name != hub).then_some(name));
            }
            _ => return false,
        }
    }
    hubs.intersection(&neighbours).count() > 1
}

fn read(mut text: Text<'_>, draft: &mut Draft<'_>) -> Result<()> {
    let (mut graph, mut hub) = (Graph::of_links(draft.settings), None);
    text.each_line(|line, _| match (parse(line), hub) {
        (Some(Line::Hub(name)), _) => graph.mention(name).map(|node| hub = Some(node)),
        (Some(Line::Neighbour(name, weight)), Some(hub)) => {
            let neighbour = graph.mention(name)?;
            graph.link(hub, neighbour, weight)
        }
        _ => refuse!(
            "found {}, expected `# node`, and below it a neighbour and any weight; for a list of \
             pairs, use --format edges",
            quote(line)
        ),
    })?;
    graph.finish(&text, &[], draft)
}
