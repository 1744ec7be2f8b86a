//! The folders that release 0.1 wrote: a generated network, a fit and a sweep, with their hidden
//! records. The fixture is never regenerated.

use std::fs;
use std::path::Path;

use crate::scratch::{Scratch, assert_says, number, repository};

const FIT: &str = "fit made/edges.csv --attributes made/attributes.csv --truth made/truth.csv";

fn copy(from: &Path, to: &Path) {
    fs::create_dir_all(to).unwrap();
    for entry in fs::read_dir(from).unwrap().map(Result::unwrap) {
        if entry.path().is_dir() {
            copy(&entry.path(), &to.join(entry.file_name()));
        } else {
            fs::write(to.join(entry.file_name()), fs::read(entry.path()).unwrap()).unwrap();
        }
    }
}

fn released() -> Scratch {
    let scratch = Scratch::new();
    let fixture = repository().join("crates/runner/tests/fixtures/folders1");
    copy(&fixture, &scratch.path(""));
    scratch
}

#[test]
fn the_store_gives_every_run_and_its_outputs_are_replaced() {
    let scratch = released();
    let stored = scratch.rows("sweep/runs.csv");
    scratch.run("report sweep");
    let drawn = scratch.rows("sweep/runs.csv");
    assert_eq!((stored.len(), drawn.len()), (18, 18));
    for (stored, drawn) in stored.iter().zip(&drawn) {
        let is_kept = |(column, value): (&String, &String)| drawn[column] == *value;
        assert!(stored.iter().all(is_kept), "{stored:?} became {drawn:?}");
    }
    // Only the runs whose method or reader has a new version are computed.
    scratch.run("sweep.toml --out sweep");
    assert!((18..=18 + 10).contains(&scratch.computed("sweep")));
}

#[test]
fn the_manifest_alone_replays_a_run() {
    let scratch = released();
    fs::remove_dir_all(scratch.path("sweep/.psbpg")).unwrap();
    scratch.run("replay sweep --network gn --method psb-pg --seed 1 --set z_out=8 --out one");
    let runs = scratch.rows("sweep/runs.csv");
    let keys = ["z_out", "method", "seed"];
    let run = (runs.iter()).find(|run| keys.map(|key| &*run[key]) == ["8", "psb-pg", "1"]);
    let nmi = scratch.json("one/fit.json")["scores"]["nmi"].as_f64();
    assert!((nmi.unwrap() - number(run.unwrap(), "nmi")).abs() < 1e-6);
}

#[test]
fn the_record_tells_results_from_edited_files() {
    let scratch = released();
    scratch.write("fit/blocks.csv", scratch.read("fit/blocks.csv") + "mine\n");
    let printed = scratch.fail(&format!("{FIT} --out fit"), 1);
    assert_says(&printed, "blocks.csv");
    assert!(!printed.contains("communities.csv"), "{printed}");

    fs::remove_file(scratch.path("fit/blocks.csv")).unwrap();
    scratch.run(&format!("{FIT} --out fit -c 2"));
    assert!(!scratch.path("fit/levels.csv").exists());
    scratch.run("generate gn --out made");
    assert_eq!(scratch.rows("made/truth.csv").len(), 128);
}

#[test]
fn a_fit_is_read_and_today_s_has_its_keys_and_columns() {
    let scratch = released();
    let scores = scratch.json_output("score made/truth.csv fit/communities.csv --json");
    let then = scratch.json("fit/fit.json");
    assert_eq!(scores["nmi"], then["scores"]["nmi"]);

    scratch.run(&format!("{FIT} --out today"));
    let now = scratch.json("today/fit.json");
    for (key, value) in then.as_object().unwrap() {
        let kind = now.get(key).map(std::mem::discriminant);
        assert_eq!(kind, Some(std::mem::discriminant(value)), "{key}");
    }
    for table in [
        "communities",
        "memberships",
        "confidence",
        "attributes",
        "blocks",
        "levels",
    ] {
        let [then, now] = ["fit", "today"].map(|at| scratch.rows(&format!("{at}/{table}.csv")));
        let is_kept = |column| now[0].contains_key(column);
        assert!(then[0].keys().all(is_kept), "{table}");
    }
}
