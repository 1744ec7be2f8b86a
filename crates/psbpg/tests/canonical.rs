//! The strings that seed the generators and name stored runs. They never change.
#![cfg(test)]

use psbpg::settings::{Settings, keys};
use psbpg::{generators, methods};
use serde_json::{Value, json};

fn canonical(section: &str, given: &Value) -> String {
    let method = methods::ALL.iter().find(|method| method.name == section);
    let generator = generators::ALL.iter().find(|known| known.name == section);
    let keys = match (method, generator) {
        (Some(method), _) => method.all_keys(),
        (_, Some(generator)) => (generator.keys)(),
        _ => keys::<psbpg_synth::Attributes>(),
    };
    let settings = Settings::check(&keys, given.as_object().unwrap());
    settings.unwrap().canonical(&[])
}

#[test]
fn settings_keep_their_canonical_strings() {
    for line in include_str!("canonical.txt").lines() {
        let [section, given, expected] = line.split('|').map(str::trim).collect::<Vec<_>>()[..]
        else {
            panic!("{line}");
        };
        let given = serde_json::from_str(given).unwrap();
        assert_eq!(canonical(section, &given), expected, "{line}");
    }
    assert_eq!(canonical("lfr", &json!({ "mu": -0.0 })), "mu=0.0;");
}
