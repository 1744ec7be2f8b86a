//! The processor's vector instructions and threads, and the guard on memory.

use anyhow::{Context, Result};
use psbpg::{Isa, Machine};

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

/// One a core, which rayon calls 0. But glibc reserves 64 MiB for each thread, so under `ulimit`
/// only as many as leave most of the room to the work.
fn default_threads() -> usize {
    const BYTES_A_THREAD: u64 = 256 << 20;
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    let affordable = under_ulimit().map(|bytes| (bytes / BYTES_A_THREAD).max(1) as usize);
    affordable.filter(|&threads| threads < cores).unwrap_or(0)
}

impl Threads {
    pub(crate) const ONE: Self = Self { threads: Some(1) };

    pub(crate) fn is_given(&self) -> bool {
        self.threads.is_some()
    }

    /// Does `work` on a pool of its own, so that one process may run the command many times.
    pub(crate) fn run(&self, work: impl FnOnce() -> Result<()> + Send) -> Result<()> {
        let pool = rayon::ThreadPoolBuilder::new()
            .num_threads(self.threads.map_or_else(default_threads, usize::from));
        // The work takes the place of the main thread's, and needs as much room.
        let pool = pool.stack_size(8 << 20).build();
        pool.context("cannot start the threads; try fewer with --threads")?
            .install(work)
    }
}
