//! The inputs in `tests/cases`: each is a file as people save it, beside a clean twin.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

use psbpg_formats::{Dataset, Reader, Sources};
use serde_json::Value;

use crate::support;

/// Reads what the arguments of a command name.
fn read(folder: &Path, arguments: &Value) -> Dataset {
    let mut arguments = arguments
        .as_array()
        .unwrap()
        .iter()
        .map(|word| word.as_str().unwrap());
    let (mut reader, mut sources) = (
        Reader::new(),
        Sources::new(folder.join(arguments.next().unwrap())),
    );
    while let (Some(flag), Some(value)) = (arguments.next(), arguments.next()) {
        match &flag[2..] {
            "attributes" => sources = sources.attributes(folder.join(value)),
            "truth" => sources = sources.truth(folder.join(value)),
            option => reader.set(option, value).unwrap(),
        }
    }
    reader.read(&sources).unwrap()
}

/// Each node's attributes and numbers. Columns of numbers may have any names.
fn attributes(dataset: &Dataset) -> (String, BTreeSet<String>) {
    let mut plain = dataset.clone();
    plain.network = dataset.network.without_stand_ins();
    let rows = dataset.node_ids.iter().zip(
        dataset
            .network
            .numbers()
            .outer_iter()
            .map(|row| row.to_vec())
            .collect::<Vec<_>>(),
    );
    let numbers = rows
        .filter(|(_, row)| !row.is_empty())
        .map(|(id, row)| format!("{id} {row:.9?}"));
    (support::profiles(&plain), numbers.collect())
}

fn degrees(dataset: &Dataset) -> Vec<usize> {
    let nodes = 0..dataset.network.node_count();
    let mut degrees: Vec<_> = nodes
        .map(|node| dataset.network.neighbours(node).len())
        .collect();
    degrees.sort_unstable();
    degrees
}

fn check(name: &str) {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("tests/cases")
        .join(name.replace('_', "-"));
    let case: Value = serde_json::from_slice(&fs::read(folder.join("case.json")).unwrap()).unwrap();
    let ignores = |what: &str| {
        case["ignore"]
            .as_array()
            .is_some_and(|all| all.contains(&what.into()))
    };
    let (saved, clean) = (read(&folder, &case["saved"]), read(&folder, &case["clean"]));
    assert_eq!(degrees(&saved), degrees(&clean));
    if !ignores("names") {
        let links = |dataset| {
            let all = support::links(dataset);
            let end = |link: &str| {
                link.find(':')
                    .filter(|_| ignores("weight"))
                    .unwrap_or(link.len())
            };
            Vec::from_iter(all.split(' ').map(|link| link[..end(link)].to_owned()))
        };
        assert_eq!(links(&saved), links(&clean));
        assert_eq!(attributes(&saved), attributes(&clean));
    }
    if !ignores("directed") {
        assert_eq!(
            saved.network.arcs().is_some(),
            clean.network.arcs().is_some()
        );
    }
    let truth = |dataset: &Dataset| {
        dataset
            .truth
            .as_ref()
            .map(|truth| support::groups(truth, &dataset.node_ids))
    };
    assert_eq!(truth(&saved), truth(&clean));
}

macro_rules! cases {
    ($($name:ident)*) => {
        $(#[test]
        fn $name() {
            check(stringify!($name));
        })*
    };
}

cases! {
    all_pairs_with_zeros category_typed_by_hand contacts_time_first dates embedding_as_npy
    embedding_in_a_cell excel_workbook gexf gml_named_entities graphml_named_by_a_field
    graphml_two_weight_keys header_behind_a_hash igraph_lgl konect_two_mode long_table
    matrix_market_dense_symmetric matrix_of_true_and_false messages_time_third missing_end
    neo4j_relationships networkx_adjlist networkx_edgelist_with_data networkx_tuple_ids
    node_link_json nomination_columns npz_repeated_entries pajek_project_partition_first
    pandas_ids_as_floats pandas_unnamed_columns pasted_from_markdown r_matrix_id_columns
    r_matrix_missing_diagonal r_matrix_prefixed_columns r_two_mode_short_header
    row_numbers_before_the_ids sif thousands_with_currency thousands_with_points total_row
    truth_typed_by_hand ucinet_dl amounts_as_categories column_of_only_na cytoscape_edge_table
    drawing_positions infomap_pajek interaction_table link_number_first multilayer_five_columns
    prose_read_as_lists two_kinds_numbered_alike
}

#[test]
fn what_cannot_be_read_is_named() {
    for (file, cause) in [
        ("binary-file-blamed-on-encoding/cells.h5ad", "AnnData"),
        ("long-ids-as-floats/links.csv", "digits"),
    ] {
        let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cases");
        let error = Reader::new().read(&Sources::new(path.join(file)));
        let message = error.unwrap_err().to_string();
        assert!(
            message.split_once(": ").unwrap().1.contains(cause),
            "{message}"
        );
    }
}
