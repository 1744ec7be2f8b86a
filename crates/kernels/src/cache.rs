//! Fetching memory before it is needed.
#![allow(unsafe_code, reason = "the prefetch intrinsic")]

/// Hints that `values` will soon be read. It changes no result.
#[inline(always)]
pub fn prefetch<T>(values: &[T]) {
    const LINE: usize = 64;
    let (first, length) = (values.as_ptr().cast::<u8>(), size_of_val(values));
    for offset in (0..length).step_by(LINE) {
        prefetch_line(first.wrapping_add(offset));
    }
    if length > align_of::<T>() {
        prefetch_line(first.wrapping_add(length - 1));
    }
}

/// The same for the line of the cache that holds `address`, which may be any. Only x86-64 takes the hint.
#[inline(always)]
pub(crate) fn prefetch_line<T>(address: *const T) {
    #[cfg(target_arch = "x86_64")]
    {
        use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        let hint = |bytes: *const i8| {
            // SAFETY: every x86-64 processor has the instruction, and it never faults.
            unsafe { _mm_prefetch::<_MM_HINT_T0>(bytes) }
        };
        hint(address.cast());
    }
    #[cfg(not(target_arch = "x86_64"))]
    let _ = address;
}
