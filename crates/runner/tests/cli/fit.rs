//! `fit`, `inspect`, `generate`, `score` and `init`.

use std::collections::BTreeMap;
use std::fs::File;

use serde_json::json;

use crate::scratch::{Scratch, assert_says, finish, number};

const EXAMPLE: &str = "fit example/links.csv --attributes example/people.csv --out out";

#[test]
fn the_example_gives_its_four_teams_numbered_by_size() {
    let scratch = Scratch::initialised();
    let printed = scratch.run(&format!("{EXAMPLE} --truth example/teams.csv"));
    for expected in ["found 4 communities", "assortative", "site=Harbour"] {
        assert_says(&printed, expected);
    }
    let fit = scratch.json("out/fit.json");
    assert_eq!(
        (&fit["communities"], &fit["method"]),
        (&json!(4), &json!("dc-bp"))
    );
    assert!(fit["scores"]["nmi"].as_f64().unwrap() > 0.85);
    assert_eq!(
        scratch.json_output("score example/teams.csv out/communities.csv --json")["gnmi"]
            .as_f64()
            .map(|gnmi| gnmi as f32),
        fit["scores"]["gnmi"].as_f64().map(|gnmi| gnmi as f32)
    );

    let mut sizes: BTreeMap<String, usize> = BTreeMap::new();
    scratch
        .rows("out/communities.csv")
        .into_iter()
        .for_each(|row| *sizes.entry(row["community"].clone()).or_default() += 1);
    assert!(sizes.values().rev().is_sorted() && sizes.values().sum::<usize>() == 90);
    let mut shares: BTreeMap<String, f64> = BTreeMap::new();
    scratch.rows("out/memberships.csv").iter().for_each(|row| {
        *shares.entry(row["node"].clone()).or_default() += number(row, "membership");
    });
    assert!(shares.len() == 90 && shares.values().all(|total| (total - 1.0).abs() < 1e-4));
    let blocks = scratch.rows("out/blocks.csv");
    let links: f64 = blocks
        .iter()
        .filter(|row| row["community"] <= row["other"])
        .map(|row| number(row, "links"))
        .sum();
    assert_eq!(links, scratch.rows("example/links.csv").len() as f64);
}

#[test]
fn the_truth_changes_nothing_that_is_found() {
    let scratch = Scratch::initialised();
    scratch.run(EXAMPLE);
    let blind = scratch.read("out/memberships.csv");
    scratch.run(&format!("{EXAMPLE} --truth example/teams.csv --threads 1"));
    assert_eq!(blind, scratch.read("out/memberships.csv"));
}

#[test]
fn the_library_gives_the_commands_files_for_the_same_seed() {
    let scratch = Scratch::initialised();
    let sources = psbpg::Sources::new(scratch.path("example/links.csv"))
        .attributes(scratch.path("example/people.csv"));
    let dataset = psbpg::Reader::new().read(&sources).unwrap();
    for name in psbpg::method_names() {
        scratch.run(&format!("{EXAMPLE} --method {name} --seed 5"));
        let method = psbpg::method(name).unwrap();
        let fit = psbpg::Fitter::new(&method).seed(5).fit(&dataset).unwrap();
        fit.write(scratch.path("library")).unwrap();
        for file in [
            "communities.csv",
            "memberships.csv",
            "attributes.csv",
            "blocks.csv",
        ] {
            let [command, library] =
                ["out", "library"].map(|side| scratch.read(&format!("{side}/{file}")));
            assert!(command == library, "{name}: {file}");
        }
    }
}

#[test]
fn every_method_fits_what_generate_writes() {
    let scratch = Scratch::new();
    scratch
        .run("generate gn --set z_out=2 --set p_in=0.9 --set attributes.per_topic=10 --out made");
    let facts =
        scratch.json_output("inspect made/edges.csv --attributes made/attributes.csv --json");
    assert_eq!(
        (&facts["nodes"], &facts["attributes"]),
        (&json!(128), &json!(40))
    );
    assert_eq!(facts["links"], scratch.rows("made/edges.csv").len());
    for method in [
        "psb-pg -c 4",
        "psb-pg",
        "psb-pg -c 4 --set start=dc-bp",
        "dc-bp -c 4",
        "nembp -c 4",
        "bnpa",
        "ppsb-dc -c 4",
        "pcl-dc -c 4",
        "kmeans -c 4",
        "louvain",
    ] {
        scratch.run(&format!(
            "fit made/edges.csv --attributes made/attributes.csv --truth made/truth.csv \
                 --out out --restarts 3 --method {method}"
        ));
        let nmi = scratch.json("out/fit.json")["scores"]["nmi"]
            .as_f64()
            .unwrap();
        assert!(nmi > 0.8, "{method}: {nmi}");
    }
}

#[test]
fn overlap_gives_a_row_a_membership() {
    let scratch = Scratch::new();
    scratch.run("generate lfr --set nodes=200 --set on=30 --set p_in=0.9 --out made");
    scratch.run("fit made/edges.csv --attributes made/attributes.csv --overlap --out out");
    assert!(scratch.rows("out/communities.csv").len() > 210);
    let scores = scratch.json_output("score made/truth.csv out/communities.csv --json");
    assert!(
        scores["nmi"].is_null() && scores["gnmi"].as_f64().unwrap() > 0.8,
        "{scores}"
    );
}

#[test]
fn ids_come_back_as_they_were_and_stay_text() {
    let scratch = Scratch::new();
    scratch.write(
        "links.csv",
        "source,target\n007,=A1\n=A1,-1\n-1,007\n<i>x</i>,\"a,b\"\n",
    );
    scratch.write(
        "people.csv",
        "id,\u{1b}[2J\n007,1\n=A1,1\n-1,1\n<i>x</i>,0\n\"a,b\",0\nalone,0\n",
    );
    let nodes = |flags: &str| {
        assert!(
            !scratch
                .run(&format!(
                    "fit links.csv --attributes people.csv -c 2 {flags}"
                ))
                .contains('\u{1b}')
        );
        scratch
            .rows("links-communities/communities.csv")
            .iter()
            .map(|row| row["node"].clone())
            .collect::<Vec<_>>()
    };
    assert_eq!(
        nodes("--keep-formulas"),
        ["007", "=A1", "-1", "<i>x</i>", "a,b", "alone"]
    );
    scratch.write(
        "kept.csv",
        scratch.read("links-communities/communities.csv"),
    );
    assert_eq!(nodes(""), ["007", "'=A1", "-1", "<i>x</i>", "a,b", "alone"]);
    assert_eq!(
        scratch.json_output("score kept.csv links-communities/communities.csv --json")["ari"],
        1.0
    );
    for name in ["report.html", "network.graphml"] {
        assert!(
            !scratch
                .read(&format!("links-communities/{name}"))
                .contains("<i>x"),
            "{name}"
        );
    }
}

#[test]
fn an_input_is_never_written_over() {
    let scratch = Scratch::new();
    scratch.run("generate gn --out made");
    let before = scratch.read("made/attributes.csv");
    assert_says(
        &scratch.fail(
            "fit made/edges.csv --attributes made/attributes.csv --out made/../made",
            2,
        ),
        "is an input",
    );
    assert_eq!(scratch.read("made/attributes.csv"), before);
    assert!(!scratch.path("made/communities.csv").exists());
}

#[test]
fn links_may_come_from_standard_input() {
    let scratch = Scratch::initialised();
    finish(
        scratch
            .command("fit - -c 4")
            .stdin(File::open(scratch.path("example/links.csv")).unwrap()),
        0,
    );
    assert_eq!(
        scratch.json("network-communities/fit.json")["links"],
        scratch.rows("example/links.csv").len()
    );
}

#[test]
fn a_fit_that_cannot_fit_in_memory_says_so_first() {
    let scratch = Scratch::new();
    scratch.run("generate lfr --set nodes=5000 --out made");
    assert_says(
        &finish(
            scratch
                .command("fit made/edges.csv -c 1000 --method psb-pg")
                .env("PSBPG_MEMORY_GB", "0.01"),
            1,
        ),
        "this fit needs about",
    );
}

#[test]
fn init_keeps_a_file_that_was_edited() {
    let scratch = Scratch::initialised();
    scratch.write("configs/bipartite.toml", "mine");
    assert_says(
        &scratch.run("init"),
        "bipartite.toml differs from the bundled file, and is kept",
    );
    assert_eq!(scratch.read("configs/bipartite.toml"), "mine");
}

#[test]
fn completions_and_the_schema_are_printed() {
    let scratch = Scratch::initialised();
    assert_says(&scratch.run("completions bash"), "--truth-column");
    assert_eq!(
        scratch.json_output("schema"),
        scratch.json("configs/schema.json")
    );
}

#[test]
fn attributes_that_everyone_has_are_described_by_their_means() {
    let scratch = Scratch::new();
    let (mut links, mut shares) = (String::new(), "id,art,sport,tech\n".to_owned());
    for i in 0..20 {
        links.extend((i % 2..i).step_by(2).map(|j| format!("n{i},n{j}\n")));
        shares += &format!("n{i},{}\n", ["0.7,0.1,0.2", "0.2,0.5,0.3"][i % 2]);
    }
    scratch.write("links.csv", links);
    scratch.write("shares.csv", shares);
    let printed = scratch.run("fit links.csv --attributes shares.csv -c 2 --out out");
    assert_says(&printed, "art (0.7 inside, 0.2 outside)");
    assert_says(
        &scratch.read("out/report.html"),
        r#"["art",["0.7","0.2"],[100,29],true]"#,
    );
}

#[test]
fn graphml_carries_the_users_columns_with_their_types() {
    let scratch = Scratch::new();
    scratch.write("l.csv", "source,target\na,b\nb,c\nc,d\n");
    let people = "id,Name,age,zip,height,community\na,A <&>,31,01234,1.5,x\nb,Bo,NA,01234,2,x\n\
                  c,Cy,40,99999,1.7,y\n";
    scratch.write("p.csv", people);
    scratch.run("fit l.csv --attributes p.csv -c 2 --out out");
    let graphml = scratch.read("out/network.graphml");
    let cell = |name: &str, kind: &str, value: &str| {
        let declaration = format!(r#"" for="node" attr.name="{name}" attr.type="{kind}""#);
        let before = graphml.split_once(&declaration).unwrap().0;
        let key = before.rsplit('"').next().unwrap();
        assert_says(&graphml, &format!(r#"<data key="{key}">{value}</data>"#));
    };
    cell("label", "string", "A &lt;&amp;&gt;");
    cell("age", "long", "31");
    cell("zip", "string", "01234");
    cell("height", "double", "1.7");
    cell("community (input)", "string", "y");
    assert!(!graphml.contains(">NA<"));
}
