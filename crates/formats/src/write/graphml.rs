//! GraphML, as Gephi, igraph and NetworkX read it.

use std::fmt::{self, Display, Write as _};
use std::io::{self, Write};

use psbpg_network::{Names, Network};

use super::{check_length, is_weighted, links_from, one_each};
use crate::node_column::NodeColumn;

impl NodeColumn {
    /// The name, the GraphML type and the number of values.
    fn declaration(&self) -> (&str, &str, usize) {
        match self {
            Self::Text(name, values) => (name, "string", values.len()),
            Self::Integer(name, values) => (name, "long", values.len()),
            Self::Number(name, values) => (name, "double", values.len()),
            Self::Read(name, values) => (name, &values.kind, values.positions.len()),
        }
    }

    fn value(&self, node: usize) -> Option<String> {
        match self {
            Self::Text(_, values) => Some(Escaped(&values[node]).to_string()),
            Self::Read(_, values) => values.get(node).map(|text| Escaped(text).to_string()),
            Self::Integer(_, values) => Some(values[node].to_string()),
            Self::Number(_, values) => values[node].is_finite().then(|| values[node].to_string()),
        }
    }
}

/// Writes the network, with `columns` on its nodes. Give it a buffered writer.
///
/// Links have a `layer` if there are several. If any has direction, those without stand both ways,
/// as NetworkX reads no graph that has both kinds.
///
/// XML cannot hold most control characters, so they are spelled out, as in `\u{1b}`.
///
/// # Errors
/// If `out` fails, or `ids` or a column does not have one entry for each node.
pub fn write_graphml(
    mut out: impl Write,
    network: &Network,
    ids: &Names,
    columns: &[NodeColumn],
) -> io::Result<()> {
    let ids = one_each(ids, network.node_count(), "node ids")?;
    writeln!(out, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
    writeln!(
        out,
        r#"<graphml xmlns="http://graphml.graphdrawing.org/xmlns">"#
    )?;
    for (key, column) in columns.iter().enumerate() {
        let (name, kind, length) = column.declaration();
        check_length(length, ids.len(), "values in a column")?;
        let name = Escaped(name);
        writeln!(
            out,
            r#"  <key id="d{key}" for="node" attr.name="{name}" attr.type="{kind}"/>"#
        )?;
    }
    let is_weighted = is_weighted(network);
    if is_weighted {
        writeln!(
            out,
            r#"  <key id="weight" for="edge" attr.name="weight" attr.type="double"/>"#
        )?;
    }
    let (layers, is_directed) = (network.layers(), network.arcs().is_some());
    if layers.len() > 1 {
        writeln!(
            out,
            r#"  <key id="layer" for="edge" attr.name="layer" attr.type="string"/>"#
        )?;
    }
    let direction = if is_directed {
        "directed"
    } else {
        "undirected"
    };
    writeln!(out, r#"  <graph edgedefault="{direction}">"#)?;
    let (ids, mut lines) = (EscapedIds::new(&ids), String::new());
    for node in 0..network.node_count() {
        write!(out, r#"    <node id="{}">"#, ids.get(node))?;
        for (key, column) in columns.iter().enumerate() {
            if let Some(value) = column.value(node) {
                write!(out, r#"<data key="d{key}">{value}</data>"#)?;
            }
        }
        writeln!(out, "</node>")?;
    }
    for layer in layers {
        let name = match layers.len() {
            1 => String::new(),
            _ => format!(r#"<data key="layer">{}</data>"#, Escaped(layer.name())),
        };
        for node in 0..network.node_count() {
            lines.clear();
            for (other, weight) in links_from(layer, node, is_directed) {
                lines += r#"    <edge source=""#;
                lines += ids.get(node);
                lines += r#"" target=""#;
                lines += ids.get(other);
                if is_weighted {
                    lines += &format!("\"><data key=\"weight\">{weight}</data>{name}</edge>\n");
                } else if name.is_empty() {
                    lines += "\"/>\n";
                } else {
                    lines.extend(["\">", &name, "</edge>\n"]);
                }
            }
            out.write_all(lines.as_bytes())?;
        }
    }
    writeln!(out, "  </graph>\n</graphml>")?;
    out.flush()
}

/// Each id escaped once, and all in one place, since links name them many times and in any order.
struct EscapedIds {
    text: String,
    starts: Vec<usize>,
}

impl EscapedIds {
    fn new(ids: &[&str]) -> Self {
        let (mut text, mut starts) = (String::new(), vec![0]);
        for id in ids {
            text += &Escaped(id).to_string();
            starts.push(text.len());
        }
        Self { text, starts }
    }

    fn get(&self, node: usize) -> &str {
        &self.text[self.starts[node]..self.starts[node + 1]]
    }
}

struct Escaped<'a>(&'a str);

impl Display for Escaped<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let is_plain = |byte: u8| matches!(byte, b' '..=b'~') && !b"&<>\"".contains(&byte);
        if self.0.bytes().all(is_plain) {
            return out.write_str(self.0);
        }
        self.0.chars().try_for_each(|character| match character {
            '&' => out.write_str("&amp;"),
            '<' => out.write_str("&lt;"),
            '>' => out.write_str("&gt;"),
            '"' => out.write_str("&quot;"),
            '\t' | '\n' | '\r' => write!(out, "&#{};", character as u32),
            '\0'..' ' | '\u{fffe}' | '\u{ffff}' => write!(out, "{}", character.escape_unicode()),
            _ => out.write_char(character),
        })
    }
}
