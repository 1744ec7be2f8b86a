//! The configs that come with the project.

use std::fs;
use std::path::{Path, PathBuf};

use crate::scratch::{Scratch, finish, number, read_rows, repository};

fn configs(needs_data: bool) -> Vec<PathBuf> {
    let entries = ["configs", "configs/ablations"]
        .into_iter()
        .flat_map(|folder| fs::read_dir(repository().join(folder)).unwrap());
    let mut paths: Vec<_> = entries.map(|entry| entry.unwrap().path()).collect();
    paths.retain(|path| {
        path.extension().is_some_and(|ending| ending == "toml")
            && fs::read_to_string(path).unwrap().contains("dataset =") == needs_data
    });
    // It is for a folder of the user's, and so has no committed results.
    paths.retain(|path| !path.ends_with("rank_folder.toml"));
    assert!(paths.len() >= 4);
    paths
}

fn data_folder() -> PathBuf {
    // Cargo runs tests in the package's folder, and a relative path is meant from the root.
    repository()
        .join(std::env::var_os("PSBPG_DATA").expect("PSBPG_DATA names the folder of real networks"))
}

/// The flags that thin out the axes of the slowest configs.
fn thinning(config: &Path) -> &'static str {
    match config.file_stem().unwrap().to_str().unwrap() {
        "lfr_overlapping" | "lfr_dc_bp" => "--set mu=0.3,0.7 --set p_in=0.6,0.9",
        "robustness_cora" => "--set share=0.5",
        "time_against_size" => "--set 'axes.size=[{ nodes = 2000, sizes = [80, 200] }]'",
        "contextual" => {
            "--set 'axes.signal=[{ total = 2.4, inside = 0.0012416, between = 0.0004251, separation = 0.8944 }]'"
        }
        _ => "",
    }
}

/// Runs each config at one seed, which has to give every output and the committed runs of seed 0.
fn check_first_seed(configs: &[PathBuf], data: Option<PathBuf>) {
    for config in configs {
        let (scratch, thinning) = (Scratch::new(), thinning(config));
        finish(
            scratch
                .command(&format!("--seeds 1 --out out {thinning}"))
                .arg(config)
                .envs(data.iter().map(|data| ("PSBPG_DATA", data))),
            0,
        );
        let committed = repository()
            .join("results")
            .join(config.file_stem().unwrap());
        let manifest: serde_json::Value =
            serde_json::from_slice(&fs::read(committed.join("manifest.json")).unwrap()).unwrap();
        assert_eq!(
            scratch.json("out/manifest.json")["outputs"],
            manifest["outputs"]
        );
        let mut expected = read_rows(&committed.join("runs.csv"));
        let runs = scratch.rows("out/runs.csv");
        expected.retain(|row| row["seed"] == "0" && (thinning.is_empty() || runs.contains(row)));
        assert!(
            !runs.is_empty() && runs == expected,
            "{} no longer gives the committed results; run scripts/reproduce.sh",
            config.display()
        );
    }
}

#[test]
fn synthetic_configs_give_the_committed_results() {
    check_first_seed(&configs(false), None);
}

#[test]
#[ignore = "needs the real networks in PSBPG_DATA"]
fn real_configs_give_the_committed_results() {
    check_first_seed(&configs(true), Some(data_folder()));
}

#[test]
#[ignore = "needs the real networks in PSBPG_DATA"]
fn psb_pg_reaches_its_published_scores_on_the_real_networks() {
    let scratch = Scratch::initialised();
    finish(
        scratch
            .command("configs/table3_real.toml --method psb-pg --seeds 5 --out out")
            .env("PSBPG_DATA", data_folder()),
        0,
    );
    let rows = scratch.rows("out/table3.csv");
    assert_eq!(rows.len(), 6);
    for row in rows {
        assert!(
            number(&row, "mean")
                >= number(&row, "published_mean") - 2.0 * number(&row, "published_sd"),
            "{row:?}"
        );
    }
}
