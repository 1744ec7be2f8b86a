//! The keys for `--set`, as a part of `--help`.

use psbpg::settings::{Key, Keys, plain};

/// The keys of each named section, with their defaults.
pub(super) fn help<'a>(sections: impl Iterator<Item = (&'a str, Keys)>) -> String {
    let entry = |key: &Key| match &key.default {
        Some(default) => format!("{}={}", key.name, plain(default).replace(' ', "")),
        None => key.name.clone(),
    };
    let section = |(name, keys): (&str, Keys)| {
        let entries: Vec<String> = keys.into_iter().map(entry).collect();
        format!("\n  {name}: {}", entries.join(" "))
    };
    "Keys for --set, with their defaults (docs/config-keys.md explains them):".to_owned()
        + &sections.map(section).collect::<String>()
}
