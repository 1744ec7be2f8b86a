//! Planted Gaussian numbers.

use approx::assert_abs_diff_eq;
use ndarray::Axis;
use psbpg_metrics::matched_accuracy;
use psbpg_synth::{Attributes, Gn, Planted, Sbm, informed_classifier};

use crate::common::refused;

fn unlinked(sizes: Vec<usize>) -> Planted {
    let blocks = vec![vec![0.0; sizes.len()]; sizes.len()];
    Sbm::new(sizes, blocks).generate(0).unwrap()
}

fn only_numbers(count: usize, separation: f64) -> Attributes {
    Attributes::new(0, 0.0, 0.0).numbers(count, separation)
}

#[test]
fn centres_lie_as_far_apart_as_asked_in_noise_of_variance_one() {
    let planted = unlinked(vec![4000; 3]);
    let attributed = only_numbers(4, 3.0).plant(&planted, 0).unwrap();
    assert_eq!(attributed.network().attribute_count(), 0);
    let mut centres = Vec::new();
    for members in planted.truth().communities() {
        let members: Vec<usize> = members.iter().map(|&node| node as usize).collect();
        let rows = attributed.network().numbers().select(Axis(0), &members);
        for variance in rows.var_axis(Axis(0), 1.0) {
            assert_abs_diff_eq!(variance, 1.0, epsilon = 0.08);
        }
        centres.push(rows.mean_axis(Axis(0)).unwrap());
    }
    let squared = |r: usize| (&centres[r] - &centres[(r + 1) % 3]).mapv(|x| x * x).sum();
    let mean_square = (0..3).map(squared).sum::<f64>() / 3.0;
    assert_abs_diff_eq!(mean_square.sqrt(), 3.0, epsilon = 0.05);
}

#[test]
fn the_informed_classifier_reaches_the_bayes_rate() {
    let planted = unlinked(vec![5000; 2]);
    let attributed = only_numbers(20, 2.0).plant(&planted, 0).unwrap();
    let found = informed_classifier(&planted, Some(&attributed)).unwrap();
    let accuracy = matched_accuracy(&planted.truth().to_partition().unwrap(), &found).unwrap();
    // Each centre is one standard deviation from the boundary, and Φ(1) = 0.8413.
    assert_abs_diff_eq!(accuracy, 0.8413, epsilon = 0.012);
}

#[test]
fn numbers_leave_the_binary_attributes_as_they_were() {
    let (planted, binary) = (
        Gn::new(1.0).generate(0).unwrap(),
        Attributes::new(5, 0.6, 0.1),
    );
    let both = binary.clone().numbers(3, 1.0).plant(&planted, 7).unwrap();
    let binary = binary.plant(&planted, 7).unwrap();
    assert_eq!(both.network().attributes(), binary.network().attributes());
}

#[test]
fn one_community_gets_noise_and_a_bad_separation_is_refused() {
    let attributed = only_numbers(2, 5.0).plant(&unlinked(vec![9]), 0).unwrap();
    assert!(attributed.network().numbers().iter().all(|x| x.abs() < 5.0));
    assert_eq!(refused(only_numbers(2, -1.0).check(None)), "separation");
    assert_eq!(refused(only_numbers(0, 1.0).check(None)), "per_topic");
}
