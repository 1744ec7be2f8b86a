//! Bold, differences and ranks say nothing false.

use crate::scratch::{Row, Scratch, assert_says, number};

/// k-means ignores `w`, and finds the groups only on the easier network.
const WEIGHTS: &str = "seeds = 3\n[axes]\nz = [2, 7]\nw = [0.25, 1, 4]\n\
    [networks.gn]\ngenerator = 'gn'\nz_out = '$z'\nattributes = { p_in = 0.4 }\n\
    [methods.psb-pg]\nattribute_weight = '$w'\n[methods.kmeans]\n";

fn run(config: &str) -> Scratch {
    let scratch = Scratch::with_config(config);
    scratch.run("s.toml --out out");
    scratch
}

/// The values of some columns in each row that `is_wanted`.
fn listed(
    scratch: &Scratch,
    file: &str,
    columns: &[&str],
    is_wanted: fn(&Row) -> bool,
) -> Vec<String> {
    let rows = scratch
        .rows(&format!("out/{file}.csv"))
        .into_iter()
        .filter(is_wanted);
    rows.map(|row| Vec::from_iter(columns.iter().map(|&name| &*row[name])).join(" "))
        .collect()
}

#[test]
fn bold_compares_methods_and_knows_when_less_is_better() {
    let scratch = run(
        "seeds = 2\n[axes]\nz = [1, 2]\n[networks.gn]\ngenerator = 'gn'\nz_out = '$z'\n\
        attributes = { p_in = 1, p_out = 0 }\n[methods.kmeans]\n[methods.two]\nmodel = 'kmeans'\n\
        communities = 2\n[[tables]]\nkind = 'scores'\ncolumns = 'z'\n\
        metric = ['nmi', 'count_error', 'found_communities']",
    );
    assert_eq!(
        listed(
            &scratch,
            "table1",
            &["z", "method", "metric"],
            |row| row["best"] == "true"
        ),
        [
            "1 kmeans nmi",
            "1 kmeans count_error",
            "2 kmeans nmi",
            "2 kmeans count_error"
        ]
    );
}

#[test]
fn only_likelihoods_of_one_model_compete() {
    let config = |key: &str| {
        format!(
            "seeds = 1\n[axes]\nk = [1, 3]\n[networks.gn]\ngenerator = 'gn'\nattributes = {{}}\n\
        [methods.psb-pg]\n{key} = '$k'\n[[tables]]\nkind = 'scores'\ncolumns = 'k'\nmetric = 'log_likelihood'"
        )
    };
    let best = |key| {
        listed(&run(&config(key)), "table1", &["k"], |row| {
            row["best"] == "true"
        })
    };
    assert_eq!(best("max_iterations"), ["3"]);
    assert!(best("attribute_weight").is_empty());
}

#[test]
fn a_baseline_stands_once_beside_a_methods_variants() {
    let scratch = run(&format!(
        "{WEIGHTS}[[tables]]\nkind = 'scores'\ncolumns = ['method', 'w']"
    ));
    let table = scratch.read("out/table1.md");
    assert_eq!(
        ["k-means", "PSB_PG, w = "].map(|name| table.matches(name).count()),
        [1, 3]
    );
}

#[test]
fn differences_are_paired_by_seed_and_take_only_methods_that_use_the_axis() {
    let scratch = run(&format!(
        "{WEIGHTS}[[tables]]\nkind = 'differences'\nagainst = 'kmeans'\n\
         [[tables]]\nkind = 'differences'\nagainst = 1\n\
         [[figures]]\nkind = 'lines'\nx = 'z'\nagainst = 'kmeans'"
    ));
    let runs = scratch.rows("out/runs.csv");
    let scores = |method: &str, z: &str, w: &str| {
        let own = runs
            .iter()
            .filter(|run| [&run["method"], &run["z"], &run["w"]] == [method, z, w]);
        Vec::from_iter(own.map(|run| number(run, "nmi")))
    };
    let rows = scratch.rows("out/table1.csv");
    assert_eq!(rows.len(), 6);
    for row in &rows {
        let (ours, theirs) = (
            scores("psb-pg", &row["z"], &row["w"]),
            scores("kmeans", &row["z"], ""),
        );
        let gaps = Vec::from_iter(ours.iter().zip(&theirs).map(|(a, b)| a - b));
        let mean = gaps.iter().sum::<f64>() / 3.0;
        let error = (gaps
            .iter()
            .map(|gap| (gap - mean) * (gap - mean))
            .sum::<f64>()
            / 6.0)
            .sqrt();
        // With two degrees of freedom, Student's t has a closed form, and this is its quantile.
        let (t, reach) = (mean.abs() / error, 4.302_653 * error);
        let expected = [
            mean,
            mean - reach,
            mean + reach,
            1.0 - t / (2.0 + t * t).sqrt(),
        ];
        for (name, value) in ["difference", "low", "high", "p_value"]
            .into_iter()
            .zip(expected)
        {
            assert!((number(row, name) - value).abs() < 1e-4, "{name}: {row:?}");
        }
    }
    assert_eq!(scratch.rows("out/figure1.csv"), rows);
    assert_eq!(
        listed(
            &scratch,
            "table2",
            &["method", "w", "against"],
            |row| row["z"] == "7"
        ),
        ["psb-pg 0.25 w=1", "psb-pg 4 w=1"]
    );
}

#[test]
fn the_unit_of_a_rank_test_is_a_distinct_network() {
    let tables = "[[tables]]\nkind = 'ranks'\n[[tables]]\nkind = 'ranks'\ncolumns = 'w'";
    let scratch = run(&format!("{WEIGHTS}{tables}"));
    assert_eq!(
        listed(&scratch, "table1", &["settings", "wilcoxon_p"], |_| true),
        ["2 0.5"; 2]
    );
    // Were k-means among them, its scores would lower the mean.
    let summary = scratch.rows("out/summary.csv");
    let at_one = summary
        .iter()
        .filter(|row| row["w"] == "1" && row["metric"] == "nmi");
    let expected = at_one.map(|row| number(row, "mean")).sum::<f64>() / 2.0;
    let ranked = scratch.rows("out/table2.csv");
    let found = number(ranked.iter().find(|row| row["w"] == "1").unwrap(), "mean");
    assert!((found - expected).abs() < 1e-6);

    // Attributes are no concern of a method that does not see them, so its runs stand in all three.
    let scratch = run(
        "seeds = 1\n[axes]\np = [0.5, 0.7, 0.9]\n[networks.gn]\ngenerator = 'gn'\n\
        attributes = { p_in = '$p' }\n[methods.kmeans]\n[methods.louvain]\nuse_attributes = false\n\
        [[tables]]\nkind = 'ranks'",
    );
    assert_eq!(
        listed(&scratch, "table1", &["settings", "wilcoxon_p"], |_| true),
        ["1 "; 2]
    );
}

#[cfg(unix)]
#[test]
fn a_method_that_lacks_runs_shows_its_n_and_is_neither_best_nor_ranked() {
    let scratch = Scratch::with_config(
        "seeds = 3\n[axes]\nz = [1, 2]\n[networks.gn]\ngenerator = 'gn'\nz_out = '$z'\n\
         attributes = { p_in = 1, p_out = 0 }\n[methods.kmeans]\n\
         [methods.two]\nmodel = 'kmeans'\ncommunities = 2\n\
         [methods.shy]\ncommand = ['sh', 'shy.sh', '{seed}', '{nodes}', '{out}']\n\
         [[tables]]\nkind = 'scores'\nmetric = 'conductance'\n\
         [[tables]]\nkind = 'ranks'\nmetric = 'count_error'\n\
         [[figures]]\nkind = 'lines'\nx = 'z'\n[[figures]]\nkind = 'boxes'\n\
         [[figures]]\nkind = 'grid'\nx = 'z'\ny = 'method'",
    );
    // It gives four communities, but only at some seeds.
    let first_seed = "set -e; [ $(cat seed 2>/dev/null || echo $1 | tee seed) = $1 ]\n";
    let answer =
        "awk -F, 'NR == 1 { print \"node,community\" } NR > 1 { print $1 \",\" NR % 4 }' $2 > $3";
    scratch.write("shy.sh", format!("{first_seed}{answer}"));
    assert_says(&scratch.fail("s.toml --out out --threads 1", 1), "(n = ");
    assert!(
        !listed(&scratch, "table1", &["method"], |row| row["best"] == "true")
            .contains(&"shy".into())
    );
    assert_eq!(
        listed(&scratch, "table2", &["method", "mean_rank"], |_| true),
        ["kmeans 1", "two 2", "shy "]
    );
    assert_says(
        &scratch.read("out/table2.md"),
        "Not ranked, for lack of runs: shy (n = ",
    );
    for figure in 1..=3 {
        assert_says(&scratch.read(&format!("out/figure{figure}.svg")), ">n = 1<");
    }
}
