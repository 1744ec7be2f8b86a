//! Run-time choice of vector instructions.
//!
//! Intrinsics are unsafe only because a processor may lack them. The register types are private,
//! and reach a kernel only through an [`Isa`], which is made only after the processor is checked.
#![allow(unsafe_code, reason = "vector intrinsics")]

#[cfg(target_arch = "aarch64")]
mod neon;
mod registers;
#[cfg(target_arch = "x86_64")]
mod x86;

use std::fmt;
use std::sync::LazyLock;

use crate::block::Block;
use crate::lanes::{Kernel, Lanes};

/// An instruction set that this processor has. It changes the speed of work and never its result.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Isa(Kind);

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Kind {
    Portable,
    #[cfg(target_arch = "aarch64")]
    Neon,
    #[cfg(target_arch = "x86_64")]
    Avx2,
    #[cfg(target_arch = "x86_64")]
    Avx512,
}

static AVAILABLE: LazyLock<Vec<Isa>> = LazyLock::new(|| {
    let known = [
        (Kind::Portable, true),
        // Every 64-bit ARM target that has the standard library has NEON.
        #[cfg(target_arch = "aarch64")]
        (Kind::Neon, true),
        #[cfg(target_arch = "x86_64")]
        (Kind::Avx2, x86::has_avx2()),
        #[cfg(target_arch = "x86_64")]
        (Kind::Avx512, x86::has_avx512()),
    ];
    let present = known.into_iter().filter(|&(_, present)| present);
    present.map(|(kind, _)| Isa(kind)).collect()
});

/// The [fastest](Self::fastest).
impl Default for Isa {
    fn default() -> Self {
        Self::fastest()
    }
}

/// `portable`, `neon`, `avx2` or `avx512`.
impl fmt::Display for Isa {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&format!("{:?}", self.0).to_lowercase())
    }
}

impl Isa {
    /// Plain Rust, for any processor.
    pub const PORTABLE: Self = Self(Kind::Portable);

    /// The sets that this processor has, the fastest last.
    pub fn available() -> impl Iterator<Item = Self> {
        AVAILABLE.iter().copied()
    }

    /// The set of this name, if the processor has it.
    pub fn named(name: &str) -> Option<Self> {
        Self::available().find(|isa| isa.to_string().eq_ignore_ascii_case(name))
    }

    /// The fastest set that this processor has.
    #[inline]
    pub fn fastest() -> Self {
        AVAILABLE.last().copied().unwrap_or(Self::PORTABLE)
    }

    /// Runs `kernel` with this set's registers.
    #[inline]
    pub fn run<K: Kernel>(self, kernel: K) -> K::Output {
        #[inline(never)]
        fn portable<K: Kernel>(kernel: K) -> K::Output {
            kernel.run::<Block>()
        }
        match self.0 {
            Kind::Portable => portable(kernel),
            #[cfg(target_arch = "aarch64")]
            Kind::Neon => kernel.run::<neon::Neon>(),
            // SAFETY: see the module's note.
            #[cfg(target_arch = "x86_64")]
            Kind::Avx2 => unsafe { x86::run_avx2(kernel) },
            // SAFETY: see the module's note.
            #[cfg(target_arch = "x86_64")]
            Kind::Avx512 => unsafe { x86::run_avx512(kernel) },
        }
    }

    /// Runs plain code with this set open to the compiler. The closure and all that it calls must
    /// be `#[inline(always)]`, or they are compiled for the baseline.
    #[inline]
    pub fn vectorize<R>(self, work: impl FnOnce() -> R) -> R {
        struct Plain<F>(F);
        impl<R, F: FnOnce() -> R> Kernel for Plain<F> {
            type Output = R;
            #[inline(always)]
            fn run<V: Lanes>(self) -> R {
                (self.0)()
            }
        }
        self.run(Plain(work))
    }

    /// As [`vectorize`](Self::vectorize), with separate copies of `work` for rows of one and of two
    /// blocks. In those the width is a constant, and the loops over a row unroll.
    #[inline]
    pub fn specialize<R>(self, width: usize, work: impl FnOnce(usize) -> R) -> R {
        self.vectorize(
            #[inline(always)]
            || match width {
                1 => work(1),
                2 => work(2),
                _ => work(width),
            },
        )
    }
}
