//! The user's columns, each of which may have become many attributes.

use std::collections::{HashMap, HashSet};

use psbpg_formats::Dataset;

use crate::embedding::dimensions;

/// A column, and its positions among the [features](super::points::features).
pub(super) struct Column {
    pub(super) name: String,
    pub(super) features: Vec<usize>,
}

/// The values `site=Harbour` and `site=Hill` are one column, and so are the dimensions of an
/// embedding. The bins that stand in for numbers are in none.
pub(super) fn of(dataset: &Dataset) -> Vec<Column> {
    let network = &dataset.network;
    let read = HashSet::<_>::from_iter(dataset.node_columns.iter().map(|column| column.name()));
    let is_own = |&(k, _): &(usize, &str)| network.stand_ins().binary_search(&(k as u32)).is_err();
    let attributes = dataset
        .attribute_names
        .iter()
        .take(network.attribute_count());
    let attributes = attributes.enumerate().filter(is_own).map(|(k, name)| {
        // A column's own name may have `=` in it.
        let mut heads = name
            .match_indices('=')
            .map(|(at, _)| &name[..at])
            .chain([name]);
        let first = name.split('=').next().unwrap_or(name);
        (k, heads.find(|head| read.contains(head)).unwrap_or(first))
    });
    let numbers =
        dataset
            .number_names
            .iter()
            .zip(dimensions(dataset))
            .map(|(name, is_dimension)| {
                match name
                    .trim_end_matches(|c: char| c.is_ascii_digit())
                    .trim_end_matches([' ', '_'])
                {
                    _ if !is_dimension => name,
                    "" => "embedding",
                    stem => stem,
                }
            });
    let (mut columns, mut positions) = (Vec::<Column>::new(), HashMap::new());
    for (feature, name) in attributes.chain((network.attribute_count()..).zip(numbers)) {
        let position = *positions.entry(name).or_insert(columns.len());
        if position == columns.len() {
            columns.push(Column {
                name: name.to_owned(),
                features: Vec::new(),
            });
        }
        columns[position].features.push(feature);
    }
    columns
}
