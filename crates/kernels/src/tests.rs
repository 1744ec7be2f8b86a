//! The kernels against their plain forms, on every instruction set that the processor has.

use std::fmt::Debug;

use ndarray::Array2;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use psbpg_network::SparseMatrix;

use crate::single::{IMPOSSIBLE, exp, ln};
use crate::*;

/// What `work` gives, which must be the same on every instruction set.
fn everywhere<R: PartialEq + Debug>(work: impl Fn(Isa) -> R) -> R {
    let portable = work(Isa::PORTABLE);
    for isa in Isa::available() {
        assert_eq!(work(isa), portable, "{isa}");
    }
    portable
}

#[track_caller]
fn assert_close(found: impl Into<f64>, expected: f64, tolerance: f64) {
    let found = found.into();
    let allowed = tolerance * expected.abs().max(1.0);
    assert!(
        (found - expected).abs() <= allowed,
        "{found} is not {expected}"
    );
}

/// Small whole numbers, whose sums and products are exact in any order.
fn whole<T: Real>(rows: usize, columns: usize, seed: usize) -> Table<T> {
    let digit = |r: usize, c: usize| ((r * 31 + c * 17 + seed).pow(2) % 11) as u8;
    Table::from_fn(rows, columns, |r, c| T::from(digit(r, c)) - T::from(5))
}

fn check_rows<T: Real>(inner: usize, columns: usize, seed: usize) {
    let (left, right) = (whole::<T>(1, inner, seed), whole::<T>(2, columns, seed + 1));
    let matrix = whole::<T>(inner.next_multiple_of(LANES), columns, seed + 2);
    let (scalars, rows, outer) = everywhere(|isa| {
        isa.specialize(
            right.width(),
            #[inline(always)]
            |width| {
                let (a, b) = (right.sized_row(0, width), right.row(1));
                let (mut rows, mut outer) = (Table::zeros(5, columns), matrix.clone());
                combine(rows.row_mut(0), left.values(0), matrix.blocks());
                combine_padded(rows.row_mut(1), left.row(0), matrix.blocks());
                matrix.sum_columns(rows.row_mut(2));
                add_scaled(rows.row_mut(3), T::from(3), a);
                multiply_by(rows.row_mut(3), b);
                add_outer(outer.blocks_mut(), left.row(0), a, T::from(2));
                let largest = largest(&padded(right.values(0).to_vec(), right[(0, 0)]));
                (
                    [dot(a, b), sum(a), largest],
                    rows.to_array(),
                    outer.to_array(),
                )
            },
        )
    });
    let (left, right, matrix) = (left.to_array(), right.to_array(), matrix.to_array());
    let (a, b) = (right.row(0), right.row(1));
    let largest = a.iter().copied().fold(f64::MIN, f64::max);
    assert_eq!(scalars.map(Into::into), [a.dot(&b), a.sum(), largest]);
    for c in 0..columns {
        let product: f64 = (0..inner).map(|k| left[[0, k]] * matrix[[k, c]]).sum();
        let expected = [
            product,
            product,
            matrix.column(c).sum(),
            3.0 * a[c] * b[c],
            0.0,
        ];
        assert_eq!(rows.column(c).to_vec(), expected);
        for k in 0..inner {
            assert_eq!(outer[[k, c]], matrix[[k, c]] + 2.0 * left[[0, k]] * a[c]);
        }
    }
}

/// Every operation of [`Lanes`], on eight given vectors.
struct EveryOperation([Block; LANES]);

impl Kernel for EveryOperation {
    type Output = [Block; 8];

    #[inline(always)]
    fn run<V: Lanes>(self) -> Self::Output {
        let vectors = self.0.map(|block| V::load(&block));
        let [a, b, ..] = vectors;
        let (mantissa, exponent) = a.split();
        let (sums, product) = (V::sum_each(vectors), WideProduct::one().times(a).times(b));
        let scaled = a * V::splat(3.0);
        [
            a + b,
            scaled,
            a / b,
            mantissa,
            exponent,
            a.log(),
            sums,
            product.log(),
        ]
        .map(V::block)
    }
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), cases: 64, ..Default::default() })]

    #[test]
    fn registers_equal_plain_arithmetic(logs: [[i16; LANES]; LANES], spread in 0.0..0.01) {
        let blocks = logs.map(|row| Block::new(row.map(|x| libm::exp(f64::from(x) * spread))));
        let found = everywhere(|isa| isa.run(EveryOperation(blocks)));
        for lane in 0..LANES {
            let (a, b) = (blocks[0].0[lane], blocks[1].0[lane]);
            let [sum, scaled, ratio, mantissa, exponent, log, total, logs] = found.map(|v| v.0[lane]);
            prop_assert_eq!([sum, scaled, ratio, total], [a + b, a * 3.0, a / b, blocks[lane].sum()]);
            prop_assert!((1.0..2.0).contains(&mantissa));
            prop_assert_eq!(libm::scalbn(mantissa, exponent as i32), a);
            assert_close(log, libm::log(a), 2e-15);
            assert_close(logs, libm::log(a * b), 2e-15);
        }
    }

    #[test]
    fn rows_equal_plain_loops(inner in 1..30usize, columns in 1..30usize, seed in 0..99usize) {
        check_rows::<f32>(inner, columns, seed);
        check_rows::<f64>(inner, columns, seed);
    }

    #[test]
    fn matrix_products_have_the_bits_of_plain_loops(
        columns in 1..30usize,
        entries in prop::collection::vec(prop_oneof![Just(0.0), 0.1..9.0], 30),
    ) {
        let left = Array2::from_shape_vec((6, 5), entries).unwrap();
        let sparse = SparseMatrix::csr_from_dense(left.view(), 0.0);
        let right = Table::from_fn(5, columns, |r, c| 1.0 / (1 + r + 3 * c) as f64);

        let (mut gathered, mut multiplied) = (Table::zeros(6, columns), Table::zeros(6, columns));
        gather(&mut gathered, &sparse, &right);
        multiply(&mut multiplied, &Table::from_array(left.view()), &right);
        prop_assert_eq!(&gathered, &multiplied);
        gather_in_parallel(&mut multiplied, &sparse, &right);
        prop_assert_eq!(&gathered, &multiplied);
        for ((i, r), &found) in gathered.to_array().indexed_iter() {
            prop_assert_eq!(found, (0..5).map(|k| left[[i, k]] * right[(k, r)]).sum::<f64>());
        }

        let mut scattered = right.clone();
        scatter(&mut scattered, &sparse, &gathered);
        for ((k, r), &found) in scattered.to_array().indexed_iter() {
            prop_assert_eq!(found, (0..6).map(|i| left[[i, k]] * gathered[(i, r)]).sum::<f64>());
        }
    }

    #[test]
    fn long_products_equal_sums_of_logarithms(logs in prop::collection::vec(-600.0..0.0, 0..200)) {
        let (mut product, mut log_sum) = (WideProduct::one(), LogSum::ZERO);
        for (at, &log) in logs.iter().enumerate() {
            product = product.times(Block::splat(libm::exp(log)));
            let weight = if at % 5 == 0 { 2.0 } else { 1.0 };
            log_sum.add(weight, libm::exp(log / weight));
        }
        let expected: f64 = logs.iter().sum();
        assert_close(log_sum.total(), expected, 1e-12);

        let mut scores = [0.0, libm::log(3.0), f64::NEG_INFINITY];
        assert_close(WideProduct::softmax(&[product], &mut scores), expected + libm::log(4.0), 1e-12);
        for (found, share) in scores.into_iter().zip([0.25, 0.75, 0.0]) {
            assert_close(found, share, 1e-9);
        }
    }

    #[test]
    fn single_precision_follows_double(scores in prop::collection::vec(-20f32..20.0, 1..30)) {
        let (row, (largest, total), across, log_total) = everywhere(|isa| {
            let mut row = padded(scores.clone(), IMPOSSIBLE);
            let mut across: Vec<_> = scores.iter().map(|&score| Block::splat(score)).collect();
            let (parts, log_total) = isa.vectorize(
                #[inline(always)]
                || (single::softmax(&mut row), single::softmax_across(&mut across)),
            );
            (row, parts, across, log_total)
        });
        let mut expected: Vec<f64> = scores.iter().map(|&score| score.into()).collect();
        let expected_log = softmax(&mut expected);
        assert_close(largest + ln(total), expected_log, 1e-5);
        assert_close(log_total.0[0], expected_log, 1e-5);
        for (at, &share) in expected.iter().enumerate() {
            assert_close(values(&row)[at], share, 1e-5);
            assert_close(across[at].0[7], share, 1e-5);
        }
    }
}

#[test]
fn single_logarithms_and_exponentials_are_accurate() {
    for step in -2999..3000 {
        let x = libm::exp(f64::from(step) / 37.0) as f32;
        assert_close(ln(x), libm::log(x.into()), 2e-7);
        let ln_1p = f64::from(Block::splat(x).ln_1p().0[0]);
        assert_close(ln_1p / libm::log1p(x.into()), 1.0, 1e-6);
        let x = step as f32 / 100.0;
        assert_close(f64::from(exp(x)) / libm::exp(x.into()), 1.0, 2e-6);
    }
    assert_eq!((exp(0.0), exp(-31.0), exp(IMPOSSIBLE)), (1.0, 0.0, 0.0));
}

#[test]
fn parallel_loops_reach_every_row_once() {
    let labels: Vec<u32> = (0..3 * ROWS_PER_TASK as u32 + 3)
        .map(|row| row % 3)
        .collect();
    let table = Table::<f32>::from_rows(Isa::fastest(), labels.len(), 3, |row, blocks| {
        values_mut(blocks)[labels[row] as usize] += 1.0;
    });
    assert_eq!(table, Table::one_hot(&labels, 3));
    assert_eq!(table.labels(), labels);
    let sizes = sum_over(Isa::fastest(), labels.len(), (1, 3), |rows, sums| {
        rows.for_each(|row| add_scaled(sums.row_mut(0), 1.0, table.row(row)));
    });
    assert_eq!(sizes, Array2::from_elem((1, 3), (ROWS_PER_TASK + 1) as f64));
}

#[test]
fn tall_tables_are_centred_and_made_orthonormal_without_their_dependent_columns() {
    let own = Table::from_fn(3000, 9, |r, c| libm::sin((r * r * (c + 1)) as f64) + 2.0);
    let sum = Table::from_fn(3000, 1, |r, _| own[(r, 0)] + own[(r, 8)]);
    let basis = everywhere(|isa| {
        let mut table = dense::beside(isa, &[&own, &sum]);
        dense::centre(isa, &mut table, &[true; 3000]);
        dense::orthonormalise(isa, &table)
    });
    let basis = basis.to_array();
    for ((a, b), product) in basis.t().dot(&basis).indexed_iter() {
        assert!((product - f64::from(a == b && a < 9)).abs() < 1e-12);
        assert!(basis.column(a).sum().abs() < 1e-10);
    }
}
