//! Notices and warnings, worded with Python's keywords.

use psbpg::{Figure, Notice, Value};
use serde_json::json;

/// A notice's kind, its sentence, and its figures in JSON.
pub(crate) type Said = (String, String, String);

pub(crate) fn keyword(flag: &str) -> String {
    format!("{}=", flag.replace('-', "_"))
}

pub(crate) fn said(notices: &[Notice]) -> Vec<Said> {
    let said = |it: &Notice| {
        (
            it.kind().into(),
            it.sentence(&keyword),
            figures(it).to_string(),
        )
    };
    notices.iter().map(said).collect()
}

fn figures(notice: &Notice) -> Value {
    let value = |figure: &Figure| match figure {
        Figure::Number(number) if number.fract() == 0.0 => json!(*number as i64),
        Figure::Number(number) => json!(number),
        Figure::Count(count, _) => json!(count),
        Figure::Text(text) | Figure::Words(text) => json!(text),
        Figure::Texts(texts, _) => json!(texts),
        Figure::Clauses(clauses, _) => clauses.iter().map(figures).collect(),
    };
    (notice.figures().map(|(name, it)| (name, value(it)))).collect()
}
