//! GML: nested lists of keys and values.

use super::graph::Graph;
use crate::parts::Parts;
use crate::prelude::*;

pub(super) const FORMAT: Format = Format::Text(
    "gml",
    opens_a_graph,
    |extension, _| extension == "gml",
    read,
);

fn opens_a_graph(head: &str) -> bool {
    let mut lines = first_lines(head).zip(first_lines(head).skip(1).chain([""]));
    !head.starts_with('<')
        && lines.any(|(line, next)| {
            starts_with(line, "graph")
                && (line[5..].trim_start().starts_with('[')
                    || (line.len() == 5 && next.starts_with('[')))
        })
}

fn read(mut text: Text<'_>, draft: &mut Draft<'_>) -> Result<()> {
    let mut parser = Parser {
        graph: Graph::new(draft.settings),
        open: Vec::new(),
        key: None,
        string: None,
        fields: Vec::new(),
        networks: Parts::networks(draft.settings),
        is_read: false,
    };
    text.each_line(|line, number| parser.line(line, number))?;
    if let Some((_, line)) = parser.string {
        return Err(text.error(line, "found a quote that is never closed"));
    } else if let Some((key, line)) = parser.open.last() {
        let problem = format!("found no `]` for this {}", quote(key));
        return Err(text.error(*line, problem + "; the file may be cut short"));
    } else if parser.networks.len() == 0 {
        refuse!("found no `graph [`, expected GML; name the format with --format");
    }
    draft.notices(parser.networks.finish()?);
    parser.graph.finish(&text, &["label", "name"], draft)
}

struct Parser<'a> {
    graph: Graph<'a>,
    /// The keys of the lists that are open, and their lines.
    open: Vec<(String, u64)>,
    /// The key that awaits its value.
    key: Option<String>,
    /// A string that goes on in the next line, and its first line.
    string: Option<(String, u64)>,
    /// The keys, values and lines of the open node or edge.
    fields: Vec<(String, String, u64)>,
    networks: Parts<'a>,
    /// Whether the outermost open list is the graph that is read.
    is_read: bool,
}

impl Parser<'_> {
    fn line(&mut self, mut rest: &str, line: u64) -> Step {
        loop {
            if let Some((mut string, start)) = self.string.take() {
                let Some((end, after)) = rest.split_once('"') else {
                    if string.len() > LINE_BYTES {
                        refuse!("found that the quote in line {start} is never closed");
                    }
                    string.extend([rest, " "]);
                    self.string = Some((string, start));
                    return Ok(());
                };
                string.push_str(end);
                self.value(&unescape(&string), start)?;
                rest = after;
            }
            rest = rest.trim_start();
            let length = rest
                .find(|c: char| c.is_whitespace() || matches!(c, '[' | ']' | '"'))
                .unwrap_or(rest.len());
            match rest.chars().next() {
                None | Some('#') => return Ok(()),
                Some('"') => self.string = Some((String::new(), line)),
                Some('[') => self.open_list(line)?,
                Some(']') => self.close_list()?,
                Some(_) if self.key.is_some() => self.value(&rest[..length], line)?,
                Some(first) if first.is_alphabetic() || first == '_' => {
                    self.key = Some(rest[..length].into());
                }
                Some(_) => refuse!(
                    "found {}, expected a key such as `node` or `id`",
                    quote(&rest[..length])
                ),
            }
            rest = &rest[length.max(1)..];
        }
    }

    /// Whether the innermost open list is that graph (depth 1) or directly in it (depth 2).
    fn is_at(&self, depth: usize) -> bool {
        self.is_read && self.open.len() == depth
    }

    fn value(&mut self, value: &str, line: u64) -> Step {
        let Some(key) = self.key.take() else {
            refuse!("found the text {}, expected a key before it", quote(value));
        };
        if self.is_at(1) && key == "directed" {
            self.graph.is_directed = value == "1";
        } else if self.is_at(2) && value != "_networkx_list_start" {
            self.fields.push((key, value.into(), line));
        }
        Ok(())
    }

    fn open_list(&mut self, line: u64) -> Step {
        let key = self.key.take().ok_or("found `[`, expected a key before it");
        let key = key?.to_lowercase();
        if self.open.len() == DEPTH {
            refuse!("found lists nested deeper than the limit of {DEPTH}");
        }
        if self.open.is_empty() {
            self.is_read = key == "graph" && self.networks.enter_next("")?;
        }
        self.open.push((key, line));
        Ok(())
    }

    fn close_list(&mut self) -> Step {
        if let Some(key) = &self.key {
            refuse!("found `]`, expected a value for {}", quote(key));
        }
        let is_item = self.is_at(2);
        let (kind, line) = self.open.pop().ok_or("found `]`, and no list is open")?;
        if !is_item {
            return Ok(());
        }
        let fields = std::mem::take(&mut self.fields);
        let find_by = |test: &dyn Fn(&str) -> bool| Some(&*fields.iter().find(|it| test(&it.0))?.1);
        let find = |name: &str| find_by(&|key| key.eq_ignore_ascii_case(name));
        let missing = |name| format!("found no `{name}` in the {kind} that starts in line {line}");
        let required = |name| find(name).ok_or_else(|| missing(name));
        if kind == "node" {
            self.graph.node(required("id")?)?;
            for (key, value, line) in fields.iter().filter(|it| !it.0.eq_ignore_ascii_case("id")) {
                self.graph.field(key, value, *line)?;
            }
        } else if kind == "edge" {
            let source = self.graph.mention(required("source")?)?;
            let target = self.graph.mention(required("target")?)?;
            let weight = find_by(&|key| self.graph.is_weight(key));
            // Newman's files and Gephi call the weight `value`.
            let value =
                find("value").filter(|value| is_number(value) && self.graph.is_weight("weight"));
            for (key, text, _) in &fields {
                let is_used = is_among(&key.to_lowercase(), "source target id")
                    || self.graph.is_weight(key)
                    || key == "value" && weight.is_none() && value.is_some();
                if !is_used {
                    self.graph.link_field(key, text)?;
                }
            }
            self.graph.link(source, target, weight.or(value))?;
        }
        Ok(())
    }
}

/// Resolves `&eacute;` and `&#233;`, and leaves the ampersand of `A&M` alone.
fn unescape(text: &str) -> String {
    let mut pieces = text.split('&');
    let mut plain = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        plain.push_str(&html_escape::decode_html_entities(&format!("&{piece}")));
    }
    plain
}
