//! Folders of networks, shared sections, and networks without a truth.

use crate::scratch::{Scratch, assert_says, number};

/// Two triangles and the link between them.
const BARBELL: &str = "source,target\na,b\nb,c\nc,a\nc,d\nd,e\ne,f\nf,d\n";

#[test]
fn a_pattern_is_a_network_for_each_file() {
    let scratch = Scratch::with_config(
        "seeds = 1\n[networks.all]\nlinks = 'nets/*.csv'\ntruth = 'nets/*_truth.csv'\n\
         [methods.louvain]\nnetworks = ['all']\non.b.restarts = 2",
    );
    for (name, classes) in [("b", "111222"), ("a.1", "123456")] {
        scratch.write(&format!("nets/{name}.csv"), BARBELL);
        let rows = "abcdef"
            .chars()
            .zip(classes.chars())
            .map(|(node, class)| format!("{node},c{class}\n"));
        scratch.write(
            &format!("nets/{name}_truth.csv"),
            format!("node,community\n{}", rows.collect::<String>()),
        );
    }
    scratch.run("s.toml --out out");
    let runs = scratch.rows("out/runs.csv");
    assert!(runs.iter().map(|run| &run["network"]).eq(["a.1", "b"]));
    // Q = 2 (3/7 - 1/4), and each side has one of its seven ends outside.
    for (measure, expected) in [
        ("modularity", 5.0 / 14.0),
        ("conductance", 1.0 / 7.0),
        ("count_error", 1.584_962_5),
    ] {
        assert!(
            (number(&runs[0], measure) - expected).abs() < 1e-6,
            "{measure}"
        );
    }
    assert_eq!(runs[1]["count_error"], "0");
    assert_says(
        &scratch.fail("s.toml --set 'links=none/*.npz'", 2),
        "no file matches none/*.npz",
    );

    // The first shard never parses the second network.
    scratch.write("nets/b.csv", "");
    scratch.run("s.toml --out out --shard 0/2");
    assert_says(&scratch.fail("s.toml --out out --shard 1/2", 1), "b.csv");
}

#[test]
fn the_shipped_config_ranks_methods_on_a_folder() {
    let scratch = Scratch::initialised();
    scratch.run("configs/rank_folder.toml --seeds 1 --out out --set 'links=../example/networks/lfr[12].csv'");
    assert_eq!(scratch.rows("out/runs.csv").len(), 8);
    assert_says(&scratch.read("out/ranks_by_modularity.md"), "Louvain");
}

#[test]
fn an_included_file_keeps_its_own_paths_and_lines() {
    let scratch = Scratch::with_config(
        "include = ['shared/base.toml']\nseeds = 1\n[methods.psb-pg]\nmax_iterations = 2",
    );
    scratch.write("shared/links.csv", BARBELL);
    let base = "seeds = 9\n[networks.n]\nlinks = 'links.csv'\n[methods.psb-pg]\ncommunities = 2\nmax_iterations = 7";
    scratch.write("shared/base.toml", base);
    scratch.run("s.toml --out out");
    let runs = scratch.rows("out/runs.csv");
    assert_eq!((runs.len(), &*runs[0]["iterations"]), (1, "2"));
    scratch.write("shared/base.toml", format!("{base}\nrestart = 1"));
    assert_says(
        &scratch.fail("s.toml", 2),
        "shared/base.toml:7: unknown key `restart`",
    );
    scratch.write("shared/base.toml", "include = ['../s.toml']");
    assert_says(&scratch.fail("s.toml", 2), "includes this file in turn");
}

#[test]
fn every_method_gets_the_same_chosen_count() {
    let methods = [
        ("dc-bp", ""),
        ("bare", "model = 'dc-bp'\nuse_attributes = false"),
        ("kmeans", ""),
        ("blind", "model = 'psb-pg'\nuse_attributes = false"),
    ];
    let sections =
        methods.map(|(name, keys)| format!("[methods.{name}]\ncommunities = 'auto'\n{keys}\n"));
    // Only the attributes show that there are four.
    let network = "[networks.gn]\ngenerator = 'gn'\nz_out = 12\nattributes = { p_in = 0.9 }";
    let scratch = Scratch::with_config(&format!("seeds = 1\n{network}\n{}", sections.concat()));
    scratch.run("s.toml --out out");
    for (name, _) in methods {
        scratch.run(&format!("replay out --method {name} --seed 0 --out x"));
        let fit = scratch.json("x/fit.json");
        let count = if name == "dc-bp" {
            &fit["communities"]
        } else {
            &fit["settings"]["communities"]
        };
        assert_eq!(count, 4, "{name}");
    }
}

#[test]
fn our_own_methods_are_stopped_by_a_timeout() {
    let scratch = Scratch::with_config(
        "seeds = 1\n[networks.gn]\ngenerator = 'gn'\n[methods.bnpa]\nmax_iterations = 1e9\ntimeout = 0.05",
    );
    assert_says(
        &scratch.fail("s.toml --out out", 1),
        "timed out after 0.05 s",
    );
    scratch.run("s.toml --out out --set max_iterations=3 --set timeout=600");
}
