//! Users' text stays text in every output.

use proptest::prelude::*;
use psbpg_network::{Names, Stop, notice};
use psbpg_report::{
    Caption, Cell, Column, Figure, FitReport, NetworkPicture, Panel, Part, Score, Series,
    SweepPage, Table, Trace, escape_markdown, escape_terminal,
};

use crate::fits::table_of;
use crate::support::{
    bare_report, card, cases, chart, cloud, elements, heat_map, heat_maps, rings, texts,
};

const MARKUP: &str = "</script><evil a=\"'&amp;<!--\0\u{202E}\u{FFFF}";

fn table(text: &str) -> Table {
    Table {
        caption: text.into(),
        rows: vec![vec![Cell::text(text)]],
        notes: vec![text.into()],
        ..Table::new([text], [text])
    }
}

fn figures(text: &str) -> [Figure; 3] {
    let panel = Panel {
        title: text.into(),
        x_label: text.into(),
        y_label: text.into(),
        categories: vec![text.into()],
        series: vec![Series::new(text, [(0.0, 1.0)])],
        ..Panel::default()
    };
    let mut map = heat_map(ndarray::array![[1.0]], &[text], &[text]);
    map.title = text.into();
    let (network, cover) = rings(1, 3);
    let picture = NetworkPicture {
        classes: Some((&cover, vec![text.into()])),
        clouds: vec![cloud(0, text, &[(text, 1.0)])],
        ..NetworkPicture::new(&network, &cover, 0)
    };
    [
        chart(vec![panel]).draw(),
        heat_maps(vec![map]),
        picture.draw(),
    ]
    .map(Result::unwrap)
}

fn fit_report(text: &str) -> String {
    let ((network, cover), ids) = (rings(1, 1), Names::from_iter([text]));
    let notices = [notice!("any", "{text}", text = text.to_owned())];
    let mut report = FitReport {
        title: text.into(),
        method: text,
        settings: vec![(text.into(), text.into())],
        notices: &notices,
        warnings: &notices,
        columns: vec![Column {
            name: text,
            effect: 0.5,
            p_value: None,
            fails: false,
        }],
        cards: vec![card(&text.repeat(3), [1.0, 0.0], 0)],
        trace: Some(Trace {
            objective: text,
            values: &[1.0, 2.0, 3.0, 4.0],
            level: 0,
            stop: Stop::Converged,
        }),
        scores: vec![Score {
            name: text,
            meaning: text,
            value: 1.0,
        }],
        ..bare_report(&network, &ids, &cover)
    };
    report.picture.captions = vec![Caption {
        name: Some(text.into()),
        marks: vec![text.into()],
    }];
    report.to_html().unwrap()
}

#[test]
fn svg_reads_back_as_it_was_written() {
    for figure in figures(MARKUP) {
        let written = "</script><evil a=\"'&amp;<!--\u{FFFD}\u{FFFD}\u{FFFD}";
        assert!(texts(&figure).contains(&written.into()));
        assert!(
            elements(&figure)
                .iter()
                .all(|element| element.name != "evil")
        );
    }
}

#[test]
fn html_gains_no_markup() {
    let (figures, table) = (figures(MARKUP), table(MARKUP));
    let contents = vec![
        Part::Paragraph(MARKUP.into()),
        Part::Warning(MARKUP.into()),
        Part::Figure(&figures[0], MARKUP.into()),
        Part::Table(&table),
        Part::Files(vec![MARKUP]),
        Part::Command(MARKUP.into(), MARKUP),
    ];
    let page = SweepPage {
        title: MARKUP.into(),
        contents,
    };
    for html in [page.to_string(), fit_report(MARKUP)] {
        assert_eq!(
            html.matches("</script>").count(),
            html.matches("<script").count()
        );
        let visible = html.split("<script").next().unwrap();
        assert!(!html.contains("<evil") && !html.contains("<!--") && !html.contains("a=\"'"));
        assert!(!visible.contains(['\0', '\u{202E}']));
        assert!(visible.contains("&lt;evil a=&quot;&#39;&amp;amp;"));
    }
}

#[test]
fn latex_gains_no_commands() {
    let mut table = table("");
    table.caption = "[\\input{x}] 5% & $#~^ --\n\n*".into();
    table.notes = vec![table.caption.clone()];
    table.rows = vec![vec![Cell::text("\\x"), Cell::text("%")]];
    let latex = table.to_latex();
    assert!(latex.contains(r"\textbackslash{}x & \% \\"), "{latex}");
    let expected = r"{[}\textbackslash{}input\{x\}{]} 5\% \& \$\#\textasciitilde{}\textasciicircum{} -{}-  {*}";
    assert_eq!(latex.matches(expected).count(), 2, "{latex}");
}

#[test]
fn markdown_gains_no_markup() {
    for (text, expected) in [
        (
            "[a](b) <i> `c` $d$ &lt;",
            r"\[a\](b) \<i\> \`c\` \$d\$ \&lt;",
        ),
        ("_a_ b_c __d", r"\_a\_ b_c \_\_d"),
        ("    - a\n# b", r"\- a \# b"),
        ("p_{in} is *", r"p<sub>in</sub> is \*"),
        ("1. a", r"1\. a"),
        ("-0.5 and 1.5", "-0.5 and 1.5"),
        (r"a\|b", r"a\\\|b"),
    ] {
        assert_eq!(escape_markdown(text), expected);
    }
    assert_eq!(table("a|\nb").to_markdown().matches(r"a\| b").count(), 5);
}

#[test]
fn the_terminal_gets_no_commands() {
    assert_eq!(
        escape_terminal("\x1b]0;\x07\u{9b}\r\u{202E}\u{200F}"),
        r"\u{1b}]0;\u{7}\u{9b}\r\u{202e}\u{200f}"
    );
    assert_eq!(
        escape_terminal(r"C:\Zoë 'שלום' 北京"),
        r"C:\Zoë 'שלום' 北京"
    );
}

proptest! {
    #![proptest_config(cases(24))]

    #[test]
    fn any_text_gives_a_well_formed_figure_and_an_unchanged_id(text in "(?s)(.|[<&\"_{} אب]){0,80}") {
        let figures = figures(&text);
        prop_assert!(figures.iter().all(|figure| elements(figure)[0].name == "svg"));
        prop_assert!(figures[1].to_png().is_ok());
        prop_assert_eq!(&table_of(&fit_report(&text), "ids")[0], &text);
    }
}
