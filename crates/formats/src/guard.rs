//! The caller's say on memory while files are read, since only it knows the machine.

use crate::error::Step;

/// What a builder keeps for each link or attribute, in a list that grows by doubling.
const ENTRY_BYTES: usize = 16;
/// What the finished network keeps for each attribute, and twice over for each link.
const BUILT_BYTES: usize = 12;
/// Asking about less would cost more than it saves.
const FEW_ENTRIES: usize = 1 << 19;

#[derive(Debug, Clone, Copy)]
pub(crate) struct Guard {
    /// If so many more bytes are not free, a phrase that says so.
    pub(crate) shortage: fn(u64) -> Option<String>,
    /// Tells the user something at once, where a notice would come too late.
    pub(crate) tell: fn(&str),
}

impl Default for Guard {
    fn default() -> Self {
        Self {
            shortage: |_| None,
            tell: |_| {},
        }
    }
}

impl Guard {
    /// Refuses to go on if a list of `count` entries is about to double and cannot.
    #[inline]
    pub(crate) fn before_entry(&self, count: usize) -> Step {
        if count >= FEW_ENTRIES && count.is_power_of_two() {
            return self.check(count * ENTRY_BYTES);
        }
        Ok(())
    }

    pub(crate) fn before_building(&self, links: usize, attributes: usize) -> Step {
        if links + attributes < FEW_ENTRIES {
            return Ok(());
        }
        // Attributes are built first, and their list is then freed.
        let with_links =
            (BUILT_BYTES * (2 * links + attributes)).saturating_sub(ENTRY_BYTES * attributes);
        self.check(with_links.max(BUILT_BYTES * attributes))
    }

    pub(crate) fn check(&self, bytes: usize) -> Step {
        if bytes < FEW_ENTRIES {
            return Ok(());
        }
        // Names grow meanwhile, by an amount that is not counted.
        (self.shortage)((bytes + bytes / 2) as u64).map_or(Ok(()), |shortage| {
            refuse!("the network is too large here: reading on needs {shortage}")
        })
    }
}

/// Asks for memory ahead of something that grows by doubling, each time it is a tenth larger.
#[derive(Debug, Default)]
pub(crate) struct Growth {
    guard: Guard,
    pub(crate) bytes: usize,
    checked: usize,
}

impl Growth {
    pub(crate) fn new(guard: Guard) -> Self {
        Self {
            guard,
            ..Self::default()
        }
    }

    #[inline]
    pub(crate) fn add(&mut self, bytes: usize) -> Step {
        self.bytes += bytes;
        if self.bytes < FEW_ENTRIES * ENTRY_BYTES || self.bytes < self.checked + self.checked / 10 {
            return Ok(());
        }
        self.checked = self.bytes;
        self.guard.check(self.bytes / 2)
    }
}
