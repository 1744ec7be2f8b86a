//! The JSON Schema of configs, for editors.

use psbpg::generators;
use psbpg::settings::{Key, Kind, keys};
use psbpg_synth::Attributes;
use serde_json::{Map, Value, json};

use super::displays::DisplayKeys;
use super::methods::{MethodKeys, Model};
use super::networks::{DatasetKeys, Fixed, GeneratedKeys, NetworkKeys};
use super::range::Range;
use super::root::Top;
use super::vocabulary::{DisplayKind, Vocabulary};
use crate::reading;

pub(crate) fn schema(vocabulary: &Vocabulary) -> Value {
    let mut top = section(&keys::<Top>(), &[]);
    let properties = &mut top["properties"];
    let axis =
        json!({ "anyOf": [{ "not": { "type": "object" } }, section(&keys::<Range>(), &[])] });
    properties["axes"]["additionalProperties"] = axis;
    properties["labels"]["additionalProperties"] = json!({ "type": ["string", "object"] });
    properties["networks"]["additionalProperties"] = networks();
    properties["figures"]["items"] = displays(&vocabulary.figures);
    properties["tables"]["items"] = displays(&vocabulary.tables);

    let mut definitions = json!({
        "axis": {
            "type": "string",
            "pattern": "\\$",
            "description": "The name of an axis after a `$`, or arithmetic over axes.",
        },
    });
    for method in &vocabulary.models {
        definitions[method.name] = named(
            section(&keys::<MethodKeys>(), &Model::Named(method).keys()),
            "model",
            (method.name, method.about),
        );
    }
    let models = vocabulary
        .models
        .iter()
        .map(|method| json!({ "$ref": format!("#/definitions/{}", method.name) }))
        .chain([section(&keys::<MethodKeys>(), &Model::Program.keys())]);
    properties["methods"]["additionalProperties"] = json!({ "anyOf": models.collect::<Value>() });

    top["$schema"] = "http://json-schema.org/draft-07/schema#".into();
    top["title"] = "A psbpg sweep".into();
    top["definitions"] = definitions;
    top
}

fn networks() -> Value {
    let generated = generators::ALL.iter().map(|generator| {
        let mut schema = section(
            &[keys::<NetworkKeys>(), keys::<GeneratedKeys>()].concat(),
            &[(generator.keys)(), keys::<Fixed>()].concat(),
        );
        schema["properties"]["attributes"] = section(&[], &keys::<Attributes>());
        named(schema, "generator", (generator.name, generator.about))
    });
    let read = [
        section(&keys::<NetworkKeys>(), &keys::<DatasetKeys>()),
        section(&keys::<NetworkKeys>(), &reading::file_keys()),
    ];
    let degradable = generated.chain(read).map(|mut schema| {
        schema["properties"]["degrade"] = section(&[], &crate::degrade::keys());
        schema
    });
    json!({ "anyOf": degradable.collect::<Value>() })
}

fn displays(kinds: &[&DisplayKind]) -> Value {
    let schemas = kinds.iter().map(|kind| {
        named(
            section(&[keys::<DisplayKeys>(), (kind.keys)()].concat(), &[]),
            "kind",
            (kind.name, kind.about),
        )
    });
    json!({ "anyOf": schemas.collect::<Value>() })
}

/// Makes `schema` hold only where `key` is `name`.
fn named(mut schema: Value, key: &str, (name, about): (&str, &str)) -> Value {
    schema["description"] = about.into();
    schema["properties"][key]["const"] = name.into();
    schema
}

/// A table with the `fixed` keys, and the `varying` ones that may refer to axes.
fn section(fixed: &[&Key], varying: &[&Key]) -> Value {
    let keys = fixed
        .iter()
        .map(|key| (key, false))
        .chain(varying.iter().map(|key| (key, true)));
    let (mut properties, mut required) = (Map::new(), Vec::new());
    for (key, allow_axes) in keys {
        let mut schema = kind(&key.kind, allow_axes);
        schema["description"] = key.doc.as_str().into();
        if let Some(default) = key.default.clone() {
            schema["default"] = default;
        } else if key.is_required {
            required.push(&key.name);
        }
        properties.insert(key.name.clone(), schema);
    }
    json!({
        "type": "object",
        "properties": properties,
        "required": required,
        "additionalProperties": false,
    })
}

/// With `allow_axes`, any part of the value may be `"$axis"`.
fn kind(of: &Kind, allow_axes: bool) -> Value {
    let number = |name: &str, low: f64, high: f64| {
        let bounds = [("minimum", low), ("maximum", high)].into_iter();
        let bounds = bounds.filter(|(_, bound)| bound.is_finite());
        let mut schema = Value::from_iter(bounds);
        schema["type"] = name.into();
        schema
    };
    let mut choices = match of {
        Kind::Flag => vec![json!({ "type": "boolean" })],
        Kind::Text => return json!({ "type": "string" }),
        Kind::Table => return json!({ "type": "object" }),
        Kind::Word(word) => vec![json!({ "const": word })],
        &Kind::Count(low, high) => vec![number("integer", low, high)],
        &Kind::Number(low, high) => vec![number("number", low, high)],
        Kind::List(item) => vec![json!({ "type": "array", "items": kind(item, allow_axes) })],
        Kind::Pair(item) => {
            let items = kind(item, allow_axes);
            vec![json!({ "type": "array", "items": items, "minItems": 2, "maxItems": 2 })]
        }
        Kind::Either(kinds) => {
            let is_list = |one: &Kind| matches!(one, Kind::List(_) | Kind::Pair(_));
            kinds
                .iter()
                .map(|one| kind(one, allow_axes && is_list(one)))
                .collect()
        }
    };
    choices.extend(allow_axes.then(|| json!({ "$ref": "#/definitions/axis" })));
    <[Value; 1]>::try_from(choices).map_or_else(|any| json!({ "anyOf": any }), |[only]| only)
}
