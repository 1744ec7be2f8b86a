//! Real networks from the folder in `PSBPG_DATA`, and other programs' files from `formats` beside it.

use std::path::PathBuf;

use psbpg_formats::{Dataset, NamedDataset, Reader, Sources};

fn data() -> PathBuf {
    std::env::var_os("PSBPG_DATA")
        .expect("PSBPG_DATA is not set")
        .into()
}

/// Nodes, linked pairs, attributes and classes.
fn counts(Dataset { network, truth, .. }: &Dataset) -> [usize; 4] {
    let classes = truth.as_ref().map_or(0, |truth| truth.names.len());
    [
        network.node_count(),
        network.without_signs().link_count(),
        network.attribute_count(),
        classes,
    ]
}

#[test]
#[ignore = "needs the real networks in PSBPG_DATA"]
fn the_named_data_sets_have_their_known_counts() {
    // The counts, then link lines, loops and non-zero attributes.
    let expected = [
        ("cornell", [195, 283, 1703, 5], [304, 3, 18496]),
        ("texas", [187, 280, 1703, 5], [328, 18, 15437]),
        ("washington", [230, 366, 1703, 5], [446, 51, 19953]),
        ("wisconsin", [265, 459, 1703, 5], [530, 20, 25479]),
        ("cora", [2708, 5278, 1433, 7], [5429, 0, 49216]),
        ("citeseer", [3312, 4536, 3703, 6], [4732, 124, 105_165]),
        ("politicsuk", [419, 19950, 2879, 5], [27340, 0, 78364]),
    ];
    for (name, sizes, details) in expected {
        let named = NamedDataset::find(name).unwrap();
        let folder = named.locate(&[data()]).unwrap();
        assert!(named.mismatches(&folder).is_empty());
        let dataset = named.load(folder).unwrap();
        let network = &dataset.network;
        assert_eq!(counts(&dataset), sizes, "{name}");
        assert_eq!(
            [
                dataset.link_lines,
                network.loop_count(),
                network.attributes().nnz()
            ],
            details,
            "{name}"
        );
        assert!(
            network.arcs().is_some()
                && network
                    .attributes()
                    .data()
                    .iter()
                    .all(|&count| count == 1.0)
        );
        assert_eq!(dataset.files.len(), named.files().len());
        assert_eq!(
            dataset.attribute_names.get(0),
            Some(if name == "politicsuk" {
                "tory"
            } else {
                "word 1"
            })
        );
    }
}

#[test]
#[ignore = "needs the real networks in PSBPG_DATA"]
fn the_other_networks_load_from_their_own_files() {
    let extra = |name: &str| data().join("extra").join(name);
    let links = |name| Sources::new(extra(name));
    let pages = links("facebook-pages/facebook_edges.csv");
    let cases = [
        (
            links("sinanet/edge.txt")
                .attributes(extra("sinanet/content.txt"))
                .truth(extra("sinanet/clusters.txt")),
            None,
            [3490, 28657, 10, 10],
        ),
        (
            pages
                .clone()
                .attributes(extra("facebook-pages/facebook.json"))
                .truth(extra("facebook-pages/facebook_target.csv")),
            Some("page_type"),
            [22470, 170_823, 4714, 4],
        ),
        (
            pages.attributes(extra("facebook-pages/facebook_target.csv")),
            Some("page_type"),
            [22470, 170_823, 0, 4],
        ),
        (
            links("geomgcn-wisconsin/out1_graph_edges.txt")
                .attributes(extra("geomgcn-wisconsin/out1_node_feature_label.txt")),
            Some("label"),
            [251, 450, 1703, 5],
        ),
        (links("ego-facebook/348.edges"), None, [227, 3192, 161, 14]),
        (links("ego-facebook/414.edges"), None, [159, 1693, 105, 7]),
        (links("ego-facebook/686.edges"), None, [170, 1656, 63, 14]),
        (links("polblogs.gml"), Some("value"), [1490, 16715, 7, 2]),
        (links("polbooks.gml"), Some("value"), [105, 441, 0, 3]),
        (links("football.gml"), Some("value"), [115, 613, 0, 12]),
        (links("adjnoun.gml"), Some("value"), [112, 425, 0, 2]),
    ];
    for (sources, truth_column, expected) in cases {
        let mut reader = Reader::new();
        if let Some(column) = truth_column {
            reader.set("truth-column", column).unwrap();
        }
        assert_eq!(
            counts(&reader.read(&sources).unwrap()),
            expected,
            "{sources:?}"
        );
    }
}

#[test]
#[ignore = "needs the real networks in PSBPG_DATA"]
fn files_written_by_other_programs_have_their_known_counts() {
    let path = |name: &str| data().join("../formats").join(name);
    let read = |sources: Sources| counts(&Reader::new().read(&sources).unwrap());
    let listed = std::fs::read_to_string(path("expected.tsv")).unwrap();
    for line in listed
        .lines()
        .skip(1)
        .chain(["gephi-label.gml\t3\t2", "gephi-matrix.csv\t5\t3"])
    {
        let name = line.split('\t').next().unwrap();
        let [nodes, links, ..] = read(Sources::new(path(name)));
        assert_eq!(format!("{name}\t{nodes}\t{links}"), line);
    }
    for (table, nodes) in [
        ("gephi-nodes_table_types_test.csv", 5),
        ("gephi-test_utf8_chars_with_bom.csv", 2),
    ] {
        let sources =
            Sources::new(path("gephi-edges_table_types_test.csv")).attributes(path(table));
        assert_eq!(read(sources)[..2], [nodes, 1]);
    }
}
