//! A user's files are kept, results are written together, and limits end in a message.

use std::fs;

use crate::scratch::{SWEEP, Scratch, assert_says};

const FIT: &str = "fit example/links.csv --attributes example/people.csv -c 3 --out out";
const GENERATE: &str = "generate gn --out out";
const RUN: &str = "s.toml --out out";

/// Each command, with one of its results and a user's file of that name.
const CLASHES: [(&str, &str, &str); 8] = [
    (FIT, "out/attributes.csv", "id,age\nann,31\n"),
    (FIT, "out/communities.csv", "node,community\nann,1\n"),
    (FIT, "out/report.html", "<!DOCTYPE html>\n<p>mine"),
    (GENERATE, "out/edges.csv", "source,target\n2,1\n"),
    (GENERATE, "out/attributes.csv", "node,attribute\n1,tall\n"),
    (RUN, "out/summary.csv", "network,mean\n"),
    (RUN, "out/manifest.json", "{\"name\": \"my site\"}"),
    (RUN, "out/report.html", "mine"),
];

fn scratch() -> Scratch {
    let scratch = Scratch::initialised();
    scratch.write("s.toml", SWEEP);
    scratch
}

/// Leaves the folder as a clone or a copy of its visible files would be.
fn drop_ledger(scratch: &Scratch) {
    fs::remove_dir_all(scratch.path("out/.psbpg")).unwrap();
}

#[test]
fn a_users_file_stops_the_work_until_overwrite_is_given() {
    for (command, name, content) in CLASHES {
        let scratch = scratch();
        scratch.write(name, content);
        let printed = scratch.fail(command, 1);
        assert_says(&printed, name.trim_start_matches("out/"));
        assert_says(&printed, "--overwrite");
        assert_eq!(scratch.read(name), content);
        assert_eq!(fs::read_dir(scratch.path("out")).unwrap().count(), 1);

        scratch.run(&format!("{command} --overwrite"));
        assert_ne!(scratch.read(name), content);
        scratch.run(command);
        drop_ledger(&scratch);
        scratch.run(command);

        drop_ledger(&scratch);
        scratch.write(name, content);
        assert_says(&scratch.fail(command, 1), "--overwrite");
    }
}

#[test]
fn a_result_that_was_edited_is_the_users() {
    for (command, name) in [
        (FIT, "out/blocks.csv"),
        (GENERATE, "out/edges.csv"),
        (RUN, "out/report.md"),
    ] {
        let scratch = scratch();
        scratch.run(command);
        scratch.write(name, scratch.read(name) + "128,129\n");
        assert_says(&scratch.fail(command, 1), "changed after psbpg wrote it");
        drop_ledger(&scratch);
        assert_says(&scratch.fail(command, 1), "changed after psbpg wrote it");
    }
}

#[test]
fn one_commands_results_are_not_anothers_to_replace() {
    for (first, second, name) in [
        (GENERATE, FIT, "out/attributes.csv"),
        (FIT, GENERATE, "out/attributes.csv"),
        (RUN, FIT, "out/report.html"),
        (FIT, RUN, "out/report.html"),
    ] {
        let scratch = scratch();
        scratch.run(first);
        let before = scratch.read(name);
        assert_says(&scratch.fail(second, 1), &format!("{name} is a result of"));
        assert_eq!(scratch.read(name), before);
        scratch.run(&format!("{second} --overwrite"));
        assert_says(&scratch.fail(first, 1), &format!("{name} is a result of"));
    }
}

#[test]
fn results_that_a_manifest_names_without_hashes_are_replaced_and_kept() {
    let scratch = scratch();
    let manifest = r#"{"format": 1, "program": "psbpg", "outputs": ["runs.csv"]}"#;
    scratch.write("out/manifest.json", manifest);
    scratch.write("out/runs.csv", "perhaps edited");
    scratch.run(RUN);
    assert_eq!(scratch.rows("out/runs.csv").len(), 12);
    assert_eq!(
        scratch.read("out/.psbpg/replaced-runs.csv"),
        "perhaps edited"
    );
}

#[test]
fn a_ledger_alone_vouches_for_its_commands_files() {
    let scratch = scratch();
    let hashes = ["edges.csv", "attributes.csv"].map(|name| {
        scratch.write(&format!("out/{name}"), name);
        let hash = psbpg_formats::sha256(scratch.path("out").join(name)).unwrap();
        format!(r#""{name}": ["{hash}"]"#)
    });
    let ledger = format!(r#"{{"sha256": {{{}}}}}"#, hashes.join(","));
    scratch.write("out/.psbpg/written.json", ledger);
    assert_says(&scratch.fail(FIT, 1), "is a result of `psbpg generate`");
    scratch.run(GENERATE);
}

#[test]
fn numbered_links_and_communities_are_not_taken_for_generated_ones() {
    let scratch = scratch();
    scratch.write("out/edges.csv", "source,target\n1,2\n1,3\n");
    scratch.write("out/truth.csv", "node,community\n1,1\n2,1\n3,2\n");
    assert_says(&scratch.fail(GENERATE, 1), "psbpg did not write");
}

#[test]
fn a_figure_that_is_dropped_goes_unless_the_user_changed_it() {
    let scratch = scratch();
    scratch.run(RUN);
    scratch.write("out/figure1.svg", "<svg>retouched</svg>");
    scratch.write("s.toml", SWEEP.split("[[figures]]").next().unwrap());
    scratch.run(&format!("{RUN} --overwrite"));
    assert!(scratch.path("out/figure1.svg").exists() && !scratch.path("out/figure1.png").exists());
}

#[test]
fn a_fit_without_levels_removes_only_psbpgs_own() {
    let scratch = scratch();
    scratch.write("out/levels.csv", "mine");
    scratch.run(FIT);
    assert_eq!(scratch.read("out/levels.csv"), "mine");
    scratch.run(&FIT.replace("-c 3", "--overwrite"));
    drop_ledger(&scratch);
    scratch.run(FIT);
    assert!(!scratch.path("out/levels.csv").exists());
}

#[test]
fn a_folder_in_the_way_changes_nothing() {
    let scratch = scratch();
    scratch.run(FIT);
    let before = scratch.read("out/communities.csv");
    fs::remove_file(scratch.path("out/report.html")).unwrap();
    scratch.write("out/report.html/mine.txt", "mine");
    let again = format!("{} --overwrite", FIT.replace("-c 3", "-c 2"));
    assert_says(&scratch.fail(&again, 1), "report.html is a folder");
    assert_eq!(scratch.read("out/communities.csv"), before);
}

#[cfg(target_os = "linux")]
mod limited {
    use super::*;
    use crate::scratch::finish;

    fn fail_under(scratch: &Scratch, limit: &str, arguments: &str) -> String {
        let script = format!("trap '' XFSZ; ulimit {limit}; exec \"$0\" {arguments}");
        let mut shell = scratch.program("sh");
        finish(shell.args(["-c", &script, env!("CARGO_BIN_EXE_psbpg")]), 1)
    }

    #[test]
    fn a_write_that_fails_midway_leaves_the_earlier_fit_whole() {
        let scratch = scratch();
        scratch.run(FIT);
        let files = || ["out/communities.csv", "out/fit.json"].map(|name| scratch.read(name));
        let entries = || fs::read_dir(scratch.path("out")).unwrap().count();
        let before = (files(), entries());
        let printed = fail_under(&scratch, "-f 16", &FIT.replace("-c 3", "-c 2"));
        assert_says(&printed, "no result was changed");
        assert_eq!((files(), entries()), before);
        assert_says(&fail_under(&scratch, "-f 0", FIT), "cannot write in");
    }

    #[test]
    fn a_network_past_ulimit_is_refused() {
        let scratch = Scratch::with_config(
            "seeds = 2\n[networks.big]\ngenerator = 'lfr'\nnodes = 3000000\n[methods.louvain]",
        );
        for arguments in [
            "generate lfr --set nodes=3000000 --out net",
            "s.toml --threads 2",
        ] {
            let printed = fail_under(&scratch, "-v 600000", arguments);
            assert_says(&printed, "is left under `ulimit -v`");
        }
    }

    #[test]
    fn a_fit_under_a_low_ulimit_is_refused_and_does_not_abort() {
        let scratch = Scratch::new();
        scratch.run("generate lfr --set nodes=20000 --set per_topic=1 --set p_out=0 --out net");
        for limit in ["-v 70000", "-v 120000"] {
            let fit = "fit net/edges.csv --method psb-pg -c 200 --threads 2 --out out";
            assert_says(&fail_under(&scratch, limit, fit), "is left under `ulimit");
        }
    }

    /// The command, with the system's functions that `source` defines replaced.
    fn preloaded(scratch: &Scratch, source: &str, arguments: &str) -> std::process::Command {
        scratch.write("shim.c", source);
        let build = ["-shared", "-fPIC", "-o", "shim.so", "shim.c"];
        finish(scratch.program("cc").args(build), 0);
        let mut command = scratch.command(arguments);
        command.env("LD_PRELOAD", scratch.path("shim.so"));
        command
    }

    #[test]
    fn results_are_saved_where_files_cannot_be_synced() {
        let source = "#include <errno.h>\nint fsync(int f) { errno = ENOTSUP; return -1; }";
        finish(&mut preloaded(&scratch(), source, RUN), 0);
        finish(
            &mut preloaded(&scratch(), &source.replace("ENOTSUP", "EIO"), RUN),
            1,
        );
    }

    #[test]
    fn a_signal_among_the_renames_waits_for_the_last() {
        use std::os::unix::process::ExitStatusExt;
        let source = r#"#include <fcntl.h>
            #include <signal.h>
            #include <stdio.h>
            #include <string.h>
            int rename(const char *from, const char *to) {
                if (strstr(to, "report.html")) raise(SIGINT);
                return renameat(AT_FDCWD, from, AT_FDCWD, to);
            }"#;
        let scratch = scratch();
        let output = preloaded(&scratch, source, RUN).output().unwrap();
        assert_eq!(output.status.signal(), Some(2));
        scratch.run("s.toml --out whole");
        scratch.assert_same_outputs("out", "whole");
    }

    /// A preloaded library stands in for a file system that has no locks.
    #[test]
    fn shards_finish_and_merge_without_locks() {
        for code in ["ENOLCK", "ENOSYS"] {
            let scratch = scratch();
            let source = "#include <errno.h>\nint flock(int f, int o) { errno = CODE; return -1; }";
            scratch.write("shim.c", source.replace("CODE", code));
            let build = ["-shared", "-fPIC", "-o", "shim.so", "shim.c"];
            finish(scratch.program("cc").args(build), 0);
            let run = |arguments: &str| {
                let mut command = scratch.command(arguments);
                finish(command.env("LD_PRELOAD", scratch.path("shim.so")), 0)
            };
            scratch.write("out/.psbpg/.psbpg-of-another-shard.tmp", "");
            std::thread::scope(|scope| {
                for index in 0..4 {
                    scope.spawn(move || run(&format!("{RUN} --shard {index}/4")));
                }
            });
            assert_says(&run("report out"), "without file locks");
            assert!((scratch.path("out/.psbpg/.psbpg-of-another-shard.tmp")).exists());
            scratch.run("s.toml --out whole");
            scratch.assert_same_outputs("out", "whole");
        }
    }
}
