//! Bins for numbers that no reader gave.

use std::path::Path;

use crate::block::add_numbers;
use crate::dataset::Dataset;
use crate::draft::Draft;
use crate::error::{Error, Problem, Result};
use crate::reader::Reader;
use crate::session::Session;

impl Reader {
    /// Gives numbers that have no stand-ins their bins. With the option `bins`, any numbers
    /// are replaced by bins.
    ///
    /// # Errors
    /// If that would make too many attributes.
    pub fn add_bins(&self, dataset: &mut Dataset) -> Result<()> {
        let network = dataset.network.clone();
        let has_stand_ins = !network.stand_ins().is_empty();
        if network.numbers().ncols() == 0 || (has_stand_ins && self.settings.bins.is_none()) {
            return Ok(());
        }
        let session = Session::quiet(&self.settings);
        let mut draft = draft_of(dataset, network.stand_ins(), &session).map_err(place)?;
        let values = network.numbers().iter().copied().collect();
        add_numbers(&number_names(dataset), values, &mut draft).map_err(place)?;
        draft.finish_onto(dataset)
    }
}

fn place(problem: Problem) -> Error {
    problem.at(Path::new("attributes"), None)
}

/// A name for each column of numbers, even if the data set has too few.
fn number_names(dataset: &Dataset) -> Vec<String> {
    let name = |at| {
        dataset
            .number_names
            .get(at)
            .map_or_else(|| format!("number {at}"), Into::into)
    };
    (0..dataset.network.numbers().ncols()).map(name).collect()
}

/// A draft with the data set's nodes and attributes, but for those that are `left_out`.
fn draft_of<'a>(
    dataset: &Dataset,
    left_out: &[u32],
    session: &'a Session<'a>,
) -> Result<Draft<'a>, Problem> {
    let (network, mut draft) = (&dataset.network, Draft::new(session));
    draft.nodes.number(0, network.node_count())?;
    let mut positions = vec![None; network.attribute_count()];
    for (at, position) in positions.iter_mut().enumerate() {
        if left_out.binary_search(&(at as u32)).is_err() {
            let name = dataset.attribute_names.get(at).unwrap_or("attribute");
            *position = Some(draft.new_attribute(name)?);
        }
    }
    for node in 0..network.node_count() {
        for (attribute, count) in network.attributes_of(node).iter() {
            if let Some(attribute) = positions[attribute] {
                draft.add_attribute(node as u32, attribute, count)?;
            }
        }
    }
    for gap in network.gaps() {
        let attributes = gap
            .attributes
            .iter()
            .filter_map(|&at| positions[at as usize]);
        draft
            .numbers
            .add_gap(attributes.collect(), gap.nodes.clone());
    }
    Ok(draft)
}
