//! A sweep's folder: it stands alone, survives a trial, and lends its runs to other sweeps.

use std::fs;

use crate::scratch::{SWEEP, Scratch, assert_says};

#[test]
fn the_folders_config_gives_its_runs_without_a_warning() {
    let scratch = Scratch::initialised();
    scratch.write(
        "in/theirs.csv",
        "table,network,method,mean,sd\n1,mine,psb-pg,0.5,0.1\n",
    );
    scratch.write(
        "in/shared/methods.toml",
        "[methods.psb-pg]\nrestarts = '$starts'\n[methods.louvain]",
    );
    scratch.write(
        "in/s.toml",
        r#"include = ["shared/methods.toml"]
        published = "theirs.csv"
        [axes]
        starts = { from = 1, to = 2 }
        share = [0, 0.5]
        [labels]
        "share=0.5" = "half"
        [networks.mine]
        links = "../example/links.csv"
        truth = "../example/teams.csv"
        degrade = { drop_links = "$share" }
        [[tables]]
        kind = "scores"
        methods = ["louvain"]
        [[tables]]
        kind = "scores"
        published_table = 1"#,
    );
    for (out, flags) in [
        ("a", "--method psb-pg --set max_iterations=9"),
        ("b", "--set share=0.2"),
    ] {
        scratch.run(&format!("in/s.toml --out deep/{out} --seeds 2 {flags}"));
        let printed = scratch.run(&format!("deep/{out}/config.toml --out again{out}"));
        assert!(
            !printed.contains("config.toml:") && !printed.contains("left out"),
            "{printed}"
        );
        let runs = scratch.read(&format!("deep/{out}/runs.csv"));
        assert_eq!(scratch.read(&format!("again{out}/runs.csv")), runs);
        assert!(scratch.path(format!("again{out}/table2.tex")).exists());

        let config = scratch.read(&format!("deep/{out}/config.toml")) + "# edited\n";
        scratch.write(&format!("deep/{out}/config.toml"), &config);
        assert_says(
            &scratch.run(&format!("deep/{out}/config.toml --out deep/{out}")),
            " 0 remain",
        );
        scratch.run(&format!("report deep/{out}"));
        assert_eq!(scratch.read(&format!("deep/{out}/config.toml")), config);
    }
}

#[test]
fn a_trial_leaves_a_fuller_sweeps_outputs_and_shares_its_runs() {
    let scratch = Scratch::with_config(SWEEP);
    scratch.run("s.toml --out out");
    scratch.run("s.toml --out whole");
    for (flags, rows) in [
        ("--seeds 1", 6),
        ("--method blind", 4),
        ("--method kmeans --seeds 4", 16),
    ] {
        assert_says(
            &scratch.run(&format!("s.toml --out out {flags}")),
            "writes to out/trial",
        );
        scratch.run("report out/trial");
        assert_eq!(scratch.rows("out/trial/runs.csv").len(), rows);
        scratch.run("report out");
        scratch.assert_same_outputs("out", "whole");
    }
    assert_eq!(scratch.computed("out"), 12 + 16);
    scratch.run("s.toml --out out --seeds 3");
    assert_eq!(scratch.rows("out/runs.csv").len(), 18);
}

#[test]
fn two_sweeps_merge_without_running_again() {
    let scratch = Scratch::with_config(SWEEP);
    scratch.run("s.toml --out a --method psb-pg");
    scratch.run("s.toml --out b --method blind");
    let merge = "s.toml --out both --reuse a --reuse b";
    assert_says(
        &scratch.run(&format!("{merge} --dry-run")),
        "12 done, 0 remain",
    );
    assert!(!scratch.path("both").exists());
    assert_says(
        &scratch.run(merge),
        "Took 8 runs from a.\nTook 4 runs from b.",
    );
    scratch.run("report both");
    scratch.run("s.toml --out whole");
    scratch.assert_same_outputs("both", "whole");
}

#[test]
fn outputs_without_a_store_are_reused_unless_they_were_edited_or_lack_what_is_shown() {
    let scratch = Scratch::with_config(SWEEP);
    scratch.run("s.toml --out old");
    fs::remove_dir_all(scratch.path("old/.psbpg")).unwrap();
    assert_says(&scratch.fail("report old", 1), "--reuse old");
    assert_says(
        &scratch.run("s.toml --out new --reuse old"),
        "12 done, 0 remain",
    );
    for name in ["runs.csv", "report.md"] {
        assert_eq!(
            scratch.read(&format!("new/{name}")),
            scratch.read(&format!("old/{name}"))
        );
    }
    scratch.write("t.toml", format!("{SWEEP}y = 'seconds'"));
    assert_says(
        &scratch.run("t.toml --reuse old --dry-run"),
        "0 done, 12 remain",
    );

    scratch.write(
        "old/runs.csv",
        scratch.read("old/runs.csv").replace(",128,", ",129,"),
    );
    let printed = scratch.run("s.toml --reuse old --dry-run");
    assert_says(
        &printed,
        "Not used: 12 runs, as runs.csv or manifest.json was changed",
    );
    assert_says(&printed, "0 done, 12 remain");
}

#[test]
fn runs_of_other_inputs_are_counted_named_and_not_used() {
    let scratch = Scratch::initialised();
    let config = |links: &str| {
        format!(
            "seeds = 2\n[networks.gn]\ngenerator = 'gn'\n[networks.mine]\nlinks = '{links}'\n[methods.louvain]"
        )
    };
    scratch.write("s.toml", config("example/links.csv"));
    scratch.write("example/t.toml", config("links.csv"));
    scratch.run("s.toml --out old");
    assert_says(
        &scratch.run("example/t.toml --reuse old --dry-run"),
        "4 done",
    );
    scratch.write(
        "example/links.csv",
        scratch.read("example/links.csv") + "P01,P77\n",
    );
    let printed = scratch.run("example/t.toml --reuse old --dry-run");
    assert_says(
        &printed,
        "as the input example/links.csv differs:\n  2 runs of louvain on mine",
    );
    assert_says(&printed, "2 done, 2 remain");
}
