//! Figures and tables.

use crate::scratch::{Row, SWEEP, Scratch, assert_says, number};

const CONTEST: &str = r#"seeds = 5
published = "published.csv"
[networks.sides]
generator = "bipartite"
sizes = [30, 30]
p = 0.5
attributes = {}
[methods.psb-pg]
[methods.dc-bp]
[methods.louvain]
[methods.informed]
[[tables]]
kind = "scores"
published_table = 1
"#;

/// As a spreadsheet in Europe saves it.
const PUBLISHED: &str = "From the paper

Table;Network;Method;Mean;SD
1,0;sides;psb-pg;0,99;0
1;sides;dc-bp;0,5;0,1
1;sides;louvain;0,9;0,1
2;sides;informed;0;0
";

#[test]
fn a_table_gives_verdicts_and_marks_the_best_and_its_ties() {
    let scratch = Scratch::with_config(CONTEST);
    scratch.write("published.csv", PUBLISHED);
    scratch.run("s.toml --out out");
    let cells: Vec<String> = scratch
        .rows("out/table1.csv")
        .iter()
        .map(|row| format!("{} {} {}", row["method"], row["best"], row["verdict"]))
        .collect();
    assert_eq!(
        cells,
        [
            "psb-pg true reproduced",
            "dc-bp true higher",
            "louvain false lower",
            "informed false "
        ]
    );
    let table = scratch.read("out/table1.md").replace('\u{a0}', " ");
    for expected in [
        "●**1.000** ± 0.000",
        "● 1 reproduced, ▲ 1 where ours is higher, ▼ 1 where ours is lower",
        "0.990 ± 0.000",
    ] {
        assert_says(&table, expected);
    }
    assert_says(&scratch.read("out/table1.tex"), "\\toprule");
}

#[test]
fn heat_map_rows_are_matched_to_the_planted_communities() {
    let scratch = Scratch::with_config(&format!(
        "{SWEEP}\n[[figures]]\nkind = 'heat_maps'\nmethods = ['psb-pg']\nwhere = {{ z_out = 2, p_in = 0.9 }}"
    ));
    scratch.run("s.toml --out out --seeds 1");
    let rows = scratch.rows("out/figure2.csv");
    for (community, row) in rows.chunks(20).enumerate() {
        assert_eq!(row[0]["community"], format!("V{}", community + 1));
        let own_topic: f64 = row[5 * community..][..5]
            .iter()
            .map(|cell| number(cell, "phi"))
            .sum();
        assert!(own_topic > 0.6, "{own_topic}");
    }
    assert_eq!(rows.len(), 80);
}

#[test]
fn a_new_figure_computes_only_the_run_that_it_shows() {
    let scratch = Scratch::with_config(SWEEP);
    scratch.run("s.toml --out out");
    scratch.write(
        "s.toml",
        format!(
            "{SWEEP}\n[[figures]]\nkind = 'traces'\nmethods = ['blind']\nwhere = {{ z_out = 8 }}"
        ),
    );
    assert_says(&scratch.run("s.toml --out out"), "11 done, 1 remain");
    assert_says(&scratch.read("out/report.md"), "the objective falls: 0 of");
}

#[test]
fn a_figure_that_flags_leave_empty_is_removed_with_a_warning() {
    let scratch = Scratch::with_config(&format!("{SWEEP}methods = ['blind']"));
    scratch.write("out/notes.txt", "mine");
    scratch.run("s.toml --out out");
    assert!(scratch.path("out/figure1.png").exists());
    assert_says(
        &scratch.run("s.toml --out out --set p_in=0.9 --set \"figures.0.methods=[]\" --seeds 3"),
        "`figure1` is left out",
    );
    assert!(!scratch.path("out/figure1.png").exists());
    assert_eq!(scratch.read("out/notes.txt"), "mine");
}

#[test]
fn names_in_a_config_stay_text() {
    let scratch = Scratch::with_config(&format!(
        "title = \"<script>\\u001b[2J\"\n{}\n[[tables]]\nkind = 'scores'",
        SWEEP.replace("methods.blind", "methods.\"=1|<b>&\"")
    ));
    assert!(!scratch.run("s.toml --out out --seeds 1").contains('\u{1b}'));
    assert_says(&scratch.read("out/runs.csv"), "'=1|<b>&");
    for name in ["report.html", "report.md", "figure1.svg", "table1.md"] {
        let text = scratch.read(&format!("out/{name}")).replace("\\<", "");
        assert!(
            !text.contains("<b>&") && !text.contains("<script>"),
            "{name}"
        );
    }
}

#[test]
fn a_published_value_stands_only_beside_what_it_was_published_for() {
    let network = "generator = 'gn'\nz_out = '$z'\nattributes = {}";
    let scratch = Scratch::with_config(&format!(
        "seeds = 1\npublished = 'p.csv'\n[axes]\nz = [1, 2]\ncut = [0, 1]\n\
         [networks.GN]\n{network}\ndegrade = {{ drop_links = '$cut' }}\n\
         [methods.plain]\nmodel = 'kmeans'\n[methods.kmeans]\nrestarts = 2\n\
         [methods.louvain]\nmodel = 'kmeans'\ncommunities = 2\n\
         [[tables]]\nkind = 'scores'\nmetric = ['nmi', 'ari']\npublished_table = 1"
    ));
    let keys = "\"generator = 'gn', z_out = 1, attributes = {}\"";
    scratch.write("p.csv", format!("table,network,method,mean,sd,network_keys\n1,gn,kmeans,0.5,0,{keys}\n1,gn,louvain,0.6,0,{keys}\n"));
    scratch.run("s.toml --out out");
    let mut rows = scratch.rows("out/table1.csv");
    rows.retain(|row| !row["published_mean"].is_empty());
    let key = |row: &Row| {
        ["method", "metric", "z", "cut"]
            .map(|name| &*row[name])
            .join(" ")
    };
    assert_eq!(Vec::from_iter(rows.iter().map(key)), ["plain nmi 1 0"]);
    assert_says(
        &scratch.read("out/table1.md"),
        "No verdict is given on 11 scores",
    );
}

#[test]
fn a_page_links_its_files_and_a_figure_has_its_width() {
    let scratch = Scratch::with_config(&format!(
        "{SWEEP}y = 'ari'\nwidth = '8.128cm'\n[[tables]]\nkind = 'scores'"
    ));
    assert_says(
        &scratch.run("s.toml --out out"),
        "ARI, mean ± standard deviation over 2 seeds",
    );
    let page = scratch.read("out/report.html");
    let links = page.split("<a href=\"").skip(1);
    let links = Vec::from_iter(links.map(|rest| rest.split('"').next().unwrap()));
    assert_eq!(
        links.join(" "),
        "runs.csv summary.csv config.toml manifest.json figure1.pdf figure1.svg figure1.png \
         table1.tex table1.md table1.csv"
    );
    assert!(
        links
            .iter()
            .all(|link| scratch.path("out").join(link).is_file())
    );
    assert_says(&scratch.read("out/figure1.svg"), "svg\" width=\"307.2\"");
}

#[test]
fn a_method_keeps_its_colour_whatever_stands_beside_it() {
    let alone = "[[figures]]\nkind = 'lines'\nx = 'z_out'\nmethods = ['blind']";
    let scratch = Scratch::with_config(&format!("{SWEEP}where = {{ p_in = 0.9 }}\n{alone}"));
    scratch.run("s.toml --out out --seeds 1");
    let has = |file: &str| ["#0072B2", "#D55E00"].map(|colour| scratch.read(file).contains(colour));
    assert_eq!(
        ["out/figure1.svg", "out/figure2.svg"].map(has),
        [[true, true], [false, true]]
    );
}

#[test]
fn a_figure_that_is_too_large_is_named_and_withholds_nothing() {
    let config = |count: usize| {
        format!(
            "seeds = 1\n[axes]\nsteps = {{ from = 1, to = {count} }}\n[networks.gn]\n\
             generator = 'gn'\ngroups = 16\ngroup_size = 20\nattributes = {{ per_topic = 1 }}\n\
             [methods.psb-pg]\nmax_iterations = '$steps'\n[[figures]]\nkind = 'heat_maps'\nname = 'maps'"
        )
    };
    let scratch = Scratch::with_config(&config(80));
    assert_says(
        &scratch.fail("s.toml --dry-run", 2),
        "`maps` cannot be drawn",
    );
    scratch.write("s.toml", config(14));
    assert_says(
        &scratch.fail("s.toml --out out", 1),
        "`maps` cannot be drawn",
    );
    assert_eq!(scratch.rows("out/runs.csv").len(), 14);
    assert_says(&scratch.read("out/report.html"), "cannot be drawn");
}
