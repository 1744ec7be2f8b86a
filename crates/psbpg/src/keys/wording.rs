pub use psbpg_network::settings::{Refusal, closest, plain, unknown};

use super::key::{Absent, Key};

/// The same keys, as those that structs declare.
pub fn converted(keys: &[Key]) -> psbpg_network::settings::Keys {
    let convert = |key: &Key| {
        let mut schema = key.kind.schema(false);
        schema["description"] = key.doc.into();
        schema["default"] = key.default_value().into();
        schema["required"] = (key.absent == Absent::Refused).into();
        &*Box::leak(Box::new(psbpg_network::settings::Key::new(
            key.name, &schema,
        )))
    };
    keys.iter().map(convert).collect()
}
