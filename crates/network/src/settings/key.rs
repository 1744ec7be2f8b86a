//! The keys that a struct's fields declare.

use std::any::TypeId;
use std::collections::BTreeMap;
use std::sync::{Mutex, PoisonError};

use schemars::JsonSchema;
use schemars::generate::SchemaSettings;
use serde_json::Value;

use super::kind::Kind;

/// One setting.
#[derive(Debug, Clone, PartialEq)]
pub struct Key {
    /// Its name in configs.
    pub name: String,
    /// What it may be.
    pub kind: Kind,
    /// What it is if left out. Changing a default needs a new version of what it sets, since
    /// stored runs are named without their defaults.
    pub default: Option<Value>,
    /// Whether it may not be left out.
    pub is_required: bool,
    /// The first paragraph of its field's doc comment.
    pub doc: String,
}

/// The keys of a section, which several structs may supply.
pub type Keys = Vec<&'static Key>;

/// The keys of `T`, in the order of its fields.
pub fn keys<T: JsonSchema + 'static>() -> Keys {
    static KNOWN: Mutex<BTreeMap<TypeId, &'static [Key]>> = Mutex::new(BTreeMap::new());
    let derive = || {
        let settings = SchemaSettings::draft07().with(|all| all.inline_subschemas = true);
        let schema = settings.into_generator().into_root_schema_for::<T>();
        let fields = schema.get("properties").and_then(Value::as_object);
        let keys = fields.into_iter().flatten();
        &*Vec::from_iter(keys.map(|(name, schema)| Key::new(name, schema))).leak()
    };
    let mut known = KNOWN.lock().unwrap_or_else(PoisonError::into_inner);
    let keys: &'static [Key] = known.entry(TypeId::of::<T>()).or_insert_with(derive);
    keys.iter().collect()
}

impl Key {
    /// The key that this JSON Schema of a field describes.
    pub fn new(name: &str, schema: &Value) -> Self {
        let (kind, is_required) = (Kind::of(schema), schema["required"] == true);
        let doc = schema["description"].as_str().unwrap_or_default();
        let lines = doc
            .lines()
            .map(str::trim)
            .take_while(|line| !line.is_empty());
        Self {
            name: name.to_owned(),
            default: kind.accept(&schema["default"]).filter(|_| !is_required),
            doc: lines.collect::<Vec<_>>().join(" "),
            is_required,
            kind,
        }
    }
}
