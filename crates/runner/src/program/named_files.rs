//! The user's files that a command names, which are its inputs.

use std::path::Path;

use super::keys::Program;

/// What lies here comes with the machine, and differs between the nodes of a cluster.
const SYSTEM: [&str; 12] = [
    "/bin",
    "/sbin",
    "/usr/bin",
    "/usr/sbin",
    "/usr/lib",
    "/usr/libexec",
    "/usr/local/bin",
    "/lib",
    "/nix",
    "/proc",
    "/sys",
    "/System",
];

/// Inside code such as `source("mine.R")`, only these tell an input from a file that is written.
const SCRIPTS: [&str; 9] = ["py", "r", "jl", "m", "sh", "js", "pl", "rb", "awk"];

impl Program {
    /// Its `files`, and then the other files in `folder` or elsewhere that its words name.
    pub(crate) fn inputs(&self, folder: &Path) -> Vec<String> {
        let real = |file: &String| folder.join(file).canonicalize().ok();
        let mut seen: Vec<_> = self
            .files
            .iter()
            .chain(&self.writes)
            .filter_map(real)
            .collect();
        let mut inputs = self.files.clone();
        for file in candidates(self.arguments().words()) {
            let is_users = |path: &std::path::PathBuf| {
                let is_systems = SYSTEM.iter().any(|system| path.starts_with(system));
                path.is_file() && !is_systems && !seen.contains(path)
            };
            if let Some(path) = real(&file).filter(is_users) {
                seen.push(path);
                inputs.push(file);
            }
        }
        inputs
    }
}

fn candidates(words: &[String]) -> Vec<String> {
    let mut found = Vec::new();
    for (position, word) in words.iter().enumerate() {
        let before = position.checked_sub(1).map_or("", |at| &words[at]);
        // Python looks for a module in the folder, and the system for a bare program on the PATH.
        if before == "-m" {
            let module = word.replace('.', "/");
            found.extend([format!("{module}.py"), format!("{module}/__main__.py")]);
        } else if position == 0 && !word.contains(['/', '\\'])
            || [">", ">>", "tee"].contains(&before)
        {
            continue;
        }
        found.push(word.clone());
        let value = word.split_once('=').map_or(&**word, |(_, value)| value);
        found.extend(
            [value]
                .into_iter()
                .chain(value.split([',', ':']))
                .map(str::to_owned),
        );
        let in_code = word.split(['"', '\'', '(', ')']).filter(|part| {
            part.rsplit_once('.')
                .is_some_and(|(_, end)| SCRIPTS.contains(&&*end.to_lowercase()))
        });
        found.extend(in_code.map(str::to_owned));
        // A shell's script has words of its own.
        for command in word.split([';', '|', '&', '\n']) {
            let inner = shlex::split(&command.replace('<', " ").replace('>', " > "));
            let inner = inner.filter(|inner| !inner.contains(word));
            found.extend(candidates(&inner.unwrap_or_default()));
        }
    }
    found
}

#[test]
fn a_file_is_found_however_the_command_names_it() {
    let folder = tempfile::tempdir().unwrap();
    for name in ["mine.py", "run.sh", "my data.csv", "log.txt", "sh"] {
        std::fs::write(folder.path().join(name), "").unwrap();
    }
    let whole = folder.path().join("run.sh").display().to_string();
    for (command, expected) in [
        (&["python3", "mine.py", "./mine.py"][..], &["mine.py"][..]),
        (
            &["python3", "-m", "mine", "my data.csv"],
            &["mine.py", "my data.csv"],
        ),
        (&["./run.sh", "{out}"], &["./run.sh"]),
        (&["/bin/sh", &whole], &[&whole]),
        (&["wrap", "--script=run.sh"], &["run.sh"]),
        (
            &["sh", "-c", "cd .; sh run.sh <'my data.csv' >>log.txt"],
            &["run.sh", "my data.csv"],
        ),
        (
            &[
                "python3",
                "-c",
                "exec(open('mine.py').read()); open('log.txt')",
            ],
            &["mine.py"],
        ),
    ] {
        let program: Program =
            serde_json::from_value(serde_json::json!({ "command": command })).unwrap();
        assert_eq!(program.inputs(folder.path()), expected, "{command:?}");
    }
}
