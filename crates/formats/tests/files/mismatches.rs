//! The files in `tests/mismatches`, as their formats' own docs and writers mean them.

use std::path::Path;

use crate::support::{Case, file};

const TRIANGLES: &str = "ann-bob ann-cy bob-cy cy-dee dee-eli dee-fay eli-fay";
const WEIGHTED: &str = "ann-bob ann-cy:2 bob-cy:3 cy-dee:4 dee-eli:5 dee-fay:6 eli-fay:7";
const TEAMS: &str =
    "ann[team=red] bob[team=red] cy[team=red] dee[team=blue] eli[team=blue] fay[team=blue]";

fn content(name: &str) -> Vec<u8> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/mismatches");
    std::fs::read(folder.join(name)).unwrap()
}

fn case(name: &str) -> Case {
    file(name.split_once('/').unwrap().1, content(name))
}

#[test]
fn each_file_has_its_links() {
    let summed = "1-2:3 1-3 2-3 3-4 4-5 4-6 5-6";
    for (name, links) in [
        (
            "dl-labels/case.dl",
            "Ann-Bob Ann-Cy Bob-Cy node 4 node 5 node 6",
        ),
        ("dl-labels/gephi.dl", "Bob-Cy Bob-Lee,_Ann"),
        ("json-cytoscape-group/cyflat.json", TRIANGLES),
        ("json-key-order/nxadjsorted.json", TRIANGLES),
        ("json-key-order/nxold.json", TRIANGLES),
        ("json-key-order/nxsorted.json", TRIANGLES),
        ("json-node-data-field/nxdata.json", TRIANGLES),
        ("konect/out.iso", "1-2 2-3 4 5-6"),
        ("konect/out.multi", "1-2:3 2-3"),
        ("konect/out.agg", "1-2:3 2-3"),
        ("mtx-duplicates/dup.mtx", summed),
        ("mtx-duplicates/dupauto.mtx", summed),
        ("mtx-duplicates/dup.npz", "0-1:3 0-2 1-2 2-3 3-4 3-5 4-5"),
        ("ods-far-cell/stray93.ods", "a-b a-c b-c c-d"),
        ("xlsx-merged/merged.xlsx", WEIGHTED),
    ] {
        assert_eq!(case(name).links(), links, "{name}");
    }
}

#[test]
fn gexf_has_its_times_and_mutual_links() {
    assert_eq!(case("gexf-dynamic/dyn.gexf").profiles(), TEAMS);
    assert!((case("gexf-dynamic/dynw.gexf").links()).starts_with("ann-bob:5 ann-cy:5 bob-cy:3"));
    let network = |name| case(name).read().network;
    assert_eq!(
        network("gexf-mutual/mutual.gexf"),
        network("gexf-mutual/twoway.gexf")
    );
    assert_ne!(
        network("gexf-mutual/mutual.gexf"),
        network("gexf-mutual/oneway.gexf")
    );
}

#[test]
fn a_json_field_is_neither_an_id_nor_its_copy() {
    assert_eq!(case("json-cytoscape-value/nxcy2.json").profiles(), "");
    let teams = "0[team=red] 1[team=red] 2[team=red] 3[team=blue] 4[team=blue] 5[team=blue]";
    assert_eq!(case("json-graphology-id/graphology.json").profiles(), teams);
}

#[test]
fn a_sheet_is_read_as_its_csv() {
    case("xlsx-formulas/formula.xlsx").fails(&["formula", "row 2"]);
    case("xlsx-formulas/errw.xlsx").fails(&["line 3", "#DIV/0!"]);
    case("xlsx-formulas/errw.csv").fails(&["line 3", "#DIV/0!"]);
    let with = |links, nodes: &str| case(links).attributes(content(nodes));
    assert_eq!(
        with("xlsx-merged/links.csv", "xlsx-merged/mergedattr.xlsx").profiles(),
        TEAMS
    );
    for (links, nodes) in [
        (
            "xlsx-lines-in-cell/links.csv",
            "xlsx-lines-in-cell/multiline",
        ),
        ("xlsx-old-dates/ring.csv", "xlsx-old-dates/born"),
    ] {
        let [sheet, text] = ["xlsx", "csv"].map(|kind| with(links, &format!("{nodes}.{kind}")));
        assert_eq!(sheet.read().network, text.read().network);
        assert_eq!(sheet.read().attribute_names.len(), 4);
    }
}
