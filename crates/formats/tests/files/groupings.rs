//! Files of communities.

use crate::support::{Case, csv, groups};

fn with(truth: &str) -> Case {
    csv("1 2\n2 3\n3 4\n4 5\n5 6\n").truth(truth)
}

#[test]
fn every_layout_gives_the_same_cover() {
    let layouts = [
        "node,community\n1,1\n2,1\n3,1\n3,2\n4,2\n5,\n",
        "Cluster;Id;share\n1;1;1\n1;2;1\n1;3;0,5\n2;3;0,5\n2;4;1\nNA;5;\n",
        "My groups\nwho,what\n1,1\n2,1\n3,1\n3,2\n4,2\n",
        "1 1\n2 1\n3 1\n3 2\n4 2\n",
        "1 2 3\n3 4\n",
        "1\t2\t3\t0\t0\n3\t4\t0\t0\t0\n",
        "1: 1,2,3\n2: 3,4\n",
        "1: 1 2 3\n2: 3 4\n",
    ];
    for layout in layouts {
        assert_eq!(with(layout).groups(), "1[1 2 3] 2[3 4]", "{layout:?}");
    }
    assert_eq!(
        with("1\t1\n2\t1\n3\t1 2\n4\t2\n5\t2\n6\t2\n").groups(),
        "1[1 2 3] 2[3 4 5 6]"
    );
    assert_eq!(
        with("red 1 2\nblue 3 4 5\n").groups(),
        "blue[3 4 5] red[1 2]"
    );
    assert_eq!(
        with("label\nx\nx\ny\ny\ny\nx\n").groups(),
        "x[1 2 6] y[3 4 5]"
    );
    assert_eq!(with("1\n2 3 4\n5 6\n").groups(), "1[1] 2[2 3 4] 3[5 6]");
    assert_eq!(with("1 2\n3 4\n5 6\n").groups(), "1[1 2] 2[3 4] 3[5 6]");
    assert_eq!(
        with("1 2\n3 4\n").set("grouping-layout", "pairs").groups(),
        "2[1] 4[3]"
    );
}

#[test]
fn a_wide_table_needs_its_column_named() {
    let case = with("id,age,party\n1,30,x\n2,40,x\n");
    case.fails(&["--truth-column"]);
    assert_eq!(case.set("truth-column", "party").groups(), "x[1 2]");
}

#[test]
fn unknown_ids_are_dropped_or_refused() {
    with("node,community\n1,x\n2,x\n9,x\n").notes("dropped 1 node missing from the network: \"9\"");
    with("node,community\na,x\nb,x\n").fails(&["hardly overlap", "\"a\"", "\"1\""]);
    with("node,community\n").fails(&["no node in any community"]);
}

#[test]
fn two_groupings_are_read_over_the_nodes_of_both() {
    let case = csv("node,community\na,1\nb,1\nb,2\nc,2\n")
        .beside("truth", "a b\nd c e\n")
        .set("grouping-layout", "lines");
    let both = case
        .reader
        .read_groupings(case.path("truth"), case.path("links.csv"))
        .unwrap();
    assert_eq!(groups(&both.truth, &both.node_ids), "1[a b] 2[c d e]");
    assert_eq!(groups(&both.found, &both.node_ids), "1[a b] 2[b c]");
    assert_eq!(both.found.cover.node_count(), 5);
    assert!(both.notices[0].to_string().contains("\"d\", \"e\""));
}
