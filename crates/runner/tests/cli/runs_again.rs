//! Any run can be had again: by `replay`, or in `partitions.csv`.

use crate::scratch::{Row, SWEEP, Scratch, assert_says, number};

const VARIED: &str = r#"seeds = 2
partitions = true
[axes]
z_out = [6, 8]
read = ["propensity", "share"]
[networks.gn]
generator = "gn"
z_out = "$z_out"
attributes = { p_in = 0.3 }
degrade = { drop_links = 0.1 }
[networks.mine]
links = "example/links.csv"
attributes = "example/people.csv"
truth = "example/teams.csv"
[methods.psb-pg]
read_out = "$read"
[methods.chosen]
model = "kmeans"
communities = "auto"
"#;

#[test]
fn a_replay_has_the_sweeps_score_network_and_partition() {
    let scratch = Scratch::initialised();
    scratch.write("s.toml", VARIED);
    scratch.run("s.toml --out out");
    std::fs::remove_dir_all(scratch.path("out/.psbpg")).unwrap();
    let partitions = scratch.rows("out/partitions.csv");
    let keys = ["network", "z_out", "read", "method", "seed"];
    for run in scratch
        .rows("out/runs.csv")
        .iter()
        .filter(|run| run["seed"] == "1")
    {
        let [network, z_out, read, method, _] = keys.map(|key| &run[key]);
        scratch.run(&format!(
            "replay out --seed 1 --network {network} --method {method} --set z_out={z_out} --set read={read} --out x"
        ));
        let fit = scratch.json("x/fit.json");
        assert!((fit["scores"]["nmi"].as_f64().unwrap() - number(run, "nmi")).abs() < 1e-6);
        let read = scratch.json_output("inspect x/network/edges.csv --json");
        assert_eq!(read["links"], number(run, "link_count") as u64);

        let pair = |row: &Row| (row["node"].clone(), row["community"].clone());
        let own = partitions
            .iter()
            .filter(|row| keys.iter().all(|&key| row[key] == run[key]));
        assert!(
            own.map(pair)
                .eq(scratch.rows("x/communities.csv").iter().map(pair)),
            "{run:?}"
        );
    }
    let teams = scratch.read("example/teams.csv");
    let last = partitions.last().unwrap();
    assert_says(&teams, &format!("{},{}\n", last["node"], last["truth"]));

    let printed = scratch.fail(
        "replay out --seed 1 --network gn --method chosen --out x",
        2,
    );
    assert_says(&printed, "--set z_out=6|8");
    let mine = "replay out --network mine --method chosen --out x";
    assert_says(&scratch.fail(&format!("{mine} --seed 2"), 2), "from 0 to 1");
    scratch.write(
        "example/links.csv",
        scratch.read("example/links.csv") + "P01,P77\n",
    );
    assert_says(
        &scratch.fail(&format!("{mine} --seed 1"), 1),
        "has changed since",
    );
}

#[test]
fn partitions_survive_shards_resuming_and_reuse() {
    let scratch = Scratch::with_config(&format!("partitions = true\n{SWEEP}"));
    scratch.run("s.toml --out whole");
    assert_eq!(scratch.rows("whole/partitions.csv").len(), 12 * 128);
    scratch.run("s.toml --out out --set partitions=false --seeds 1");
    scratch.run("s.toml --out out --shard 0/2");
    scratch.run("s.toml --out out --shard 1/2");
    scratch.run("report out");
    scratch.assert_same_outputs("out", "whole");
    assert_says(&scratch.run("s.toml --out copy --reuse out"), " 0 remain");
    scratch.assert_same_outputs("copy", "whole");
}
