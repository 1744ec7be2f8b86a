//! The data behind the page's scripts.

use serde::Serialize;

/// JSON that is safe inside a script element, each under the name by which a script asks for it.
#[derive(Default)]
pub(super) struct Tables(pub(super) Vec<(String, String)>);

impl Tables {
    pub(super) fn add(&mut self, name: impl Into<String>, table: &impl Serialize) {
        let mut json = serde_json::to_string(table).expect("no table has keys but strings");
        // Without `<`, no text can end the script element or open a comment in it.
        if json.contains('<') {
            json = json.replace('<', "\\u003c");
        }
        self.0.push((name.into(), json));
    }
}
