//! Writes all of a sweep's outputs.

use anyhow::{Result, bail};
use psbpg::output::{Destination, Output};

use super::results::Results;
use super::{exhibits, manifest, rows, terminal};
use crate::console::{quoted, say};
use crate::store::{self, MANIFEST};
use crate::sweep::Sweep;

const ALWAYS: [&str; 4] = ["runs.csv", "summary.csv", "report.html", "report.md"];
const MISSING: &str = "missing.csv";
const PARTITIONS: &str = "partitions.csv";
pub(crate) const CONFIG: &str = "config.toml";

/// The files that the sweep writes whatever its runs give.
fn certain_names(sweep: &Sweep) -> Vec<String> {
    let partitions = sweep.grid.config.partitions.then_some(PARTITIONS);
    let config = (!sweep.is_run_in_place).then_some(CONFIG);
    let names = ALWAYS.into_iter().chain(partitions).chain(config);
    names.map(str::to_owned).collect()
}

/// Every file that the sweep might write.
pub(crate) fn output_names(sweep: &Sweep) -> Vec<String> {
    let displays = sweep.grid.config.displays.iter().flat_map(|section| {
        let endings = if section.is_figure() {
            ["svg", "png", "pdf", "csv"].as_slice()
        } else {
            &["md", "tex", "csv"]
        };
        endings
            .iter()
            .map(|ending| format!("{}.{ending}", section.name))
    });
    (certain_names(sweep).into_iter())
        .chain([MISSING, MANIFEST].map(str::to_owned))
        .chain(displays)
        .collect()
}

/// Writes what the stored runs allow and prints a summary. It fails afterwards if any is missing.
pub(crate) fn write_outputs(results: Results<'_>, destination: &Destination) -> Result<()> {
    let mut failures = Vec::new();
    destination.write(|output| write_files(results, output).map(|why| failures = why))?;
    say(format!(
        "{}\n\nWrote {}; report.html there shows it all.",
        terminal::summary(results),
        quoted(&destination.folder)
    ))?;
    if results.shortfall().is_some() {
        bail!(
            "some runs are missing; running the sweep again tries only those:\n{}",
            terminal::missing_runs(results)
        );
    } else if !failures.is_empty() {
        bail!("all else was written, but {}", failures.join("\n"));
    }
    Ok(())
}

/// Returns why any figure could not be drawn.
fn write_files(results: Results<'_>, output: &Output) -> Result<Vec<String>> {
    let grid = &results.sweep.grid;
    let mut written = certain_names(results.sweep);
    output.csv("runs.csv", |csv| rows::runs(results, csv))?;
    output.csv("summary.csv", |csv| rows::summary(results, csv))?;
    output.csv(&format!("{}/timings.csv", store::FOLDER), |csv| {
        rows::timings(results, csv)
    })?;
    if grid.config.partitions {
        output.csv(PARTITIONS, |csv| rows::partitions(results, csv))?;
    }
    if results.shortfall().is_some() {
        output.csv(MISSING, |csv| rows::missing(results, csv))?;
        written.push(MISSING.to_owned());
    }

    let failures = exhibits::write(results, output, &mut written)?;

    if !results.sweep.is_run_in_place {
        // A figure that has nothing to show would only earn a warning, unless runs are to come.
        let is_kept = |name: &str| {
            let has = |ending| written.contains(&format!("{name}.{ending}"));
            has("svg") || has("tex") || results.shortfall().is_some()
        };
        let published = serde_json::to_value(&results.sweep.published)?;
        output.write(CONFIG, grid.config.to_toml(published, is_kept)?)?;
    }

    // A figure of other runs would pass for one of these.
    let earlier = manifest::listed_outputs(&output.folder)
        .into_iter()
        .chain([MISSING.to_owned()]);
    earlier.for_each(|name| output.retire(&name));
    output.summary(MANIFEST, manifest::of(results, &written)?)?;

    Ok(failures)
}
