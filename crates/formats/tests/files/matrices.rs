//! Adjacency tables, Matrix Market and `.npz`.

use crate::support::{csv, file, integers, npy, npz};

pub(crate) const MARKET: &str =
    "%%MatrixMarket matrix coordinate real symmetric\n% note\n4 4 2\n2 1 2\n3 2 1\n";

#[test]
fn every_spelling_of_a_matrix_gives_the_same_network() {
    let spellings = [
        MARKET,
        "%%MatrixMarket matrix coordinate integer general\n4 4 4\n1 2 2\n2 1 2\n2 3 1\n3 2 1\n",
        "%%MatrixMarket matrix array real symmetric\n4 4\n0\n2\n0\n0\n0\n1\n0\n0\n0\n0\n",
        "0 2 0 0\n2 0 1 0\n0 1 0 0\n0 0 0 0\n",
        ",1,2,3,4\n1,0,2,0,0\n2,2,0,1,0\n3,0,1,0,0\n4,0,0,0,0\n",
        "id;1;2;3;4\n2;2,0;;1;\n1;;2;;\n3;;1;;\n4;;;;\n",
        "1,2,3,4\n0,2,0,0\n2,0,1,0\n0,1,0,0\n0,0,0,0\n",
    ];
    for spelling in spellings {
        assert_eq!(csv(spelling).links(), "1-2:2 2-3 4", "{spelling:?}");
    }
    assert_eq!(csv("a b c\na 0 1 0\nb 1 0 0\nc 0 0 0\n").links(), "a-b c");
    assert_eq!(csv(",x,y\na,1,0\nb,1,1\n").links(), "a-x b-x b-y");
}

#[test]
fn short_lists_of_numbers_are_not_matrices() {
    assert_eq!(csv("0 1 1\n1 2 1\n2 0 1\n").links(), "0-1 0-2 1-2");
    assert_eq!(csv("1 2\n2 3\n").links(), "1-2 2-3");
    assert_eq!(csv("0 1\n1 0\n").links(), "0-1");
    assert_eq!(csv("a,b,2\nb,2,1\n2,a,1\n").links(), "2-a 2-b a-b:2");
    assert_eq!(csv("0 1\n1 0\n").set("format", "matrix").links(), "1-2");
}

#[test]
fn matrices_of_attributes_follow_the_order_of_the_nodes() {
    let banner = "%%MatrixMarket matrix coordinate real general";
    let expected = "1[attribute 2:3] 4[attribute 1]";
    assert_eq!(
        csv(MARKET)
            .attributes(format!("{banner}\n4 2 2\n1 2 3\n4 1 1\n"))
            .profiles(),
        expected
    );
    assert_eq!(
        csv("4 3\n2 1\n")
            .attributes(format!("{banner}\n2 4 2\n2 1 3\n1 4 1\n"))
            .profiles(),
        expected
    );
    csv(MARKET)
        .attributes(format!("{banner}\n3 2 0\n"))
        .fails(&["3 rows", "4 nodes"]);
}

#[test]
fn an_mtx_without_a_banner_holds_ids() {
    let mut case = file("x-follows.mtx", "3 3 1\n70 80 1\n")
        .beside("x.ids", "70\n80\n90\n")
        .beside("x-lists.mtx", "2 3 1\n1 90 4.0\n")
        .beside("x-lists.features", "tory\nmps\n");
    case.sources = case.sources.clone().attributes(case.path("x-lists.mtx"));
    assert_eq!(
        (case.links(), case.profiles()),
        ("70-80 90".into(), "90[mps:4]".into())
    );
    file("x.mtx", "1 2 5\n2 3 1\n").fails(&["--format edges"]);
}

#[test]
fn faults_are_refused_with_their_place() {
    csv(MARKET.replace("3 2 1", "5 2 1")).fails(&["line 5", "from 1 to 4"]);
    csv(MARKET.replace("3 2 1", "3 2 -inf")).fails(&["line 5", "-inf"]);
    csv(MARKET.replace("4 4 2", "4 4 1")).fails(&["line 5", "more than"]);
    csv(MARKET.replace("real", "complex")).fails(&["complex"]);
    csv("%%MatrixMarket matrix coordinate real general\n2 3 0\n")
        .fails(&["square", "--attributes"]);
    csv(",a,b\na,0,1\nb,1,0\nc,1,1\n").fails(&["\"c\"", "--format two-mode"]);
    csv("0 1 1\n1 0 1\n")
        .set("format", "matrix")
        .fails(&["2 rows and 3 columns"]);
}

pub(crate) fn network_arrays() -> Vec<(&'static str, Vec<u8>)> {
    vec![
        (
            "adj_data",
            npy(
                ">f8",
                "2,",
                [2.0_f64, 1.0].into_iter().flat_map(f64::to_be_bytes),
            ),
        ),
        ("adj_indices", integers(&[1, 2])),
        ("adj_indptr", integers(&[0, 1, 2, 2])),
        ("adj_shape", integers(&[3, 3])),
        ("attr_matrix", npy("|b1", "3, 2", [1, 0, 0, 0, 1, 1])),
        ("labels", integers(&[1, -1, 0])),
        ("class_names", npy("|S2", "2,", *b"mlx\0")),
        (
            "node_names",
            npy(
                "<U1",
                "3,",
                "abé".chars().flat_map(|c| u32::from(c).to_le_bytes()),
            ),
        ),
    ]
}

#[test]
fn an_npz_holds_a_whole_network() {
    let case = csv(npz(&network_arrays()));
    assert_eq!(case.links(), "a-b:2 b-é");
    assert_eq!(case.profiles(), "a[attribute 0] é[attribute 0 attribute 1]");
    assert_eq!(case.groups(), "ml[é] x[a]");
}

#[test]
fn an_npz_holds_one_scipy_matrix() {
    let layouts = [
        (b"csr", ("indptr", &[0, 1, 1, 1][..]), ("indices", [2])),
        (b"csc", ("indptr", &[0, 0, 0, 1]), ("indices", [0])),
        (b"coo", ("row", &[0]), ("col", [2])),
    ];
    for (format, first, second) in layouts {
        let bytes = npz(&[
            ("format", npy("|S3", "", *format)),
            ("shape", integers(&[3, 3])),
            ("data", integers(&[5])),
            (first.0, integers(first.1)),
            (second.0, integers(&second.1)),
        ]);
        let case = csv(&bytes).attributes(&bytes);
        assert_eq!(
            (case.links(), case.profiles()),
            ("0-2:5 1".into(), "0[attribute 2:5]".into())
        );
    }
}

#[test]
fn an_npz_is_checked_and_never_unpickled() {
    let changed = |at: usize, array| {
        let mut arrays = network_arrays();
        arrays[at].1 = array;
        csv(npz(&arrays))
    };
    changed(0, npy("|O", "2,", [0x80])).fails(&["pickled", "adj_data"]);
    changed(7, npy("|O", "3,", [0x80])).notes("left out \"node_names\"");
    let infinite = [1.0, f64::INFINITY].into_iter().flat_map(f64::to_le_bytes);
    changed(0, npy("<f8", "2,", infinite)).fails(&["inf", "row 1, column 2"]);
    changed(0, npy("<f8", "1000000000000,", [])).fails(&["limit"]);
    changed(0, npy("<f8", "1000000,", [])).fails(&["cut short"]);
    changed(1, integers(&[1, 3])).fails(&["below 3"]);
    changed(2, integers(&[0, 2, 1, 2])).fails(&["index"]);
    changed(3, integers(&[2_000_000_000; 2])).fails(&["limit"]);
    changed(5, integers(&[1])).fails(&["labels", "expected 3"]);
    csv(npz(&[("other", vec![])])).fails(&["other.npy", "adj_data"]);
}
