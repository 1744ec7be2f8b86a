//! The flags that name columns, resolved to the columns.

use crate::prelude::*;

/// What the user said about a column.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct ColumnFlags {
    pub(super) is_truth: bool,
    pub(super) is_kept: bool,
    pub(super) is_dropped: bool,
    pub(super) kind: Option<ColumnKind>,
}

/// The flags for each of the columns that have these names.
pub(super) fn resolve(names: &[&str], settings: &Settings) -> Step<Vec<ColumnFlags>> {
    let unnamed = ColumnFlags {
        is_dropped: !settings.keep_columns.is_empty(),
        ..ColumnFlags::default()
    };
    let mut flags = vec![unnamed; names.len()];
    let mut change = |wanted: &str, flag: &str, change: &dyn Fn(&mut ColumnFlags)| {
        // A second column of the same name must not let the truth in as an attribute.
        let name = names[find_column(names, wanted, flag)?];
        let same = flags
            .iter_mut()
            .zip(names)
            .filter(|(_, other)| other.eq_ignore_ascii_case(name));
        same.for_each(|(asked, _)| change(asked));
        Step::Ok(())
    };
    for name in &settings.keep_columns {
        change(name, "keep-columns", &|asked| {
            (asked.is_kept, asked.is_dropped) = (true, false);
        })?;
    }
    for (name, kind) in settings.column_kinds() {
        let flag = format!("{kind:?}-columns").to_lowercase();
        change(name, &flag, &|asked| {
            (asked.kind, asked.is_kept, asked.is_dropped) = (Some(kind), true, false);
        })?;
    }
    for name in &settings.drop_columns {
        change(name, "drop-columns", &|asked| asked.is_dropped = true)?;
    }
    if let Some(name) = &settings.truth_column {
        change(name, "truth-column", &|asked| asked.is_truth = true)?;
    }
    Ok(flags)
}
