//! LINQS's `.content`: an id, attribute values and a class a line.

use crate::block::Entries;
use crate::prelude::*;

/// Reads the attributes and classes of the nodes that `find` gives for the ids.
pub(crate) fn read(
    mut text: Text<'_>,
    draft: &mut Draft<'_>,
    mut find: impl FnMut(&str, &mut Draft<'_>) -> Step<Option<u32>>,
) -> Result<()> {
    let mut classes = Groups::default();
    let mut entries = Entries::default();
    let mut expected = None;
    text.each_line(|line, _| {
        let mut cells = line.split_ascii_whitespace();
        let (id, class) = (cells.next().zip(cells.next_back()))
            .ok_or("found one cell, expected an id, attribute values and a class")?;
        let Some(node) = find(id, draft)? else {
            return Ok(());
        };
        classes.add(class, node)?;
        entries.nodes.push(Some(node));
        let mut width = 0;
        for cell in cells {
            if cell != "0" {
                let value = NumberFormat::PLAIN
                    .parse(cell)
                    .filter(|value| !value.is_infinite());
                let problem = || format!("found the value {}, expected a number", quote(cell));
                entries.push(width, value.ok_or_else(problem)?);
            }
            width += 1;
        }
        match *expected.get_or_insert(width) {
            expected if expected == width => Ok(()),
            expected => {
                refuse!("found {width} attribute values, expected {expected} as in the first row")
            }
        }
    })?;
    let names = (1..=expected.unwrap_or(0)).map(|word| format!("word {word}"));
    (entries.add_to(names.collect(), draft)).map_err(|problem| text.whole_error(problem))?;
    draft.truth = Some(classes);
    Ok(())
}
