//! `psbpg fit --figure`, and what the terminal, the report and the files must agree on.

use std::fs;

use crate::scratch::{Scratch, assert_says};

const FIT: &str = "fit example/links.csv --attributes example/people.csv -c 4 --out out";

#[test]
fn a_figure_has_its_key_and_replaces_only_an_unedited_figure() {
    let scratch = Scratch::initialised();
    let formats: [(_, &[u8], &[u8]); 3] = [
        ("new/a.svg", b"<svg", b"-->\n"),
        ("a.PNG", b"\x89PNG", b"IEND\xAE\x42\x60\x82"),
        ("out/a.pdf", b"%PDF", b"\n%%EOF"),
    ];
    for (name, start, end) in formats {
        let command = format!("{FIT} --figure {name}");
        scratch.run(&command);
        scratch.run(&format!("{command} --seed 1"));
        let mut content = fs::read(scratch.path(name)).unwrap();
        assert!(
            content.starts_with(start) && content.ends_with(end),
            "{name}"
        );
        content[100] ^= 1;
        scratch.write(name, &content);
        assert_says(&scratch.fail(&command, 1), "allow it with --overwrite");
        assert_eq!(fs::read(scratch.path(name)).unwrap(), content);
    }
    scratch.run(&format!("{FIT} --figure new/a.svg --overwrite"));
    assert_says(
        &scratch.read("new/a.svg"),
        "Community 1 (30 nodes): site=Harbour, ",
    );
}

#[test]
fn a_figure_that_cannot_be_written_is_refused_before_the_work() {
    let scratch = Scratch::initialised();
    scratch.write("folder.svg/mine", "mine");
    scratch.write("links.svg", "a b\nb c\nc d\n");
    assert_says(
        &scratch.fail(&format!("{FIT} --figure a.jpg"), 2),
        ".svg, .png or .pdf",
    );
    for (command, cause) in [
        (format!("{FIT} --figure folder.svg"), "is a folder"),
        (
            format!("{FIT} --figure links.svg/a.svg"),
            "cannot write the figure",
        ),
        (
            "fit links.svg --out out --figure links.svg".into(),
            "is an input",
        ),
    ] {
        assert_says(&scratch.fail(&format!("{command} --overwrite"), 1), cause);
        assert!(!scratch.path("out/fit.json").exists());
    }
}

/// The example has 3 sites, 11 skills and a number.
#[test]
fn attributes_have_one_count() {
    let scratch = Scratch::initialised();
    assert_says(&scratch.run(FIT), "15 attributes");
    assert_says(&scratch.read("out/report.html"), "15 attributes");
    let inspected = "inspect example/links.csv --attributes example/people.csv --json";
    for json in [scratch.json("out/fit.json"), scratch.json_output(inspected)] {
        assert_eq!(json["attributes"], 15);
    }
}
