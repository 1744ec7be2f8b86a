//! The scores against scikit-learn and McDaid's `onmi`.

use approx::assert_abs_diff_eq;
use psbpg_metrics::{ami, ari, gnmi, lfk_nmi, nmi, omega};
use psbpg_network::{Cover, Partition};
use serde_json::{Value, from_str, from_value};

fn cases(json: &str) -> Vec<Value> {
    let cases: Vec<Value> = from_str(json).unwrap();
    assert!(!cases.is_empty());
    cases
}

#[test]
fn partition_scores_equal_scikit_learn() {
    for case in cases(include_str!("../oracles/partition_scores.json")) {
        let partition = |key| Partition::new(from_value(case[key].clone()).unwrap());
        let (truth, found) = (partition("truth"), partition("found"));
        for (key, score) in [
            ("nmi", nmi(&truth, &found)),
            ("ami", ami(&truth, &found)),
            ("ari", ari(&truth, &found)),
            ("ari", omega(&truth.to_cover(), &found.to_cover())),
        ] {
            assert_abs_diff_eq!(score.unwrap(), case[key].as_f64().unwrap(), epsilon = 1e-12);
        }
    }
}

#[test]
fn cover_scores_equal_onmi() {
    for case in cases(include_str!("../oracles/cover_scores.json")) {
        let nodes = case["nodes"].as_u64().unwrap() as usize;
        let cover = |key| Cover::new(nodes, from_value(case[key].clone()).unwrap()).unwrap();
        let (truth, found) = (cover("truth"), cover("found"));
        for (key, score) in [
            ("gnmi", gnmi(&truth, &found)),
            ("lfk", lfk_nmi(&truth, &found)),
        ] {
            assert_abs_diff_eq!(score.unwrap(), case[key].as_f64().unwrap(), epsilon = 1e-6);
        }
    }
}
