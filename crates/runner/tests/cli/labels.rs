//! Axes and overrides: a run's labels are the values that it used.

use rand::RngExt;
use rand::seq::IndexedRandom;

use crate::scratch::{Row, SWEEP, Scratch, assert_says, finish, number};

const SIZES: &str = r#"seeds = 1
[axes]
size = [{ nodes = 200, p = 0.3 }, { nodes = 300, p = 0.9 }]
[networks.lfr]
generator = "lfr"
nodes = "$size.nodes"
attributes = { p_in = "$size.p", p_out = "$size.p / 3" }
[methods.kmeans]
"#;

fn column(scratch: &Scratch, file: &str, name: &str) -> Vec<String> {
    scratch
        .rows(file)
        .iter()
        .map(|row| row[name].clone())
        .collect()
}

#[test]
fn an_override_may_not_cut_a_key_off_from_its_axis() {
    let scratch = Scratch::with_config(SIZES);
    for set in [
        "p_in=0.9",
        "p_out=0.1",
        "networks.lfr.nodes=250",
        "'networks.lfr.attributes={p_in=1}'",
    ] {
        assert_says(
            &scratch.fail(&format!("s.toml --set {set}"), 2),
            "follows the axis `size`",
        );
    }
    let printed = scratch.fail("s.toml --set nodes=250", 2);
    let (_, advice) = printed.split_once("as with ").unwrap();
    scratch.run(&format!("s.toml --out out {advice}"));
    for name in ["size.nodes", "node_count"] {
        assert_eq!(column(&scratch, "out/runs.csv", name), ["250"]);
    }
}

#[test]
fn the_command_line_wins_over_a_networks_own_settings() {
    let method = "seeds = 1\n[networks.gn]\ngenerator = 'gn'\n[methods.psb-pg]\ntolerance = 0";
    let scratch = Scratch::with_config(&format!("{method}\non.gn.max_iterations = 3"));
    for (set, expected) in [
        ("", "3"),
        ("--set max_iterations=5", "5"),
        ("--set methods.psb-pg.max_iterations=4", "4"),
    ] {
        scratch.run(&format!("s.toml --out out {set}"));
        assert_eq!(column(&scratch, "out/runs.csv", "iterations"), [expected]);
    }
}

#[test]
fn a_part_of_an_axis_that_a_network_replaces_is_no_label() {
    let scratch = Scratch::with_config(
        "seeds = 1\n[axes]\neffort = [{ starts = 1, steps = 2 }, { starts = 2, steps = 4 }]\n\
         [networks.a]\ngenerator = 'gn'\n[networks.b]\ngenerator = 'gn'\n[methods.psb-pg]\n\
         restarts = '$effort.starts'\nmax_iterations = '$effort.steps'\non.b.max_iterations = 3",
    );
    scratch.run("s.toml --out out");
    assert_eq!(
        column(&scratch, "out/runs.csv", "effort.steps"),
        ["2", "4", "", ""]
    );
    assert_eq!(
        column(&scratch, "out/runs.csv", "iterations"),
        ["2", "4", "3", "3"]
    );
}

#[test]
fn several_values_make_an_axis_unless_the_key_takes_a_list() {
    let scratch = Scratch::with_config(
        "seeds = 1\n[networks.lfr]\ngenerator = 'lfr'\nattributes = {}\n[methods.psb-pg]\n[methods.informed]",
    );
    scratch.run("s.toml --out out --set max_iterations=2,3 --set community_size=25,50");
    assert!(
        scratch
            .read("out/runs.csv")
            .starts_with("network,max_iterations,method,")
    );
    assert_eq!(
        column(&scratch, "out/runs.csv", "max_iterations"),
        ["2", "3", ""]
    );
    assert_eq!(
        column(&scratch, "out/runs.csv", "iterations")[..2],
        ["2", "3"]
    );
}

#[test]
fn arithmetic_gives_the_run_of_the_written_number() {
    let scratch = Scratch::with_config(SIZES);
    scratch.run("s.toml --out out");
    scratch.write("s.toml", SIZES.replace("\"$size.p / 3\"", "0.3"));
    assert_says(
        &scratch.run("s.toml --out out --dry-run"),
        "1 done, 1 remain",
    );
}

#[test]
fn a_range_of_seeds_has_the_runs_of_those_seeds() {
    let scratch = Scratch::with_config(SWEEP);
    scratch.run("s.toml --out all --seeds 5");
    let config = SWEEP.replace("seeds = 2", "seeds = { from = 3, to = 4 }");
    scratch.write(
        "s.toml",
        config + "[[figures]]\nkind = 'traces'\n[[tables]]\nkind = 'scores'",
    );
    assert!(!scratch.run("s.toml --out late").contains("left out"));
    let mut expected = scratch.rows("all/runs.csv");
    expected.retain(|row| number(row, "seed") >= 3.0);
    assert_eq!(scratch.rows("late/runs.csv"), expected);
    scratch.run("s.toml --out one --seeds 1");
    assert_eq!(column(&scratch, "one/runs.csv", "seed"), ["3"; 6]);
}

#[test]
fn an_impossible_cell_can_be_left_out() {
    let config = SWEEP.replace("[2, 8]", "[2, 8, 80]");
    let scratch = Scratch::with_config(&config);
    assert_says(&scratch.fail("s.toml", 2), "`exclude`");
    let exclude =
        "exclude = [{ z_out = 80 }, { z_out = [8], p_in = 0.9 }, { method = 'blind', z_out = 2 }]";
    scratch.write("s.toml", format!("{exclude}\n{config}"));
    scratch.run("s.toml --out out --seeds 1");
    let label = |row: &Row| format!("{} {} {}", row["z_out"], row["p_in"], row["method"]);
    let labels: Vec<_> = scratch.rows("out/runs.csv").iter().map(label).collect();
    assert_eq!(
        labels,
        ["2 0.6 psb-pg", "2 0.9 psb-pg", "8 0.6 psb-pg", "8  blind"]
    );
    scratch.write("s.toml", format!("exclude = [{{ z_out = 81 }}]\n{SWEEP}"));
    assert_says(&scratch.fail("s.toml", 2), "s.toml:1: unknown z_out `81`");
}

/// Each key, with the values that it may take. The first is its value where nothing sets it.
const KEYS: [(&str, [&str; 3]); 4] = [
    ("z_out", ["6", "7", "8"]),
    ("p_in", ["0.3", "0.5", "0.7"]),
    ("max_iterations", ["3", "5", "8"]),
    ("attribute_weight", ["0.5", "1", "2"]),
];

fn config([z_out, p_in, iterations, weight]: &[String; 4], axes: &str, on: &str) -> String {
    format!(
        "seeds = 1\n[axes]\n{axes}\n[networks.gn]\ngenerator = 'gn'\nz_out = {z_out}\n\
         attributes = {{ p_in = {p_in} }}\n[methods.psb-pg]\nmax_iterations = {iterations}\n\
         attribute_weight = {weight}\n{on}"
    )
}

#[test]
fn each_row_run_again_from_its_labels_gives_its_score() {
    let (mut random, mut checked) = (psbpg_network::stream(1, 0), 0);
    for _ in 0..24 {
        let (mut axes, mut parts, mut on, mut flags) =
            (String::new(), [vec![], vec![]], String::new(), vec![]);
        // What a key is in a row that has no label for it.
        let mut unlabelled = KEYS.map(|(_, values)| values[0].to_owned());
        let written = std::array::from_fn(|at| {
            let (key, [first, second, third]) = KEYS[at];
            let written = match random.random_range(0..6) {
                0 => {
                    axes += &format!("{key} = [{first}, {second}]\n");
                    format!("'${key}'")
                }
                1 => {
                    parts[0].push(format!("{key} = {first}"));
                    parts[1].push(format!("{key} = {second}"));
                    format!("'$both.{key}'")
                }
                2 if at > 1 => {
                    on += &format!("on.gn.{key} = {second}\n");
                    second.clone_into(&mut unlabelled[at]);
                    first.to_owned()
                }
                _ => first.to_owned(),
            };
            let section = ["networks.gn.", "networks.gn.attributes.", "methods.psb-pg."][at.min(2)];
            if random.random_bool(0.4) {
                let prefix = *["", "", section].choose(&mut random).unwrap();
                let values = [third.to_owned(), format!("{second},{third}")];
                flags.push(format!(
                    "--set={prefix}{key}={}",
                    values.choose(&mut random).unwrap()
                ));
                third.clone_into(&mut unlabelled[at]);
            }
            written
        });
        if !parts[0].is_empty() {
            axes += &format!(
                "both = [{{ {} }}, {{ {} }}]",
                parts[0].join(", "),
                parts[1].join(", ")
            );
        }
        let scratch = Scratch::with_config(&config(&written, &axes, &on));
        let output = scratch
            .command("s.toml --out out")
            .args(&flags)
            .output()
            .unwrap();
        if !output.status.success() {
            assert_says(&String::from_utf8_lossy(&output.stderr), "follows the axis");
            continue;
        }
        for row in scratch.rows("out/runs.csv") {
            let values = std::array::from_fn(|at| {
                let label = row
                    .get(KEYS[at].0)
                    .or(row.get(&format!("both.{}", KEYS[at].0)));
                label.unwrap_or(&unlabelled[at]).clone()
            });
            scratch.write("alone.toml", config(&values, "", ""));
            finish(&mut scratch.command("alone.toml --out alone"), 0);
            let alone = &scratch.rows("alone/runs.csv")[0];
            for measure in ["nmi", "log_likelihood"] {
                assert_eq!(
                    alone[measure],
                    row[measure],
                    "{flags:?}\n{}",
                    scratch.read("s.toml")
                );
            }
            checked += 1;
        }
    }
    assert!(checked > 30, "{checked}");
}

#[test]
fn a_sweep_of_too_many_pairs_is_refused_at_once() {
    let networks = (0..2000).map(|at| format!("[networks.n{at}]\ngenerator = 'gn'\n"));
    let methods = (0..2000).map(|at| format!("[methods.m{at}]\nmodel = 'kmeans'\n"));
    let scratch = Scratch::with_config(&networks.chain(methods).collect::<String>());
    assert_says(
        &scratch.fail("s.toml --dry-run", 2),
        "more than 100,000 settings",
    );
}
