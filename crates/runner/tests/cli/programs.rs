//! Methods that are the user's own programs.

use std::os::unix::process::CommandExt;
use std::process::Stdio;
use std::time::Duration;

use crate::scratch::{Scratch, assert_says, finish, number};

/// Two cliques of twenty, listed class by class, and a node that has only an attribute.
fn scratch(method: &str) -> Scratch {
    let scratch = Scratch::new();
    let (mut links, mut words, mut truth) = ("a,b\n".to_owned(), String::new(), String::new());
    for node in 0..40 {
        (node / 20 * 20..node).for_each(|other| links += &format!("n{other},n{node}\n"));
        words += &format!("n{node},w{}\n", node / 20);
        truth += &format!("n{node},c{}\n", node / 20);
    }
    scratch.write(
        "in/links.csv",
        links.replace("a,b", "source,target") + "n40,\n",
    );
    scratch.write("in/words.csv", format!("node,attribute\n{words}n40,w1\n"));
    scratch.write("in/truth.csv", format!("node,community\n{truth}n40,c1\n"));
    let network = "links = 'links.csv'\nattributes = 'words.csv'\ntruth = 'truth.csv'";
    let config = format!("seeds = 2\n[networks.n]\n{network}\n[methods.mine]\n{method}\n");
    scratch.write("in/s.toml", config);
    scratch
}

/// A method that runs `script` with the attributes, the answer's path and the seed.
fn scripted(script: &str, keys: &str) -> Scratch {
    let command = r#"["sh", "mine.sh", "{attributes}", "{out}", "{seed}"]"#;
    let scratch = scratch(&format!("command = {command}\n{keys}"));
    scratch.write("in/mine.sh", script);
    scratch
}

const BY_ATTRIBUTE: &str = r#"sed 1d "$1" > "$2""#;

fn scores(scratch: &Scratch, column: &str) -> Vec<f64> {
    let rows = scratch.rows("out/runs.csv");
    rows.iter().map(|row| number(row, column)).collect()
}

fn wait_until(is_done: impl Fn() -> bool) {
    for _ in 0..6000 {
        if is_done() {
            return;
        }
        std::thread::sleep(Duration::from_millis(10));
    }
    panic!("it never happened");
}

/// Starts a child that holds a pipe open for as long as it lives, and then does `next`.
fn with_child(next: &str, keys: &str) -> (Scratch, std::thread::JoinHandle<()>) {
    let script = format!("exec 3> held\n(trap '' TERM INT; sleep 600) &\necho \"$2\" > up\n{next}");
    let scratch = scripted(&script, keys);
    finish(scratch.program("mkfifo").arg("in/held"), 0);
    let held = scratch.path("in/held");
    (
        scratch,
        std::thread::spawn(|| drop(std::fs::read(held).unwrap())),
    )
}

#[test]
fn a_program_is_scored_resumed_and_run_again_when_its_files_change() {
    let scratch = scripted(BY_ATTRIBUTE, "");
    let printed = scratch.run("in/s.toml --out out --dry-run");
    assert_says(&printed, "sh mine.sh {attributes} {out} {seed}");
    assert!(!printed.contains("warning") && !scratch.path("out").exists());
    scratch.run("in/s.toml --out out");
    assert_eq!(scores(&scratch, "nmi"), [1.0, 1.0]);
    scratch.run("in/s.toml --out out --set timeout=600");
    assert_eq!(scratch.computed("out"), 2);

    scratch.write("in/mine.sh", format!("{BY_ATTRIBUTE} # changed"));
    scratch.run("in/s.toml --out out");
    assert_eq!(scratch.computed("out"), 4);
    scratch.run("in/s.toml --out shared --shard 0/2");
    scratch.run("in/s.toml --out shared --shard 1/2");
    scratch.run("report shared");
    scratch.assert_same_outputs("out", "shared");
}

#[test]
fn the_files_hold_the_network_and_their_order_hides_the_truth() {
    let command = r#"["sh", "-c", '''cp "$1" "$2" .; echo "$4 $5" > told
        awk 'NR > 1 { print $1 "," (NR > 21) }' "$2" > "$3"''', "-", "{npz}", "{nodes}", "{out}",
        "c={communities}", "$(touch hacked); *"]"#;
    let scratch = scratch(&format!("command = {}", command.replace("\"$(", "\"$$(")));
    scratch.run("in/s.toml --out out --threads 1");
    assert!(scores(&scratch, "nmi").iter().all(|&nmi| nmi < 0.2));
    assert_eq!(scratch.read("in/told"), "c=2 $(touch hacked); *\n");
    assert_eq!(scratch.rows("in/nodes.csv").len(), 41);
    scratch.run("fit in/network.npz --method louvain --out fit");
    let mut sizes = [0; 3];
    for row in scratch.rows("fit/communities.csv") {
        sizes[number(&row, "community") as usize - 1] += 1;
    }
    assert_eq!(sizes, [20, 20, 1]);
}

#[test]
fn weights_loops_and_numbers_reach_the_program() {
    let scratch = Scratch::with_config(
        r#"seeds = 1
        [networks.n]
        links = "l.csv"
        [methods.copy]
        command = ["sh", "-c", 'cp "$0" seen.csv; echo 0,a > "$1"', "{links}", "{out}"]"#,
    );
    scratch.write("l.csv", "source,target,weight\na,b,2.5\nb,b,3\n");
    scratch.run("s.toml --out out");
    let mut rows = scratch.rows("seen.csv");
    rows.sort_by_key(|row| row["weight"].clone());
    let seen = rows
        .iter()
        .map(|row| (row["source"] == row["target"], number(row, "weight")));
    assert!(seen.eq([(false, 2.5), (true, 3.0)]));

    let config = format!(
        r#"seeds = 1
        [networks.n]
        generator = "gn"
        attributes = {{ per_topic = 0, numbers = 6, separation = 20 }}
        [methods.ours]
        command = ["sh", "-c", '"$0" fit "$1" --method kmeans -c 4 --out k && cp k/communities.csv "$2"',
            '{}', "{{npz}}", "{{out}}"]"#,
        env!("CARGO_BIN_EXE_psbpg")
    );
    scratch.write("s.toml", config);
    scratch.run("s.toml --out out");
    assert_eq!(scores(&scratch, "nmi"), [1.0]);
}

#[test]
fn a_bad_run_fails_alone_and_says_why() {
    for (fault, expected) in [
        ("seq 5000 >&2; echo no luck >&2; exit 3", "exit status: 3"),
        ("echo no luck >&2; exit", "wrote no answer"),
        (
            r#"echo no luck >&2; echo 41,a > "$2"; exit"#,
            "line 1 of the program's answer is `41,a`",
        ),
    ] {
        let scratch = scripted(
            &format!("if [ $3 = 0 ]; then {fault}; fi; {BY_ATTRIBUTE}"),
            "",
        );
        let printed = scratch.fail("in/s.toml --out out", 1);
        assert_says(&printed, expected);
        assert!(
            printed.len() < 2000
                && scratch.rows("out/missing.csv")[0]["reason"].ends_with("no luck")
        );
        assert_eq!(scores(&scratch, "seed"), [1.0]);
    }
    let scratch = scratch("command = ['no-such-program', '{out}']");
    assert_says(
        &scratch.fail("in/s.toml", 1),
        "cannot start `no-such-program`",
    );
}

#[test]
fn an_answer_that_is_no_partition_gets_the_scores_of_covers() {
    let scratch = scripted(r#"sed 1,2d "$1" > "$2""#, "");
    assert_says(&scratch.run("in/s.toml --out out"), "leaves nodes out");
    assert!(
        scores(&scratch, "f1")
            .iter()
            .all(|f1| (0.98..1.0).contains(f1))
    );
}

#[test]
fn no_process_outlives_its_run() {
    for (next, keys, status) in [
        ("wait", "timeout = 3", 1),
        ("exit 1", "", 1),
        (BY_ATTRIBUTE, "", 0),
    ] {
        let (scratch, child) = with_child(next, keys);
        let printed = scratch.fail("in/s.toml --seeds 1", status);
        assert_eq!(printed.contains("timed out after 3 s"), !keys.is_empty());
        wait_until(|| child.is_finished());
    }
}

#[test]
fn no_process_or_file_outlives_the_sweep() {
    for signal in ["INT", "KILL"] {
        let (scratch, child) = with_child("wait", "");
        let mut command = scratch.command("in/s.toml --seeds 1");
        let mut sweep = command
            .process_group(0)
            .stderr(Stdio::null())
            .spawn()
            .unwrap();
        wait_until(|| {
            scratch
                .path("in/up")
                .metadata()
                .is_ok_and(|file| file.len() > 0)
        });
        // A sweep that was started in the background ignores INT.
        let kill = format!(
            "kill -s {signal} -- -{0}; sleep 0.2; kill -s KILL {0}",
            sweep.id()
        );
        scratch.program("sh").args(["-c", &kill]).output().unwrap();
        sweep.wait().unwrap();
        wait_until(|| child.is_finished());
        assert!(
            !scratch
                .path(scratch.read("in/up"))
                .parent()
                .unwrap()
                .exists()
        );
    }
}

#[test]
fn mistakes_in_a_command_are_named() {
    for (method, status, expected) in [
        ("command = []", 2, "names no program"),
        ("command = 'sh mine.sh'", 2, "s.toml:7: found command"),
        ("command = ['sh', '{link}']", 2, "did you mean `{links}`?"),
        ("command = ['sh', '--in={truth}']", 2, "no method sees it"),
        ("command = ['sh']\nmodel = 'kmeans'", 2, "both given"),
        ("command = ['sh']\nfiles = ['lost.py']", 2, "lost.py"),
        ("command = ['sh']", 0, "has no `{out}`"),
    ] {
        assert_says(
            &scratch(method).fail("in/s.toml --dry-run", status),
            expected,
        );
    }
}

#[test]
fn a_run_during_which_an_input_changes_is_not_stored() {
    let restore = "cp -p mine.sh kept; echo >> mine.sh; sleep 0.05; cp -p kept mine.sh";
    for (edit, stored) in [("echo >> mine.sh", 1), (restore, 2)] {
        let script = format!("if [ $3 = 1 ]; then {edit}; fi; {BY_ATTRIBUTE}\n");
        let scratch = scripted(&script, "");
        let printed = scratch.fail("in/s.toml --out out --seeds 3 --threads 1", 1);
        assert_says(&printed, "mine.sh changed while the sweep ran");
        scratch.write("in/mine.sh", script);
        let status = scratch.run("in/s.toml --out out --seeds 3 --dry-run");
        assert_says(&status, &format!("3 runs, {stored} done"));
    }
}

#[test]
fn a_file_that_the_program_writes_is_no_input() {
    let command =
        r#"["sh", "-c", 'echo >> "$2"; sed 1d "$0" > "$1"', "{attributes}", "{out}", "log"]"#;
    let scratch = scratch(&format!("command = {command}\nwrites = ['log']"));
    scratch.write("in/log", "");
    scratch.run("in/s.toml --out out");
    assert_says(&scratch.run("in/s.toml --out out"), " 0 remain");
}

#[test]
fn force_voids_the_old_runs_whatever_the_order_of_the_journals() {
    let script = format!("if [ -e crash$3 ]; then exit 1; fi; {BY_ATTRIBUTE}");
    let scratch = scripted(&script, "");
    scratch.run("in/s.toml --out out");
    let old = scratch.journals("out").remove(0);
    scratch.write("in/crash1", "");
    scratch.fail("in/s.toml --out out --force", 1);
    std::fs::rename(&old, old.with_file_name("9-from-a-fast-clock.journal")).unwrap();
    scratch.fail("report out", 1);
    assert_eq!(scores(&scratch, "seed"), [0.0]);

    std::fs::remove_file(scratch.path("in/crash1")).unwrap();
    assert_says(&scratch.run("in/s.toml --out out"), "1 done, 1 remain");
    // A forced sweep that is stopped before it has stored any run.
    let before = scratch.journals("out");
    scratch.run("in/s.toml --out out --force");
    let forced = scratch
        .journals("out")
        .into_iter()
        .filter(|path| !before.contains(path));
    forced.for_each(|path| std::fs::remove_file(path).unwrap());
    assert_says(&scratch.run("in/s.toml --out out"), "0 done, 2 remain");
}

#[test]
fn layers_directions_and_signs_reach_the_program() {
    let scratch = Scratch::with_config(
        r#"seeds = 1
        [networks.n]
        links = "l.csv"
        layer_column = "tie"
        [methods.mine]
        command = ["sh", "-c", 'cp "$1" "$2" "$3" .; echo "$4" > told; echo 0,a > "$5"', "-",
            "{links}", "{pairs}", "{npz}", "{directed}", "{out}"]"#,
    );
    let rows = "a,b,2,asks,directed\nb,a,3,asks,directed\nb,c,-4,trusts,undirected\n";
    scratch.write("l.csv", format!("source,target,weight,tie,type\n{rows}"));
    scratch.run("s.toml --out out");
    let kinds = |file| {
        let text = scratch.read(file);
        let mut rest = Vec::from_iter(text.lines().filter_map(|row| row.splitn(3, ',').nth(2)));
        rest.sort_unstable();
        rest.join(" ")
    };
    assert_eq!(
        kinds("links.csv"),
        "-4,1,0 2,0,1 3,0,1 weight,layer,directed"
    );
    assert_eq!(kinds("pairs.csv"), "5 weight");
    assert_eq!(scratch.read("told"), "true\n");
    let seen = scratch.run("inspect network.npz");
    assert_says(&seen, "asks (2 directed links), trusts (1 link)");
}
