//! Bins for numbers that no reader gave.

use crate::block::add_numbers;
use crate::dataset::Dataset;
use crate::prelude::*;
use crate::reader::Reader;

impl Reader {
    /// Gives numbers that have no stand-ins their bins.
    ///
    /// # Errors
    /// If that would make too many attributes.
    pub fn add_bins(&self, dataset: &mut Dataset) -> Result<()> {
        let network = &dataset.network;
        if network.numbers().ncols() == 0 || !network.stand_ins().is_empty() {
            return Ok(());
        }
        let session = Session::quiet(&self.settings);
        let mut draft = Draft::new(&session);
        for at in 0..network.attribute_count() {
            draft.new_attribute(dataset.attribute_names.get(at).unwrap_or("attribute"))?;
        }
        for (&count, (node, attribute)) in network.attributes() {
            draft.add_attribute(node, attribute, count)?;
        }
        for gap in network.gaps() {
            (draft.numbers).add_gap(gap.attributes.clone(), gap.nodes.clone());
        }
        let own = |at| dataset.number_names.get(at).map(String::from);
        let name = |at| own(at).unwrap_or_else(|| format!("number {at}"));
        let names: Vec<_> = (0..network.numbers().ncols()).map(name).collect();
        add_numbers(
            &names,
            network.numbers().iter().copied().collect(),
            &mut draft,
        )?;
        draft.finish_onto(dataset)
    }
}
