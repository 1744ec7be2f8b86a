//! The LINQS form: `.content` (id, attribute values, class) and `.cites` (cited, citing).

use std::path::Path;

use crate::attributes;
use crate::prelude::*;

pub(super) const FORMAT: Format = Format::Set(
    "linqs",
    |path| match extension(path).as_str() {
        "cites" => sibling(path, "content").is_some(),
        other => other == "content",
    },
    |path, draft| {
        let (content, cites) = siblings(path, "content", "cites")?;
        read(&content, &cites, draft)
    },
);

pub(crate) fn read(content: &Path, cites: &Path, draft: &mut Draft<'_>) -> Result<()> {
    let session = draft.session;
    session.expect(cites);
    attributes::content::read(Text::open(session, content)?, draft, |id, draft| {
        draft.nodes.declare(id, "id").map(Some)
    })?;
    draft.is_directed = true;
    draft.order = NodeOrder::Declared;
    let mut overlap = IdOverlap::new(&draft.nodes, draft.settings);
    let mut dropped = 0;
    let mut text = Text::open(session, cites)?;
    text.each_line(|line, _| {
        let [cited, citing] = line.split_ascii_whitespace().collect::<Vec<_>>()[..] else {
            refuse!(
                "found {}, expected two ids",
                examples(line.split_ascii_whitespace())
            );
        };
        let cited = overlap.find(&mut draft.nodes, cited, false)?;
        match overlap.find(&mut draft.nodes, citing, false)?.zip(cited) {
            Some((citing, cited)) => draft.add_link(citing, cited, 1.0)?,
            None => dropped += 1,
        }
        Ok(())
    })?;
    (overlap.check(&draft.nodes, "the .content file", draft.settings))
        .map_err(|it| text.whole_error(it.or_allow("Check that the files belong together")))?;
    draft.dropped_lines += dropped;
    if dropped > 0 {
        let (links, ids) = (counted(dropped, "link"), overlap.unknown.len());
        let ids = counted(ids, "id");
        text.notice(notice!(
            "dropped-links",
            "dropped {links} to {ids} that the .content file lacks.",
            links,
            ids
        ));
    }
    Ok(())
}
