//! Writes all of a sweep's outputs.

use anyhow::{Result, bail};
use psbpg::output::{Destination, Output};
use rayon::prelude::*;

use super::display::{Body, Shown};
use super::kinds::display_of;
use super::results::Results;
use super::view::View;
use super::{manifest, pages, rows, terminal};
use crate::console::{quoted, say, warn};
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
        let endings = if section.address[0] == "figures" {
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
    destination.write(|output| write_files(results, output))?;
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
    }
    Ok(())
}

fn write_files(results: Results<'_>, output: &Output) -> Result<()> {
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
    let shortfall = results.shortfall();
    if shortfall.is_some() {
        output.csv(MISSING, |csv| rows::missing(results, csv))?;
        written.push(MISSING.to_owned());
    }

    let mut warnings = terminal::run_warnings(results);
    let mut shown = Vec::new();
    let rendered = grid.config.displays.par_iter().map(|section| {
        let view = View::new(grid, section)?;
        let made = (display_of(section).render)(&view, &results)?;
        let files = made
            .as_ref()
            .map(|made| write_display(&section.name, made, output))
            .transpose()?;
        Ok((view, made.zip(files)))
    });
    for (view, made) in rendered.collect::<Result<Vec<_>>>()? {
        match made {
            Some((made, files)) => {
                written.extend(files);
                shown.push((view, made));
            }
            None => warnings.push(format!(
                "`{}` is left out, as none of its runs has anything to show.",
                view.section.name
            )),
        }
    }
    warnings.iter().for_each(warn);
    warnings.splice(..0, shortfall);
    output.write("report.html", pages::html(results, &shown, &warnings)?)?;
    output.write("report.md", pages::markdown(results, &shown, &warnings))?;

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

    Ok(())
}

fn write_display(name: &str, shown: &Shown, output: &Output) -> Result<Vec<String>> {
    let files = match &shown.body {
        Body::Figure(figure) => vec![
            ("svg", figure.to_svg().into_bytes()),
            ("png", figure.to_png()?),
            ("pdf", figure.to_pdf()?),
        ],
        Body::Table(table) => vec![
            ("md", table.to_markdown().into_bytes()),
            ("tex", table.to_latex().into_bytes()),
        ],
    };
    let mut written = Vec::new();
    for (ending, content) in files {
        let file = format!("{name}.{ending}");
        output.write(&file, content)?;
        written.push(file);
    }
    if !shown.data.is_empty() {
        let file = format!("{name}.csv");
        output.csv(&file, |csv| {
            shown.data.iter().try_for_each(|row| csv.row(row))
        })?;
        written.push(file);
    }
    Ok(written)
}
