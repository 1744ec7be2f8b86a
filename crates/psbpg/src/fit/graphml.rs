//! The columns on the nodes of `network.graphml`.

use std::collections::HashSet;

use psbpg_formats::{Dataset, NodeColumn};

use super::result::Fit;

/// Beyond so many a node, attributes and numbers would make the file large and say little.
const MOST_LISTED: usize = 50;

/// The results, and then the user's own columns, under names that Gephi can tell apart.
pub(super) fn node_columns(fit: &Fit) -> Vec<NodeColumn> {
    let mut columns = vec![community(fit)];
    let confidence = fit.confidence.clone();
    columns.extend(confidence.map(|values| NodeColumn::Number("confidence".into(), values)));
    let mut own = match &fit.dataset.node_columns[..] {
        [] => from_attributes(&fit.dataset),
        own => own.to_vec(),
    };
    // Gephi writes the column `label` on the nodes, or else their ids.
    let named = |name: &str| {
        own.iter()
            .position(|it| it.name().eq_ignore_ascii_case(name))
    };
    let label = ["label", "name", "full name", "full_name", "title"]
        .into_iter()
        .find_map(named);
    if let Some(at) = label {
        let column = match own[at].name().eq_ignore_ascii_case("label") {
            true => own.remove(at),
            false => own[at].clone(),
        };
        columns.push(renamed(column, "label".into()));
    }

    let mut taken: HashSet<_> = columns.iter().map(|it| it.name().to_owned()).collect();
    taken.insert("id".into());
    for column in own {
        let mut name = column.name().to_owned();
        while !taken.insert(name.to_lowercase()) {
            name += " (input)";
        }
        columns.push(renamed(column, name));
    }
    columns
}

fn renamed(column: NodeColumn, name: String) -> NodeColumn {
    match column {
        NodeColumn::Text(_, values) => NodeColumn::Text(name, values),
        NodeColumn::Number(_, values) => NodeColumn::Number(name, values),
        NodeColumn::Integer(_, values) => NodeColumn::Integer(name, values),
        NodeColumn::Read(_, values) => NodeColumn::Read(name, values),
        other => other,
    }
}

fn community(fit: &Fit) -> NodeColumn {
    let name = "community".into();
    if let Some(partition) = fit.cover.to_partition() {
        let labels = partition.labels().iter();
        return NodeColumn::Integer(name, labels.map(|&label| i64::from(label) + 1).collect());
    }
    let listed = |own: &Vec<u32>| {
        let numbers = own.iter().map(|community| (community + 1).to_string());
        numbers.collect::<Vec<_>>().join(";")
    };
    NodeColumn::Text(name, fit.cover.memberships().iter().map(listed).collect())
}

/// For data that came as pairs or as matrices, and so has no columns.
fn from_attributes(dataset: &Dataset) -> Vec<NodeColumn> {
    let (network, numbers) = (&dataset.network, dataset.network.numbers());
    let mut columns = Vec::new();
    if numbers.ncols() <= MOST_LISTED {
        let named = dataset.number_names.iter().zip(numbers.columns());
        columns
            .extend(named.map(|(name, values)| NodeColumn::Number(name.into(), values.to_vec())));
    }
    let network = network.without_stand_ins();
    if (1..=MOST_LISTED * network.node_count()).contains(&network.attributes().nnz()) {
        let (names, mut list) = (Vec::from_iter(dataset.attribute_names.iter()), Vec::new());
        let listed = |node| {
            let own = network.attributes_of(node).iter();
            list.clear();
            list.extend(own.filter_map(|(at, _)| names.get(at).copied()));
            list.join(";")
        };
        let lists = (0..network.node_count()).map(listed).collect();
        columns.push(NodeColumn::Text("attributes".into(), lists));
    }
    columns
}
