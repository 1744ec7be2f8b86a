//! Typing columns of node data, and turning them into attributes. Nothing here knows of files' syntax.

mod converter;
mod flags;
mod guess;
mod shares;

use std::path::Path;

use self::converter::Converter;
use self::flags::{ColumnFlags, resolve};
use self::guess::ColumnValues;
use self::guess::Reading::{self, Amount, Count, Date, Number};
use self::shares::are_shares;
use crate::census::{Census, Holds};
use crate::prelude::*;

/// With this many columns of counts, a third of them zero, a table is a matrix of counts.
const MATRIX_COLUMNS: usize = 20;
/// What graph-tool and Netzschleuder call a node's place in a drawing.
const POSITION: &str = "_pos";

/// Adds the attributes and the truth column of the draft's node tables to it.
pub(crate) fn convert(last_file: &Path, draft: &mut Draft<'_>) -> Result<()> {
    let sources = std::mem::take(&mut draft.node_tables);

    // The attributes file comes last, and has the first claim to a name or a number.
    let columns = sources.iter().rev().flat_map(|source| &source.data.columns);
    let names: Vec<_> = columns.map(|column| column.name.as_str()).collect();
    let mut flags = resolve(&names, draft.settings).map_err(|it| it.at(last_file, None))?;
    for source in &sources {
        let own = flags.split_off(flags.len() - source.data.columns.len());
        convert_source(source, &own, draft).map_err(|it| it.within(&source.path))?;
    }
    Ok(())
}

/// What the columns of amounts in one table are, taken together.
struct Ensemble {
    is_matrix: bool,
    /// Whether that matrix holds measurements, such as pixels.
    is_measured: bool,
    /// For each column, whether it is one of several parts of a whole.
    is_share: Vec<bool>,
}

impl Ensemble {
    fn of(source: &NodeTable, flags: &[ColumnFlags], settings: &Settings) -> Self {
        let (columns, rows) = (&source.data.columns, source.data.nodes.len());
        let (mut count, mut zeros, mut census) = (0, 0, Census::default());
        let mut is_share = vec![false; columns.len()];
        for (at, column) in columns.iter().enumerate() {
            // Most columns of an embedding show at once that they hold no amounts.
            let is_negative = |text: &str| text.parse::<f64>().is_ok_and(|number| number < 0.0);
            if column.texts().any(is_negative) {
                continue;
            }
            let profile = profile(source, column, settings);
            if profile.values.is_empty() || !profile.is_amounts() {
                continue;
            }
            count += 1;
            zeros += profile.zeros();
            for value in &profile.values {
                census.add(value.number.unwrap_or(0.0), value.frequency);
            }
            is_share[at] = source.id_column != Some(at)
                && !(flags[at].is_truth || flags[at].is_dropped || column.is_cosmetic)
                && matches!(profile.guess(None), Number | Count);
        }
        let is_matrix = count >= MATRIX_COLUMNS && zeros * 3 > count * rows;
        let parts = columns.iter().zip(&is_share).filter(|(_, is)| **is);
        let parts = parts.map(|(column, _)| (column, profile(source, column, settings)));
        if is_matrix || !are_shares(parts, rows) {
            is_share.fill(false);
        }
        Self {
            is_matrix,
            is_measured: is_matrix && census.holds((count * rows) as u64, false) != Holds::Counts,
            is_share,
        }
    }
}

fn profile<'c>(source: &NodeTable, column: &'c Column, settings: &Settings) -> ColumnValues<'c> {
    let numbers = NumberFormat::learn(settings.decimal, source.data.likely_decimal, column.texts());
    ColumnValues::new(column, source.data.nodes.len(), numbers)
}

fn convert_source(source: &NodeTable, flags: &[ColumnFlags], draft: &mut Draft<'_>) -> Result<()> {
    let (session, settings, data) = (draft.session, draft.settings, &source.data);
    session.reads("columns");
    draft.file.clone_from(&source.path);
    let own = own_columns(source, |at| !flags[at].is_dropped, draft)?;
    draft.node_columns.extend(own);
    let ensemble = Ensemble::of(source, flags, settings);
    let mut has_row = vec![false; draft.nodes.len()];
    data.nodes
        .iter()
        .for_each(|&node| has_row[node as usize] = true);
    let covers_all_nodes = !has_row.contains(&false);
    let (mut readings, mut has_truth) = (Vec::new(), false);
    let (mut doubted_marks, mut doubted_dates) = (Vec::new(), Vec::new());
    for (at, (column, asked)) in data.columns.iter().zip(flags).enumerate() {
        if source.id_column == Some(at) || (asked.is_dropped && !asked.is_truth) {
            continue;
        }
        let bytes = 120 * column.values.len() + 16 * data.nodes.len();
        settings.guard.check(bytes)?;
        let profile = profile(source, column, settings);
        let mut converter = Converter {
            settings,
            source,
            column,
            profile,
            covers_all_nodes,
        };
        if asked.is_truth {
            if !std::mem::replace(&mut has_truth, true) {
                draft.truth = Some(converter.truth()?);
            }
            continue;
        }
        let doubted_order = converter.profile.read_dates(settings.date_order);
        let is_free = asked.kind.or(column.kind).is_none();
        let reading = match converter.reading(*asked, ensemble.is_matrix) {
            _ if !asked.is_kept && (column.is_cosmetic || column.name == POSITION) => {
                Reading::Cosmetic
            }
            _ if is_free && ensemble.is_share[at] => Amount,
            Count if is_free && ensemble.is_measured => Amount,
            reading => reading,
        };

        if matches!(reading, Number | Count | Amount | Date) {
            doubted_dates.extend(doubted_order.map(|_| &column.name));
            let numbers = converter.profile.numbers;
            doubted_marks.extend(numbers.notice(quote(&column.name)));
        }
        let phrase = converter.add(&reading, asked.kind.is_some(), draft)?;
        readings.push((reading, column.name.as_str(), phrase));
    }
    let dates = (!doubted_dates.is_empty()).then(|| {
        let names = examples(doubted_dates);
        notice!(
            "date-order",
            "read the dates in {names} month first. If they are not, use --date-order day-first.",
            names
        )
    });
    let doubts = doubted_marks.into_iter().take(3).chain(dates);
    draft.notices(doubts.chain(summary(&readings, settings)));
    Ok(())
}

/// How the columns were read, and which may hold the truth.
fn summary(readings: &[(Reading, &str, &str)], settings: &Settings) -> Vec<Notice> {
    let mut groups: Vec<(&str, bool, Vec<&str>)> = Vec::new();
    for (reading, name, phrase) in readings {
        match groups.iter_mut().find(|group| group.0 == *phrase) {
            Some(group) => group.2.push(name),
            None if *reading == Reading::Empty && name.starts_with("column ") => {}
            None => groups.push((phrase, reading.is_left_out(), vec![name])),
        }
    }
    let clause = |(phrase, is_left_out, names): (&str, bool, Vec<&str>)| {
        let names = if is_left_out { listed } else { examples }(names);
        notice!("columns", "{names} {phrase}", phrase, names)
    };
    let parts: Vec<_> = groups.into_iter().map(clause).collect();
    let is_class = |(reading, name, _): &&(Reading, &str, &str)| {
        matches!(reading, Reading::Category | Reading::Flag)
            && (is_community(name) || *name == "value")
    };
    let is_open = settings.truth_column.is_none() && readings.len() < MATRIX_COLUMNS;
    let class = readings.iter().find(is_class).filter(|_| is_open);
    let hint = class.map(|class| {
        notice!(
            "possible-truth",
            "if {name} holds known communities, use --truth-column.",
            name = quote(class.1)
        )
    });
    let parts = (!parts.is_empty()).then(|| Figure::Clauses(parts, "; ".into()));
    let summary = parts.map(|readings| notice!("columns", "{readings}.", readings));
    summary.into_iter().chain(hint).collect()
}
