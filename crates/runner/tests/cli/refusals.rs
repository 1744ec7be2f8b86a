//! Mistakes in configs and calls, which are refused before any work.

use crate::scratch::{SWEEP, Scratch, assert_says};

/// What is written in place of what, and the start of the message.
const MISTAKES: &[(&str, &str, &str)] = &[
    (
        "seeds = 2",
        "seed = 2",
        "s.toml:1: unknown key `seed`; did you mean `seeds`?",
    ),
    (
        "seeds = 2",
        "seeds = 0",
        "s.toml:1: found seeds = 0, expected whole number from 1",
    ),
    ("seeds = 2", "seeds = \"2\"", "remove the quotes"),
    ("seeds = 2", "seeds = ", "s.toml:1: this is not TOML"),
    (
        "seeds = 2",
        "format = 2",
        "s.toml:1: this config has format 2",
    ),
    (
        "seeds = 2",
        "seeds = 999999999",
        "the limit is 100,000 settings and 1,000,000 runs",
    ),
    (
        "seeds = 2",
        "published = 'none.csv'",
        "s.toml:1: cannot read none.csv",
    ),
    (
        "[2, 8]",
        "[2, 2.0]",
        "s.toml:4: the axis `z_out` has the value 2.0 twice",
    ),
    ("[2, 8]", "[]", "s.toml:4: the axis `z_out` has 0 values"),
    (
        "[2, 8]",
        "[2, nan]",
        "s.toml:4: this number is too large, or not a number",
    ),
    (
        "[2, 8]",
        "{ from = 1, to = 2, step = 0 }",
        "s.toml:4: from 1 to 2 in steps of 0",
    ),
    (
        "[0.6, 0.9]",
        "{ from = 0.1, to = 0.9 }",
        "s.toml:5: from 0.1 to 0.9 needs a `step`",
    ),
    ("[2, 8]", "[2, 80]", "s.toml:9: gn at z_out = 80"),
    (
        "[0.6, 0.9]",
        "[0.6, 1.9]",
        "s.toml:5: found p_in = 1.9, expected number from 0 to 1",
    ),
    ("\"$p_in\"", "0.6", "s.toml:5: nothing uses the axis `p_in`"),
    (
        "\"$p_in\"",
        "\"$pin\"",
        "s.toml:10: unknown axis `pin`; did you mean `p_in`?",
    ),
    (
        "generator = \"gn\"",
        "generator = \"lrf\"",
        "s.toml:8: unknown generator `lrf`; did you mean `lfr`?",
    ),
    (
        "generator = \"gn\"",
        "generater = \"gn\"",
        "s.toml:8: unknown key `generater`; did you mean `generator`?",
    ),
    (
        "[methods.psb-pg]",
        "[methods.psb_pg]",
        "s.toml:12: unknown model `psb_pg`; did you mean `psb-pg`?",
    ),
    (
        "use_attributes",
        "use_atributes",
        "s.toml:16: unknown key `use_atributes`; did you mean `use_attributes`?",
    ),
    (
        "use_attributes = false",
        "start_blocks = [[1]]",
        "`start_blocks` needs 4 rows",
    ),
    (
        "x = \"z_out\"",
        "x = \"zout\"",
        "s.toml:20: unknown dimension or measure `zout`; did you mean `z_out`?",
    ),
    (
        "x = \"z_out\"",
        "x = \"z_out\"\ny = \"NMI\"",
        "s.toml:21: unknown measure `NMI`; did you mean `nmi`?",
    ),
    (
        "x = \"z_out\"",
        "x = \"z_out\"\nwhere = { p_in = 0.7 }",
        "s.toml:21: the axis `p_in` has no value 0.7",
    ),
    (
        "x = \"z_out\"",
        "x = \"z_out\"\nname = \"../up\"",
        "s.toml:21: found name = \"../up\"",
    ),
    (
        "x = \"z_out\"",
        "x = \"z_out\"\n[labels]\nzout = \"z\"",
        "s.toml:22: unknown axis, value or measure `zout`",
    ),
];

#[test]
fn a_mistake_in_a_config_is_refused_with_its_line() {
    for (right, wrong, message) in MISTAKES {
        let scratch = Scratch::with_config(&SWEEP.replacen(right, wrong, 1));
        assert_says(&scratch.fail("s.toml", 2), message);
        assert!(!scratch.path("results").exists());
    }
}

#[test]
fn a_mistake_in_the_last_config_stops_the_first() {
    let scratch = Scratch::with_config(SWEEP);
    scratch.write("t.toml", "seeds = 1");
    assert_says(
        &scratch.fail("s.toml t.toml", 2),
        "t.toml: `networks` is missing",
    );
    assert!(!scratch.path("results").exists());
}

#[test]
fn a_wrong_call_says_what_was_meant() {
    let scratch = Scratch::with_config(SWEEP);
    for (arguments, message) in [
        (
            "s.toml --set zout=1",
            "--set zout=1: unknown key `zout`; did you mean `z_out`?",
        ),
        ("s.toml --set p_in=2", "--set p_in=2: found p_in = 2"),
        ("s.toml --method dcbp", "did you mean `dc-bp`?"),
        ("s.toml --shard 2/2", "expected I/N with I from 0"),
        ("fti", "did you mean the command `psbpg fit`?"),
        ("none.toml", "there is no config file none.toml"),
        ("generate lfr --set mu=2 --out out", "found mu = 2"),
        (
            "generate gn --set zout=2 --out out",
            "did you mean `z_out`?",
        ),
        (
            "fit links.csv --method informed",
            "invalid value 'informed'",
        ),
        (
            "fit links.csv --method louvain -c 3",
            "louvain does not take --communities",
        ),
        (
            "fit links.csv --method kmeans --overlap",
            "choose one of: psb-pg, dc-bp",
        ),
        ("fit links.csv -c 0", "expected `auto`, or a whole number"),
    ] {
        assert_says(&scratch.fail(arguments, 2), message);
    }
}

#[test]
fn what_needs_a_truth_is_refused_on_a_network_without_one() {
    let scratch = Scratch::with_config("[networks.mine]\nlinks = 'links.csv'\n[methods.psb-pg]");
    scratch.write("links.csv", "a,b\nb,c\nc,a\n");
    assert_says(
        &scratch.fail("s.toml", 2),
        "s.toml:3: psb-pg on mine: the network has no truth",
    );
    assert_says(
        &scratch.fail("s.toml --method informed", 2),
        "generated networks only",
    );
}

#[test]
fn a_config_saved_on_windows_reads_the_same() {
    let scratch = Scratch::with_config(SWEEP);
    scratch.run("s.toml --out plain --seeds 1");
    let utf16 = format!("\u{feff}{}", SWEEP.replace('\n', "\r\n"));
    scratch.write(
        "s.toml",
        utf16
            .encode_utf16()
            .flat_map(u16::to_le_bytes)
            .collect::<Vec<_>>(),
    );
    scratch.run("s.toml --out windows --seeds 1");
    scratch.assert_same_outputs("plain", "windows");
}
