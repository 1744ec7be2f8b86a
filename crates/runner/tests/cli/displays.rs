//! Figures and tables.

use crate::scratch::{SWEEP, Scratch, assert_says, number};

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
    assert_says(
        &scratch.read("out/table1.md").replace('\u{a0}', " "),
        "**1.000 ± 0.000**<br><sub>published 0.990 ± 0.000: reproduced</sub>",
    );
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
