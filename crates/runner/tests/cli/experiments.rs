//! Damage, numbers, axes that move together, times, ranks, and the warnings about configs.

use crate::scratch::{SWEEP, Scratch, assert_says, number};

const SIZES: &str = r#"seeds = 2
[axes]
size = [{ members = 20, c = 3 }, { c = 5, members = 30 }]
[labels]
size.members = "Members"
[networks.gn]
generator = "gn"
groups = "$size.c"
group_size = "$size.members"
[networks.other]
generator = "gn"
[methods.louvain]
[[figures]]
kind = "lines"
name = "time"
x = "size.members"
y = "seconds"
log_x = true
log_y = true
[[tables]]
kind = "measures"
name = "cost"
columns = ["node_count", "seconds"]
where = { size.c = 5 }
"#;

fn column(scratch: &Scratch, file: &str, name: &str) -> Vec<f64> {
    scratch
        .rows(file)
        .iter()
        .map(|row| number(row, name))
        .collect()
}

#[test]
fn parts_of_an_axis_move_together_and_times_stay_out_of_the_runs() {
    let scratch = Scratch::with_config(SIZES);
    scratch.run("s.toml --out out --network gn");
    assert_eq!(
        column(&scratch, "out/runs.csv", "size.c"),
        [3.0, 3.0, 5.0, 5.0]
    );
    assert_eq!(
        column(&scratch, "out/runs.csv", "node_count"),
        [60.0, 60.0, 150.0, 150.0]
    );
    assert!(
        column(&scratch, "out/time.csv", "mean")
            .iter()
            .all(|&seconds| seconds > 0.0)
    );
    assert_says(&scratch.read("out/time.svg"), "Members");
    assert!(
        std::fs::read(scratch.path("out/time.pdf"))
            .unwrap()
            .starts_with(b"%PDF")
    );
    let table = scratch.read("out/cost.tex");
    assert!(
        table.contains(r"\label{tab:cost}") && table.contains("150") && !table.contains("& 60")
    );

    let before = ["runs", "summary"].map(|name| scratch.read(&format!("out/{name}.csv")));
    assert!(!before.concat().contains("seconds"));
    scratch.run("s.toml --out out --network gn --force");
    scratch.run("report out");
    assert_eq!(
        before,
        ["runs", "summary"].map(|name| scratch.read(&format!("out/{name}.csv")))
    );
    assert_says(
        &scratch.fail("s.toml --network othr", 2),
        "did you mean `other`?",
    );

    for (from, to, expected) in [
        (
            "{ c = 5, ",
            "{ ",
            "s.toml:3: the axis `size` has the value { members = 30 }",
        ),
        ("$size.c", "$size.cc", "did you mean `size.c`?"),
        ("c = 3", "c = 0", "s.toml:3: found groups = 0"),
    ] {
        scratch.write("s.toml", SIZES.replace(from, to));
        assert_says(&scratch.fail("s.toml", 2), expected);
    }
}

#[test]
fn any_network_can_be_degraded_and_no_damage_is_no_change() {
    let scratch = Scratch::new();
    scratch.run("generate gn --out gn");
    let files = "links = 'gn/edges.csv'\nattributes = 'gn/attributes.csv'\ntruth = 'gn/truth.csv'";
    for network in [files, "generator = 'gn'\nattributes = {}"] {
        let run = |damage: &str, measure: &str| {
            let config = format!("seeds = 1\n[networks.n]\n{network}\n{damage}\n[methods.psb-pg]");
            scratch.write("s.toml", config);
            scratch.run("s.toml --out out");
            column(&scratch, "out/runs.csv", measure)
        };
        let whole = run("", "link_count")[0];
        let computed = scratch.computed("out");
        let left = run(
            "degrade.drop_links = '$share'\n[axes]\nshare = [0, 0.5, 1]",
            "link_count",
        );
        assert_eq!(left, [whole, whole - (whole / 2.0).round(), 0.0]);
        assert_eq!(scratch.computed("out"), computed + 2);
        let ruined = "degrade = { rewire_links = 1, shuffle_attributes = 1 }";
        assert!(run("", "nmi")[0] > 0.9 && run(ruined, "nmi")[0] < 0.15);
        assert_eq!(run(ruined, "link_count"), [whole]);
    }
    assert!((0.7..0.8).contains(&column(&scratch, "out/runs.csv", "realised_mu")[0]));
    assert_says(
        &scratch.fail("s.toml --method informed", 2),
        "degraded network",
    );
    assert_says(
        &scratch.fail("s.toml --set drop_links=20", 2),
        "number from 0 to 1",
    );
}

#[test]
fn planted_numbers_reach_every_method_and_are_read_back() {
    let scratch = Scratch::with_config(
        "seeds = 1\n[networks.n]\ngenerator = 'gn'\nz_out = 12\n\
         attributes = { per_topic = 0, numbers = 12, separation = 12 }\n\
         [methods.kmeans]\n[methods.informed]\n[methods.bnpa]\n",
    );
    scratch.run("s.toml --out out");
    let scores = column(&scratch, "out/runs.csv", "nmi");
    assert!(scores[..2] == [1.0, 1.0] && scores[2] > 0.8, "{scores:?}");

    scratch.run("generate abcd --set nodes=300 --set numbers=3 --seed 4 --out g");
    let settings = psbpg::generator("abcd").unwrap().set("nodes", 300).unwrap();
    let made = settings.set("numbers", 3).unwrap().generate(4).unwrap();
    let sources = psbpg::Sources::new(scratch.path("g/edges.csv"));
    let read = psbpg::Reader::new()
        .read(&sources.attributes(scratch.path("g/attributes.csv")))
        .unwrap();
    for (node, id) in made.node_ids.iter().enumerate() {
        let at = read.node_ids.position(id).unwrap() as usize;
        assert_eq!(
            read.network.numbers().row(at),
            made.network.numbers().row(node)
        );
    }
    assert_eq!(
        read.network.attributes().nnz(),
        made.network.attributes().nnz()
    );
}

/// A fixed c caps the share of the six groups that a method can find, which fixes the order.
#[test]
fn ranks_and_their_tests_are_those_of_scipy() {
    let config = "seeds = 1\n[axes]\nsize = [20, 21, 22, 23, 24, 25, 26]\nc = [1, 3, 6]\n\
        [networks.n]\ngenerator = 'gn'\ngroups = 6\ngroup_size = '$size'\n\
        attributes = { p_in = 1, p_out = 0 }\n[methods.kmeans]\ncommunities = '$c'\n\
        [[tables]]\nkind = 'ranks'\ncolumns = 'c'\nmetric = 'accuracy'\n";
    let scratch = Scratch::with_config(config);
    scratch.run("s.toml --out out");
    let column = |name| column(&scratch, "out/table1.csv", name);
    assert_eq!(column("c"), [6.0, 6.0, 3.0, 3.0, 1.0, 1.0]);
    assert_eq!(column("mean_rank"), [1.0, 1.0, 2.0, 2.0, 3.0, 3.0]);
    // scipy.stats.friedmanchisquare and wilcoxon, on seven rows in one order.
    assert_eq!(
        (column("friedman_statistic")[0], column("friedman_p")[0]),
        (14.0, 9.11882e-4)
    );
    assert_eq!(
        (column("wilcoxon_p"), column("holm_p")),
        (vec![0.015625; 6], vec![0.046875; 6])
    );
    assert_says(&scratch.read("out/table1.md"), "**0.047**");

    scratch.write("s.toml", format!("{config}against = 3"));
    scratch.run("s.toml --out out");
    assert_eq!(column("holm_p"), [0.03125; 4]);
    scratch.run("s.toml --out one --set size=20");
    assert_says(&scratch.read("one/table1.md"), "need at least two networks");
    scratch.write("s.toml", format!("{config}against = 4"));
    assert_says(&scratch.fail("s.toml", 2), "expected one of: 1, 3, 6");
}

#[test]
fn likely_mistakes_are_warned_of_and_still_run() {
    let with = |keys: &str| SWEEP.replace("[methods.psb-pg]", &format!("[methods.psb-pg]\n{keys}"));
    let range = SWEEP.replace("[0.6, 0.9]", "{ from = 0.6, to = 0.9, step = 1 }");
    let dc_bp = |keys: &str| with(&format!("model = 'dc-bp'\nmax_communities = 5\n{keys}"));
    let sometimes =
        with("threshold = 0.3\noverlap = '$o'").replace("[axes]", "[axes]\no = [false, true]");
    for (config, expected) in [
        (
            range,
            Some("s.toml:5: the axis `p_in` has only the value 0.6"),
        ),
        (
            with("threshold = 0.25"),
            Some("s.toml:13: `threshold` has no effect"),
        ),
        (
            with("overlap_rule = 'literal'"),
            Some("`overlap_rule` has no effect"),
        ),
        (dc_bp(""), Some("`max_communities` has no effect")),
        (dc_bp("communities = 'auto'"), None),
        (sometimes, None),
    ] {
        let printed = Scratch::with_config(&config).run("s.toml --dry-run");
        assert_eq!(
            printed.matches("warning").count(),
            usize::from(expected.is_some()),
            "{printed}"
        );
        assert_says(&printed, expected.unwrap_or_default());
    }
    let scratch = Scratch::initialised();
    let printed = scratch.run("fit example/links.csv --method psb-pg -c 3 --set threshold=0.4");
    assert_says(&printed, "`threshold` has no effect");

    scratch.write("s.toml", with("overlap = True"));
    assert_says(&scratch.fail("s.toml", 2), "13 | overlap = True");
    scratch.write("s.toml", "[networks.n]\nlinks = \"C:\\temp\\new.csv\"");
    assert_says(
        &scratch.fail("s.toml", 2),
        "s.toml:2: in double quotes, a backslash",
    );
}

#[test]
fn named_words_stay_out_of_a_cloud() {
    let figure = "[[figures]]\nkind = 'network'\nwords = 19\nomit = ['A7']";
    let config = format!(
        "seeds = 1\n[networks.n]\ngenerator = 'gn'\nattributes = {{}}\n[methods.psb-pg]\n{figure}"
    );
    let scratch = Scratch::with_config(&config);
    scratch.run("s.toml --out out");
    let words = scratch.rows("out/figure1.csv");
    assert!(words.len() == 4 * 19 && words.iter().all(|row| row["attribute"] != "a7"));
    assert_says(&scratch.read("out/report.md"), "are left out");
    assert!(!scratch.read("out/report.html").contains("A7"));
}

#[test]
fn a_named_data_set_can_be_the_truth() {
    let scratch = Scratch::new();
    scratch.write(
        "data/cora/cora.content",
        "a\t1\tx\nb\t0\tx\nc\t1\ty\nd\t0\ty\n",
    );
    scratch.write("data/cora/cora.cites", "a\tb\nc\td\n");
    scratch.write("found.csv", "node,community\nd,1\nc,1\nb,1\na,2\n");
    let scores = scratch.json_output("score cora found.csv --json --data-dir data");
    assert_eq!(scores["accuracy"], 0.75);
}

#[test]
fn the_automatic_penalty_saves_a_rival_that_the_default_collapses() {
    let scratch = Scratch::with_config(
        "seeds = 1\n[axes]\nlambda = [5, 'auto']\n[networks.n]\ngenerator = 'lfr'\nmu = 0.6\n\
         communities = 14\nattributes = {}\n[methods.pcl-dc]\nlambda = '$lambda'\n\
         [methods.ppsb-dc]\nlambda = '$lambda'\nstart = 'assortative'",
    );
    scratch.run("s.toml --out out");
    let scores = column(&scratch, "out/runs.csv", "nmi");
    assert!(
        scores[0].max(scores[1]) < 0.2 && scores[2].min(scores[3]) > 0.7,
        "{scores:?}"
    );
}

#[test]
fn bnpa_reports_its_best_sample_and_no_failure_to_converge() {
    let scratch = Scratch::initialised();
    scratch.run("fit example/links.csv --method bnpa -c 3 --out fit");
    assert!(
        !scratch
            .read("fit/report.html")
            .contains("before it converged")
    );
    let dataset =
        psbpg::Reader::new().read(&psbpg::Sources::new(scratch.path("example/links.csv")));
    let method = psbpg::method("bnpa")
        .unwrap()
        .set("communities", 3)
        .unwrap();
    let fit = psbpg::fit(&dataset.unwrap(), &method).unwrap();
    let best = fit.found().trace.iter().copied().fold(f64::MIN, f64::max);
    assert!(fit.found().trace.last() < Some(&best));
    assert_eq!(scratch.json("fit/fit.json")["objective"], best);
}
