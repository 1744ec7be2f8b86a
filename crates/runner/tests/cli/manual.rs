//! The examples of `docs/sweeps.md` and `docs/figures.md`.

use crate::scratch::{Scratch, repository};

/// A TOML block whose first line is `# NAME.toml` is that file, and `# Add to NAME.toml` goes at
/// its end. Each indented line that starts with `psbpg` is run, in the order of the page.
fn run_examples(page: &str) -> usize {
    let page = std::fs::read_to_string(repository().join(page)).unwrap();
    let (scratch, mut commands) = (Scratch::initialised(), 0);
    for (position, part) in page.split("```").enumerate() {
        if let Some(block) = part.strip_prefix("toml\n") {
            let heading = block.lines().next().unwrap().strip_prefix("# ").unwrap();
            match heading.strip_prefix("Add to ") {
                Some(name) => scratch.write(name, scratch.read(name) + block),
                None => scratch.write(heading, block),
            }
        } else if let Some(latex) = part.strip_prefix("latex\n") {
            for file in latex
                .split(['{', '}'])
                .filter(|word| word.starts_with("results/"))
            {
                assert!(scratch.path(file).is_file(), "{file}");
            }
        } else if position % 2 == 0 {
            for command in part
                .lines()
                .filter_map(|line| line.strip_prefix("    psbpg "))
            {
                scratch.run(command);
                commands += 1;
            }
        }
    }
    commands
}

#[test]
fn every_example_of_the_manual_runs() {
    assert!(run_examples("docs/sweeps.md") > 10);
}

#[test]
fn every_example_of_a_figure_or_table_runs() {
    assert_eq!(run_examples("docs/figures.md"), 2);
}
