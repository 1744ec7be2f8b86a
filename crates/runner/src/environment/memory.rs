//! Whether a piece of work fits in memory, alone and beside the work of other threads.

use std::sync::{Condvar, Mutex, PoisonError};

use anyhow::{Result, anyhow};
use indicatif::DecimalBytes;
use psbpg::FitError;

use super::free_memory::{self, Room};
use super::variable::variable;
use crate::console::wrong_call;

const OVERRIDE: &str = "PSBPG_MEMORY_GB";

/// Asking the system would take longer than making a network of this size.
const SMALL_NETWORK_BYTES: u64 = 8 << 20;

/// The bytes promised to work that is under way, which may not have taken them yet.
static RESERVED: Mutex<u64> = Mutex::new(0);
static RELEASED: Condvar = Condvar::new();

/// Memory that is promised for as long as this lives.
#[derive(Debug)]
pub(crate) struct Reservation(u64);

impl Drop for Reservation {
    fn drop(&mut self) {
        *RESERVED.lock().unwrap_or_else(PoisonError::into_inner) -= self.0;
        RELEASED.notify_all();
    }
}

/// If `needed` more bytes are not free, a phrase that says so.
pub fn shortage(needed: u64) -> Result<Option<String>> {
    let room = room()?.filter(|&(free, _)| free < needed);
    Ok(room.map(|(free, bound)| {
        format!(
            "about {} of memory, and {} {bound} ({OVERRIDE} overrides that figure)",
            DecimalBytes(needed),
            DecimalBytes(free)
        )
    }))
}

/// Waits until `needed` bytes fit beside the other threads' work. If they do not fit even alone,
/// it gives the [`shortage`]. A thread that holds a reservation must not ask for another.
fn reserve(needed: u64) -> Result<Result<Reservation, String>> {
    let mut reserved = RESERVED.lock().unwrap_or_else(PoisonError::into_inner);
    while let Some(shortage) = shortage(needed.saturating_add(*reserved))? {
        if *reserved == 0 {
            return Ok(Err(shortage));
        }
        reserved = (RELEASED.wait(reserved)).unwrap_or_else(PoisonError::into_inner);
    }
    let needed = needed.min(u64::MAX - *reserved);
    *reserved += needed;
    Ok(Ok(Reservation(needed)))
}

/// Reserves the memory that generating a network takes, or refuses.
pub(crate) fn reserve_for_network(needed: u64) -> Result<Option<Reservation>> {
    if needed < SMALL_NETWORK_BYTES {
        return Ok(None);
    }
    reserve(needed)?.map(Some).map_err(|shortage| {
        anyhow!(
            "making this network needs {shortage}; ask for fewer nodes, links or attributes \
             (p_out), or for more memory"
        )
    })
}

/// Reserves the memory that a fit takes, or refuses.
pub(super) fn reserve_for_fit(needed: u64) -> Result<Reservation, psbpg::Error> {
    let outcome = reserve(needed).map_err(|error| psbpg::Error::Setting(error.to_string()))?;
    Ok(outcome.map_err(FitError::Memory)?)
}

fn room() -> Result<Option<Room>> {
    let Some(text) = variable(OVERRIDE) else {
        return Ok(free_memory::room());
    };
    let gigabytes = text
        .to_str()
        .and_then(|text| text.parse().ok())
        .filter(|&gigabytes: &f64| gigabytes >= 0.0);
    let gigabytes = gigabytes.ok_or_else(|| {
        wrong_call(format!(
            "found {OVERRIDE}={}, expected a number such as 16",
            text.display()
        ))
    })?;
    Ok(Some(((gigabytes * 1e9) as u64, "is free")))
}
