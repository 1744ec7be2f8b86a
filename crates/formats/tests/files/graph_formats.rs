//! GEXF, JSON, SIF, LGL, KONECT and DL, and the forms that GML, GraphML and Pajek take.

use crate::support::{csv, file};

const GEXF: &str = r#"<?xml version="1.0"?>
<gexf xmlns="http://gexf.net/1.3" xmlns:viz="http://gexf.net/1.3/viz" version="1.3">
<graph defaultedgetype="undirected" mode="dynamic">
  <attributes class="node">
    <attribute id="0" title="team" type="string"><default>red</default></attribute>
    <attribute id="1" title="likes" type="liststring"/>
  </attributes>
  <attributes class="edge"><attribute id="0" title="calls" type="integer"/></attributes>
  <nodes>
    <node id="0" label="A&amp;M">
      <nodes><node id="1" label="B"><viz:position x="1" y="2"/></node></nodes>
      <attvalues><attvalue for="1" value="ski|golf"/></attvalues>
    </node>
    <node id="2" label="C"><attvalues>
      <attvalue for="0" value="red" end="3"/><attvalue for="0" value="blue" start="3"/>
      <attvalue for="1" value="[ski]"/>
    </attvalues></node>
  </nodes>
  <edges>
    <edge source="0" target="1" weight="2.5" kind="work">
      <attvalues><attvalue for="0" value="7"/></attvalues>
    </edge>
    <edge source="1" target="2" kind="play"/>
  </edges>
</graph></gexf>"#;

/// The links a-b, of weight 2, and b-c, as several programs write them.
const JSON: [&str; 8] = [
    r#"{"directed": false, "multigraph": false, "graph": {"nodes": 3},
        "nodes": [{"id": "a", "age": NaN}, {"id": "b", "age": -Infinity}, {"id": "c"}],
        "edges": [{"source": "a", "target": "b", "weight": 2}, {"source": "b", "target": "c"}]}"#,
    r#"{"links": [{"source": 0, "target": 1, "value": 2}, {"source": 1, "target": 2, "value": 1}],
        "nodes": [{"name": "a"}, {"name": "b"}, {"name": "c"}]}"#,
    r#"{"nodes": [{"id": "a"}, {"id": "b"}, {"id": "c"}],
        "links": [{"source": 0, "target": 1, "weight": 2}, {"source": 1, "target": 2}]}"#,
    r#"{"data": {}, "elements": {"nodes": [{"data": {"id": "7", "SUID": 7, "name": "a"}, "position": {"x": 1}},
        {"data": {"id": "8", "SUID": 8, "name": "b"}}, {"data": {"id": "9", "SUID": 9, "name": "c"}}],
        "edges": [{"data": {"id": "1", "source": "7", "target": "8", "weight": 2}},
        {"data": {"source": "8", "target": "9"}}]}}"#,
    r#"{"graph": {"nodes": {"a": {}, "b": {}, "c": {}}, "edges": [
        {"source": "a", "target": "b", "metadata": {"weight": 2}}, {"source": "b", "target": "c"}]}}"#,
    r#"[{"from": "a", "to": "b", "weight": "2"}, {"from": {"id": "b"}, "to": {"id": "c"}}]"#,
    r#"[["a", "b", {"weight": 2}], ["b", "c"]]"#,
    r#"{"nodes": [{"id": "a"}, {"id": "b"}, {"id": "c"}], "adjacency": [[{"id": "b", "weight": 2}],
        [{"id": "a", "weight": 2}, {"id": "c"}], [{"id": "b"}]]}"#,
];

/// The same links.
const DL: [&str; 9] = [
    "dl n=3\nformat = fullmatrix\nlabels:\na,b,c\ndata:\n0 2 0\n2 0 1\n0 1 0\n",
    "DL N = 3, LABELS EMBEDDED DATA:\n  c b a\na 0 2 0\nb 1 0\n 2\nc 0 1 0",
    "DL\nN=3\nFORMAT = FULLMATRIX DIAGONAL ABSENT\nROW LABELS:\n\"a\"\nb\nc\nCOLUMN LABELS:\na\nb\nc\nDATA:\n2 0\n2 1\n0 1",
    "dl n=3 format=lowerhalf labels: a b c data:\n0\n2 0\n0 1 0",
    "dl n=3 format=lowerhalf diagonal=absent\nlabels embedded:\ndata:\na b c\na\nb 2\nc 0 1",
    "dl n=3 format=upperhalf diagonal absent\nlabels:\na b c\ndata:\n2 1e38\n1",
    "dl n=3 format=edgelist1\nlabels:\na, b, c\ndata:\n1 2 2\n2 3",
    "dl n=3 format=el1\nlabels embedded\ndata:\na b 2.0\nb,c\nc a 0",
    "dl n=3 nm=2\nlabels:\na b c\nlevel labels:\nwork play\ndata:\n0 2 0 2 0 1 0 1 0\n0 0 1 0 0 0 1 0 0",
];

const PROJECT: &str = "*Partition early.clu\n*Vertices 3\n5\n5\n6
*Network work.net\n*Vertices 3\n1 a\n2 b\n3 c
*Edges :1 \"advice\"\n1 2 1 [1-3, 5]\n*Arcs :2 \"trust\"\n2 3\n*Edges\n1: 1 3
*Network play.net\n*Vertices 2\n1 x\n2 y\n*Matrix\n0 4\n4 0
*Cluster some.cls\n1\n*Vector size.vec\n*Vertices 2\n0.5\n1.5\n";

const SIF: &str = "a pp b c\nb pd d\ne\n";
const LGL: &str = "# a\nb 2\nc 1\n# b\nc 1\n# c\n# d\n";
const KONECT: &str =
    "% bip posweighted\n% 3 2 2\n1 1 2 1700000000\n1 2 1 1700000001\n2\t2 1 1700000002\n";

/// Each sample, with the name that its format needs.
pub(crate) fn samples() -> Vec<(&'static str, &'static str)> {
    let others = [
        ("x.gexf", GEXF),
        ("x.paj", PROJECT),
        ("x.sif", SIF),
        ("x.lgl", LGL),
        ("out.x", KONECT),
    ];
    let (json, dl) = (JSON.map(|it| ("x.json", it)), DL.map(|it| ("x.dl", it)));
    [&others[..], &json, &dl].concat()
}

#[test]
fn gexf_has_defaults_lists_hierarchies_and_kinds() {
    let case = csv(GEXF);
    assert_eq!(case.links(), "A&M-B:2.5 B-C");
    assert_eq!(
        case.profiles(),
        "A&M[likes=golf likes=ski team=red] B[team=red] C[likes=ski team=blue]"
    );
    case.notes("left out the times");
    case.notes("left out the links' \"calls\"");
    assert!(case.read().network.arcs().is_none());
    assert_eq!(case.set("weight-column", "calls").links(), "A&M-B:7 B-C");
    assert_eq!(csv(GEXF).set("relation", "play").links(), "A&M B-C");
    assert!(
        (csv(GEXF.replace("undirected", "directed"))
            .read()
            .network
            .arcs())
        .is_some()
    );
    csv(GEXF.replace("id=\"2\"", "id=\"1\"")).fails(&["line 17", "again"]);
    csv(format!("<gexf>{}", "<nodes>".repeat(200))).fails(&["limit of 100"]);
}

#[test]
fn json_is_read_as_each_program_writes_it() {
    for sample in JSON {
        assert_eq!(csv(sample).links(), "a-b:2 b-c", "{sample}");
        let pasted = format!("```json\n// \"ties\n{sample}\n```");
        assert_eq!(csv(pasted).links(), "a-b:2 b-c", "{sample}");
    }
    let numbered = r#"{"directed": true, "nodes": [{"id": 1, "t": "Na\"N"}, {"id": 0, "t": "Na\"N"}, {"id": 2}],
        "links": [{"source": 0, "target": 2, "year": -3}]}"#;
    assert_eq!(csv(numbered).links(), "0-2 1");
    assert_eq!(csv(numbered).profiles(), "0[t=Na\"N] 1[t=Na\"N]");
    assert!(csv(numbered).read().network.arcs().is_some());
    csv(numbered).notes("\"year\"");
    let years = csv(numbered).set("weight-column", "year");
    assert!(years.layers().ends_with(":-3]"));
    csv(&numbered[..60]).fails(&["malformed JSON"]);
    csv(r#"{"ann": ["chess"]}"#).fails(&["--attributes"]);
    csv(r#"{"links": [{"a": 1, "b": 2}]}"#).fails(&["--source-column"]);
    csv(format!("{{\"nodes\": {}", "[".repeat(500))).fails(&["recursion limit"]);
}

#[test]
fn dl_has_matrices_halves_and_lists() {
    for sample in DL {
        let first = csv(sample).set("relation", "1");
        assert_eq!(first.links(), "a-b:2 b-c", "{sample}");
    }
    assert_eq!(csv(DL[8]).layers(), "work[a-b:2 b-c] play[a-c]");
    csv(DL[8])
        .set("relation", "work")
        .notes("read 1 \"work\" and left out 2 \"play\"");
    assert_eq!(csv(DL[8]).set("relation", "play").links(), "a-c b");
    assert_eq!(csv(DL[8]).set("relation", "all").links(), "a-b:2 a-c b-c");
    let lists = "dl n=4 nm=2 format=nodelist1 data:\n1 2 3\n!\n3 4\n";
    assert_eq!(csv(lists).layers(), "1[1>2 1>3] 2[3>4]");
    assert_eq!(csv(lists).set("relation", "2").links(), "1 2 3-4");
    assert_eq!(
        csv("dl n=3 format=nodelist1b data:\n0\n2 1 3\n0").links(),
        "1-2 2-3"
    );
    assert!(
        csv("dl n=2 data:\n0 1\n0 0")
            .read()
            .network
            .arcs()
            .is_some()
    );
    csv(DL[0].replace("0 1 0\n", "")).fails(&["2 whole rows", "cut short"]);
    csv(format!("{}1", DL[0])).fails(&["line 9", "after the last"]);
    csv(DL[0].replace("a,b,c", "a,b,c,d")).fails(&["line 4", "\"d\""]);
    csv("dl n=3 format=blockmatrix data:").fails(&["blockmatrix"]);
    csv("dl n=99999999999 data:").fails(&["limit is 20000000"]);
}

#[test]
fn two_modes_stay_apart() {
    let matrix = "dl nr=2 nc=2\nrow labels:\nann \"b b\"\ncol labels:\ntea,ski\ndata:\n1 0\n1 1";
    assert_eq!(csv(matrix).links(), "ann-tea b b-ski b b-tea");
    let list = "dl nr=2, nc=1 format=edgelist2 data:\n1 1\n2 1";
    assert_eq!(csv(list).links(), "column 1-row 1 column 1-row 2");
    assert_eq!(
        csv(KONECT).links(),
        "left 1-right 1:2 left 1-right 2 left 2-right 2"
    );
}

#[test]
fn konect_follows_its_header() {
    csv(KONECT.replace("% 3", "% 4")).notes("header says 4");
    let directed = csv("% asym unweighted\n1 2 1 17\n2 3 1 18\n");
    assert_eq!(directed.links(), "1-2 2-3");
    assert!(directed.read().network.arcs().is_some());
    assert_eq!(
        csv("% sym dynamic\n2 1 -1 9\n1 2 +1 5\n2 3 +1 6\n").links(),
        "1 2-3"
    );
    assert_eq!(csv("% sym signed\n1 2 -1\n").layers(), "[1-2:-1]");
}

#[test]
fn sif_splits_at_tabs_if_it_has_any() {
    assert_eq!(csv(SIF).links(), "a-b a-c b-d e");
    assert_eq!(csv(SIF.replace(' ', "\u{a0}")).links(), "a-b a-c b-d e");
    assert_eq!(csv(SIF).set("relation", "pd").links(), "a b-d c e");
    let spaced = "source\tinteraction\ttarget\nlone node\nNF kB\tbinds to\tI kB\n";
    assert_eq!(file("x.sif", spaced).links(), "I kB-NF kB lone node");
    file("x.sif", "a b\n").fails(&["line 1", "--format edges"]);
}

#[test]
fn lgl_is_told_from_links_with_comments() {
    assert_eq!(csv(LGL).links(), "a-b:2 a-c b-c d");
    assert_eq!(csv("# links\n1 2\n# more\n2 3\n").links(), "1-2 2-3");
    file("x.lgl", "b 2\n").fails(&["line 1", "# node"]);
}

#[test]
fn a_pajek_project_says_what_was_read() {
    let case = csv(PROJECT);
    assert_eq!(case.links(), "a-b a-c b-c");
    case.notes("read all 2 relations as layers: 1 \"advice\", 2 \"trust\"");
    case.notes("read 1 \"work.net\" and left out 2 \"play.net\"");
    case.notes("left out \"size.vec\"");
    assert_eq!(
        case.set("truth-column", "early.clu").groups(),
        "5[a b] 6[c]"
    );
    let advice = csv(PROJECT).set("relation", "advice");
    assert_eq!(advice.links(), "a-b a-c");
    assert!(advice.read().network.arcs().is_none());
    for name in ["2", "play"] {
        assert_eq!(csv(PROJECT).set("graph", name).links(), "x-y:4");
    }
    csv(PROJECT)
        .set("graph", "3")
        .fails(&["--graph", "\"play.net\""]);
    csv(PROJECT)
        .set("relation", "love")
        .fails(&["--relation", "\"trust\""]);
}

#[test]
fn what_does_not_fit_in_memory_is_refused() {
    let guarded = |content: &str| {
        let mut case = csv(content);
        case.reader = case.reader.guarded(|_| Some("more".into()), |_| {});
        case
    };
    guarded("*Vertices 19000000\n*Edges\n1 2\n")
        .fails(&["claims 19,000,000 nodes, which need more"]);
    let links = |count| format!("*Vertices 2\n*Edgeslist\n1{}", " 2".repeat(count));
    guarded(&links(600_000)).fails(&["line 3", "reading on needs more"]);
    assert_eq!(guarded(&links(6)).links(), "1-2:6");
}

#[test]
fn gml_has_named_entities_and_may_hold_several_graphs() {
    let gml =
        r#"graph [ node [ id 0 name "Zo&euml; &Scaron;&#x41; &x; R&D" ] ] graph [ node [ id 5 ] ]"#;
    assert_eq!(file("x.gml", gml).links(), "Zoë ŠA &x; R&D");
    assert_eq!(file("x.gml", gml).set("graph", "2").links(), "5");
}

fn graphml(ids: [&str; 3], field: &str) -> String {
    let node = |(id, name)| format!("<node id='{id}'><data key='k'>{name}</data></node>");
    let nodes: String = ids.into_iter().zip(["a", "b", "c"]).map(node).collect();
    format!(
        "<graphml><key id='k' for='node' attr.name='{field}'/><key id='y' for='node' yfiles.type='x'/>\
         <key id='v' for='edge' attr.name='weight'/><key id='w' for='edge' attr.name='weight'/>\
         <graph>{nodes}<edge source='{0}' target='{1}'><data key='v'>2</data></edge>\
         <edge source='{1}' target='{2}'><data key='w'>0.5</data></edge></graph></graphml>",
        ids[0], ids[1], ids[2]
    )
}

#[test]
fn nodes_take_the_names_that_the_other_files_use() {
    let (made_up, own) = (
        graphml(["n0", "n1", "n2"], "name"),
        graphml(["x", "y", "z"], "login"),
    );
    assert_eq!(csv(&made_up).links(), "a-b:2 b-c:0.5");
    let drawn = (made_up.replace("<data key='k'>", "<data key='y'><Shape><NodeLabel>")).replace(
        "</data></node>",
        "<Model/></NodeLabel></Shape></data></node>",
    );
    assert_eq!(csv(drawn).links(), "a-b:2 b-c:0.5");
    let by_id = csv(&made_up).attributes("id,team\nn0,r\nn1,r\nn2,b\n");
    assert_eq!(by_id.links(), "n0-n1:2 n1-n2:0.5");
    assert_eq!(csv(&own).links(), "x-y:2 y-z:0.5");
    let by_login = csv(&own).attributes("id,team\na,r\nb,r\nc,u\n");
    assert_eq!(by_login.profiles(), "a[team=r] b[team=r] c[team=u]");
    assert_eq!(
        csv(&own).truth("node,community\na,1\nb,1\nc,2\n").groups(),
        "1[a b] 2[c]"
    );
}
