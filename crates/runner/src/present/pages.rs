//! A sweep on one page: as HTML that stands alone, and as Markdown for a code host.

use anyhow::Result;
use psbpg_report::{Part, SweepPage, escape_markdown};
use serde_json::{Value, json};

use super::display::{Body, Shown};
use super::results::Results;
use super::terminal;
use super::view::View;

pub(super) fn html(
    results: Results<'_>,
    shown: &[(View<'_>, Shown)],
    warnings: &[String],
) -> Result<String> {
    let config = &results.sweep.grid.config;
    let description = config
        .description
        .iter()
        .map(|text| Part::Paragraph(text.into()));
    let mut contents: Vec<_> = description
        .chain(warnings.iter().cloned().map(Part::Warning))
        .collect();
    contents.extend(shown.iter().map(|(view, shown)| match &shown.body {
        Body::Figure(figure) => Part::Figure(figure, caption(view, shown).into()),
        Body::Table(table) => Part::Table(table),
    }));
    // The page would otherwise print the very words that its clouds leave out.
    let mut resolved = config.resolved()?;
    let figures = resolved.get_mut("figures").and_then(Value::as_array_mut);
    for words in figures
        .into_iter()
        .flatten()
        .filter_map(|figure| figure.get_mut("omit"))
    {
        *words = json!(["(listed in manifest.json)"]);
    }
    contents.extend([
        Part::Preformatted("Summary".into(), terminal::summary(results)),
        Part::Preformatted(
            "Config, with its defaults".into(),
            toml::to_string(&resolved)?,
        ),
    ]);
    let title = (&config.title).into();
    Ok(SweepPage { title, contents }.to_string())
}

pub(super) fn markdown(
    results: Results<'_>,
    shown: &[(View<'_>, Shown)],
    warnings: &[String],
) -> String {
    let config = &results.sweep.grid.config;
    let mut blocks = vec![format!("# {}", escape_markdown(&config.title))];
    blocks.extend(config.description.iter().map(|text| escape_markdown(text)));
    blocks.extend(
        warnings
            .iter()
            .map(|text| format!("> {}", escape_markdown(text))),
    );
    for (view, shown) in shown {
        blocks.push(match &shown.body {
            Body::Figure(_) => format!(
                "![{0}]({0}.png)\n\n{1}",
                view.section.name,
                escape_markdown(&caption(view, shown))
            ),
            Body::Table(table) => table.to_markdown().trim_end().to_owned(),
        });
    }
    blocks.join("\n\n") + "\n"
}

fn caption(view: &View<'_>, shown: &Shown) -> String {
    format!("{}. {}", view.caption().trim_end_matches('.'), shown.legend)
}
