//! KONECT's `out.*`: a line such as `% bip unweighted`, perhaps one of sizes, and then links as
//! `from to [weight [time]]`.

use std::collections::BTreeMap;

use super::graph::Graph;
use crate::prelude::*;

pub(super) const FORMAT: Format = Format::Text(
    "konect",
    |head| head.lines().next().and_then(kinds).is_some(),
    |_, _| false,
    read,
);

/// The kind of network, and of its weights.
fn kinds(line: &str) -> Option<(&str, &str)> {
    let mut words = line.strip_prefix('%')?.split_whitespace();
    let network = words
        .next()
        .filter(|it| ["sym", "asym", "bip"].contains(it))?;
    Some((network, words.next().unwrap_or_default()))
}

fn read(mut text: Text<'_>, draft: &mut Draft<'_>) -> Result<()> {
    let first = text.head()?.trim_start().lines().next().and_then(kinds);
    let (network, weights) = first.unwrap_or(("sym", ""));
    let named = draft.settings.weight_column.as_deref();
    let mut parser = Parser {
        graph: Graph::of_links(draft.settings),
        is_two_mode: network == "bip",
        weight_column: match named {
            Some(name) => name
                .parse::<usize>()
                .map_or(Some(2), |it| it.checked_sub(1)),
            None => (weights != "unweighted").then_some(2),
        },
        events: (weights == "dynamic").then(BTreeMap::new),
        sizes: Vec::new(),
        lines: 0,
        has_more: false,
    };
    parser.graph.is_directed = network == "asym";
    text.each_line(|line, number| parser.line(line, number))?;
    if parser.is_two_mode {
        text.notice(notice!(
            "two-mode",
            "the columns number two sets of nodes, named \"left 1\", \"right 1\" and so on. For \
             one set, use --format edges."
        ));
    }
    if let Some(claimed) = parser
        .sizes
        .first()
        .copied()
        .filter(|&it| it != parser.lines)
    {
        let found = counted(parser.lines, "link");
        text.notice(notice!(
            "link-count",
            "has {found}, though its header says {claimed}.",
            found,
            claimed
        ));
    }
    if let [_, left, right] = parser.sizes[..]
        && left.max(right) as u64 <= CLAIMED
        && (parser.graph.keys.iter()).all(|id| {
            id.rsplit(' ')
                .next()
                .and_then(plain_number)
                .is_some_and(|it| (1..=left.max(right)).contains(&it))
        })
    {
        draft.session.announce(text.path(), left.max(right))?;
        for (side, count) in [("left", left), ("right", right)] {
            (1..=count).try_for_each(|id| parser.node(side, &id.to_string()).map(drop))?;
        }
    }
    if parser.has_more {
        text.notice(notice!(
            "left-out-times",
            "left out the times, and any other column that is no weight."
        ));
    }
    if let Some(events) = parser.events {
        text.notice(notice!(
            "last-events",
            "kept the links whose last event adds them."
        ));
        for ([source, target], _) in events.into_iter().filter(|(_, event)| event.1) {
            (parser.graph.link(source, target, None))?;
        }
    }
    parser.graph.finish(&text, &[], draft)
}

struct Parser<'a> {
    graph: Graph<'a>,
    is_two_mode: bool,
    weight_column: Option<usize>,
    /// In a network that changes: the time of each pair's last event, and whether it adds the link.
    events: Option<BTreeMap<[u32; 2], (f64, bool)>>,
    /// The numbers of lines and of the nodes on each side, as far as the header gives them.
    sizes: Vec<usize>,
    lines: usize,
    /// Whether a line has a column that is not read.
    has_more: bool,
}

impl Parser<'_> {
    fn line(&mut self, text: &str, line: u64) -> Step {
        if let Some(comment) = text.strip_prefix('%') {
            if line == 2 {
                self.sizes = comment
                    .split_whitespace()
                    .map_while(|it| it.parse().ok())
                    .collect();
            }
            return Ok(());
        }
        let cells: Vec<_> = text.split_whitespace().collect();
        let [source, target, ..] = cells[..] else {
            refuse!("found {}, expected the two ends of a link", quote(text));
        };
        self.lines += 1;
        let mut ends = [self.node("left", source)?, self.node("right", target)?];
        if let Some(events) = &mut self.events {
            if !self.graph.is_directed {
                ends.sort_unstable();
            }
            let time = cells.get(3).and_then(|it| it.parse().ok()).unwrap_or(0.0);
            let event = (time, !cells.get(2).is_some_and(|it| it.starts_with('-')));
            let last = events.entry(ends).or_insert(event);
            *last = if time >= last.0 { event } else { *last };
            return Ok(());
        }
        let weight = self.weight_column.and_then(|at| cells.get(at).copied());
        self.has_more |=
            cells.len() > 3 || (weight.is_none() && cells.get(2).is_some_and(|&it| it != "1"));
        self.graph.link(ends[0], ends[1], weight)
    }

    fn node(&mut self, side: &str, id: &str) -> Step<u32> {
        if self.is_two_mode {
            self.graph.mention(&format!("{side} {id}"))
        } else {
            self.graph.mention(id)
        }
    }
}
