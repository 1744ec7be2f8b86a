//! Missing links, known labels, columns, roles and differences, from the command and in sweeps.

use crate::scratch::{Scratch, assert_says, number};

const FIT: &str = "fit example/links.csv --attributes example/people.csv --out out";

#[test]
fn answers_are_written_when_asked_and_go_when_not() {
    let scratch = Scratch::initialised();
    scratch.write("known.csv", "person,team\nP01,Ocean\nP02,Ocean\n");
    let printed = scratch.run(&format!(
        "{FIT} --explain --suggest-links 5 --known known.csv"
    ));
    assert_says(&printed, "The attributes added");
    assert_eq!(scratch.rows("out/suggested_links.csv").len(), 5);
    assert_eq!(scratch.rows("out/columns.csv").len(), 3);
    assert_eq!(
        scratch.rows("out/roles.csv").len(),
        scratch.rows("out/communities.csv").len()
    );
    assert_says(&scratch.read("out/names.csv"), ",Ocean\n");

    let printed = scratch.run("score example/teams.csv out/communities.csv --table");
    assert_says(&printed, "truth_size  found_size  shared");
    scratch.run(FIT);
    assert!(!scratch.path("out/roles.csv").exists() && !scratch.path("out/names.csv").exists());
}

#[test]
fn bad_known_labels_are_refused() {
    let scratch = Scratch::initialised();
    for (rows, flags, status, message) in [
        ("P01,a\nP02,b\nnobody,b", "", 1, "has no node \"nobody\""),
        ("P01,a\nP01,b\nP02,b", "", 1, "\"P01\" has several names"),
        ("P01,a\nP02,b\nP03,c", " -c 2", 2, "have 3 names"),
    ] {
        scratch.write("known.csv", format!("node,name\n{rows}\n"));
        assert_says(
            &scratch.fail(&format!("{FIT} --known known.csv{flags}"), status),
            message,
        );
    }
}

#[test]
fn a_sweep_hides_links_and_reveals_labels() {
    let scratch = Scratch::with_config(
        "seeds = 1\n[axes]\ntold = [0, 0.2]\n[networks.gn]\ngenerator = 'gn'\nz_out = 2\n\
         attributes = { p_in = 0.1 }\ndegrade = { hide_links = 0.1, reveal_labels = '$told' }\n\
         [methods.kmeans]\n[[tables]]\nkind = 'scores'",
    );
    scratch.run("s.toml --out out");
    let rows = scratch.rows("out/runs.csv");
    assert!(number(&rows[0], "nmi") < 0.2 && number(&rows[1], "nmi") > 0.9);
    assert!(rows.iter().all(|row| number(row, "link_auc") > 0.7));
    assert_says(
        &scratch.read("out/table1.md"),
        "were told 0% or 20% of the true labels",
    );
}
