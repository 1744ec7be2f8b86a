//! The formats of a file of attributes.

pub(crate) mod content;
pub(crate) mod heading;
mod json;
mod long;
mod pairs;
pub(crate) mod tables;
pub(crate) mod wide;

use std::path::Path;

use crate::format;
use crate::matrices::{market, npz, single};
use crate::prelude::*;
use crate::workbook::Workbook;

/// Every format but tables. Of two that recognise a file, the earlier reads it.
const FORMATS: &[Format] = &[
    market::ATTRIBUTES,
    json::FORMAT,
    npz::ATTRIBUTES,
    single::ATTRIBUTES,
];

/// The values of `--attributes-format`.
pub(crate) fn names() -> Vec<&'static str> {
    let layouts = tables::LAYOUTS.iter().map(|layout| layout.0);
    layouts.chain(FORMATS.iter().map(Format::name)).collect()
}

/// Adds the file's attributes to the draft.
pub(crate) fn read(path: &Path, draft: &mut Draft<'_>) -> Result<()> {
    draft.matching(shown(path), |draft| {
        let format = format::read(
            FORMATS,
            draft.settings.attributes_format.as_deref(),
            read_table,
            read_workbook,
            path,
            draft,
        )?;
        draft.session.reads(format!("+{format}"));
        Ok(())
    })
}

/// Adds the attributes in a sheet of the workbook that held the links.
pub(crate) fn read_sheet(text: Text<'_>, draft: &mut Draft<'_>) -> Result<()> {
    let path = text.path().to_owned();
    draft.matching(&path, |draft| read_table(text, draft))
}

fn read_workbook(bytes: Bytes<'_>, read_table: ReadText, draft: &mut Draft<'_>) -> Result<()> {
    const FLAG: &str = "attributes-sheet";
    let (mut workbook, settings) = (Workbook::open(bytes)?, draft.settings);
    if (draft.truth_file.as_ref()).is_some_and(|truth| is_same_file(truth, &workbook.path)) {
        workbook.take_only(settings.grouping_sheet.as_deref(), "grouping-sheet")?;
    }
    let wanted = settings.attributes_sheet.as_deref();
    let found = workbook.take_nodes(wanted, &draft.nodes)?;
    let sheet = found.map_or_else(|| workbook.take_only(wanted, FLAG), Ok)?;
    if workbook.has_several {
        let (name, rest) = (quote(&sheet.name), examples(workbook.names()));
        let notice = notice!(
            "sheets",
            "read the nodes from the sheet {name}, not {rest} (see --attributes-sheet).",
            name,
            rest
        );
        draft.session.notice(&workbook.path, notice);
    }
    read_table(workbook.text(sheet)?, draft)
}

fn read_table(text: Text<'_>, draft: &mut Draft<'_>) -> Result<()> {
    if draft.settings.attributes_format.is_none() && extension(text.path()) == "content" {
        return content::read(text, draft, |id, draft| draft.match_node(id));
    }
    draft.session.reads("+text");
    let path = text.path().to_owned();
    tables::read(Table::new(text, "attributes-")?, draft).map_err(|it| it.within(&path))
}
