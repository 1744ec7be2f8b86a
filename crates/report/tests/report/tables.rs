use psbpg_report::{Cell, Part, SweepPage, Table};

fn scores() -> Table {
    Table {
        caption: "NMI at μ = 0.5".into(),
        rows: vec![
            vec![
                Cell::text("0.9"),
                Cell::mean(0.97912, Some(0.0211), 2).bold(true),
            ],
            vec![
                Cell::text("none"),
                Cell::mean(-0.5, None, 1).annotation("lower"),
            ],
            vec![Cell::text("lost"), Cell::mean(f64::NAN, Some(0.1), 2)],
        ],
        notes: vec!["Best in bold.".into()],
        ..Table::new(["p_{in}", "PSB_PG"])
    }
}

#[test]
fn a_table_with_nothing_in_it_is_still_a_table() {
    let empty = Table::default();
    assert_eq!(empty.to_markdown(), "|      |\n| ---- |\n");
    assert!(empty.to_latex().contains(r"\begin{tabular}{l}"));
    assert!(empty.to_html().contains("<tr><th></th></tr>"));
}

#[test]
fn short_rows_are_filled() {
    let mut ragged = Table::new(["a"]);
    ragged.rows = vec![["b", "c"].map(Cell::text).into(), Vec::new()];
    assert_eq!(
        ragged.to_markdown(),
        "| a    |      |\n| ---- | ---- |\n| b    | c    |\n|      |      |\n"
    );
}

#[test]
fn markdown_lines_up() {
    let expected = "\
**NMI at μ = 0.5**

| p<sub>in</sub> |                   PSB_PG |
| -------------- | -----------------------: |
| 0.9            |          **0.98\u{A0}±\u{A0}0.02** |
| none           | −0.5<br><sub>lower</sub> |
| lost           |                        – |

Best in bold.
";
    assert_eq!(scores().to_markdown(), expected);
}

#[test]
fn latex_uses_booktabs_and_commands_for_symbols() {
    let latex = scores().to_latex();
    let body = r"\begin{tabular}{lr}
\toprule
p\textsubscript{in} & PSB\_PG \\
\midrule
0.9 & \textbf{0.98\,\(\pm\)\,0.02} \\
none & \begin{tabular}[t]{@{}r@{}}\(-\)0.5\\ {\scriptsize lower}\end{tabular} \\
lost & – \\
\bottomrule
";
    assert!(latex.contains(body), "{latex}");
    assert!(latex.contains(r"\caption{NMI at \(\mu\) = 0.5}"));
    assert!(latex.contains("Best in bold."));
    assert!(
        Table::new(["αωΦΩ₂"])
            .to_latex()
            .contains(r"\(\alpha\)\(\omega\)\(\Phi\)\(\Omega\)\({}_2\)")
    );
}

#[test]
fn a_sweep_page_keeps_its_parts_in_order() {
    let table = scores();
    let contents = vec![
        Part::Warning("Missing".into()),
        Part::Table(&table),
        Part::Preformatted("Config".into(), "a = 1\r\n  b < 2".into()),
    ];
    let html = SweepPage {
        title: "Title".into(),
        contents,
    }
    .to_string();
    let parts = [
        "<h1>Title</h1>",
        "<p class=\"warning\">Missing</p>",
        "<th>p<sub>in</sub></th>",
        "<td class=\"number\">−0.5<br><small>lower</small></td>",
        "<pre>\na = 1\n  b &lt; 2</pre>",
    ];
    assert!(parts.map(|part| html.find(part).expect(part)).is_sorted());
}
