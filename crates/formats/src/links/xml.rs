//! Walking an XML file. Entities that a DTD declares are never expanded.

use quick_xml::XmlVersion;
use quick_xml::escape::unescape;
use quick_xml::events::{BytesStart, Event};

use crate::prelude::*;

pub(crate) type Tag<'a> = BytesStart<'a>;

/// What a format makes of the elements.
pub(super) trait Elements {
    fn start(&mut self, tag: &Tag<'_>, line: u64) -> Step;

    /// Whether the text of the innermost open element matters.
    fn wants_text(&self) -> bool;

    /// Closes the innermost element, whose trimmed text is `content`.
    fn end(&mut self, content: &str, line: u64) -> Step;
}

pub(super) fn walk(text: &mut Text<'_>, elements: &mut impl Elements) -> Result<()> {
    let unbroken = text.unbroken();
    let mut xml = quick_xml::Reader::from_reader(text);
    xml.config_mut().expand_empty_elements = true;
    xml.config_mut().allow_dangling_amp = true;
    let (mut buffer, mut content, mut depth) = (Vec::new(), String::new(), 0_usize);
    loop {
        buffer.clear();
        unbroken.set(0);
        let line = xml.get_ref().line() + 1;
        let is_wanted = elements.wants_text();
        let outcome = match xml.read_event_into(&mut buffer) {
            Ok(Event::Eof) if depth == 0 => return Ok(()),
            Ok(Event::Eof) => {
                Err("found the end of the file, expected closing tags; it may be cut short".into())
            }
            Ok(Event::Start(_)) if depth == DEPTH => {
                refuse!("found elements nested deeper than the limit of {DEPTH}")
            }
            Ok(Event::Start(tag)) => {
                depth += 1;
                if !is_wanted {
                    content.clear();
                }
                elements.start(&tag, line)
            }
            Ok(Event::End(_)) => {
                depth = depth.saturating_sub(1);
                elements.end(trim(&content), line)
            }
            Ok(Event::Text(text)) if is_wanted => append(&mut content, &text),
            Ok(Event::CData(text)) if is_wanted => append(&mut content, &text),
            Ok(Event::GeneralRef(name)) => (unescape(&format!("&{};", &*name)).map_err(malformed))
                .and_then(|text| append(&mut content, if is_wanted { &text } else { "" })),
            Ok(_) => Ok(()),
            Err(error) => Err(malformed(error)),
        };
        if let Err(problem) = outcome {
            let text = xml.into_inner();
            return Err((text.take_failure()).unwrap_or_else(|| text.error(line, problem)));
        }
    }
}

fn append(content: &mut String, text: &str) -> Step {
    content.push_str(text);
    if content.len() > LINE_BYTES {
        return Err(too_long("a value"));
    }
    Ok(())
}

fn malformed(error: impl ToString) -> Problem {
    format!("found malformed XML: {}", quote(&error.to_string())).into()
}

/// The name of the first element in the start of a file, without its prefix.
pub(super) fn root(head: &str) -> Option<String> {
    let mut xml = quick_xml::Reader::from_str(Some(head).filter(|head| head.starts_with('<'))?);
    loop {
        match xml.read_event().ok()? {
            Event::Start(tag) | Event::Empty(tag) => {
                return Some(tag.local_name().into_inner().into());
            }
            Event::Eof => return None,
            _ => {}
        }
    }
}

pub(crate) fn optional(tag: &Tag<'_>, name: &str) -> Step<Option<String>> {
    let attribute = tag.try_get_attribute(name).map_err(malformed)?;
    let value = attribute.map(|attribute| attribute.normalized_value(XmlVersion::Implicit1_0));
    Ok(value.transpose().map_err(malformed)?.map(Into::into))
}

pub(super) fn required(tag: &Tag<'_>, name: &str) -> Step<String> {
    let element = tag.local_name().into_inner();
    optional(tag, name)?.ok_or_else(|| format!("found a <{element}> without `{name}`").into())
}

/// The two nodes of an `<edge>`.
pub(super) fn ends(tag: &Tag<'_>, graph: &mut super::graph::Graph<'_>) -> Step<[u32; 2]> {
    let mut end = |name| graph.mention(&required(tag, name)?);
    Ok([end("source")?, end("target")?])
}
