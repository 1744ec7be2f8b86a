//! Eight numbers in memory, with plain arithmetic that compiles to vector code.
#![allow(unsafe_code, reason = "blocks seen as a flat slice")]

use std::ops::{Add, AddAssign, Div, Mul, Sub};

/// The numbers in a [`Block`].
pub const LANES: usize = 8;

/// `f32` or `f64`.
pub trait Real:
    sealed::Float
    + PartialOrd
    + From<u8>
    + Into<f64>
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Div<Output = Self>
{
}

impl Real for f32 {}
impl Real for f64 {}

mod sealed {
    use std::fmt::Debug;

    pub trait Float: Copy + Debug + Send + Sync {
        /// A type that is aligned to the size of eight such numbers.
        type Alignment: Copy + Debug + PartialEq + Send + Sync;
        const ZERO: Self;
        /// A column with less than this share of its square left depends on the others.
        const DEPENDENT: f64;
        /// A row with a smaller square has no direction.
        const LEAST_SQUARE: Self;
        fn nearest(value: f64) -> Self;
        fn root(self) -> Self;
        fn magnitude(self) -> Self;
    }

    macro_rules! float {
        ($($float:ident $alignment:ident $bytes:literal $dependent:literal $least:literal),+) => {$(
            #[derive(Debug, Clone, Copy, PartialEq)]
            #[repr(align($bytes))]
            pub struct $alignment;

            impl Float for $float {
                type Alignment = $alignment;
                const ZERO: Self = 0.0;
                const DEPENDENT: f64 = $dependent;
                const LEAST_SQUARE: Self = $least;
                #[inline(always)]
                fn nearest(value: f64) -> Self {
                    value as Self
                }
                #[inline(always)]
                fn root(self) -> Self {
                    self.sqrt()
                }
                #[inline(always)]
                fn magnitude(self) -> Self {
                    self.abs()
                }
            }
        )+};
    }
    float!(f32 HalfLine 32 1e-5 1e-30, f64 CacheLine 64 1e-11 1e-24);
}

/// Eight numbers, aligned to their size, on which arithmetic works lane by lane.
#[derive(Debug, Clone, Copy, PartialEq)]
#[repr(C)]
pub struct Block<T: Real = f64>(pub [T; LANES], [T::Alignment; 0]);

impl<T: Real> Block<T> {
    /// Eight zeros.
    pub const ZERO: Self = Self::splat(T::ZERO);

    /// A block of these numbers.
    #[inline(always)]
    pub const fn new(lanes: [T; LANES]) -> Self {
        Self(lanes, [])
    }

    /// The same number in every lane.
    #[inline(always)]
    pub const fn splat(value: T) -> Self {
        Self::new([value; LANES])
    }

    /// Combines two blocks lane by lane.
    #[inline(always)]
    pub fn zip(mut self, other: Self, operation: impl Fn(T, T) -> T) -> Self {
        for lane in 0..LANES {
            self.0[lane] = operation(self.0[lane], other.0[lane]);
        }
        self
    }

    /// Changes each lane.
    #[inline(always)]
    pub fn map(mut self, operation: impl Fn(T) -> T) -> Self {
        for lane in 0..LANES {
            self.0[lane] = operation(self.0[lane]);
        }
        self
    }

    /// The larger of each lane, or that of `other` if either is NaN.
    #[inline(always)]
    pub fn max(self, other: Self) -> Self {
        self.zip(other, larger)
    }

    /// Raises each lane to `floor`.
    #[inline(always)]
    pub fn at_least(self, floor: T) -> Self {
        self.max(Self::splat(floor))
    }

    /// The absolute values.
    #[inline(always)]
    pub fn abs(self) -> Self {
        self.map(T::magnitude)
    }

    /// The sum of the lanes, in the order of halving a register.
    #[inline(always)]
    pub fn sum(self) -> T {
        self.reduce(T::add)
    }

    /// The largest lane.
    #[inline(always)]
    pub fn largest(self) -> T {
        self.reduce(larger)
    }

    #[inline(always)]
    fn reduce(self, join: impl Fn(T, T) -> T) -> T {
        let [a, b, c, d, e, f, g, h] = self.0;
        join(join(join(a, e), join(c, g)), join(join(b, f), join(d, h)))
    }
}

/// Unlike `f64::max`, this is one instruction.
#[inline(always)]
pub(crate) fn larger<T: Real>(a: T, b: T) -> T {
    if a > b { a } else { b }
}

macro_rules! lane_by_lane {
    ($($operator:ident $method:ident),+) => {$(
        impl<T: Real> $operator for Block<T> {
            type Output = Self;
            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                self.zip(other, T::$method)
            }
        }

        impl<T: Real> $operator<T> for Block<T> {
            type Output = Self;
            #[inline(always)]
            fn $method(self, other: T) -> Self {
                self.zip(Self::splat(other), T::$method)
            }
        }
    )+};
}
lane_by_lane!(Add add, Sub sub, Mul mul, Div div);

impl<T: Real> AddAssign for Block<T> {
    #[inline(always)]
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

/// All the numbers in `blocks`, padding included.
#[inline(always)]
pub fn values<T: Real>(blocks: &[Block<T>]) -> &[T] {
    // SAFETY: a block is exactly `LANES` numbers, since its alignment equals their size.
    unsafe { std::slice::from_raw_parts(blocks.as_ptr().cast(), blocks.len() * LANES) }
}

/// As [`values`], to be changed.
#[inline(always)]
pub fn values_mut<T: Real>(blocks: &mut [Block<T>]) -> &mut [T] {
    // SAFETY: as in `values`.
    unsafe { std::slice::from_raw_parts_mut(blocks.as_mut_ptr().cast(), blocks.len() * LANES) }
}
