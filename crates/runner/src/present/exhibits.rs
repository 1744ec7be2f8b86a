//! Writes a sweep's figures and tables, and the pages that show them.

use anyhow::Result;
use psbpg::output::Output;
use psbpg_report::Table;
use rayon::prelude::*;

use super::display::{self, Body};
use super::kinds::render;
use super::pages::{Exhibit, Page};
use super::results::Results;
use super::terminal::flatten;
use super::view::View;
use super::warnings;
use crate::console::warn;

/// Adds the files to `written`, and returns why any figure could not be drawn. One that cannot
/// withholds no other output.
pub(super) fn write(
    results: Results<'_>,
    output: &Output,
    written: &mut Vec<String>,
) -> Result<Vec<String>> {
    let grid = &results.sweep.grid;
    let made = grid.config.displays.par_iter().map(|section| {
        let view = View::new(grid, section)?;
        let shown = render(&view, &results).and_then(|shown| {
            shown
                .map(|shown| Ok((contents(&shown.body)?, shown)))
                .transpose()
        });
        Ok((view, shown))
    });
    let (mut exhibits, mut warnings, mut failures) =
        (Vec::new(), warnings::of_runs(results), Vec::new());
    for (view, made) in made.collect::<Result<Vec<_>>>()? {
        let name = &view.section.name;
        let (contents, shown) = match made {
            Ok(Some(made)) => made,
            Ok(None) => {
                warnings.push(format!(
                    "`{name}` is left out, as none of its runs has anything to show."
                ));
                continue;
            }
            Err(error) => {
                failures.push(format!("{error:#}"));
                continue;
            }
        };
        let mut files = Vec::new();
        for (ending, content) in contents {
            let file = format!("{name}.{ending}");
            output.write(&file, content)?;
            files.push(file);
        }
        if !shown.data.is_empty() {
            let file = format!("{name}.csv");
            output.csv(&file, |csv| {
                shown.data.iter().try_for_each(|row| csv.row(row))
            })?;
            files.push(file);
        }
        if let Body::Figure(figure) = &shown.body
            && let letters = figure.missing_letters()
            && !letters.is_empty()
        {
            warnings.push(format!(
                "No font on this system has the letters {letters}, so {name}.png and {name}.pdf \
                 show boxes for them. Install one, such as Noto Sans, and run `psbpg report`."
            ));
        }
        written.extend(files.iter().cloned());
        exhibits.push(Exhibit { view, shown, files });
    }
    warnings
        .iter()
        .for_each(|warning| warn(flatten(&warning.into())));
    warnings.extend(failures.iter().cloned());
    let page = Page {
        results,
        exhibits: &exhibits,
        warnings: &warnings,
    };
    output.write("report.html", page.html())?;
    output.write("report.md", page.markdown())?;
    Ok(failures)
}

/// Each file of a figure or table, by its ending.
fn contents(body: &Body) -> Result<Vec<(&'static str, Vec<u8>)>> {
    Ok(match body {
        Body::Figure(figure) => vec![
            ("pdf", figure.to_pdf()?),
            ("svg", figure.to_svg().into()),
            ("png", figure.to_png()?),
        ],
        Body::Tables(tables) => vec![
            (
                "tex",
                String::from_iter(tables.iter().map(Table::to_latex)).into(),
            ),
            ("md", display::markdown(tables).into()),
        ],
    })
}
