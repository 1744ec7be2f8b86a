//! Pajek's `.net`, and its `.paj` projects with their partitions and vectors.

mod fields;
mod words;

use self::fields::{Field, Values};
use self::words::{vertex_fields, words};
use super::graph::Graph;
use crate::parts::Parts;
use crate::prelude::*;

pub(super) const FORMAT: Format = Format::Text(
    "pajek",
    |head| first_lines(head).any(|line| starts_with(line, "*vertices") && !line.contains(',')),
    |extension, head| {
        extension == "paj"
            || extension == "net" && first_lines(head).any(|line| line.starts_with('*'))
    },
    read,
);

fn read(mut text: Text<'_>, draft: &mut Draft<'_>) -> Result<()> {
    let mut parser = Parser {
        graph: Graph::new(draft.settings),
        networks: Parts::networks(draft.settings),
        section: Section::Skipped,
        title: None,
        network: None,
        relation: String::new(),
        are_arcs: false,
        has_times: false,
        fields: Vec::new(),
        lists: Vec::new(),
        skipped: Vec::new(),
    };
    parser.graph.has_link_fields = false;
    text.each_line(|line, number| parser.line(line, number))?;
    (parser.end_section()).map_err(|problem| text.error(text.line(), problem))?;
    draft.notices(parser.networks.finish()?);
    let Network { number, size, .. } = parser.network.ok_or_else(|| {
        text.whole_error(
            "found no `*Vertices` of a network, expected Pajek; name the format with --format",
        )
    })?;
    if parser.has_times {
        text.notice(notice!(
            "left-out-times",
            "left out the times: every vertex and link counts."
        ));
    }
    if !parser.skipped.is_empty() {
        text.notice(notice!(
            "left-out-parts",
            "left out {names}.",
            names = examples(&parser.skipped)
        ));
    }
    draft.session.announce(text.path(), size)?;
    (parser.fields).extend(fields::of_lists(parser.lists, number, size, &text));
    fields::declare(parser.fields, size, &mut parser.graph, &text)?;
    parser.graph.finish(&text, &["label"], draft)
}

#[derive(Clone, Copy, PartialEq)]
enum Section {
    Skipped,
    /// A section that is left out, and whose `*Vertices` is still to come.
    SkippedList,
    Vertices,
    Pairs,
    Lists,
    /// How many cells have been read.
    Matrix(usize),
    /// The last of the partitions and vectors.
    Values,
}

/// The network that is read.
#[derive(Clone, Copy)]
struct Network {
    number: usize,
    size: usize,
    /// The rows and columns of its matrix, which differ if it has two modes.
    shape: (usize, usize),
}

struct Parser<'a> {
    graph: Graph<'a>,
    networks: Parts<'a>,
    section: Section,
    /// The name in a `*Network` whose `*Vertices` is still to come.
    title: Option<String>,
    network: Option<Network>,
    /// The number of the section's relation, which is empty if it has none.
    relation: String,
    are_arcs: bool,
    has_times: bool,
    fields: Vec<Field>,
    lists: Vec<Values>,
    /// The headings of the sections that are left out.
    skipped: Vec<String>,
}

impl Parser<'_> {
    fn line(&mut self, text: &str, line: u64) -> Step {
        if text.starts_with(['%', '#']) {
            return Ok(());
        }
        let (words, has_times) = words(text);
        if text.starts_with('*') {
            return self.heading(&words);
        }
        match (self.section, self.network, self.lists.last_mut()) {
            (Section::Values, _, Some(list)) => {
                (list.values).extend(words.iter().map(|&word| (word.into(), line)));
            }
            (Section::Vertices, Some(network), _) => {
                let node = index(words[0], network.size, "vertex")?;
                let fields = vertex_fields(&words[1..]).into_iter();
                self.fields.extend(fields.map(|(name, value)| Field {
                    node,
                    name: name.into(),
                    value: value.into(),
                    line,
                }));
            }
            (Section::Pairs | Section::Lists, Some(network), _) => {
                self.links(&words, network.size)?;
            }
            (Section::Matrix(cell), Some(network), _) => self.cells(&words, cell, network)?,
            _ => return Ok(()),
        }
        self.has_times |= has_times;
        Ok(())
    }

    fn links(&mut self, words: &[&str], size: usize) -> Step {
        // A line may name its own relation, as in `2: 1 3`.
        let own = words[0].strip_suffix(':');
        let words = &words[usize::from(own.is_some())..];
        if !(self.graph.links).enter(own.unwrap_or(&self.relation), "")? {
            return Ok(());
        }
        // Pajek writes an empty `*Arcs` above the edges of an undirected network.
        self.graph.links.are_arcs = self.are_arcs;
        let vertex = |at: usize| index(words.get(at).copied().unwrap_or_default(), size, "vertex");
        if self.section == Section::Lists {
            return (1..words.len())
                .try_for_each(|at| self.graph.link(vertex(0)?, vertex(at)?, None));
        }
        // Keys for drawing may follow the two ends directly.
        let weight = (words.get(2).copied())
            .filter(|word| is_number(word) || !word.starts_with(char::is_alphabetic));
        // On a line that is drawn as a curve, a minus only makes it dotted.
        let weight = weight.map(|it| {
            it.strip_prefix('-')
                .filter(|_| words.contains(&"k1"))
                .unwrap_or(it)
        });
        self.graph.link(vertex(0)?, vertex(1)?, weight)
    }

    fn cells(&mut self, words: &[&str], first: usize, network: Network) -> Step {
        let (rows, columns) = network.shape;
        self.section = Section::Matrix(first + words.len());
        if first + words.len() > rows * columns {
            let problem = format!("found more than the matrix's {rows} rows of {columns} values");
            return Err(problem.into());
        }
        let is_read = self.graph.links.enter(&self.relation, "")?;
        self.graph.links.are_arcs = false;
        if let Some(layer) = self.graph.links.layer()? {
            layer.is_matrix |= rows == network.size;
        }
        let cells = (first..).zip(words);
        for (cell, word) in cells.filter(|(_, word)| is_read && word.parse() != Ok(0.0)) {
            let (row, column) = (cell / columns, cell % columns + network.size - columns);
            (self.graph).link(row as u32, column as u32, Some(word))?;
        }
        Ok(())
    }

    fn heading(&mut self, words: &[&str]) -> Step {
        let (keyword, rest) = (words[0].to_lowercase(), &words[1..]);
        let size = || claimed(rest.first().copied().unwrap_or_default(), "vertices");
        match (keyword.as_str(), self.section, self.lists.last_mut()) {
            ("*vertices", Section::Values, Some(list)) if list.values.is_empty() => {
                list.size = Some(size()?);
                return Ok(());
            }
            ("*vertices", Section::SkippedList, _) => {
                self.section = Section::Skipped;
                return Ok(());
            }
            _ => self.end_section()?,
        }
        self.are_arcs = keyword.starts_with("*arcs");
        self.section = match keyword.as_str() {
            "*network" => {
                self.title = Some(rest.join(" "));
                Section::Skipped
            }
            "*vertices" => self.open_network(size()?, rest.get(1).copied())?,
            // Infomap writes the last two.
            "*edges" | "*arcs" | "*links" | "*bipartite" => {
                self.open_links(Section::Pairs, words)?
            }
            "*edgeslist" | "*arcslist" => self.open_links(Section::Lists, words)?,
            "*matrix" => self.open_links(Section::Matrix(0), words)?,
            "*partition" | "*vector" => {
                let name = Some(rest.join(" ")).filter(|name| !name.is_empty());
                self.lists.push(Values {
                    name: name.unwrap_or_else(|| keyword[1..].into()),
                    size: None,
                    values: Vec::new(),
                    after: self.networks.len(),
                });
                Section::Values
            }
            "*description" => Section::Skipped,
            "*permutation" | "*cluster" | "*hierarchy" => {
                self.skipped.push(words.join(" "));
                Section::SkippedList
            }
            _ => {
                refuse!(
                    "found the section {}, expected `*Vertices`, `*Edges`, `*Arcs`, their lists, \
                     or `*Matrix`",
                    quote(&keyword)
                );
            }
        };
        Ok(())
    }

    fn open_network(&mut self, size: usize, first_mode: Option<&str>) -> Step<Section> {
        if !(self.networks).enter_next(&self.title.take().unwrap_or_default())? {
            return Ok(Section::Skipped);
        }
        let first_mode = first_mode.and_then(|first| first.parse().ok());
        self.network = Some(Network {
            number: self.networks.len(),
            size,
            shape: (first_mode.filter(|first| (1..size).contains(first)))
                .map_or((size, size), |first| (first, size - first)),
        });
        Ok(Section::Vertices)
    }

    /// A heading may name a relation, as in `*Arcs :2 "advice"`.
    fn open_links(&mut self, section: Section, words: &[&str]) -> Step<Section> {
        if self.networks.len() == 0 {
            refuse!("found {}, expected `*Vertices` first", quote(words[0]));
        } else if (self.network).is_none_or(|network| network.number != self.networks.len()) {
            return Ok(Section::Skipped);
        }
        let rest = words[1..].join(" ");
        let relation = rest.strip_prefix(':').unwrap_or_default().trim_start();
        let (number, name) = relation.split_once(' ').unwrap_or((relation, ""));
        if !number.is_empty() {
            self.graph.links.enter(number, name)?;
        }
        self.relation = number.into();
        Ok(section)
    }

    fn end_section(&self) -> Step {
        let (found, expected) = match (self.section, self.network, self.lists.last()) {
            (Section::Matrix(cells), Some(Network { shape, .. }), _) => (cells, shape.0 * shape.1),
            (Section::Values, network, Some(list)) => {
                let size = list.size.or(network.map(|network| network.size));
                (list.values.len(), size.unwrap_or(list.values.len()))
            }
            _ => return Ok(()),
        };
        if found == expected {
            return Ok(());
        }
        let found = counted(found, "value");
        refuse!("found {found} in the section that ends here, expected {expected}")
    }
}
