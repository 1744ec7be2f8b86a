//! Which columns of numbers are the dimensions of an embedding.

use std::collections::HashMap;

use psbpg_formats::Dataset;

/// More numbered columns than this are an embedding, and no longer the items of a questionnaire.
const MOST_NUMBERED_ITEMS: usize = 9;

/// For each column of numbers, whether it is a dimension of an embedding, with no meaning alone.
pub(crate) fn dimensions(dataset: &Dataset) -> Vec<bool> {
    let columns = 0..dataset.network.numbers().ncols();
    let names: Vec<_> = columns.map(|k| dataset.number_names.get(k)).collect();
    are_dimensions(&names)
}

/// A dimension has no name, or one that a reader made up (`embedding 0` and on), or is one of a long
/// run that counts from 0 or 1 (`PC1` to `PC50`). Years and gene ids count from elsewhere.
fn are_dimensions(names: &[Option<&str>]) -> Vec<bool> {
    let mut runs: HashMap<&str, Vec<(usize, usize)>> = HashMap::new();
    let mut is_dimension = vec![false; names.len()];
    for (column, name) in names.iter().enumerate() {
        let Some(name) = name else {
            is_dimension[column] = true;
            continue;
        };
        let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
        if let Ok(position) = name[stem.len()..].parse() {
            runs.entry(stem).or_default().push((position, column));
        }
    }
    for (stem, run) in runs {
        // A few may have been dropped.
        let is_counted = run.iter().all(|&(position, _)| position <= 2 * run.len());
        let is_made_up = stem.ends_with(' ') && run[0].0 == 0;
        for &(_, column) in &run {
            is_dimension[column] = is_counted && (is_made_up || run.len() > MOST_NUMBERED_ITEMS);
        }
    }
    is_dimension
}

#[test]
fn only_vectors_and_long_runs_are_embeddings() {
    let judge = |names: Vec<String>| {
        let names: Vec<_> = names.iter().map(|name| Some(name.as_str())).collect();
        are_dimensions(&names).into_iter().filter(|&is| is).count()
    };
    let run = |stem: &str, range: std::ops::Range<u32>| {
        let names = range.map(|at| format!("{stem}{at}"));
        names.chain(["age".to_owned()]).collect()
    };
    assert_eq!(judge(run("PC", 1..51)), 50);
    assert_eq!(judge(run("", 0..384)), 384);
    assert_eq!(judge(run("q", 1..6)), 0);
    assert_eq!(judge(run("sales_", 1990..2020)), 0);
    assert_eq!(judge(run("text ", 0..2)), 2);
    assert_eq!(judge(run("question ", 1..6)), 0);
}
