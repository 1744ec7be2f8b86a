//! Labels that people typed in several letter cases.

use std::collections::HashMap;

use unicode_normalization::UnicodeNormalization;

use crate::ids::folded;
use crate::wording::quote;
use psbpg_network::{Figure, Notice};

/// Gives each label the first spelling that it had.
#[derive(Debug, Default)]
pub(crate) struct Spellings {
    first: HashMap<String, String>,
    /// The first label that was respelled, and as what.
    merged: Option<(String, String)>,
}

impl Spellings {
    pub(crate) fn of(&mut self, label: &str) -> &str {
        let folded = folded(label);
        let key = if is_code(&folded) {
            label.nfc().collect()
        } else {
            folded
        };
        let first = self.first.entry(key).or_insert_with(|| label.into());
        if first != label {
            self.merged
                .get_or_insert_with(|| (label.into(), first.clone()));
        }
        first
    }

    /// Says that some of the `labels` were merged, if they were.
    pub(crate) fn notice(&self, labels: Figure) -> Option<Notice> {
        let (one, other) = self.merged.as_ref()?;
        Some(notice!(
            "merged-spellings",
            "merged {labels} that differ only in letter case, spacing or a final full stop, such \
             as {one} and {other}. To keep them apart, use --keep-case.",
            labels,
            one = quote(other),
            other = quote(one)
        ))
    }
}

/// Whether case may be what tells such labels apart, as in the genotypes `Aa` and `AaBb`.
fn is_code(folded: &str) -> bool {
    let letters: Vec<_> = folded.chars().filter(|c| c.is_lowercase()).collect();
    let is_short = letters.len() <= 2 && !["no", "ja", "si", "sí"].contains(&folded);
    is_short || letters.chunk_by(|a, b| a == b).all(|run| run.len() > 1)
}
