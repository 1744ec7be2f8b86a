//! Greene and Cunningham's `.mtx`, which is not Matrix Market: no banner, a line of sizes, then
//! triples that hold the nodes' own ids. `x-view.mtx` comes with `x.ids` and `x-view.features`.

use std::path::{Path, PathBuf};

use crate::prelude::*;

pub(crate) fn read_links(text: Text<'_>, draft: &mut Draft<'_>) -> Result<()> {
    if let Some(ids) = ids_file(text.path()) {
        Text::open(draft.session, &ids)?
            .each_line(|id, _| draft.nodes.declare(id, "id").map(drop))?;
    }
    each_triple(
        text,
        |value| NumberFormat::PLAIN.weight(value),
        |source, target, weight| {
            let (source, target) = (draft.nodes.intern(source)?, draft.nodes.intern(target)?);
            draft.add_cell(source, target, weight)
        },
    )
}

/// Reads `attribute id count` triples. With `ones`, every count is 1.
pub(crate) fn read_attributes(text: Text<'_>, ones: bool, draft: &mut Draft<'_>) -> Result<()> {
    let mut attributes = Vec::new();
    if let Some(names) = sibling(text.path(), "features") {
        Text::open(draft.session, &names)?.each_line(|name, _| {
            attributes.push(draft.new_attribute(name)?);
            Ok(())
        })?;
    }
    let count = |value: &str| NumberFormat::PLAIN.amount(value, "value");
    each_triple(text, count, |number, id, count| {
        let attribute = match attributes.get(claimed(number, "attributes")?) {
            Some(&attribute) => attribute,
            None if attributes.is_empty() => draft
                .attribute_names
                .intern(&format!("attribute {number}"))?,
            None => {
                refuse!(
                    "found {}, expected a line of the .features file, counted from 0",
                    quote(number)
                );
            }
        };
        draft.match_node(id)?.map_or(Ok(()), |node| {
            draft.add_attribute(node, attribute, if ones { 1.0 } else { count })
        })
    })
}

fn ids_file(path: &Path) -> Option<PathBuf> {
    let (collection, _) = path.file_name()?.to_str()?.rsplit_once('-')?;
    Some(path.with_file_name(format!("{collection}.ids"))).filter(|path| path.is_file())
}

fn each_triple(
    mut text: Text<'_>,
    parse: fn(&str) -> Step<f64>,
    mut visit: impl FnMut(&str, &str, f64) -> Step,
) -> Result<()> {
    let (mut expected, mut found) = (None::<u64>, 0_u64);
    text.each_line(|line, _| {
        let words: Vec<_> = line.split_ascii_whitespace().collect();
        match (&words[..], expected) {
            _ if line.starts_with('%') => Ok(()),
            ([_, _, entries], None) if entries.parse::<u64>().is_ok() => {
                expected = entries.parse().ok();
                Ok(())
            }
            (&[row, column, ref value @ ..], Some(_)) if value.len() < 2 => {
                found += 1;
                visit(
                    row,
                    column,
                    value.first().map_or(Ok(1.0), |value| parse(value))?,
                )
            }
            _ => refuse!(
                "found {}, expected three numbers; name the format with --format or \
                 --attributes-format",
                quote(line)
            ),
        }
    })?;
    match expected {
        Some(expected) if expected != found => Err(text.whole_error(format!(
            "found {found} entries, expected the {expected} that the first line gives; if \
                 that line is a link, use --format edges"
        ))),
        _ => Ok(()),
    }
}
