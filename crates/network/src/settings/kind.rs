//! The kinds of value that a key can take.

use serde_json::{Value, json};

/// Far above any real count, and low enough that products of two cannot overflow.
const LARGEST_COUNT: f64 = 1e9;

/// What a key may be.
#[derive(Debug, Clone, PartialEq)]
pub enum Kind {
    /// `true` or `false`.
    Flag,
    /// Any text.
    Text,
    /// This one word.
    Word(String),
    /// A whole number within these bounds.
    Count(f64, f64),
    /// A number within these bounds.
    Number(f64, f64),
    /// A list of any length.
    List(Box<Kind>),
    /// A list of two.
    Pair(Box<Kind>),
    /// The first of these that fits.
    Either(Vec<Kind>),
    /// A table, whose content is checked by the section that owns it.
    Table,
}

impl Kind {
    pub(super) fn of(schema: &Value) -> Self {
        Self::within(schema, f64::NEG_INFINITY, f64::INFINITY)
    }

    /// Bounds hold for every number inside the schema that states them.
    fn within(schema: &Value, low: f64, high: f64) -> Self {
        let low = schema["minimum"].as_f64().map_or(low, |own| own.max(low));
        let high = schema["maximum"].as_f64().map_or(high, |own| own.min(high));
        let inner = |schema| Self::within(schema, low, high);
        let listed = |name: &str| match &schema[name] {
            Value::Array(items) => &items[..],
            Value::Null => &[],
            single => std::slice::from_ref(single),
        };
        let words = listed("enum").iter().chain(listed("const"));
        let words = words.filter_map(|word| Some(Self::Word(word.as_str()?.to_owned())));
        let choices = listed("anyOf").iter().chain(listed("oneOf")).map(inner);
        let mut kinds = Vec::new();
        for kind in words.chain(choices) {
            match kind {
                Self::Either(nested) => kinds.extend(nested),
                single => kinds.push(single),
            }
        }
        if kinds.is_empty() {
            kinds.extend(listed("type").iter().filter_map(|name| {
                Some(match name.as_str()? {
                    "boolean" => Self::Flag,
                    "string" => Self::Text,
                    "integer" => Self::Count(low.max(0.0), high.min(LARGEST_COUNT)),
                    "number" => Self::Number(low, high),
                    "array" if schema["maxItems"] == 2 => {
                        Self::Pair(inner(&schema["items"]).into())
                    }
                    "array" => Self::List(inner(&schema["items"]).into()),
                    "object" => Self::Table,
                    _ => return None,
                })
            }));
        }
        <[Self; 1]>::try_from(kinds).map_or_else(Self::Either, |[only]| only)
    }

    /// The value in its one canonical form, so that `15` and `15.0` name the same run, or `None`
    /// if it is not of this kind.
    pub fn accept(&self, value: &Value) -> Option<Value> {
        let between = |low, high| {
            value
                .as_f64()
                .filter(|number| (low..=high).contains(number))
        };
        match (self, value) {
            (Self::Flag, Value::Bool(_))
            | (Self::Text, Value::String(_))
            | (Self::Table, Value::Object(_)) => Some(value.clone()),
            (Self::Word(word), _) => (value == word).then(|| value.clone()),
            (&Self::Count(low, high), _) => {
                let count = between(low, high).filter(|count| count.fract() == 0.0)?;
                Some(json!(count as u64))
            }
            // Adding 0 turns -0 into 0.
            (&Self::Number(low, high), _) => Some(json!(between(low, high)? + 0.0)),
            (Self::Pair(_), Value::Array(items)) if items.len() != 2 => None,
            (Self::List(kind) | Self::Pair(kind), Value::Array(items)) => {
                items.iter().map(|item| kind.accept(item)).collect()
            }
            (Self::Either(kinds), _) => kinds.iter().find_map(|kind| kind.accept(value)),
            _ => None,
        }
    }

    /// The words that this kind accepts.
    pub fn words(&self) -> Vec<&str> {
        match self {
            Self::Word(word) => vec![word],
            Self::Either(kinds) => kinds.iter().flat_map(Self::words).collect(),
            _ => Vec::new(),
        }
    }

    /// Such as `"auto" or number from 0 to 1000`.
    pub fn describe(&self) -> String {
        let bounds = |low: f64, high: f64| match high {
            _ if low.is_infinite() => String::new(),
            f64::INFINITY => format!(" from {low}"),
            LARGEST_COUNT => format!(" from {low} to 10⁹"),
            1e6.. => format!(" from {low} to {high:e}"),
            _ => format!(" from {low} to {high}"),
        };
        match self {
            Self::Flag => "true or false".to_owned(),
            Self::Text => "text".to_owned(),
            Self::Word(word) => format!("\"{word}\""),
            &Self::Count(low, high) => format!("whole number{}", bounds(low, high)),
            &Self::Number(low, high) => format!("number{}", bounds(low, high)),
            Self::List(kind) => format!("[{}, …]", kind.describe()),
            Self::Pair(kind) => format!("[two of: {}]", kind.describe()),
            Self::Either(kinds) => Vec::from_iter(kinds.iter().map(Self::describe)).join(" or "),
            Self::Table => "table".to_owned(),
        }
    }
}
