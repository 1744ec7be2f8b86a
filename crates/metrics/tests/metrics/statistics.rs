//! Summaries and tests, against NumPy and SciPy.

use approx::assert_relative_eq;
use ndarray::Array2;
use psbpg_metrics::{
    Error, friedman_test, holm, mean, mean_ranks, paired_t_test, sample_sd, wilcoxon_test,
};

#[test]
fn short_and_constant_samples_are_exact() {
    assert_eq!((mean(&[]), sample_sd(&[])), (None, None));
    assert_eq!((mean(&[0.3]), sample_sd(&[0.3])), (Some(0.3), None));
    assert_eq!(
        (mean(&[0.1; 30]), sample_sd(&[0.1; 30])),
        (Some(0.1), Some(0.0))
    );
}

#[test]
fn summaries_equal_numpy() {
    let values = [0.31, 0.28, 0.35, 0.30, 0.33];
    assert_relative_eq!(mean(&values).unwrap(), 0.314);
    assert_relative_eq!(sample_sd(&values).unwrap(), 0.02701851217221258);
}

#[test]
fn p_values_equal_scipy() {
    let check = |a: &[f64], b: &[f64], expected: f64| {
        let p = paired_t_test(a, b).unwrap();
        assert_relative_eq!(p, expected, epsilon = 0.0, max_relative = 1e-10);
    };
    check(&[1.0, 2.0], &[0.0, 4.0], 0.7951672353008665);
    check(&[1e200, 2e200], &[0.0, 4e200], 0.7951672353008665);
    check(
        &[0.91, 0.88, 0.93],
        &[0.81, 0.80, 0.82],
        0.00822092631768444,
    );
    for (pairs, shift, expected) in [
        (30, 0.0, 0.965401236241441),
        (30, 3.0, 0.0004206479613528945),
        (30, 40.0, 2.583133745500566e-30),
        (1000, 0.1, 0.44768031532586966),
        (1000, 1.0, 1.852194138849998e-13),
    ] {
        let a: Vec<f64> = (0..pairs).map(|i| f64::from(i * 7 % 11) + shift).collect();
        let b: Vec<f64> = (0..pairs).map(|i| f64::from(i * 5 % 11)).collect();
        check(&a, &b, expected);
    }
}

#[test]
fn degenerate_differences_have_a_p_value() {
    assert_eq!(paired_t_test(&[1.0, 2.0], &[1.0, 2.0]), Ok(1.0));
    assert_eq!(paired_t_test(&[1.0, 2.0], &[2.0, 1.0]), Ok(1.0));
    assert_eq!(paired_t_test(&[1.0, 2.0], &[2.0, 3.0]), Ok(0.0));
}

#[test]
fn unusable_samples_are_refused() {
    assert_eq!(paired_t_test(&[], &[]), Err(Error::SampleSizes(0, 0)));
    assert_eq!(paired_t_test(&[1.0], &[2.0]), Err(Error::SampleSizes(1, 1)));
    assert_eq!(
        paired_t_test(&[1.0; 3], &[2.0; 2]),
        Err(Error::SampleSizes(3, 2))
    );
    let infinite = paired_t_test(&[1.0, 2.0], &[f64::INFINITY, 0.0]);
    assert_eq!(infinite, Err(Error::NotFinite(f64::INFINITY)));
}

#[test]
fn signed_rank_p_values_equal_scipy() {
    // The first four have no ties. The cases lie on both sides of each limit of the exact count.
    for (pairs, modulus, shift, expected) in [
        (6, 101, 20.0, 0.4375),
        (30, 101, 0.5, 0.5425279382616282),
        (50, 1009, 100.25, 0.02237794255729675),
        (51, 1009, 100.25, 0.020599455834344967),
        (12, 5, 1.0, 0.015625),
        (13, 7, 0.0, 0.1953125),
        (14, 7, 1.0, 0.8754769449386619),
        (200, 11, 1.0, 0.5244598054841335),
    ] {
        let drift = if modulus > 100 { 1.0 / 256.0 } else { 0.0 };
        let a = |i| f64::from(i * i * 37 % modulus) + shift;
        let b = |i| f64::from(i * 53 % modulus) + f64::from(i) * drift;
        let (a, b): (Vec<f64>, Vec<f64>) = (0..pairs).map(|i| (a(i), b(i))).unzip();
        assert_relative_eq!(
            wilcoxon_test(&a, &b).unwrap(),
            expected,
            max_relative = 1e-12
        );
    }
    assert_eq!(wilcoxon_test(&[0.5; 99], &[0.5; 99]), Ok(1.0));
    assert_eq!(wilcoxon_test(&[1.0], &[2.0]), Err(Error::SampleSizes(1, 1)));
}

#[test]
fn mean_ranks_and_friedmans_test_equal_scipy() {
    let scores = |shape| {
        Array2::from_shape_fn(shape, |(i, j)| {
            ((i * 7 + j * j * 3 + i * j) % 5 + j / 2) as f64
        })
    };
    assert_eq!(
        mean_ranks(scores((15, 4)).view()).unwrap(),
        [2.9, 2.9, 2.1, 2.1]
    );
    for (shape, statistic, p) in [
        ((6, 3), 2.1, 0.3499377491111554),
        ((15, 4), 6.697674418604641, 0.08218435568255286),
        ((40, 8), 110.3115577889447, 7.91259933751171e-21),
        ((200, 7), 448.9733840304188, 8.163732649160681e-94),
    ] {
        let found = friedman_test(scores(shape).view()).unwrap();
        assert_relative_eq!(found.statistic, statistic, max_relative = 1e-12);
        assert_relative_eq!(found.p, p, epsilon = 0.0, max_relative = 1e-10);
    }
    assert_eq!(friedman_test(Array2::ones((5, 3)).view()).unwrap().p, 1.0);
    for unusable in [scores((0, 3)), scores((3, 1)), scores((2, 2)) * f64::NAN] {
        assert!(mean_ranks(unusable.view()).is_err());
    }
}

#[test]
fn holms_correction_has_its_worked_values() {
    // In rising order the factors are 5, 4, 3, 2 and 1, and no value falls below an earlier one.
    let corrected = holm(&[0.04, 0.6, 0.005, 0.035, 0.7]);
    assert_relative_eq!(corrected[..], [0.14, 1.0, 0.025, 0.14, 1.0]);
    assert!(holm(&[]).is_empty());
}
