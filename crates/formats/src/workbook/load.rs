//! Getting the sheets out of a workbook, with calamine.

use std::io::Cursor;
use std::panic::catch_unwind;

use calamine::{DataRef, Reader, SheetType, SheetVisible, Sheets, Xls, Xlsb, Xlsx};

use super::ods;
use super::sheet::{Sheet, spelled};
use super::size::check_archive;
use crate::error::{Problem, Result, Step};
use crate::guard::Growth;
use crate::limits::WORKBOOK_BYTES;
use crate::text::{Bytes, extension};
use crate::wording::quote;

const OLD_EXCEL: &[u8] = b"\xd0\xcf\x11\xe0";

type Book<'c> = Sheets<Cursor<&'c [u8]>>;

/// Other zip archives, such as `.npz`, start with entries of other names.
pub(crate) fn is_workbook(bytes: &Bytes<'_>) -> bool {
    let entries = "[Content_Types] _rels/ docProps/ xl/ mimetype META-INF/";
    let first = bytes.start.get(30..).unwrap_or_default();
    let is_office = entries
        .split(' ')
        .any(|it| first.starts_with(it.as_bytes()))
        || ["xlsx", "xlsm", "xlsb", "ods"].contains(&extension(&bytes.path).as_str());
    bytes.start.starts_with(OLD_EXCEL) || bytes.is_zip() && is_office
}

/// The sheets that have cells.
pub(super) fn sheets(bytes: &mut Bytes<'_>) -> Result<Vec<Sheet>> {
    let content = bytes
        .all(WORKBOOK_BYTES, "a workbook")
        .map_err(|it| it.within(&bytes.path))?;
    let guard = bytes.session.settings.guard;
    let read = || {
        check_archive(&content)?;
        if has(&content, "META-INF/manifest.xml") && !content.starts_with(OLD_EXCEL) {
            ods::sheets(&content, Growth::new(guard))
        } else {
            read_all(open(&content)?, Growth::new(guard))
        }
    };
    // calamine trusts some of the offsets in a file.
    let outcome = catch_unwind(read).unwrap_or_else(|_| Err(unreadable("it is damaged")));
    outcome.map_err(|problem| problem.at(&bytes.path, None))
}

pub(super) fn unreadable(cause: impl ToString) -> Problem {
    format!(
        "cannot open this as an Excel or OpenDocument workbook: {}; save the sheet again without \
         a password, or as CSV",
        quote(&cause.to_string())
    )
    .into()
}

fn has(content: &[u8], name: &str) -> bool {
    memchr::memmem::rfind(content, name.as_bytes()).is_some()
}

fn open(content: &[u8]) -> Step<Book<'_>> {
    let cursor = Cursor::new(content);
    if content.starts_with(OLD_EXCEL) {
        Xls::new(cursor).map(Sheets::Xls).map_err(unreadable)
    } else if has(content, "xl/workbook.bin") {
        Xlsb::new(cursor).map(Sheets::Xlsb).map_err(unreadable)
    } else {
        Xlsx::new(cursor).map(Sheets::Xlsx).map_err(unreadable)
    }
}

fn read_all(mut book: Book<'_>, mut bytes: Growth) -> Step<Vec<Sheet>> {
    let mut sheets = Vec::new();
    for (at, sheet) in book.sheets_metadata().to_vec().into_iter().enumerate() {
        if sheet.typ != SheetType::WorkSheet {
            continue;
        }
        let mut sheet = Sheet::new(sheet.name, at + 1, sheet.visible != SheetVisible::Visible);
        let name = sheet.name.clone();
        // Cell by cell, one stray value in a far corner does not make a rectangle of billions.
        if let Sheets::Xlsx(book) = &mut book {
            let mut cells = book.worksheet_cells_reader(&name).map_err(unreadable)?;
            while let Some(cell) = cells
                .next_cell_with_formula_metadata()
                .map_err(unreadable)?
            {
                if cell.formula.is_some() && cell.value == DataRef::Empty {
                    sheet.uncalculated.get_or_insert(cell.pos.0);
                }
                sheet.push(cell.pos, &spelled(&cell.value.into()), &mut bytes)?;
            }
        } else {
            let range = book.worksheet_range(&name).map_err(unreadable)?;
            let (top, left) = range.start().unwrap_or_default();
            for (row, column, value) in range.used_cells() {
                sheet.push(
                    (top + row as u32, left + column as u32),
                    &spelled(value),
                    &mut bytes,
                )?;
            }
        }
        let merged = match &mut book {
            Sheets::Xlsx(book) => book.merge_cells_by_sheet_name(&name).ok(),
            Sheets::Xls(book) => book.merge_cells_by_sheet_name(&name).ok(),
            _ => None,
        };
        let merged = (merged.iter().flatten()).map(|it| (it.start.0, it.start.1, it.end.0));
        sheet.finish(&Vec::from_iter(merged), &mut bytes)?;
        sheets.extend((!sheet.cells.is_empty()).then_some(sheet));
    }
    Ok(sheets)
}
