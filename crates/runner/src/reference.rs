//! Keeps the reference of keys in the docs, and the JSON Schema, in step with the structs of settings.
//! After changing a key, run the tests with `PSBPG_BLESS=1` to rewrite both.

use std::fs;
use std::path::Path;

use crate::commands::vocabulary;
use crate::config::{reference, schema};

fn assert_current(file: &str, expected: &str) {
    let path = Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("../..")
        .join(file);
    if std::env::var_os("PSBPG_BLESS").is_some() {
        fs::write(&path, expected).unwrap();
    }
    assert!(
        fs::read_to_string(path).unwrap() == expected,
        "{file} is out of date; run the tests with PSBPG_BLESS=1"
    );
}

#[test]
fn the_reference_lists_what_the_parser_takes() {
    assert_current("docs/config-keys.md", &reference(&vocabulary()));
}

#[test]
fn the_schema_lists_what_the_parser_takes() {
    assert_current(
        "configs/schema.json",
        &format!("{:#}\n", schema(&vocabulary())),
    );
}
