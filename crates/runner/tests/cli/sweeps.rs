//! What a sweep computes, and what it reuses.

use crate::scratch::{SWEEP, Scratch, assert_says, finish, number};

#[test]
fn every_thread_count_and_instruction_set_gives_the_same_bytes() {
    let scratch = Scratch::with_config(&format!("{SWEEP}\n[methods.dc-bp]"));
    scratch.run("s.toml --out one --threads 1");
    finish(
        scratch
            .command("run s.toml --out three --threads 3")
            .env("PSBPG_SIMD", "portable"),
        0,
    );
    scratch.assert_same_outputs("one", "three");
}

#[test]
fn a_run_that_ignores_an_axis_is_done_once() {
    let scratch = Scratch::with_config(SWEEP);
    scratch.run("s.toml");
    let runs = scratch.rows("results/s/runs.csv");
    let blind: Vec<_> = runs.iter().filter(|row| row["method"] == "blind").collect();
    assert_eq!(
        (runs.len(), blind.len(), scratch.computed("results/s")),
        (12, 4, 12)
    );
    assert!(blind.iter().all(|row| row["p_in"].is_empty()));
    for row in &runs {
        let twin = blind
            .iter()
            .find(|twin| twin["z_out"] == row["z_out"] && twin["seed"] == row["seed"])
            .unwrap();
        assert_eq!(
            twin["realised_mu"], row["realised_mu"],
            "all methods meet the same links"
        );
    }
}

#[test]
fn the_summary_is_the_mean_and_sample_deviation_of_the_runs() {
    let scratch = Scratch::with_config(SWEEP);
    scratch.run("s.toml --out out --set z_out=8 --set p_in=0.6 --method psb-pg");
    assert!(
        scratch
            .read("out/summary.csv")
            .starts_with("network,z_out,p_in,method,metric,mean,sd,runs\n")
    );
    let values: Vec<f64> = scratch
        .rows("out/runs.csv")
        .iter()
        .map(|row| number(row, "nmi"))
        .collect();
    let summary = &scratch.rows("out/summary.csv")[0];
    assert_eq!((&*summary["metric"], &*summary["runs"]), ("nmi", "2"));
    assert!(values[0] != values[1]);
    assert!((number(summary, "mean") - (values[0] + values[1]) / 2.0).abs() < 2e-6);
    assert!((number(summary, "sd") - (values[0] - values[1]).abs() / 2_f64.sqrt()).abs() < 2e-6);
}

#[test]
fn more_seeds_values_or_methods_compute_only_the_new_runs_and_change_no_other() {
    let scratch = Scratch::with_config(SWEEP);
    scratch.run("s.toml --out out");
    let before = scratch.rows("out/runs.csv");
    scratch.write(
        "s.toml",
        SWEEP.replace("[2, 8]", "[1, 2.0, 8]").replace(
            "[methods.psb-pg]",
            "[methods.louvain]\nuse_attributes = false\n[methods.psb-pg]",
        ),
    );
    assert_says(
        &scratch.run("s.toml --out out --seeds 3 --dry-run"),
        "36 runs, 12 done, 24 remain",
    );
    scratch.run("s.toml --out out --seeds 3");
    assert_eq!(scratch.computed("out"), 36);

    scratch.run("s.toml --out fresh --seeds 3");
    scratch.assert_same_outputs("out", "fresh");
    let after = scratch.rows("fresh/runs.csv");
    assert!(before.iter().all(|row| after.contains(row)));
}

#[test]
fn a_changed_setting_or_force_reuses_nothing() {
    let scratch = Scratch::with_config(SWEEP);
    scratch.run("s.toml --out out");
    assert_says(
        &scratch.run("s.toml --out out --dry-run --set max_iterations=500"),
        "12 done",
    );
    assert_says(
        &scratch.run("s.toml --out out --dry-run --set max_iterations=7"),
        " 0 done",
    );
    assert_says(
        &scratch.run("s.toml --out out --dry-run --set p_out=0.2"),
        " 4 done",
    );
    scratch.run("s.toml --out out --force");
    assert_eq!(scratch.computed("out"), 24);
}

#[test]
fn a_dry_run_writes_nothing() {
    let scratch = Scratch::with_config(SWEEP);
    assert_says(
        &scratch.run("s.toml --dry-run"),
        "12 runs, 0 done, 12 remain",
    );
    assert!(!scratch.path("results").exists());
}

#[test]
fn a_sweep_reads_the_users_files_and_notices_when_they_change() {
    let scratch = Scratch::initialised();
    scratch.write(
        "example/s.toml",
        "seeds = 2\n[networks.mine]\nlinks = 'links.csv'\nattributes = 'people.csv'\ntruth = \
             'teams.csv'\ndrop_columns = ['years']\n[methods.dc-bp]",
    );
    scratch.run("example/s.toml --out out");
    let run = &scratch.rows("out/runs.csv")[0];
    assert!(number(run, "nmi") > 0.8);
    assert_eq!(
        (&*run["node_count"], &*run["attribute_count"]),
        ("90", "14")
    );
    assert_eq!(
        scratch.json("out/manifest.json")["inputs"]["links.csv"],
        psbpg_formats::sha256(scratch.path("example/links.csv")).unwrap()
    );

    scratch.write(
        "example/links.csv",
        scratch.read("example/links.csv") + "P01,P02\n",
    );
    assert_says(
        &scratch.run("example/s.toml --out out --dry-run"),
        " 0 done",
    );
}

#[test]
fn a_fixed_network_is_the_one_that_generate_writes() {
    let scratch = Scratch::with_config(
        "seeds = 3\n[axes]\nfixed = [false, true]\n[networks.n]\ngenerator = 'gn'\nfixed = \
         '$fixed'",
    );
    scratch.run("s.toml --out out");
    let links: Vec<f64> = scratch
        .rows("out/runs.csv")
        .iter()
        .map(|row| number(row, "link_count"))
        .collect();
    assert!(
        links[0] != links[1] && links[3..] == [links[0]; 3],
        "{links:?}"
    );
    scratch.run("generate gn --seed 1 --out made");
    assert_eq!(scratch.rows("made/edges.csv").len() as f64, links[1]);
}

#[test]
fn several_configs_get_a_folder_each() {
    let scratch = Scratch::with_config(SWEEP);
    scratch.write("t.toml", SWEEP);
    scratch.run("s.toml t.toml --out out --seeds 1");
    assert_eq!(
        scratch.read("out/s/runs.csv"),
        scratch.read("out/t/runs.csv")
    );
    assert_says(
        &scratch.fail("s.toml ./s.toml", 2),
        "two configs would write to",
    );
}

#[test]
fn a_sweep_says_which_methods_left_out_signs() {
    let scratch = Scratch::with_config(
        "seeds = 1\n[networks.n]\ngenerator = 'sbm'\nsizes = [20]\nblocks = [[0.3]]\n\
         negative_blocks = [[0.3]]\n[methods.louvain]\n",
    );
    assert_says(&scratch.run("s.toml --out out"), "louvain cannot use signs");
}
