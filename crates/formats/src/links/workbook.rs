//! A workbook as the file of links, which may have a sheet of nodes too.

use crate::attributes;
use crate::prelude::*;
use crate::workbook::Workbook;

pub(super) fn read(bytes: Bytes<'_>, read_table: ReadText, draft: &mut Draft<'_>) -> Result<()> {
    let settings = draft.settings;
    let mut workbook = Workbook::open(bytes)?;
    let links = workbook.take_links(settings.sheet.as_deref())?;
    let mut said = vec![notice!(
        "links-sheet",
        "read the links from the sheet {name} (see --sheet)",
        name = quote(&links.name)
    )];
    read_table(workbook.text(links)?, draft)?;

    let is_own = |file: &Option<_>| {
        (file.iter()).any(|file: &std::path::PathBuf| is_same_file(file, &workbook.path))
    };
    let (has_truth, has_attributes) = (is_own(&draft.truth_file), is_own(&draft.attributes_file));
    if has_truth && settings.grouping_sheet.is_some() {
        // The known communities must not come back as attributes.
        workbook.take_only(settings.grouping_sheet.as_deref(), "grouping-sheet")?;
    }
    let wanted = settings.attributes_sheet.as_deref();
    if draft.attributes_file.is_none()
        && let Some(nodes) = workbook.take_nodes(wanted, &draft.nodes)?
    {
        said.push(notice!(
            "nodes-sheet",
            "and the nodes from {name}",
            name = quote(&nodes.name)
        ));
        attributes::read_sheet(workbook.text(nodes)?, draft)?;
    }
    if workbook.names().next().is_some() && !has_attributes {
        said.push(notice!(
            "left-out-parts",
            "and left out {names}",
            names = examples(workbook.names())
        ));
    }
    if workbook.has_several {
        let notice = notice!(
            "sheets",
            "{said}. To name the sheet of nodes, use --attributes-sheet.",
            said = Figure::Clauses(said, ", ".into())
        );
        draft.session.notice(&workbook.path, notice);
    }
    Ok(())
}
