//! The processor's vector instructions and threads, and the guard on memory.

use anyhow::{Context, Result, bail};
use indicatif::DecimalBytes;
use psbpg::{Isa, Machine};
use rayon::ThreadPoolBuilder;

use super::free_memory::under_ulimit;
use super::memory::reserve_for_fit;
use super::variable::variable;
use crate::console::wrong_call;

/// The machine as the environment describes it.
pub fn machine() -> Result<Machine> {
    Ok(Machine {
        simd: simd()?,
        reserve: |bytes| Ok(Box::new(reserve_for_fit(bytes)?)),
    })
}

fn simd() -> Result<Isa> {
    let Some(name) = variable("PSBPG_SIMD") else {
        return Ok(Isa::fastest());
    };
    Isa::named(&name.to_string_lossy()).ok_or_else(|| {
        let known = Vec::from_iter(Isa::available().map(|isa| isa.to_string())).join(" or ");
        wrong_call(format!(
            "found PSBPG_SIMD={}, and this processor can run {known}",
            name.display()
        ))
    })
}

#[derive(Debug, clap::Args)]
pub(crate) struct Threads {
    /// Use N threads, which never changes a result [default: one a core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=4096))]
    threads: Option<u16>,
}

/// glibc reserves 64 MiB for each thread but the first, and where it cannot, takes a page for every
/// allocation. So under `ulimit` there are only as many as leave most of the room to the work.
fn affordable_threads() -> Option<usize> {
    const BYTES_A_THREAD: u64 = 256 << 20;
    under_ulimit().map(|bytes| (bytes / BYTES_A_THREAD).max(1) as usize)
}

impl Threads {
    pub(crate) const ONE: Self = Self { threads: Some(1) };
    pub(crate) const DEFAULT: Self = Self { threads: None };

    pub(crate) fn is_given(&self) -> bool {
        self.threads.is_some()
    }

    /// Does `work` on a pool of its own, so that one process may run the command many times.
    pub(crate) fn run(&self, work: impl FnOnce() -> Result<()> + Send) -> Result<()> {
        // Small steps of the work do not ask how much is free.
        const LEAST_BYTES: u64 = 40_000_000;
        if let Some(left) = under_ulimit().filter(|&left| left < LEAST_BYTES) {
            bail!(
                "psbpg needs at least {} of memory, and {} is left under `ulimit`; raise that limit",
                DecimalBytes(LEAST_BYTES),
                DecimalBytes(left)
            );
        }
        let cores = std::thread::available_parallelism().map_or(1, usize::from);
        let wanted = self.threads.map_or(cores, usize::from);
        // To rayon, 0 is one a core, or what RAYON_NUM_THREADS says.
        let count = match affordable_threads() {
            Some(most) if most < wanted || most == 1 => most,
            _ => self.threads.map_or(0, usize::from),
        };
        // The work takes the place of the main thread's, and needs as much room.
        let builder = || {
            ThreadPoolBuilder::new()
                .num_threads(count)
                .stack_size(8 << 20)
        };
        let in_place =
            (affordable_threads() == Some(1)).then(|| builder().use_current_thread().build());
        let pool = in_place
            .filter(Result::is_ok)
            .unwrap_or_else(|| builder().build());
        pool.context("cannot start the threads; try fewer with --threads")?
            .install(work)
    }
}
