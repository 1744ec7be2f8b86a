//! Real-valued attributes and unknown values, while they are being read.

use ndarray::Array2;
use psbpg_network::{Gap, Names, Network};

use crate::error::{Result, Step};
use crate::ids::Ids;

#[derive(Debug, Default)]
pub(crate) struct Numbers {
    names: Ids,
    /// Runs of columns: how many, and their values node by node. Later nodes are unknown.
    runs: Vec<(usize, Vec<f64>)>,
    pub(crate) stand_ins: Vec<u32>,
    gaps: Vec<Gap>,
}

impl Numbers {
    /// Adds columns with these names, whose `values` stand node by node.
    pub(crate) fn add(&mut self, names: &[impl AsRef<str>], values: Vec<f64>) -> Step {
        for name in names {
            self.names.add_unique(name.as_ref())?;
        }
        if !names.is_empty() {
            self.runs.push((names.len(), values));
        }
        Ok(())
    }

    /// Says that the `attributes` of one column are unknown for these nodes.
    pub(crate) fn add_gap(&mut self, attributes: Vec<u32>, nodes: Vec<u32>) {
        if !attributes.is_empty() && !nodes.is_empty() {
            self.gaps.push(Gap { attributes, nodes });
        }
    }

    /// What joining the runs takes.
    pub(super) fn bytes(&self) -> usize {
        self.runs.iter().skip(1).map(|run| 8 * run.1.len()).sum()
    }

    /// The network with these numbers and gaps, and the names of the numbers.
    pub(super) fn finish(mut self, network: &Network) -> Result<(Network, Names)> {
        let shape = (network.node_count(), self.names.len());
        let values = if let [(_, values)] = &mut self.runs[..] {
            values.resize(shape.0 * shape.1, f64::NAN);
            std::mem::take(values)
        } else {
            let mut all = Vec::with_capacity(shape.0 * shape.1);
            for node in 0..shape.0 {
                for (width, values) in &self.runs {
                    match values.get(node * width..(node + 1) * width) {
                        Some(row) => all.extend_from_slice(row),
                        None => all.resize(all.len() + width, f64::NAN),
                    }
                }
            }
            all
        };
        let values = Array2::from_shape_vec(shape, values).unwrap_or_default();
        let network = network.with_numbers(values, self.stand_ins)?;
        Ok((network.with_gaps(self.gaps)?, self.names.into_names()))
    }
}
