use psbpg_metrics::Structure;
use psbpg_network::{Candidate, Cover, Layer, Merge, Stop};
use psbpg_report::{Card, Error, FitReport, Flows, Level, Score, Trace};
use serde_json::{Value, json};

use crate::support::{bare_report, card, numbered, rings};

/// One of the scripts' tables, cut from the page where a browser would end it.
pub(crate) fn table_of(html: &str, name: &str) -> Value {
    let start = format!("id=\"table-{name}\" type=\"application/json\">");
    html.split_once(&start).map_or(Value::Null, |(_, rest)| {
        serde_json::from_str(rest.split_once("</").unwrap().0).unwrap()
    })
}

fn fold<'a>(html: &'a str, id: &str) -> &'a str {
    let (_, rest) = html.split_once(&format!("<details id=\"{id}\">")).unwrap();
    rest.split_once("</details>").unwrap().0
}

fn flows(rows: &[&[(usize, f64)]]) -> Flows<'static> {
    Flows {
        rows: rows.iter().map(|row| row.to_vec()).collect(),
        ..Flows::default()
    }
}

#[test]
fn a_bare_report_has_the_fixed_sections() {
    for (count, size, headline) in [(0, 0, "0 communities"), (1, 1, "1 community")] {
        let (network, cover) = rings(count, size);
        let ids = numbered(network.node_count());
        let html = bare_report(&network, &ids, &cover).to_html().unwrap();
        let starts = html.split("<section id=\"").skip(1);
        let sections = Vec::from_iter(starts.map(|rest| rest.split_once('"').unwrap().0));
        assert_eq!(
            sections,
            [
                "verdict",
                "network",
                "search",
                "communities",
                "blocks",
                "workings"
            ]
        );
        assert!(html.contains(headline) && !html.contains("NaN"));
    }
}

#[test]
fn parts_that_disagree_are_refused() {
    let ((network, cover), ids, too_few) = (rings(2, 3), numbered(6), numbered(5));
    let (report, other) = (|| bare_report(&network, &ids, &cover), rings(2, 4).1);
    for (report, expected) in [
        (
            bare_report(&network, &too_few, &cover),
            "found 5 node ids, expected 6",
        ),
        (bare_report(&network, &ids, &other), "found 8 nodes"),
        (
            FitReport {
                confidence: Some(&[1.0]),
                ..report()
            },
            "found 1 confidences, expected 6",
        ),
        (
            FitReport {
                cards: vec![Card::default()],
                ..report()
            },
            "found 1 cards, expected 2",
        ),
        (
            FitReport {
                flows: vec![flows(&[&[], &[(2, 1.0)]])],
                ..report()
            },
            "community 2 is not one of the 2",
        ),
    ] {
        let message = report.to_html().unwrap_err().to_string();
        assert!(message.starts_with(expected), "{message}");
    }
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
fn the_verdict_states_what_it_was_given() {
    let ((network, cover), ids) = (rings(2, 3), numbered(6));
    let candidates = [(2, 1.0), (2, 0.99), (5, 0.95), (3, 0.5)].map(|(count, score)| Candidate {
        recipe: "links".into(),
        count,
        score,
        link_evidence: 1.0,
        attribute_evidence: 0.0,
    });
    let report = FitReport {
        confidence: Some(&[1.0, 0.9, 0.8, 0.5, 0.5, 0.5]),
        cards: [0.5, 0.9]
            .map(|stability| Card {
                stability: Some(stability),
                ..card("rows", [0.75, 0.1], 2)
            })
            .into(),
        // A triangle has six link ends inside, and one that leads out.
        flows: vec![flows(&[&[(0, 6.0), (1, 1.0)], &[(0, 1.0), (1, 6.0)]])],
        structure: Some(Structure::Assortative),
        trace: Some(Trace {
            objective: "Log-likelihood",
            values: &[-2000.0, -1234.5],
            stop: Stop::IterationLimit,
            level: 0,
        }),
        candidates: &candidates,
        scores: vec![Score {
            name: "NMI",
            meaning: "Its meaning.",
            value: 0.8312,
        }],
        ..bare_report(&network, &ids, &cover)
    };
    let html = report.to_html().unwrap();
    for expected in [
        "<strong>2 communities</strong> in a network of 6 nodes, 7 links and 0 attributes",
        "The links alone.",
        "86% of the links stay inside a community, where chance would keep 50%",
        "share 70% of their nodes",
        "<li class=\"warning\">The fit used up its iterations",
        "close call: 5 communities <a",
        "3 nodes may belong elsewhere",
        "find these again: <a class=\"community\" href=\"#community-1\"",
        "−1,234.5",
        "Its meaning.",
        ">0.831<",
    ] {
        assert!(html.contains(expected), "{expected}");
    }
    let card = &table_of(&html, "cards-0-0")[0];
    assert_eq!(card["facts"], json!(["86%", "90%", "50%"]));
    assert_eq!(
        card["marks"],
        json!([["rows", ["75%", "10%"], [75, 10], false]])
    );
    assert_eq!(card["ties"], json!([[0, 1, [[1, "14%"]]]]));
    assert!(!html.contains("NaN"));
}

#[test]
fn a_curve_needs_four_points_and_a_trace_its_own_level() {
    let ((network, cover), ids) = (rings(2, 3), numbered(6));
    let (evidence, values) = (
        [(1, 0.0), (2, 9.0), (3, 8.0), (4, 7.0)],
        [1.0, 2.0, 3.0, 4.0],
    );
    let level = |evidence| Level {
        cover: cover.clone(),
        evidence,
        cards: vec![Card::default(); 2],
        flows: flows(&[&[], &[]]),
    };
    let html = |points: usize, shown_level| {
        let report = FitReport {
            evidence: &evidence[..points],
            trace: Some(Trace {
                objective: "Objective",
                values: &values[..points],
                stop: Stop::Converged,
                level: 1,
            }),
            levels: vec![level(11.5), level(22.5)],
            shown_level,
            ..bare_report(&network, &ids, &cover)
        };
        report.to_html().unwrap()
    };
    for (points, shown, curves) in [
        (3, 1, [false, false]),
        (4, 1, [true, true]),
        (4, 0, [true, false]),
    ] {
        let html = html(points, shown);
        let folds = ["selection", "convergence"].map(|id| fold(&html, id));
        assert_eq!(folds.map(|fold| fold.contains("<svg")), curves);
        assert!(folds[0].contains("2 has the most evidence"));
        assert!(folds[1].contains(["11.5", "22.5"][shown]));
    }
}

#[test]
fn a_tiny_community_does_not_bleach_the_matrix() {
    let ((network, cover), ids) = (rings(3, 3), numbered(9));
    let mut report = bare_report(&network, &ids, &cover);
    report.flows = vec![flows(&[
        &[(0, 860.0), (1, 140.0)],
        &[(0, 140.0), (1, 860.0)],
        &[(2, 2.0)],
    ])];
    let rows = &table_of(&report.to_html().unwrap(), "blocks")[0]["rows"];
    // Its ink is white only if a cell is dark.
    let cell = |cell: &Value| json!([cell[1], cell[2], cell[3], cell[5]]);
    assert_eq!(cell(&rows[0][0]), json!(["86%", "430", "1.7", "#ffffff"]));
    assert_eq!(cell(&rows[2][0]), json!(["100%", "1", "1,001", "#ffffff"]));
}

#[test]
fn links_keep_their_layers_directions_and_signs() {
    let ((network, cover), ids) = (rings(2, 2), numbered(4));
    let layer =
        |name, records, is_directed| Layer::new(name, 4, records, is_directed, Merge::Sum).unwrap();
    let layers = vec![
        layer("asks", &[(3, 0, 1.0)], true),
        layer("likes", &[(0, 1, 2.0), (1, 2, -1.0)], false),
    ];
    let network = network.with_layers(layers, Merge::Sum).unwrap();
    let mut report = bare_report(&network, &ids, &cover);
    report.flows = vec![Flows {
        is_directed: true,
        ..flows(&[&[], &[(0, 1.0)]])
    }];
    let html = report.to_html().unwrap();
    assert_eq!(
        table_of(&html, "links"),
        json!([
            { "layer": "asks", "directed": true, "sources": [3], "targets": [0], "weights": [] },
            { "layer": "likes", "directed": false, "sources": [0, 1], "targets": [1, 2], "weights": [2.0, -1.0] },
        ])
    );
    let cards = table_of(&html, "cards-0-0");
    assert_eq!(
        table_of(&html, "outline")["groupings"][0]["headings"],
        json!([["Points to", null], ["Pointed to by", null]])
    );
    assert_eq!(
        json!([cards[0]["ties"], cards[1]["ties"]]),
        json!([[[1, 1, [[1, "100%"]]]], [[0, 1, [[0, "100%"]]]]])
    );
    assert_eq!(html.matches("stroke-dasharray=").count(), 1);
    assert!(html.contains("An arrow marks") && html.contains("The 2 layers are drawn together"));
}

#[test]
fn the_search_knows_overlap_and_nodes_left_out() {
    let ((network, _), ids) = (rings(1, 4), numbered(4));
    let cover = Cover::new(4, vec![vec![0, 1], vec![1, 2], vec![]]).unwrap();
    let mut report = bare_report(&network, &ids, &cover);
    report.confidence = Some(&[1.0, 0.999, 0.29, f64::NAN]);
    let html = report.to_html().unwrap();
    let table = table_of(&html, "nodes");
    assert_eq!(table["communities"], json!([0, 0, 1, -1]));
    assert_eq!(table["overlaps"], json!([[1, 1]]));
    assert_eq!(table["confidences"], json!([100, 99, 29, null]));
    assert_eq!(table["neighbours"], json!([2, 2, 2, 2]));
    assert!(html.contains(
        "1 further community is empty. 1 node is in more than one community. 1 node is in no community."
    ));
}

#[test]
fn a_large_report_holds_every_node_and_card_in_few_bytes() {
    let ((network, cover), ids) = (rings(500, 501), numbered(250_500));
    let html = bare_report(&network, &ids, &cover).to_html().unwrap();
    assert_eq!(table_of(&html, "ids")[250_499], "n250499");
    assert_eq!(table_of(&html, "nodes")["communities"][250_499], 499);
    assert_eq!(table_of(&html, "cards-0-1")[249]["size"], "501 nodes, 0.2%");
    assert_eq!(table_of(&html, "links"), Value::Null);
    assert!(html.contains("2,000 of the 250,500 nodes"));
    assert!(html.len() < 20 * 250_500, "{}", html.len());
}
