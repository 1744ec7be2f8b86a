//! The CSV files that every sweep writes.

use std::io;

use psbpg::output::{Csv, number};

use super::results::Results;
use crate::measures::Measure;

fn header<'a>(
    results: Results<'_>,
    csv: &mut Csv<'_>,
    columns: impl IntoIterator<Item = &'a str>,
) -> io::Result<()> {
    csv.row(
        results
            .sweep
            .grid
            .key_columns()
            .into_iter()
            .chain(columns.into_iter().map(str::to_owned)),
    )
}

fn row(
    results: Results<'_>,
    csv: &mut Csv<'_>,
    cell: usize,
    values: impl IntoIterator<Item = String>,
) -> io::Result<()> {
    csv.row(results.sweep.grid.key(cell).into_iter().chain(values))
}

pub(super) fn runs(results: Results<'_>, csv: &mut Csv<'_>) -> io::Result<()> {
    header(
        results,
        csv,
        ["seed"]
            .into_iter()
            .chain(Measure::columns().map(Measure::name)),
    )?;
    let converged = Measure::named("converged");
    for cell in results.cells() {
        for (seed, run) in results.finished(cell) {
            let values = Measure::columns().map(|measure| match run.measures.get(measure) {
                Some(value) if measure == converged => (value > 0.0).to_string(),
                value => number(value),
            });
            row(
                results,
                csv,
                cell,
                [seed.to_string()].into_iter().chain(values),
            )?;
        }
    }
    Ok(())
}

pub(super) fn summary(results: Results<'_>, csv: &mut Csv<'_>) -> io::Result<()> {
    header(results, csv, ["metric", "mean", "sd", "runs"])?;
    for cell in results.cells() {
        if results.finished(cell).next().is_none() {
            // A cell with no runs keeps a row, so that its absence shows.
            row(results, csv, cell, ["nmi", "", "", "0"].map(str::to_owned))?;
        }
        for measure in Measure::columns() {
            if let Some(summary) = results.summary(cell, measure) {
                row(
                    results,
                    csv,
                    cell,
                    [
                        measure.name().to_owned(),
                        number(summary.mean),
                        number(summary.sd),
                        summary.runs.to_string(),
                    ],
                )?;
            }
        }
    }
    Ok(())
}

/// Reads one run's rows at a time from the store.
pub(super) fn partitions(results: Results<'_>, csv: &mut Csv<'_>) -> io::Result<()> {
    header(results, csv, ["seed", "node", "community", "truth"])?;
    for cell in results.cells() {
        let key = results.sweep.grid.key(cell);
        for (seed, run) in results.finished(cell) {
            let text = run
                .partition
                .as_ref()
                .map(|place| place.partition())
                .transpose()?;
            let (seed, text) = (seed.to_string(), text.unwrap_or_default());
            let mut rows = csv::ReaderBuilder::new()
                .has_headers(false)
                .from_reader(text.as_bytes());
            for row in rows.records() {
                csv.row(key.iter().chain([&seed]).map(String::as_str).chain(&row?))?;
            }
        }
    }
    Ok(())
}

pub(super) fn missing(results: Results<'_>, csv: &mut Csv<'_>) -> io::Result<()> {
    header(results, csv, ["seed", "reason"])?;
    results.missing().try_for_each(|run| {
        row(
            results,
            csv,
            run.cell,
            [
                run.seed.to_string(),
                run.failure.unwrap_or("not run yet").to_owned(),
            ],
        )
    })
}

pub(super) fn timings(results: Results<'_>, csv: &mut Csv<'_>) -> io::Result<()> {
    header(
        results,
        csv,
        ["seed", "generate_seconds", "fit_seconds", "score_seconds"],
    )?;
    for cell in results.cells() {
        for (seed, run) in results.finished(cell).filter(|(_, run)| !run.is_untimed) {
            row(
                results,
                csv,
                cell,
                [
                    seed.into(),
                    run.seconds.generate,
                    run.seconds.fit,
                    run.seconds.score,
                ]
                .map(number),
            )?;
        }
    }
    Ok(())
}
