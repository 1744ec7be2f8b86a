//! What no flag should be needed for.

use crate::support::{csv, file};

#[test]
fn a_column_that_is_left_out_is_not_kept_or_quoted() {
    let staff = "id,pay,team,site\n# d,7004,y,q\na,7001,x,p\nb,7002,x\nc,7003,y,q\nTotal,21006,,\n";
    for (flag, column) in [("drop-columns", "pay"), ("keep-columns", "team,site")] {
        let case = csv("a,b\nb,c\n").attributes(staff).set(flag, column);
        let kept = format!("{:?}", case.read());
        assert!(
            kept.contains("team") && !kept.contains("700") && !kept.contains("21006"),
            "{kept}"
        );
    }
    let gml = "graph [ node [ id 1 label \"Ann\" ] node [ id 2 label \"Bob\" ] edge [ source 1 target 2 ] ]";
    let case = file("x.gml", gml).set("drop-columns", "label");
    assert_eq!(case.links(), "1-2");
    assert!(!format!("{:?}", case.read()).contains("Ann"));
}

#[test]
fn repeats_add_up_unless_they_are_the_way_back() {
    for (rows, expected) in [
        ("a,b\na,b\nb,a\nb,c\n", "a-b:3 b-c"),
        ("a,b\nb,a\nb,c\nc,b\nc,c\nc,c\n", "a-b b-c c-c"),
        ("a,b\nb,a\na,b\nb,a\nb,c\nc,b\n", "a-b:2 b-c"),
        ("a,b,2\nb,a,2\nb,c,1\nc,b,1\n", "a-b:2 b-c"),
        (",a,b,c\na,0,1,0\nb,1,0,1\nc,0,1,0\n", "a-b b-c"),
        (",a,b,c\na,0,1,0\nb,1,0,1\nc,0,0,0\n", "a-b:2 b-c"),
    ] {
        assert_eq!(csv(rows).links(), expected, "{rows}");
    }
    let log = || csv("from,to\na,b\na,b\nb,c\n");
    assert_eq!(log().set("unweighted", "true").links(), "a-b b-c");
    assert_eq!(log().set("repeats", "largest").links(), "a-b b-c");
}

#[test]
fn na_and_its_kin_are_missing_ends() {
    for gap in ["NA", "\"NA\"", "NULL", "None", "nan", "#N/A", ".", "-1"] {
        let rows = format!("from,to\n1,2\n2,3\n12,{gap}\n{gap},13\n3,{gap}\n");
        assert_eq!(csv(&rows).links(), "1-2 12 13 2-3", "{gap}");
    }
    assert_eq!(csv("ann,bob\nbob,NA\ncy,NA\n").links(), "ann-bob cy");
    assert_eq!(file("x.sif", "a pp b\nb pp NA\n").links(), "a-b");
    let case = csv("1,2\n2,NA\n").attributes("id,team\n1,x\n2,x\nNA,y\n");
    assert_eq!(case.links(), "1-2");
    assert_eq!(
        csv("1,2\n2,NA\n").set("literal-ids", "true").links(),
        "1-2 2-NA"
    );
}

#[test]
fn na_is_a_node_among_codes_or_in_a_table_of_nodes() {
    let trade = || csv("from,to\nZA,NA\nZA,BW\n");
    assert_eq!(trade().links(), "BW-ZA NA-ZA");
    assert_eq!(
        trade().attributes("id,coast\nZA,yes\nBW,no\n").links(),
        "BW-ZA"
    );
    let words = csv("from,to\nzero,null\nzero,one\n");
    let words = words.attributes("id,kind\nzero,x\none,x\nnull,y\n");
    assert_eq!(
        words.set("extra-nodes", "drop").links(),
        "null-zero one-zero"
    );
}

#[test]
fn the_one_amount_in_a_list_of_every_pair_is_the_weight() {
    let pairs = (0..8).flat_map(|i| (0..i).map(move |j| format!("n{i},n{j},{}\n", 1 + i * j)));
    let rows: String = pairs.collect();
    assert!(
        csv(format!("from,to,calls\n{rows}"))
            .links()
            .contains("n2-n3:7")
    );
    csv(format!("from,to,distance\n{rows}")).fails(&["every pair", "distance"]);
}

#[test]
fn a_line_of_sizes_is_no_link() {
    let case = csv("4 6\n1 2\n2 3\n3 4\n1 3\n2 4\n1 4\n");
    assert_eq!(case.links(), "1-2 1-3 1-4 2-3 2-4 3-4");
}

#[test]
fn foes_are_not_read_as_friends() {
    let signed = || file("x.net", "*Vertices 3\n*Edges\n1 2 1\n2 3 -1\n");
    assert_eq!(signed().links(), "1-2 3");
    assert_eq!(signed().layers(), "[1-2 2-3:-1]");
    assert_eq!(signed().set("unweighted", "true").links(), "1-2 2-3");
}
