//! A sweep on one page: as HTML that loads nothing, and as Markdown for a code host.

use psbpg_report::{Label, Part, SweepPage, escape_markdown, format_name};

use super::display::{Body, Shown};
use super::results::Results;
use super::summary;
use super::view::View;

const AGAIN: &str = "psbpg config.toml --out again";

/// The files that a page links at its top, if they are there.
const LINKED: [&str; 6] = [
    "runs.csv",
    "summary.csv",
    "partitions.csv",
    "missing.csv",
    "config.toml",
    "manifest.json",
];

/// A figure or table, and the files that it was written to.
pub(super) struct Exhibit<'a> {
    pub(super) view: View<'a>,
    pub(super) shown: Shown,
    pub(super) files: Vec<String>,
}

pub(super) struct Page<'a> {
    pub(super) results: Results<'a>,
    pub(super) exhibits: &'a [Exhibit<'a>],
    pub(super) warnings: &'a [String],
}

impl Exhibit<'_> {
    fn caption(&self) -> String {
        format!(
            "{}. {}",
            self.view.caption().trim_end_matches('.'),
            self.shown.legend
        )
    }
}

impl Page<'_> {
    fn links(&self) -> Vec<&'static str> {
        let is_there = |name: &&str| match *name {
            "partitions.csv" => self.results.sweep.grid.config.partitions,
            "missing.csv" => self.results.shortfall().is_some(),
            _ => true,
        };
        LINKED.into_iter().filter(is_there).collect()
    }

    fn origin() -> String {
        format!(
            "Made by psbpg {}. To run it again, in this folder:",
            env!("CARGO_PKG_VERSION")
        )
    }

    pub(super) fn html(&self) -> String {
        let config = &self.results.sweep.grid.config;
        let mut contents = Vec::from_iter(
            config
                .description
                .iter()
                .map(|text| Part::Paragraph(text.into())),
        );
        contents.extend([
            Part::Files(self.links()),
            Part::Command(Self::origin(), AGAIN),
        ]);
        contents.extend(
            self.results
                .shortfall()
                .map(|text| Part::Warning(text.into())),
        );
        for exhibit in self.exhibits {
            match &exhibit.shown.body {
                Body::Figure(figure) => {
                    contents.push(Part::Figure(figure, exhibit.caption().into()));
                }
                Body::Tables(tables) => contents.extend(tables.iter().map(Part::Table)),
            }
            contents.push(Part::Formats(&exhibit.files));
        }
        // Beside tables alone, it would only repeat one.
        let is_table = |it: &Exhibit<'_>| matches!(it.shown.body, Body::Tables(_));
        let has_means =
            |it: &Exhibit<'_>| ["scores", "measures"].contains(&&*it.view.section.shared.kind);
        let is_repeat = self.exhibits.iter().all(is_table) && self.exhibits.iter().any(has_means);
        let summary = if is_repeat {
            Vec::new()
        } else {
            summary::tables(self.results)
        };
        contents.extend((!is_repeat).then_some(Part::Heading("Summary")));
        contents.extend(summary.iter().map(Part::Table));
        contents.extend((!self.warnings.is_empty()).then_some(Part::Heading("Warnings")));
        contents.extend(self.warnings.iter().map(|text| Part::Warning(text.into())));
        let title = Label::from(&config.title);
        SweepPage { title, contents }.to_string()
    }

    pub(super) fn markdown(&self) -> String {
        let config = &self.results.sweep.grid.config;
        let quote = |text: &String| format!("> {}", escape_markdown(text));
        let mut blocks = vec![format!("# {}", escape_markdown(&config.title))];
        blocks.extend(config.description.iter().map(|text| escape_markdown(text)));
        blocks.extend(self.results.shortfall().iter().map(quote));
        for exhibit in self.exhibits {
            blocks.push(match &exhibit.shown.body {
                Body::Figure(_) => format!(
                    "![{0}]({0}.png)\n\n{1}",
                    exhibit.view.section.name,
                    escape_markdown(&exhibit.caption())
                ),
                Body::Tables(tables) => super::display::markdown(tables).trim_end().to_owned(),
            });
            let links = exhibit
                .files
                .iter()
                .map(|file| format!("[{}]({file})", format_name(file)));
            blocks.push(format!("Files: {}", Vec::from_iter(links).join(", ")));
        }
        blocks.extend(self.warnings.iter().map(quote));
        let links = self
            .links()
            .into_iter()
            .map(|file| format!("[{file}]({file})"));
        blocks.push(format!("The sweep: {}", Vec::from_iter(links).join(", ")));
        blocks.push(format!("{} `{AGAIN}`", Self::origin()));
        blocks.join("\n\n") + "\n"
    }
}
