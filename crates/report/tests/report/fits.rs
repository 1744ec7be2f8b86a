use ndarray::Array2;
use psbpg_metrics::Structure;
use psbpg_network::{Cover, Stop};
use psbpg_report::{Card, Error, FitReport, Trace};
use serde_json::{Value, json};

use crate::support::{bare_report, card, numbered, rings};

/// The table of nodes, cut from the page where a browser would end it.
pub(crate) fn node_table(html: &str) -> Value {
    let (_, rest) = html.split_once("type=\"application/json\">").unwrap();
    serde_json::from_str(rest.split_once("</").unwrap().0).unwrap()
}

fn sections(html: &str) -> Vec<&str> {
    let starts = html.split("<section id=\"").skip(1);
    starts.map(|rest| rest.split_once('"').unwrap().0).collect()
}

#[test]
fn a_bare_report_has_the_fixed_sections() {
    for (count, size, headline) in [(0, 0, "0 communities"), (1, 1, "1 community")] {
        let (network, cover) = rings(count, size);
        let ids = numbered(network.node_count());
        let html = bare_report(&network, &ids, &cover).to_html().unwrap();
        let expected = [
            "summary",
            "network",
            "search",
            "communities",
            "blocks",
            "convergence",
            "settings",
        ];
        assert_eq!(sections(&html), expected);
        assert!(html.contains(headline) && !html.contains("NaN"));
    }
}

#[test]
fn parts_that_disagree_are_refused() {
    let ((network, cover), ids, too_few) = (rings(2, 3), numbered(6), numbered(5));
    let report = || bare_report(&network, &ids, &cover);
    let message = |report: FitReport<'_>| report.to_html().unwrap_err().to_string();
    assert_eq!(
        message(bare_report(&network, &too_few, &cover)),
        "found 5 node ids, expected 6"
    );
    assert_eq!(
        message(FitReport {
            confidence: Some(&[1.0]),
            ..report()
        }),
        "found 1 confidences, expected 6"
    );
    assert_eq!(
        message(FitReport {
            cards: vec![Card::default()],
            ..report()
        }),
        "found 1 cards, expected 2"
    );
    assert_eq!(
        message(FitReport {
            blocks: Some(Array2::zeros((2, 3))),
            ..report()
        }),
        "found 3 columns of the block matrix, expected 2"
    );
    assert!(message(bare_report(&network, &ids, &rings(2, 4).1)).starts_with("found 8 nodes"));
    let stray = FitReport {
        cards: vec![Card::default(), card("", [0.0; 2], 6)],
        ..report()
    };
    assert_eq!(
        stray.to_html(),
        Err(Error::OutOfRange {
            what: "node",
            index: 6,
            count: 6
        })
    );
}

#[test]
fn a_full_report_states_what_it_was_given() {
    let ((network, cover), ids) = (rings(2, 3), numbered(6));
    let report = FitReport {
        confidence: Some(&[1.0, 0.9, 0.8, 0.5, 0.5, 0.5]),
        cards: vec![
            Card {
                stability: Some(0.5),
                ..card("rows", [0.75, 0.1], 2)
            },
            Card::default(),
        ],
        blocks: Some(ndarray::array![[0.25, 0.011], [0.011, f64::NAN]]),
        structure: Some(Structure::Assortative),
        trace: Some(Trace {
            objective: "Log-likelihood",
            values: &[-2000.0, -1234.5],
            stop: Stop::IterationLimit,
        }),
        selection: Some((2, &[(1, 9.0), (2, 7.0), (3, 8.0)])),
        start_agreement: &[1.0, 0.5],
        scores: vec![("NMI", 0.8312)],
        ..bare_report(&network, &ids, &cover)
    };
    let html = report.to_html().unwrap();
    assert_eq!(
        sections(&html)[6..],
        ["selection", "stability", "scores", "settings"]
    );
    for expected in [
        "<strong>2 communities</strong> in a network of 6 nodes, 7 links and 0 attributes",
        "<strong>assortative</strong>",
        "90% sure of 33% of the nodes",
        "</a> is 0.75 (NMI",
        "<p class=\"warning\">The fit used up its iterations",
        // A triangle has six link ends inside, and one that leads out.
        "<dt>links inside</dt><dd>86%</dd>",
        "<dt>confidence</dt><dd>90%</dd>",
        ">75%</td><td class=\"number\">10%<",
        "data-node=\"2\"><bdi>n2</bdi>",
        ">0.011</td>",
        "−1,234.5",
        ">0.831<",
    ] {
        assert!(html.contains(expected), "{expected}");
    }
    assert!(!html.contains("NaN"));
}

#[test]
fn the_search_knows_overlap_and_nodes_left_out() {
    let ((network, _), ids) = (rings(1, 4), numbered(4));
    let cover = Cover::new(4, vec![vec![0, 1], vec![1, 2], vec![]]).unwrap();
    let mut report = bare_report(&network, &ids, &cover);
    report.confidence = Some(&[1.0, 0.999, 0.29, f64::NAN]);
    let html = report.to_html().unwrap();
    let table = node_table(&html);
    assert_eq!(table["communities"], json!([0, [0, 1], 1, []]));
    assert_eq!(table["confidences"], json!([100, 99, 29, null]));
    assert_eq!(table["links"], json!([2, 2, 2, 2]));
    assert!(html.contains(
        "1 further community is empty. 1 node is in more than one community. 1 node is in no community."
    ));
}

#[test]
fn a_large_report_holds_every_node_and_card_in_few_bytes() {
    let ((network, cover), ids) = (rings(500, 200), numbered(100_000));
    let mut report = bare_report(&network, &ids, &cover);
    report.blocks = Some(Array2::eye(FitReport::MAX_BLOCKS));
    let html = report.to_html().unwrap();
    let table = node_table(&html);
    assert_eq!(
        (&table["ids"][99_999], &table["communities"][99_999]),
        (&json!("n99999"), &json!(499))
    );
    assert!(html.contains("id=\"community-500\""));
    assert!(
        html.contains("2,000 of the 100,000 nodes") && html.contains("the first 100 communities")
    );
    assert!(html.len() < 25 * 100_000, "{}", html.len());
}
