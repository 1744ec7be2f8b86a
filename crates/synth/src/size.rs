//! How large a network will be, known before it is made.

/// The expected counts of a generator's networks.
#[derive(Debug, Clone, Copy)]
pub struct Size {
    pub(crate) nodes: f64,
    pub(crate) links: f64,
    pub(crate) communities: f64,
    /// The number of communities, if the settings fix it.
    pub exact_communities: Option<usize>,
}

impl Size {
    /// The most memory that making the links takes, in bytes.
    pub fn link_bytes(self) -> f64 {
        120.0 * self.nodes + entry_bytes(self.links) + 32.0 * self.links
    }
}

/// A list of 16-byte entries that grows by doubling.
pub(crate) fn entry_bytes(count: f64) -> f64 {
    let capacity = (count as u64).checked_next_power_of_two();
    16.0 * capacity.map_or(count, |capacity| capacity as f64)
}
