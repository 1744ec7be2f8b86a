//! OpenDocument sheets, cell by cell. calamine would fill the rectangle up to the furthest cell.

use std::collections::HashSet;
use std::io::{BufReader, Cursor};
use std::ops::Range;

use calamine::Data;
use quick_xml::escape::unescape;
use quick_xml::events::Event;
use zip::ZipArchive;

use super::load::unreadable;
use super::sheet::{CELL_BYTES, Sheet, spelled};
use super::size::check_size;
use crate::error::Step;
use crate::guard::Growth;
use crate::links::xml::{Tag, optional};

/// The sheets that have cells.
pub(super) fn sheets(content: &[u8], bytes: Growth) -> Step<Vec<Sheet>> {
    let mut archive = ZipArchive::new(Cursor::new(content)).map_err(unreadable)?;
    let mut xml = quick_xml::Reader::from_reader(BufReader::new(
        archive.by_name("content.xml").map_err(unreadable)?,
    ));
    xml.config_mut().expand_empty_elements = true;
    let (mut walker, mut buffer) = (Walker::default(), Vec::new());
    walker.bytes = bytes;
    loop {
        buffer.clear();
        match xml.read_event_into(&mut buffer).map_err(unreadable)? {
            Event::Start(tag) if tag.name().into_inner() == "office:annotation" => {
                (xml.read_to_end_into(tag.name(), &mut Vec::new())).map_err(unreadable)?;
            }
            Event::Start(tag) => walker.start(&tag),
            Event::End(tag) => walker.end(tag.name().into_inner())?,
            Event::Text(text) if walker.is_in_text => walker.text.push_str(&text),
            Event::GeneralRef(name) => {
                walker.text += &unescape(&format!("&{};", &*name)).map_err(unreadable)?;
            }
            Event::Eof => break,
            _ => {}
        }
    }
    walker.sheets.retain(|sheet| !sheet.cells.is_empty());
    Ok(walker.sheets)
}

#[derive(Default)]
struct Walker {
    sheets: Vec<Sheet>,
    bytes: Growth,
    /// The sheet's runs of equal cells, and their size once they are spelled out.
    runs: Vec<(Range<u32>, Range<u32>, String)>,
    claimed: usize,
    /// The last style, and those that hide a sheet.
    style: Option<String>,
    hiding_styles: HashSet<String>,
    merged: Vec<(u32, u32, u32)>,
    /// The row and column of the open cell, and how often each repeats.
    place: [u32; 2],
    repeats: [u32; 2],
    value: Option<Data>,
    text: String,
    is_in_text: bool,
}

impl Walker {
    fn start(&mut self, tag: &Tag<'_>) {
        let get = |name| optional(tag, name).ok().flatten();
        let count = |name| get(name).and_then(|it| it.parse().ok()).unwrap_or(1_u32);
        match tag.name().into_inner() {
            "style:style" => self.style = get("style:name"),
            "style:table-properties" if get("table:display").is_some_and(|it| it == "false") => {
                self.hiding_styles.extend(self.style.take());
            }
            "table:table" => {
                let is_hidden =
                    get("table:style-name").is_some_and(|it| self.hiding_styles.contains(&it));
                let name = get("table:name").unwrap_or_default();
                (self.sheets).push(Sheet::new(name, self.sheets.len() + 1, is_hidden));
                self.place[0] = 0;
            }
            "table:table-row" => {
                (self.place[1], self.repeats[0]) = (0, count("table:number-rows-repeated"));
            }
            "table:table-cell" | "table:covered-table-cell" => {
                self.repeats[1] = count("table:number-columns-repeated");
                let ([row, column], rows) = (self.place, count("table:number-rows-spanned"));
                (self.merged)
                    .extend((rows > 1).then(|| (row, column, row.saturating_add(rows - 1))));
                let number = get("office:value").and_then(|it| it.parse().ok());
                let flag = get("office:boolean-value").map(|it| Data::Bool(it == "true"));
                self.value = (number.map(Data::Float).or(flag))
                    .or_else(|| get("office:date-value").map(Data::DateTimeIso));
                self.text.clear();
            }
            "text:p" => self.is_in_text = true,
            "text:s" | "text:tab" => self.text.push(' '),
            "text:line-break" => self.text.push('\n'),
            _ => {}
        }
    }

    fn end(&mut self, name: &str) -> Step {
        let Some(sheet) = self.sheets.last_mut() else {
            return Ok(());
        };
        let [rows, columns] =
            [0, 1].map(|at| self.place[at]..self.place[at].saturating_add(self.repeats[at]));
        match name {
            "text:p" => {
                self.is_in_text = false;
                self.text.push('\n');
            }
            "table:table-cell" | "table:covered-table-cell" => {
                let text = spelled(
                    &(self.value.take()).unwrap_or_else(|| Data::String(self.text.clone())),
                );
                self.place[1] = columns.end;
                if !text.is_empty() {
                    let bytes =
                        (rows.len() * columns.len()).saturating_mul(CELL_BYTES + text.len());
                    self.claimed = self.claimed.saturating_add(bytes);
                    check_size(self.claimed as u64)?;
                    self.runs.push((rows, columns, text));
                }
            }
            "table:table-row" => self.place[0] = rows.end,
            "table:table" => {
                for (rows, columns, text) in self.runs.drain(..) {
                    let mut places = rows.flat_map(|row| columns.clone().map(move |it| (row, it)));
                    places.try_for_each(|place| sheet.push(place, &text, &mut self.bytes))?;
                }
                sheet.finish(&std::mem::take(&mut self.merged), &mut self.bytes)?;
            }
            _ => {}
        }
        Ok(())
    }
}
