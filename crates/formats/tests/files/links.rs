//! Edge lists, and the sets of files that LINQS and SNAP use.

use psbpg_formats::Reader;

use crate::support::{csv, file, gzip};

#[test]
fn every_spelling_of_an_edge_list_gives_the_same_network() {
    let spellings = [
        "ann,bob,1.5\nbob,007,2\n",
        "source,target,weight\nann,bob,1.5\nbob,007,2",
        " SOURCE , Target , WEIGHT \n\n ann , \"bob\" , 1.5 \n,,\n\"bob\",\"007\",\"2\"\n",
        "Id,Weight,Target,Type,Source\n0,1.5,bob,Undirected,ann\n1,2,007,Undirected,bob\n",
        "Source;Target;Weight\r\nann;bob;1,5\r\nbob;007;2\r\n",
        "sep=;\nann;bob;1,5\nbob;007;2\n",
        "ann\tbob\t1.5\rbob\t007\t2\r",
        "ann|bob|1.5\nbob|007|2\n",
        "# a comment\n% another\n#made by hand\nann  bob 1.5 # why\nbob\t007   2\n",
        "ann bob 1,5\nbob 007 2\n",
        "Who knows whom,,\nMay 2020,,\n,,\nfrom,to,weight\nann,bob,1.5\nbob,007,2\n",
        "Who knows whom, 2020\nfrom,to,weight\nann,bob,1.5\nbob,007,2\n",
        "Who knows whom\nann,bob,1.5\nbob,007,2\n",
        "Ends,,Values\nsource,target,weight\nann,bob,1.5\nbob,007,2\n",
        "# target,source,weight\nbob,ann,1.5\n007,bob,2\n",
        ",boss,clerk,weight\n0,ann,bob,1.5\n1,bob,007,2\n",
        "\"from\" \"to\" \"weight\"\n\"1\" \"ann\" \"bob\" 1.5\n\"2\" \"bob\" \"007\" 2\n",
        "source,target,weight,,\nann,bob,1.5,,\nsource,target,weight,,\nbob,007,2,,\n",
        "ann bob {'weight': 1.5}\nbob 007 {'year': 1, 'weight': 2}\n",
    ];
    for spelling in spellings {
        assert_eq!(
            csv(spelling).links(),
            "007-bob:2 ann-bob:1.5",
            "{spelling:?}"
        );
    }
}

#[test]
fn a_header_is_not_a_link_and_a_link_is_not_a_header() {
    for header in [
        "id_1,id_2",
        "FromNodeId,ToNodeId",
        "person,friend",
        "node_id,node_id",
        "user1,user2",
        "x,y",
        "Käufer,Händler",
    ] {
        assert_eq!(
            csv(format!("{header}\nn1,n2\nn2,n3\n")).links(),
            "n1-n2 n2-n3",
            "{header}"
        );
    }
    assert_eq!(csv("u v\n1 2\n").links(), "1-2");
    assert_eq!(csv("a,b\n").links(), "a-b");
    assert_eq!(csv("a,b\nc,d\n").links(), "a-b c-d");
    assert_eq!(
        csv("user1,user2\nuser3,user4\n").links(),
        "user1-user2 user3-user4"
    );
    assert_eq!(
        csv("node1,node2\nnode2,node3\n").links(),
        "node1-node2 node2-node3"
    );
    assert_eq!(csv("node1,node2\nann,bob\n").links(), "ann-bob");

    assert_eq!(
        csv("node0 node1\nnode1 node2\n").links(),
        "node0-node1 node1-node2"
    );

    csv("x,y\nn1,n2\nn2,n3\n").notes("--header no");
    csv("3 2\n1 2\n2 3\n").notes("--skip-lines 1");
    assert_eq!(
        csv("go from\nfrom to\nto go\n").links(),
        "from-go from-to go-to"
    );
    let doubtful = csv("cat,dog\nann,bob\nbob,eve\n");
    doubtful.notes("--header yes");
    assert_eq!(doubtful.set("header", "yes").links(), "ann-bob bob-eve");
    assert_eq!(
        csv("from,to\nto,x\n").set("header", "no").links(),
        "from-to to-x"
    );
}

#[test]
fn ids_come_back_unchanged() {
    let dataset = csv(
        "source,target\n007,7\n7.0,1e3\n\"NA\",\"Doe, \"\"J\"\"\"\n#tag,'=A1\n\"Big\" Jim,-1\n",
    )
    .read();
    assert!(dataset.node_ids.iter().eq([
        "007",
        "7",
        "7.0",
        "1e3",
        "NA",
        "Doe, \"J\"",
        "#tag",
        "=A1",
        "\"Big\" Jim",
        "-1"
    ]));
    assert_eq!(csv("#a #b\n#b #c\n").links(), "#a-#b #b-#c");
    assert_eq!(
        csv("a,b\n#b,c\nb,d\n").set("comment", "#").links(),
        "a-b b-d"
    );
    assert_eq!(
        csv("Jose\u{301},a\nJos\u{e9},b\n").links(),
        "Jose\u{301}-a Jose\u{301}-b"
    );
    csv("Ann,bob\nbob,ann\n").notes("\"ann\" and \"Ann\" are spelled differently");
}

#[test]
fn repeats_merge_by_what_the_file_shows() {
    let plain = csv("a,b\nb,a\na,b\nc,c\nd,\n");
    assert_eq!(plain.links(), "a-b:3 c-c d");
    assert_eq!(plain.read().link_lines, 4);
    plain.notes("merged 2 repeated or reversed links, adding them up");
    assert_eq!(plain.set("repeats", "largest").links(), "a-b c-c d");
    assert_eq!(csv("a,b,2\nb,a,2\n").links(), "a-b:2");
    assert_eq!(csv("a,b,2\nb,a,3\nb,c,0\n").links(), "a-b:5 c");
    assert_eq!(
        csv("a,b,2\nb,a,-3\n").set("unweighted", "true").links(),
        "a-b"
    );
    assert!(csv("a,b\n").read().network.arcs().is_none());
    assert_eq!(
        csv("a,b\n")
            .set("directed", "true")
            .read()
            .network
            .arcs()
            .unwrap()
            .nnz(),
        1
    );
}

#[test]
fn columns_and_marks_can_be_named() {
    let case = csv("year,boss,clerk,hours\n1999,a,b,3\n");
    case.notes("--source-column");
    assert_eq!(
        case.set("source-column", "Boss")
            .set("target-column", "3")
            .set("weight-column", "hours")
            .links(),
        "a-b:3"
    );
    csv("source,target\na,b\n")
        .set("weight-column", "w")
        .fails(&["\"w\"", "--weight-column", "\"source\", \"target\""]);
    assert_eq!(
        csv("3 1\na:b\n")
            .set("skip-lines", "1")
            .set("delimiter", ":")
            .links(),
        "a-b"
    );

    let ambiguous = csv("a,b,\"1,234\"\n");
    ambiguous.fails(&["line 1", "1,234", "--decimal"]);
    assert_eq!(ambiguous.set("decimal", "point").links(), "a-b:1234");
    assert_eq!(csv("a;b;1.234\nb;c;0,5\n").links(), "a-b:1234 b-c:0.5");
    assert_eq!(csv("a;b;1,234\n").links(), "a-b:1.234");
}

#[test]
fn faults_are_refused_with_their_place() {
    for weight in ["-1e31", "NaN", "inf", "1e999", "heavy"] {
        csv(format!("a,b,1\n\nb,c,{weight}\n")).fails(&[
            "links.csv, line 3",
            weight,
            "expected a number from -1e30",
        ]);
        csv(format!("a,b,{weight}\nb,c,1\n")).fails(&["line 1", weight]);
    }
    csv("").fails(&["no rows"]);
    csv("source,target\n").fails(&["no rows"]);
    csv("source,target\na,b,2\nb,c,3\n").fails(&["line 2", "found 3 cells"]);
    csv("a,b\nc\nd,e\n").fails(&["line 2", "two ends", "--delimiter"]);
    csv("source,target\na,b\nDoe, J,c\n").fails(&["line 3", "found 3 cells", "expected 2"]);
    csv("a,b\n\"c,d\ne,f\n").fails(&["line 2", "never closed"]);
    csv("a,b\n\"c,d\n\"e\",f\n").fails(&["line 2", "never closed"]);
    csv("Id,Label\n1,Ann\n").fails(&["table of nodes", "--attributes"]);
    csv("{\"nodes\": []}").fails(&["JSON"]);
}

#[test]
fn options_are_checked() {
    let mut reader = Reader::new();
    for (name, value) in [
        ("bins", "1"),
        ("format", "xls"),
        ("delimiter", "ab"),
        ("encoding", "x"),
        ("directed", "1"),
        ("drop-columns", ","),
    ] {
        assert!(
            reader
                .set(name, value)
                .unwrap_err()
                .to_string()
                .contains(&format!("--{name}"))
        );
    }
    assert!(
        reader
            .set("colour", "x")
            .unwrap_err()
            .to_string()
            .contains("truth-column")
    );
    let manual = include_str!("../../../../docs/formats.md");
    for option in Reader::keys() {
        assert!(
            manual.contains(&format!("`--{}", option.name.replace('_', "-"))),
            "{} is not in the manual",
            option.name
        );
    }
}

#[test]
fn a_linqs_set_is_found_from_either_file() {
    let (content, cites) = ("p\t1\t0\tml\nq\t1\t1\tdb\nr\t0\t0\tml\n", "p q\nq\tgone\n");
    let mut case = file("x.cites", cites).beside("x.content.gz", gzip(content));
    assert_eq!(
        (case.links(), case.groups()),
        ("p-q r".into(), "db[q] ml[p r]".into())
    );
    assert_eq!(
        case.read().files,
        [case.path("x.content.gz"), case.path("x.cites")]
    );
    assert_eq!(case.read().network.arcs().unwrap().get(1, 0), Some(&1.0));
    case.notes("dropped 1 link to 1 id");
    case.sources = case.sources.clone().attributes(case.path("x.content.gz"));
    assert_eq!(case.profiles(), "p[word 1] q[word 1 word 2]");
    assert_eq!(
        file("x.content", content).beside("x.cites", cites).links(),
        "p-q r"
    );
    file("x.content", content).fails(&[".cites"]);
    file("x.content", "p 1 0 a\nq 1 a\n")
        .beside("x.cites", cites)
        .fails(&["line 2", "expected 2"]);
}

#[test]
fn a_snap_set_brings_names_and_circles() {
    let case = file("0.edges", "1 2\n2 1\n")
        .beside("0.feat", "1 1 0\n2 1 1\n3 0 0\n")
        .beside("0.featnames", "0 school;a 1\n1 work\n")
        .beside("0.circles", "c0\t1\t2\nc1\t2\n");
    assert_eq!(case.links(), "1-2 3");
    assert_eq!(case.profiles(), "1[school;a 1] 2[school;a 1 work]");
    assert_eq!(case.groups(), "c0[1 2] c1[2]");
    assert_eq!(file("0.edges", "1 2\n").links(), "1-2");
}
