//! GML, GraphML and Pajek, recognised by content alone.

use psbpg_formats::{NodeColumn, write_graphml};

use crate::support::csv;

const GML: &str = r#"Creator "us"
graph [ # a comment
  edge [ source 1 target 2 value 2.5 ]
  node [ id 1 label "A&amp;M" team "red" graphics [ x 1 ] ]
  node [ id 2 label "B&C" team "red" ]
  node [ id 3 label "C" team "blue" ]
]"#;

const GRAPHML: &str = r#"<?xml version="1.0"?>
<g:graphml xmlns:g="http://graphml.graphdrawing.org/xmlns">
  <g:key id="t" for="node" attr.name="team"><g:default>red</g:default></g:key>
  <g:key id="y" for="node" yfiles.type="nodegraphics"/>
  <g:key id="w" for="edge" attr.name="Weight"/>
  <g:graph edgedefault="undirected">
    <g:node id="A&amp;M"><g:data key="y"><shape>box</shape></g:data></g:node>
    <g:node id="B&#38;C"/>
    <g:node id="C"><g:data key="t"> <![CDATA[bl]]>&#117;e </g:data></g:node>
    <g:edge source="A&amp;M" target="B&amp;C"><g:data key="w">2.5</g:data></g:edge>
  </g:graph>
</g:graphml>"#;

const PAJEK: &str = r#"% a comment
*Vertices 3
1 "A&M" 0.1 0.2 ellipse ic Red team red
2 B&C 0.1 0.2 box team red
3 "C" team blue
*Arcs
*Edges
1 2 2.5 c Blue"#;

pub(crate) const SAMPLES: [&str; 3] = [GML, GRAPHML, PAJEK];

#[test]
fn the_three_formats_agree() {
    for sample in SAMPLES {
        let case = csv(sample);
        assert_eq!(case.links(), "A&M-B&C:2.5 C");
        assert_eq!(case.profiles(), "A&M[team=red] B&C[team=red] C[team=blue]");
        assert!(case.read().network.arcs().is_none());
        let case = case.set("truth-column", "team").attributes("id,x\nC,1\n");
        assert_eq!(
            (case.profiles(), case.groups()),
            ("C[x]".into(), "blue[C] red[A&M B&C]".into())
        );
    }
}

#[test]
fn a_minus_is_kept_even_on_every_weight() {
    for sample in SAMPLES {
        assert_eq!(
            csv(sample.replace("2.5", "-2.5")).layers(),
            "[A&M-B&C:-2.5]"
        );
        assert_eq!(csv(sample.replace("2.5", "NaN")).links(), "A&M-B&C C");
        csv(sample.replace("2.5", "inf")).fails(&["line", "inf"]);
    }
}

#[test]
fn nodes_are_named_by_label_only_if_that_tells_them_apart() {
    assert_eq!(csv(GML).set("node-names", "id").links(), "1-2:2.5 3");
    assert_eq!(csv(GML.replace("\"C\"", "\"B&C\"")).links(), "1-2:2.5 3");
    assert_eq!(
        csv(GML).set("truth-column", "label").groups(),
        "A&M[1] B&C[2] C[3]"
    );
    csv(GML).set("node-names", "team").fails(&["--node-names"]);
}

#[test]
fn pajek_has_lists_matrices_and_partitions() {
    assert_eq!(csv("*vertices 4\n*arcslist\n1 2 3\n").links(), "1-2 1-3 4");
    assert_eq!(csv("*vertices 3 1\n*matrix\n0 2\n").links(), "1-3:2 2");
    let project = "*network n\n*vertices 2\n*edges\n1 2\n*partition side\n*vertices 2\n5\n6\n*network m\n*vertices 9\n";
    assert_eq!(
        csv(project).set("truth-column", "side").groups(),
        "5[1] 6[2]"
    );
}

#[test]
fn faults_are_refused_with_their_place() {
    csv(&GML[..GML.len() - 1]).fails(&["line 2", "cut short"]);
    csv(GML.replace("id 3", "id 2")).fails(&["line 6", "\"2\" again"]);
    csv(GML.replace("target 2", "")).fails(&["line 3", "target"]);
    csv(GRAPHML.replace("</g:graphml>", "")).fails(&["cut short"]);
    csv(GRAPHML.replace("</g:graph>", "")).fails(&["line 12", "malformed"]);
    csv(GRAPHML.replace("&#117;", "&mine;")).fails(&["line 9", "mine"]);
    csv("<?xml version=\"1.0\"?><gxl/>").fails(&["gxl", "GraphML"]);
    csv(PAJEK.replace("1 2 2.5", "1 4")).fails(&["line 8", "from 1 to 3"]);
    csv("*vertices 2\n*matrix\n0 1\n").fails(&["found 2 values", "expected 4"]);
}

#[test]
fn nested_graphs_are_flattened() {
    let nested = |after: &str| {
        csv(format!(
            "<graphml><graph><node id='a'><graph><node id='b'/></graph>{after}</node><edge source='a' target='b'/></graph></graphml>"
        ))
    };
    assert_eq!(nested("").links(), "a-b");
    nested("<data key='k'>1</data>").fails(&["after its <graph>"]);
}

#[test]
fn written_graphml_carries_its_columns() {
    let dataset = csv("a,b\n").read();
    let columns = [
        NodeColumn::Text("<t>".into(), vec!["\"&\u{1b}".into(); 2]),
        NodeColumn::Integer("community".into(), vec![1, 2]),
        NodeColumn::Number("share".into(), vec![0.25, f64::NAN]),
    ];
    let mut bytes = Vec::new();
    write_graphml(&mut bytes, &dataset.network, &dataset.node_ids, &columns).unwrap();
    assert_eq!(
        csv(&bytes).profiles(),
        r#"a[<t>="&\u{1b} community=1 share=0.25] b[<t>="&\u{1b} community=2]"#
    );
    let short = [NodeColumn::Integer("x".into(), vec![1])];
    write_graphml(&mut bytes, &dataset.network, &dataset.node_ids, &short).unwrap_err();
}
