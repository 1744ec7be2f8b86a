//! Naming the options that had no effect on the files that were read.

use std::collections::HashSet;

use psbpg_network::Notice;
use psbpg_network::settings::Settings;

/// Options, and the formats and layouts of which one must have been read for them to act. Those
/// of attributes start with `+`. An option that is not listed acts on any network.
#[rustfmt::skip]
const SCOPES: &[(&str, &str)] = &[
    ("relation", "layers"),
    ("layer_column", "edges json gexf gml graphml multinet snap graph"),
    ("graph", "pajek gml graphml"),
    ("node_names", "pajek gml graphml gexf json graph"),
    ("source_column target_column", "edges nominations json snap"),
    ("weight_column", "edges json gexf gml graphml pajek konect multinet muxviz snap graph"),
    ("missing_id", "edges adjlist nominations snap muxviz"),
    ("sheet", "workbook"),
    ("attributes_sheet", "workbook +workbook"),
    ("grouping_sheet grouping_layout grouping_delimiter grouping_header grouping_skip_lines", "grouping"),
    ("delimiter header skip_lines", "text"),
    ("attributes_delimiter attributes_header attributes_skip_lines", "+text"),
    ("comment", "text +text grouping"),
    ("id_column", "+text +frame"),
    ("attributes_format extra_nodes", "+any"),
    ("date_order list_separator", "columns"),
    ("bins", "numbers"),
];

/// A notice for each of the `given` options that none of the things that were `read` takes.
pub(crate) fn notices(given: &Settings, read: &HashSet<String>) -> Vec<Notice> {
    let is_idle = |name: &&str| {
        let scope = (SCOPES.iter()).find(|scope| scope.0.split(' ').any(|it| it == *name));
        scope.is_some_and(|scope| !(scope.1.split(' ')).any(|it| read.contains(it)))
    };
    let names = given.changed().map(|(name, _)| name).filter(is_idle);
    let flags = names.map(|name| format!("--{}", name.replace('_', "-")));
    (flags.map(|flag| notice!("idle-option", "{flag} has no effect on this data.", flag))).collect()
}

#[test]
fn every_name_is_an_option() {
    let keys = crate::Reader::keys();
    for name in SCOPES.iter().flat_map(|scope| scope.0.split(' ')) {
        assert!(keys.iter().any(|key| key.name == name), "{name}");
    }
}
