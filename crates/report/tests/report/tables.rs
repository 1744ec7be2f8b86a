use psbpg_report::{Cell, Part, SweepPage, Table, Verdict};

fn scores() -> Table {
    let best = Cell {
        is_bold: true,
        ..Cell::mean(0.97912, Some(0.0211), 2)
    };
    let lower = Cell {
        verdict: Some(Verdict::Lower),
        ..Cell::mean(-0.5, None, 1)
    };
    Table {
        caption: "NMI at μ = 0.5".into(),
        rows: vec![
            vec![Cell::text("0.9"), best],
            vec![Cell::text("none"), lower],
            vec![Cell::text("lost"), Cell::mean(f64::NAN, Some(0.1), 2)],
        ],
        notes: vec!["Best in bold.".into()],
        ..Table::new(["p_{in}"], ["PSB_PG"])
    }
}

/// A table of this many scores.
fn sized(rows: usize, columns: usize) -> Table {
    let mut table = Table::new(["Network"], (0..columns).map(|at| format!("m{at}")));
    for row in 0..rows {
        let scores = vec![Cell::mean(0.5, Some(0.25), 3); columns];
        table
            .rows
            .push([vec![Cell::text(format!("net{row}."))], scores].concat());
    }
    table
}

#[test]
fn a_table_with_nothing_in_it_is_still_a_table() {
    let empty = Table::default();
    assert_eq!(empty.to_markdown(), "|      |\n| ---: |\n");
    assert!(empty.to_latex().contains(r"\begin{tabular}"));
    assert!(empty.to_html().contains("<table>"));
}

#[test]
fn short_rows_are_filled() {
    let mut ragged = Table::new(["a"], [""]);
    ragged.rows = vec![["b", "c"].map(Cell::text).into(), Vec::new()];
    assert_eq!(
        ragged.to_markdown(),
        "| a    |      |\n| ---- | ---: |\n| b    |    c |\n|      |      |\n"
    );
}

#[test]
fn markdown_lines_up() {
    let expected = "\
**NMI at μ = 0.5**

| p<sub>in</sub> |          PSB_PG |
| -------------- | --------------: |
| 0.9            | **0.98**\u{A0}±\u{A0}0.02 |
| none           |           ▼−0.5 |
| lost           |               – |

Best in bold.
";
    assert_eq!(scores().to_markdown(), expected);
}

#[test]
fn latex_uses_booktabs_and_commands_for_symbols() {
    let latex = scores().to_latex();
    let body = r"\begin{tabular}{@{}lr@{}}
\toprule
p\textsubscript{in} & PSB\_PG \\
\midrule
0.9 & \textbf{0.98} \(\pm\)\,0.02 \\
none & \(\downarrow\)\(-\)0.5 \\
lost & – \\
\bottomrule
";
    assert!(latex.contains(body), "{latex}");
    assert!(latex.contains(r"\caption{NMI at \(\mu\) = 0.5}"));
    assert!(latex.contains("Best in bold."));
    let greek = Table::new(["αωΦΩ₂"], [""]).to_latex();
    assert!(greek.contains(r"\(\alpha\)\(\omega\)\(\Phi\)\(\Omega\)\({}_2\)"));
}

#[test]
fn a_wider_table_is_set_smaller_then_stacked_then_split() {
    let count = |columns, text| sized(2, columns).to_latex().matches(text).count();
    assert_eq!(
        [4, 5].map(|columns| count(columns, r"\footnotesize")),
        [0, 1]
    );
    assert_eq!(
        [4, 8].map(|columns| count(columns, "net0. & 0.500 & ")),
        [0, 1]
    );
    assert_eq!(
        [8, 12, 30].map(|columns| count(columns, "net0.")),
        [1, 2, 4]
    );
}

#[test]
fn a_split_table_keeps_every_number_once_and_one_caption() {
    let table = sized(50, 20);
    let latex = table.to_latex();
    for written in [&latex, &table.to_html()] {
        assert_eq!(written.matches("0.500").count(), 1000);
        assert_eq!(written.matches("0.250").count(), 1000);
    }
    assert_eq!(latex.matches(r"\caption").count(), 1);
    let mut floats = latex.split(r"\end{table}");
    assert!(floats.all(|float| float.matches(r"\\").count() <= 40));
}

#[test]
fn a_sweep_page_keeps_its_parts_in_order() {
    let (table, files) = (scores(), ["t.tex".to_owned()]);
    let contents = vec![
        Part::Files(vec!["runs.csv"]),
        Part::Table(&table),
        Part::Formats(&files),
        Part::Warning("Missing".into()),
    ];
    let title = "Title".into();
    let html = SweepPage { title, contents }.to_string();
    let parts = [
        "<h1>Title</h1>",
        "<a href=\"runs.csv\">",
        "p<sub>in</sub>",
        "<td class=\"number lower\"><i>▼</i>−0.5</td>",
        "<a href=\"t.tex\">LaTeX</a>",
        "<p class=\"warning\">Missing</p>",
    ];
    assert!(parts.map(|part| html.find(part).expect(part)).is_sorted());
}
