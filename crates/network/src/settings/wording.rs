//! Keys and values in messages.

use serde_json::Value;

/// Says that `found` is not a known `what`, with the likeliest intended name or else all of them.
pub fn unknown<'a>(what: &str, found: &str, known: impl IntoIterator<Item = &'a str>) -> String {
    let known: Vec<&str> = known.into_iter().collect();
    let remedy = match closest(found, known.iter().copied()) {
        Some(name) => format!("did you mean `{name}`?"),
        None if known.is_empty() => "there are none".to_owned(),
        None => format!("expected one of: {}", known.join(", ")),
    };
    format!("unknown {what} `{found}`; {remedy}")
}

/// The known name that `found` is most likely a misspelling of.
pub fn closest<'a>(found: &str, known: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    let found = found.to_lowercase();
    let likeness = |name: &'a str| {
        let lower = name.to_lowercase();
        let by_edits = strsim::normalized_damerau_levenshtein(&found, &lower);
        let is_part = found.len() > 3 && lower.contains(&found);
        (if is_part { by_edits.max(0.5) } else { by_edits }, name)
    };
    let best = known.map(likeness).max_by(|a, b| a.0.total_cmp(&b.0));
    best.filter(|&(likeness, _)| likeness >= 0.5)
        .map(|(_, name)| name)
}

/// A value as it is written in tables and messages: text bare, and numbers at their shortest.
pub fn plain(value: &Value) -> String {
    match value {
        Value::String(text) => text.clone(),
        Value::Number(number) if number.is_f64() => number.as_f64().unwrap_or_default().to_string(),
        Value::Array(items) => format!(
            "[{}]",
            items.iter().map(plain).collect::<Vec<_>>().join(", ")
        ),
        Value::Object(parts) => (parts.iter())
            .map(|(name, part)| format!("{name} = {}", plain(part)))
            .collect::<Vec<_>>()
            .join(", "),
        other => other.to_string(),
    }
}
