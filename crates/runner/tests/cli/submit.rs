//! `submit`, against a stand-in for `sbatch`. `scripts/check_slurm.sh` uses a real Slurm.

use std::fs::{self, Permissions};
use std::os::unix::fs::PermissionsExt;

use crate::scratch::{SWEEP, Scratch, assert_says, finish};

const SBATCH: &str = "#!/bin/sh
number=$(ls job*.sh 2>/dev/null | wc -l | tr -d ' ')
cat > job$number.sh
printf '%s\\n' \"$@\" > job$number.arguments
echo \"10$number;cluster\"
";

const AWKWARD: &str = "it's a \"$HOME\" `id` %j; folder";

/// A `PATH` that leads to a cluster with this `MaxArraySize`.
fn stand_ins(scratch: &Scratch, size: u32) -> String {
    let scontrol = format!("#!/bin/sh\necho 'MaxArraySize            = {size}'\n");
    for (name, script) in [("bin/sbatch", SBATCH), ("bin/scontrol", &scontrol)] {
        scratch.write(name, script);
        fs::set_permissions(scratch.path(name), Permissions::from_mode(0o755)).unwrap();
    }
    format!(
        "{}:{}",
        scratch.path("bin").display(),
        std::env::var("PATH").unwrap()
    )
}

#[test]
fn many_shards_take_several_arrays_and_need_no_environment() {
    let scratch = Scratch::with_config(SWEEP);
    let mut submit = scratch.command("submit s.toml --out out --shards 5 --throttle 2 --time 5:00");
    finish(
        submit
            .env("PATH", stand_ins(&scratch, 3))
            .env("PSBPG_DATA", "sets"),
        0,
    );
    let arguments = |job: u32| scratch.read(&format!("job{job}.arguments"));
    assert_says(&arguments(0), "--array=0-2%2\n--time=5:00\n");
    assert_says(&arguments(1), "--array=0-1%2\n");
    assert_says(&arguments(1), "--dependency=afterany:100\n");
    assert_says(&arguments(2), "--dependency=afterany:100:101\n");
    let script = shlex::split(&scratch.read("job0.sh")).unwrap();
    let data = script
        .iter()
        .skip_while(|word| *word != "--data-dir")
        .nth(1)
        .unwrap();
    assert!(data.starts_with('/') && data.ends_with("/sets"), "{data}");
    for (job, task) in [(0, 0), (0, 1), (0, 2), (1, 0), (1, 1), (2, 0)] {
        let mut shell = scratch.program("/bin/sh");
        shell
            .env_clear()
            .env("SLURM_ARRAY_TASK_ID", task.to_string());
        finish(shell.arg(format!("job{job}.sh")), 0);
    }
    assert_eq!(
        (scratch.computed("out"), scratch.rows("out/runs.csv").len()),
        (12, 12)
    );
}

#[test]
fn jobs_run_only_what_is_missing_from_any_path() {
    let scratch = Scratch::new();
    let (config, out) = (format!("{AWKWARD}/s.toml"), format!("{AWKWARD}/out"));
    scratch.write(&config, SWEEP);
    let path = stand_ins(&scratch, 1001);
    let submit = || {
        finish(
            scratch
                .command(
                    "submit --shards 4 --seeds 3 --partition main --time 5:00 --memory 1G --cpus 2",
                )
                .args([&config, "--out", &out])
                .env("PATH", &path),
            0,
        )
    };
    let run = |job: &str, task: &str, status| {
        finish(
            scratch
                .program("sh")
                .arg(scratch.path(job))
                .current_dir("/")
                .env("SLURM_ARRAY_TASK_ID", task),
            status,
        )
    };

    submit();
    let options = "#SBATCH --array=0-3\n#SBATCH --partition=main\n#SBATCH --time=5:00\n#SBATCH \
             --mem=1G\n#SBATCH --cpus-per-task=2\n";
    assert_says(&scratch.read("job0.sh"), options);
    assert_says(
        &scratch.read("job1.arguments"),
        "--dependency=afterany:100\n",
    );
    assert_says(
        &scratch.read("job0.arguments"),
        "%%j; folder/out/.psbpg/slurm-%A_%a.log\n",
    );
    run("job0.sh", "1", 0);
    assert_says(&run("job1.sh", "", 1), "runs are missing");

    submit();
    assert_says(&scratch.read("job2.sh"), "--array=0,2-3\n");
    for task in ["0", "2", "3"] {
        run("job2.sh", task, 0);
    }
    run("job3.sh", "", 0);
    finish(scratch.command("--seeds 3 --out whole").arg(&config), 0);
    scratch.assert_same_outputs(&out, "whole");
    assert_eq!(scratch.computed(&out), 18);
}

#[test]
fn a_dry_run_prints_the_script_and_writes_nothing() {
    let scratch = Scratch::with_config(SWEEP);
    assert_says(
        &scratch.run("submit s.toml --shards 2 --max-array-size 2 --dry-run"),
        "#SBATCH --array=0-1\n",
    );
    assert!(!scratch.path("results").exists());
    assert_says(
        &scratch.fail("submit s.toml --shards 2 --dry-run --time '1\nid'", 2),
        "expected letters, digits",
    );
}

#[test]
fn a_task_takes_the_cpus_that_slurm_gives_it() {
    let script = Scratch::with_config(SWEEP).run("submit s.toml --shards 1 --dry-run");
    let (_, flags) = script.split_once("--threads").unwrap();
    let echo = format!("echo {}", flags.lines().next().unwrap());
    let [task, node] = [("SLURM_CPUS_PER_TASK", "4"), ("SLURM_CPUS_ON_NODE", "64")];
    for (variables, threads) in [(&[][..], "1 "), (&[node], "64 "), (&[task, node], "4 ")] {
        let mut shell = std::process::Command::new("/bin/sh");
        shell.env_clear().envs(variables.iter().copied());
        assert!(finish(shell.args(["-c", &echo]), 0).starts_with(threads));
    }
}
