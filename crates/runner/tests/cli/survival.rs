//! Sweeps that are killed, fail, or are spread over processes.

use std::fs;
use std::process::{Child, Stdio};
use std::time::Duration;

use crate::scratch::{SWEEP, Scratch, assert_says, repository};

/// Long enough to be caught in the middle.
const LONG: &str = "s.toml --seeds 60 --threads 1 --set tolerance=0";

fn start_midway(scratch: &Scratch, arguments: &str) -> Child {
    let mut child = scratch
        .command(arguments)
        .stdout(Stdio::null())
        .stderr(Stdio::null())
        .spawn()
        .unwrap();
    while scratch.computed("out") < 3 {
        assert!(
            child.try_wait().unwrap().is_none(),
            "the sweep ended too soon"
        );
        std::thread::sleep(Duration::from_millis(2));
    }
    child
}

#[test]
fn a_killed_sweep_with_a_torn_record_resumes_to_the_same_bytes() {
    let scratch = Scratch::with_config(SWEEP);
    let mut child = start_midway(&scratch, &format!("{LONG} --out out"));
    child.kill().unwrap();
    child.wait().unwrap();
    assert!(!scratch.path("out/runs.csv").exists());
    let journal = &scratch.journals("out")[0];
    let bytes = fs::read(journal).unwrap();
    fs::write(journal, &bytes[..bytes.len() - 40]).unwrap();
    scratch.write("out/.psbpg-half.tmp", "half a figure");
    let kept = scratch.computed("out");

    assert_says(
        &scratch.run(&format!("{LONG} --out out")),
        &format!("360 runs, {kept} done"),
    );
    assert_eq!(scratch.computed("out"), 360);
    scratch.run(&format!("{LONG} --out whole"));
    scratch.assert_same_outputs("out", "whole");
}

#[test]
#[cfg(unix)]
fn a_sweep_that_runs_out_of_room_says_so_and_resumes() {
    let scratch = Scratch::with_config(SWEEP);
    // A limit on the size of files fails a write just as a full disk does.
    let script = "trap '' XFSZ; ulimit -f 16; exec \"$0\" s.toml --seeds 10 --out out";
    let printed = crate::scratch::finish(
        scratch
            .program("sh")
            .args(["-c", script, env!("CARGO_BIN_EXE_psbpg")]),
        1,
    );
    assert_says(&printed, "The runs so far are kept");
    assert!((1..60).contains(&scratch.computed("out")));
    scratch.run("s.toml --seeds 10 --out out");
    scratch.run("s.toml --seeds 10 --out whole");
    scratch.assert_same_outputs("out", "whole");
}

#[test]
fn a_record_with_a_changed_digit_is_computed_again() {
    let scratch = Scratch::with_config(SWEEP);
    scratch.run("s.toml --out out");
    let journal = &scratch.journals("out")[0];
    fs::write(
        journal,
        fs::read_to_string(journal).unwrap().replacen(
            "\"node_count\":128",
            "\"node_count\":129",
            1,
        ),
    )
    .unwrap();
    assert_says(
        &scratch.run("s.toml --out out --dry-run"),
        "11 done, 1 remain",
    );
}

#[test]
fn a_second_process_on_the_folder_is_refused() {
    let scratch = Scratch::with_config(SWEEP);
    let mut child = start_midway(&scratch, "s.toml --seeds 50000 --threads 1 --out out");
    let outputs = [
        "s.toml --out out",
        "s.toml --out out --shard 0/2",
        "report out",
    ]
    .map(|arguments| scratch.command(arguments).output().unwrap());
    child.kill().unwrap();
    child.wait().unwrap();
    for output in outputs {
        assert_eq!(output.status.code(), Some(1));
        assert_says(
            &String::from_utf8_lossy(&output.stderr),
            "another psbpg is at work",
        );
    }
}

#[test]
fn a_failing_run_is_named_and_loses_no_other() {
    let scratch = Scratch::with_config(
        "seeds = 2\n[axes]\nc = [4, 200]\n[networks.gn]\ngenerator = \
         'gn'\n[methods.psb-pg]\ncommunities = '$c'",
    );
    let printed = scratch.fail("s.toml --out out", 1);
    assert_says(&printed, "psb-pg on gn at c = 200, seed 0, 1: ");
    assert_says(&printed, "2 of 4 runs are missing");
    assert_says(&scratch.read("out/report.html"), "2 of 4 runs are missing");
    assert_says(&scratch.read("out/summary.csv"), "gn,200,psb-pg,nmi,,,0\n");
    assert_eq!(
        (
            scratch.rows("out/runs.csv").len(),
            scratch.rows("out/missing.csv").len()
        ),
        (2, 2)
    );

    assert_says(
        &scratch.run("s.toml --out out --set c=4"),
        "2 done, 0 remain",
    );
    assert!(!scratch.path("out/missing.csv").exists());
}

#[test]
fn shards_are_balanced_and_merge_to_the_bytes_of_one_process() {
    let scratch = Scratch::with_config(&format!(
        "{SWEEP}\n[[figures]]\nkind = 'heat_maps'\nwhere = {{ z_out = 2 }}"
    ));
    scratch.run("s.toml --out whole");
    let shard = |index| {
        scratch
            .command(&format!("s.toml --out out --shard {index}/3"))
            .stdout(Stdio::null())
            .stderr(Stdio::null())
            .spawn()
            .unwrap()
    };
    for mut child in [shard(0), shard(2)] {
        assert!(child.wait().unwrap().success());
    }
    assert_eq!(scratch.computed("out"), 8);
    let printed = scratch.fail("report out", 1);
    assert_says(&printed, "4 of 12 runs are missing");
    assert_says(
        &printed,
        "psb-pg on gn at z_out = 2, p_in = 0.6, seed 1: not run yet",
    );

    assert!(shard(1).wait().unwrap().success());
    fs::remove_file(scratch.path("s.toml")).unwrap();
    scratch.run("report out");
    assert_eq!(scratch.computed("out"), 12);
    scratch.assert_same_outputs("out", "whole");
}

/// The fixture is never regenerated: every release has to open it as it is.
fn with_format_1() -> Scratch {
    let (scratch, fixture) = (
        Scratch::new(),
        repository().join("crates/runner/tests/fixtures/format1"),
    );
    for (from, to) in [
        ("sweep.toml", "s.toml"),
        ("runs.csv", "runs.csv"),
        ("sweep.json", "out/.psbpg/sweep.json"),
        ("0.journal", "out/.psbpg/0.journal"),
    ] {
        scratch.write(to, fs::read(fixture.join(from)).unwrap());
    }
    scratch
}

#[track_caller]
fn assert_holds_the_fixtures_runs(scratch: &Scratch, out: &str) {
    let (expected, found) = (
        scratch.rows("runs.csv"),
        scratch.rows(&format!("{out}/runs.csv")),
    );
    assert_eq!(expected.len(), found.len());
    for (expected, found) in expected.iter().zip(&found) {
        assert!(
            expected
                .iter()
                .all(|(column, value)| found[column] == *value),
            "{expected:?} became {found:?}"
        );
    }
}

#[test]
fn a_sweep_stored_in_format_1_opens_whole() {
    let scratch = with_format_1();
    scratch.run("report out");
    assert_holds_the_fixtures_runs(&scratch, "out");
    for name in [
        "figure1.png",
        "figure2.png",
        "figure3.png",
        "figure4.png",
        "table1.md",
        "table2.md",
    ] {
        assert!(scratch.path("out").join(name).exists(), "{name}");
    }
}

#[test]
fn a_stored_run_that_is_reused_is_what_would_be_computed() {
    let scratch = with_format_1();
    assert_says(
        &scratch.run("s.toml --out out"),
        "An earlier release stored",
    );
    scratch.run("s.toml --out fresh");
    let [reused, fresh] = ["out/runs.csv", "fresh/runs.csv"].map(|name| scratch.rows(name));
    assert_eq!(reused.len(), fresh.len());
    for (reused, fresh) in reused.iter().zip(&fresh) {
        assert!(
            (scratch.rows("runs.csv")[0].keys()).all(|column| reused[column] == fresh[column]),
            "an algorithm gives other results, so its `version` must be raised"
        );
    }

    // The stored runs lack the measures that came later, until a table shows one.
    let table = "\n[[tables]]\nkind = 'measures'\ncolumns = ['modularity']";
    scratch.write("s.toml", scratch.read("s.toml") + table);
    scratch.run("s.toml --out out");
    assert_eq!(scratch.rows("out/runs.csv"), fresh);
}

#[test]
fn a_store_from_a_later_release_is_refused_and_left_alone() {
    let scratch = with_format_1();
    let later = scratch
        .read("out/.psbpg/sweep.json")
        .replacen("\"format\":1", "\"format\":2", 1);
    scratch.write("out/.psbpg/sweep.json", &later);
    for arguments in ["report out", "s.toml --out out"] {
        assert_says(&scratch.fail(arguments, 1), "install a newer one");
    }
    assert_eq!(scratch.read("out/.psbpg/sweep.json"), later);
}

#[test]
fn a_stored_range_without_its_step_still_opens() {
    let scratch =
        Scratch::with_config(&SWEEP.replace("[2, 8]", "{ from = 2, to = 3.5, step = 1 }"));
    scratch.run("s.toml --out out");
    let (runs, description) = (scratch.read("out/runs.csv"), "out/.psbpg/sweep.json");
    assert_says(&scratch.read(description), r#","step":1"#);
    scratch.write(
        description,
        scratch.read(description).replace(r#","step":1"#, ""),
    );
    scratch.run("report out");
    assert_eq!(scratch.read("out/runs.csv"), runs);
}
