//! Excel and OpenDocument workbooks, written here as their standards lay them out.

use std::io::{Cursor, Write};

use psbpg_formats::Sources;

use crate::support::{Case, csv};

/// The names and contents of an archive's entries.
pub(crate) type Entries = Vec<(String, Vec<u8>)>;

/// A name, and rows with `|` between cells.
pub(crate) type Sheet<'s> = (&'s str, &'s str);

pub(crate) const LINKS: Sheet<'_> = (
    "Sheet2",
    "Our ties\n\nFrom|To|Weight\n1|2|1.234\n2|3|2\n007|1|1",
);
pub(crate) const NODES: Sheet<'_> = ("Sheet1", "id|team\n1|Doe, J\n2|Doe, J\n3|\"B\"\n007|\"B\"");
const NOTES: Sheet<'_> = ("About", "Collected in May");

pub(crate) fn zipped(entries: &Entries) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in entries {
        zip.start_file(name, zip::write::SimpleFileOptions::default())
            .unwrap();
        zip.write_all(bytes).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

fn is_number(cell: &str) -> bool {
    cell.parse::<f64>().is_ok_and(|it| it.to_string() == cell)
}

pub(crate) fn xlsx(sheets: &[Sheet<'_>]) -> Entries {
    const KIND: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    let (mut listed, mut targets, mut entries) = (String::new(), String::new(), Vec::new());
    for (at, (name, rows)) in sheets.iter().enumerate() {
        listed += &format!("<sheet name='{name}' sheetId='{at}' r:id='r{at}'/>");
        targets += &format!(
            "<Relationship Id='r{at}' Type='{KIND}/worksheet' Target='worksheets/{at}.xml'/>"
        );
        let mut data = String::new();
        for (row, cells) in (1..).zip(rows.lines()) {
            data += &format!("<row r='{row}'>");
            for (column, cell) in ('B'..).zip(cells.split('|')) {
                data += &match is_number(cell) {
                    true => format!("<c r='{column}{row}'><v>{cell}</v></c>"),
                    false => {
                        format!("<c r='{column}{row}' t='inlineStr'><is><t>{cell}</t></is></c>")
                    }
                };
            }
            data += "</row>";
        }
        let sheet = format!("<worksheet><sheetData>{data}</sheetData></worksheet>");
        entries.push((format!("xl/worksheets/{at}.xml"), sheet));
    }
    let root =
        format!("<Relationship Id='r' Type='{KIND}/officeDocument' Target='xl/workbook.xml'/>");
    entries.extend([
        (
            "_rels/.rels".into(),
            format!("<Relationships>{root}</Relationships>"),
        ),
        (
            "xl/_rels/workbook.xml.rels".into(),
            format!("<Relationships>{targets}</Relationships>"),
        ),
        (
            "xl/workbook.xml".into(),
            format!("<workbook xmlns:r='{KIND}'><sheets>{listed}</sheets></workbook>"),
        ),
    ]);
    (entries.into_iter().map(|(name, text)| (name, text.into()))).collect()
}

pub(crate) fn ods(sheets: &[Sheet<'_>]) -> Entries {
    let cell = |cell: &str| match is_number(cell) {
        true => format!("<table:table-cell office:value-type='float' office:value='{cell}'/>"),
        false => format!(
            "<table:table-cell office:value-type='string'><text:p>{cell}</text:p></table:table-cell>"
        ),
    };
    let mut content = "<office:document-content>".to_owned();
    for (name, rows) in sheets {
        content += &format!("<table:table table:name='{name}'>");
        for row in rows.lines() {
            let cells: String = row.split('|').map(cell).collect();
            content += &format!("<table:table-row>{cells}</table:table-row>");
        }
        content += "</table:table>";
    }
    let entries = [
        (
            "mimetype",
            "application/vnd.oasis.opendocument.spreadsheet".into(),
        ),
        ("META-INF/manifest.xml", "<manifest:manifest/>".into()),
        ("content.xml", content + "</office:document-content>"),
    ];
    entries
        .map(|(name, text)| (name.into(), text.into()))
        .into()
}

fn book(sheets: &[Sheet<'_>]) -> Case {
    csv(zipped(&xlsx(sheets)))
}

const PROFILES: &str = r#"007[team="B"] 1[team=Doe, J] 2[team=Doe, J] 3[team="B"]"#;

#[test]
fn links_and_nodes_are_found_among_the_sheets() {
    for write in [xlsx, ods] {
        let case = csv(zipped(&write(&[NOTES, NODES, LINKS])));
        assert_eq!(case.links(), "007-1 1-2:1.234 2-3:2");
        assert_eq!(case.profiles(), PROFILES);
        case.notes("left out \"About\"");
        assert_eq!(case.set("attributes-sheet", "none").profiles(), "");
    }
    let matrix = (
        "Sheet3",
        "|1|2|3|007\n1|0|1|0|0\n2|1|0|0|0\n3|0|0|0|1\n007|0|0|1|0",
    );
    for case in [
        book(&[NODES, matrix]),
        book(&[NODES, matrix]).set("format", "matrix"),
    ] {
        assert_eq!(
            (case.links(), case.profiles()),
            ("007-3 1-2".into(), PROFILES.into())
        );
    }
}

#[test]
fn equal_sheets_are_named_and_a_flag_picks_one() {
    let sheets = [LINKS, ("Sheet3", "from|to\nx|y")];
    book(&sheets).fails(&["\"Sheet2\", \"Sheet3\"", "--sheet"]);
    for name in ["sheet3", "2"] {
        assert_eq!(book(&sheets).set("sheet", name).links(), "x-y");
    }
    book(&sheets)
        .set("sheet", "ties")
        .fails(&["no sheet \"ties\""]);
    book(&[LINKS, NODES, ("Sheet3", NODES.1)]).fails(&["--attributes-sheet"]);
}

#[test]
fn a_workbook_may_hold_the_attributes_or_the_truth() {
    let nodes = zipped(&xlsx(&[NOTES, NODES]));
    assert_eq!(book(&[LINKS]).attributes(nodes).profiles(), PROFILES);
    let mut case = book(&[LINKS, NODES]);
    case.sources = Sources::new(case.path("links.csv")).truth(case.path("links.csv"));
    case.fails(&["--grouping-sheet"]);
    let case = case.set("grouping-sheet", "Sheet1");
    assert_eq!(case.groups(), r#""B"[007 3] Doe, J[1 2]"#);
    assert_eq!(case.profiles(), "", "the truth came back as attributes");
}

#[test]
fn faults_name_the_sheet_and_the_row() {
    book(&[("ties", "from|to|weight\n\na|b|1\nb|c|heavy")]).fails(&["sheet \"ties\", line 4"]);
    book(&[("ties", "")]).fails(&["only empty sheets"]);
    csv(&zipped(&xlsx(&[LINKS]))[..300]).fails(&["cannot open this as an Excel"]);
    let mut bomb = ods(&[("s", "a|b")]);
    bomb[2].1 = (String::from_utf8_lossy(&bomb[2].1))
        .replace(
            "<table:table-row",
            "<table:table-row table:number-rows-repeated='1000000'",
        )
        .replace(
            "<table:table-cell",
            "<table:table-cell table:number-columns-repeated='45'",
        )
        .into();
    csv(zipped(&bomb)).fails(&["limit of 2 GiB"]);
}
