//! A SNAP ego network: `.edges`, `.feat`, `.featnames` and `.circles`. The ego is not a node.

use std::path::Path;

use crate::grouping::{self, KnownNodes};
use crate::layouts::edges;
use crate::prelude::*;

pub(super) const FORMAT: Format = Format::Set(
    "snap",
    |path| match extension(path).as_str() {
        "edges" => sibling(path, "feat").is_some(),
        other => matches!(other, "feat" | "featnames" | "circles"),
    },
    |path, draft| {
        let (features, links) = siblings(path, "feat", "edges")?;
        read(&features, &links, draft)
    },
);

fn read(features: &Path, links: &Path, draft: &mut Draft<'_>) -> Result<()> {
    let session = draft.session;
    session.expect(links);
    let mut width = None;
    if let Some(names) = sibling(links, "featnames") {
        Text::open(session, &names)?.each_line(|line, _| {
            let name = line.split_once([' ', '\t']).map_or(line, |(_, name)| name);
            draft.new_attribute(name).map(drop)
        })?;
        width = Some(draft.attribute_names.len());
    }
    Text::open(session, features)?.each_line(|line, _| {
        let mut cells = line.split_ascii_whitespace();
        let id = cells.next().unwrap_or_default();
        let node = draft.nodes.declare(id, "id")?;
        let found = cells.clone().count();
        let expected = *width.get_or_insert(found);
        if found != expected {
            refuse!("found {found} attribute values, expected {expected}");
        }
        for number in draft.attribute_names.len()..expected {
            draft.new_attribute(&format!("feature {number}"))?;
        }
        let mut values = cells.zip(0..).filter(|(cell, _)| *cell != "0");
        values.try_for_each(|(cell, attribute)| {
            let count = NumberFormat::PLAIN.amount(cell, "attribute value")?;
            draft.add_attribute(node, attribute, count)
        })
    })?;
    session.reads("text");
    edges::read(Table::new(Text::open(session, links)?, "")?, draft)?;
    // Some egos have made no circles.
    if let Some(circles) =
        sibling(links, "circles").filter(|path| path.metadata().is_ok_and(|file| file.len() > 0))
    {
        let known_nodes = KnownNodes::of(&mut draft.nodes, draft.order);
        draft.truth = Some(grouping::read(session, &circles, known_nodes)?);
    }
    Ok(())
}
