//! multinet's `.mpx`: sections that declare layers and attributes, and list actors and their links.

use std::collections::{HashMap, HashSet};

use super::graph::Graph;
use crate::prelude::*;

pub(super) const FORMAT: Format = Format::Text(
    "multinet",
    |head| head.lines().any(is_own_heading),
    |extension, _| extension == "mpx",
    read,
);

/// A list of links may well have a comment such as `#edges`.
fn is_own_heading(line: &str) -> bool {
    let line = trim(line).to_ascii_lowercase();
    let own = [
        "#actor attributes",
        "#actors",
        "#layers",
        "#type multiplex",
        "#type multilayer",
    ];
    own.contains(&line.as_str())
}

#[derive(Clone, Copy, PartialEq)]
enum Section {
    Version,
    Type,
    Layers,
    ActorFields,
    VertexFields,
    LinkFields,
    Actors,
    Vertices,
    Links,
}

const HEADINGS: [(&str, Section); 11] = [
    ("version", Section::Version),
    ("type", Section::Type),
    ("layers", Section::Layers),
    ("actor attributes", Section::ActorFields),
    ("node attributes", Section::VertexFields),
    ("vertex attributes", Section::VertexFields),
    ("edge attributes", Section::LinkFields),
    ("actors", Section::Actors),
    ("nodes", Section::Vertices),
    ("vertices", Section::Vertices),
    ("edges", Section::Links),
];

fn read(mut text: Text<'_>, draft: &mut Draft<'_>) -> Result<()> {
    let mut parser = Parser {
        graph: Graph::of_links(draft.settings),
        section: Section::Links,
        is_multilayer: false,
        directed: HashSet::new(),
        actor_fields: Vec::new(),
        vertex_fields: Names::new(),
        link_fields: HashMap::new(),
        couplings: Lines::default(),
    };
    parser.graph.names_layers = true;
    text.each_line(|line, number| parser.line(line, number))?;
    if !parser.vertex_fields.is_empty() {
        text.notice(notice!(
            "left-out-parts",
            "left out {names}, which nodes have in one layer only.",
            names = listed(parser.vertex_fields.iter())
        ));
    }
    draft.notices(parser.couplings.as_couplings());
    parser.graph.finish(&text, &[], draft)
}

struct Parser<'a> {
    graph: Graph<'a>,
    section: Section,
    /// Whether each end of a link names its own layer.
    is_multilayer: bool,
    directed: HashSet<String>,
    actor_fields: Vec<String>,
    vertex_fields: Names,
    /// The fields of each layer's links, and under `None` those of all, which follow them.
    link_fields: HashMap<Option<String>, Vec<String>>,
    couplings: Lines,
}

impl Parser<'_> {
    fn line(&mut self, text: &str, line: u64) -> Step {
        if text.starts_with("--") {
            return Ok(());
        }
        let lower = text
            .strip_prefix('#')
            .map(str::to_lowercase)
            .unwrap_or_default();
        let heading = HEADINGS.iter().find_map(|&(name, section)| {
            let rest = lower.trim_end_matches(',').strip_prefix(name)?;
            (rest.is_empty() || rest.starts_with(' ')).then_some((section, trim(rest)))
        });
        if let Some((section, rest)) = heading {
            self.section = section;
            self.is_multilayer |= section == Section::Type && rest == "multilayer";
            return Ok(());
        }
        let cells = cells(text)?;
        let cells = Vec::from_iter(cells.iter());
        match (self.section, &cells[..]) {
            (Section::Version, _) => {}
            (Section::Type, _) => self.is_multilayer = text.eq_ignore_ascii_case("multilayer"),
            (Section::Layers, [name, rest @ ..]) => {
                let name = match rest {
                    [other, _, ..] if self.is_multilayer && !is_direction(other) => {
                        layer(name, other)
                    }
                    _ => (*name).into(),
                };
                self.graph.links.enter(&name, "")?;
                if rest
                    .iter()
                    .any(|cell| cell.eq_ignore_ascii_case("directed"))
                {
                    self.directed.insert(name);
                }
            }
            (Section::ActorFields, [name, _]) => self.actor_fields.push((*name).into()),
            (Section::VertexFields, [.., name, _]) => drop(self.vertex_fields.intern(name)?),
            (Section::LinkFields, [layers @ .., name, _]) => {
                let owner = (layers.first().zip(layers.last())).map(|(a, b)| layer(a, b));
                (self.link_fields.entry(owner).or_default()).push((*name).into());
            }
            (Section::Actors, [actor, values @ ..]) if values.len() <= self.actor_fields.len() => {
                self.graph.node(actor)?;
                for (name, value) in self.actor_fields.iter().zip(values) {
                    self.graph.field(name, value, line)?;
                }
            }
            (Section::Actors, [_, values @ ..]) => refuse!(
                "found {} after an actor, expected the {} of #ACTOR ATTRIBUTES",
                counted(values.len(), "value"),
                self.actor_fields.len()
            ),
            (Section::Vertices, [actor, ..]) => drop(self.graph.mention(actor)?),
            (Section::Links, &[source, one, target, other, ref values @ ..])
                if self.is_multilayer =>
            {
                if source == target && one != other {
                    self.couplings.add(line);
                    return self.graph.mention(source).map(drop);
                }
                self.link([source, target], layer(one, other), values)?;
            }
            (Section::Links, &[source, target, layer, ref values @ ..]) if !self.is_multilayer => {
                self.link([source, target], layer.into(), values)?;
            }
            (Section::Links, _) => refuse!(
                "found {}, expected two actors and their layer, with commas between them",
                quote(text)
            ),
            _ => refuse!(
                "found {}, expected an attribute's name and its type",
                quote(text)
            ),
        }
        Ok(())
    }

    fn link(&mut self, ends: [&str; 2], layer: String, values: &[&str]) -> Step {
        let (source, target) = (self.graph.mention(ends[0])?, self.graph.mention(ends[1])?);
        self.graph.links.enter(&layer, "")?;
        self.graph.links.are_arcs = self.directed.contains(&layer);
        let owners = [Some(layer), None];
        let names = owners
            .iter()
            .filter_map(|it| self.link_fields.get(it))
            .flatten();
        if values.len() > names.clone().count() {
            refuse!(
                "found {} after a link, expected the {} of #EDGE ATTRIBUTES",
                counted(values.len(), "value"),
                names.count()
            );
        }
        let mut weight = None;
        for (name, &value) in names.zip(values) {
            if self.graph.is_weight(name) {
                weight = Some(value);
            } else {
                self.graph.link_field(name, value)?;
            }
        }
        self.graph.link(source, target, weight)
    }
}

fn is_direction(cell: &str) -> bool {
    is_among(&plain(cell), "directed undirected")
}

fn layer(one: &str, other: &str) -> String {
    if one == other {
        one.into()
    } else {
        between_layers(one, other)
    }
}

fn cells(line: &str) -> Step<csv::StringRecord> {
    let mut cells = csv::StringRecord::from_iter(line.split(','));
    if line.contains('"') {
        let mut reader = csv::ReaderBuilder::new()
            .has_headers(false)
            .from_reader(line.as_bytes());
        (reader.read_record(&mut cells)).map_err(|error| error.to_string())?;
    }
    cells.trim();
    Ok(cells)
}
