//! A value for each node, under a name.

use std::sync::Arc;

/// A name, and a value for each node.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum NodeColumn {
    /// Text.
    Text(String, Vec<String>),
    /// Whole numbers.
    Integer(String, Vec<i64>),
    /// Real numbers. Those that are not finite are left out.
    Number(String, Vec<f64>),
    /// A column of the user's files.
    Read(String, NodeValues),
}

impl NodeColumn {
    /// The column's name.
    pub fn name(&self) -> &str {
        let (Self::Text(name, _)
        | Self::Integer(name, _)
        | Self::Number(name, _)
        | Self::Read(name, _)) = self;
        name
    }
}

/// The cells of a column that was read. Clones share them.
#[derive(Debug, Clone, PartialEq)]
pub struct NodeValues {
    /// The type that fits every cell, as GraphML calls it.
    pub kind: String,
    /// The different cells. An empty one is a gap.
    pub texts: Arc<[Box<str>]>,
    /// The position of each node's cell in `texts`, or past them if it has none.
    pub positions: Arc<[u32]>,
}

impl NodeValues {
    pub(crate) fn get(&self, node: usize) -> Option<&str> {
        let text = self.texts.get(self.positions[node] as usize)?;
        (!text.is_empty()).then_some(text)
    }
}
