//! Greene and Cunningham's politics-uk: who follows whom, and the words of their Twitter lists.

use std::path::PathBuf;

use crate::grouping::{self, KnownNodes};
use crate::matrices::triples;

use crate::prelude::*;

/// Reads the files, which come in the catalogue's order.
pub(super) fn read(files: &[PathBuf], draft: &mut Draft<'_>) -> Result<()> {
    let session = draft.session;
    let (follows, lists, parties) = (&files[0], &files[2], &files[3]);
    // The readers find the ids and the words themselves, and would go on without them.
    files
        .iter()
        .try_for_each(|file| session.open(file).map(drop))?;
    triples::read_links(Text::open(session, follows)?, draft)?;
    // The file counts each word, and the paper's W is 0/1.
    triples::read_attributes(Text::open(session, lists)?, true, draft)?;
    let known_nodes = KnownNodes::of(&mut draft.nodes, draft.order);
    draft.truth = Some(grouping::read(session, parties, known_nodes)?);
    Ok(())
}
