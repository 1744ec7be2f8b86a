use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use psbpg_network::{Cover, Merge, Names, Network, NetworkBuilder, NodeId, Partition};
use psbpg_report::{
    Card, Cloud, CountOrigin, Error, Figure, FitReport, HeatMap, HeatMaps, LineChart, Mark,
    MarkKind, NetworkPicture, Panel,
};
use quick_xml::events::Event;

pub(crate) fn cases(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

/// Numbers that are often equal, tiny, huge or not finite.
pub(crate) fn awkward_number() -> impl Strategy<Value = f64> {
    let special = vec![
        0.0,
        -0.0,
        1.0,
        1.0 + f64::EPSILON,
        5e-324,
        1e-95,
        1e99,
        -1e99,
        f64::NAN,
        f64::INFINITY,
    ];
    prop_oneof![4 => -2.0..2.0, 4 => prop::sample::select(special), 1 => -1e12..1e12]
}

/// `count` rings of `size` nodes, each joined to the next by one link, and the rings as a cover.
pub(crate) fn rings(count: u32, size: u32) -> (Network, Cover) {
    let mut builder = NetworkBuilder::new(Merge::Largest);
    for node in 0..count * size {
        let next = node / size * size + (node + 1) % size;
        builder.add_link(NodeId(node), NodeId(next), 1.0).unwrap();
        if node >= size && node % size == 0 {
            builder
                .add_link(NodeId(node), NodeId(node - size), 1.0)
                .unwrap();
        }
    }
    let labels = (0..count * size).map(|node| node / size);
    (builder.build(), Partition::new(labels.collect()).to_cover())
}

pub(crate) fn numbered(count: usize) -> Names {
    (0..count).map(|node| format!("n{node}")).collect()
}

pub(crate) fn chart(panels: Vec<Panel>) -> LineChart {
    LineChart {
        panels,
        ..LineChart::default()
    }
}

pub(crate) fn heat_maps(panels: Vec<HeatMap>) -> Result<Figure, Error> {
    let value_label = "φ".into();
    HeatMaps {
        value_label,
        panels,
        ..HeatMaps::default()
    }
    .draw()
}

/// A matrix with a label for each row and each column.
pub(crate) fn heat_map(values: ndarray::Array2<f64>, rows: &[&str], columns: &[&str]) -> HeatMap {
    HeatMap {
        values,
        row_labels: rows.iter().map(Into::into).collect(),
        column_groups: columns.iter().map(|name| (name.into(), 1)).collect(),
        ..HeatMap::default()
    }
}

pub(crate) fn cloud(community: usize, title: &str, words: &[(&str, f64)]) -> Cloud {
    Cloud {
        community,
        title: title.into(),
        words: words
            .iter()
            .map(|&(word, weight)| (word.into(), weight))
            .collect(),
    }
}

pub(crate) fn card(attribute: &str, shares: [f64; 2], central_node: usize) -> Card<'static> {
    Card {
        marks: vec![Mark {
            name: attribute.into(),
            kind: MarkKind::Share,
            values: shares,
        }],
        central_nodes: vec![central_node],
        ..Card::default()
    }
}

pub(crate) fn bare_report<'a>(
    network: &'a Network,
    node_ids: &'a Names,
    communities: &'a Cover,
) -> FitReport<'a> {
    FitReport {
        title: "Communities".into(),
        method: "psb-pg",
        picture: NetworkPicture::new(network, communities, 0),
        node_ids,
        attribute_names: node_ids,
        number_names: Vec::new(),
        link_count: network.link_count(),
        attribute_count: 0,
        uses_links: true,
        uses_attributes: false,
        count_origin: CountOrigin::Given,
        settings: Vec::new(),
        choices: &[],
        notices: &[],
        warnings: &[],
        levels: Vec::new(),
        shown_level: 0,
        confidence: None,
        cards: vec![Card::default(); communities.community_count()],
        flows: Vec::new(),
        structure: None,
        layers: Vec::new(),
        columns: Vec::new(),
        roles: None,
        trace: None,
        scores: Vec::new(),
        evidence: &[],
        candidates: &[],
        start_agreement: &[],
    }
}

/// An element of an SVG, as an XML parser reads it.
#[derive(Debug)]
pub(crate) struct Element {
    pub(crate) name: String,
    attributes: Vec<(String, String)>,
    /// The text inside it, that of its children included.
    pub(crate) text: String,
}

impl Element {
    pub(crate) fn get(&self, name: &str) -> Option<&str> {
        self.attributes
            .iter()
            .find(|(key, _)| key == name)
            .map(|(_, value)| value.as_str())
    }

    pub(crate) fn number(&self, name: &str) -> f64 {
        self.get(name).unwrap().parse().unwrap()
    }
}

/// Parses a figure's SVG, and fails if it is not well formed or holds a number that is not finite.
pub(crate) fn elements(figure: &Figure) -> Vec<Element> {
    let svg = figure.to_svg();
    let is_legal = |c: char| c == '\n' || (c >= ' ' && !matches!(c, '\u{FFFE}' | '\u{FFFF}'));
    assert!(svg.chars().all(is_legal));
    let mut reader = quick_xml::Reader::from_str(&svg);
    let (mut elements, mut open) = (Vec::new(), Vec::new());
    loop {
        let event = reader.read_event().unwrap();
        let text = match &event {
            Event::Start(tag) | Event::Empty(tag) => {
                if matches!(event, Event::Start(_)) {
                    open.push(elements.len());
                }
                let attributes = tag.attributes().map(Result::unwrap);
                let attributes =
                    attributes.map(|a| (a.key.as_ref().to_owned(), a.value.to_string()));
                let (name, attributes) = (tag.name().as_ref().to_owned(), attributes.collect());
                elements.push(Element {
                    name,
                    attributes,
                    text: String::new(),
                });
                continue;
            }
            Event::End(_) => {
                open.pop();
                continue;
            }
            Event::Text(text) => text.to_string(),
            Event::GeneralRef(name) => quick_xml::escape::unescape(&format!("&{};", &**name))
                .unwrap()
                .into(),
            Event::Eof => break,
            other => panic!("unexpected {other:?}"),
        };
        open.iter().for_each(|&index| elements[index].text += &text);
    }
    let attributes = elements
        .iter()
        .skip(1)
        .flat_map(|element| &element.attributes);
    for (name, value) in attributes {
        assert!(
            !value.contains("NaN") && !value.contains("inf"),
            "{name} is {value}"
        );
    }
    elements
}

pub(crate) fn named(figure: &Figure, name: &str) -> Vec<Element> {
    elements(figure)
        .into_iter()
        .filter(|element| element.name == name)
        .collect()
}

pub(crate) fn texts(figure: &Figure) -> Vec<String> {
    named(figure, "text")
        .into_iter()
        .map(|element| element.text)
        .collect()
}

/// A figure's PNG as three bytes a pixel, and its width in pixels.
pub(crate) fn pixels(figure: &Figure) -> (Vec<u8>, usize) {
    let mut decoder = png::Decoder::new(std::io::Cursor::new(figure.to_png().unwrap()));
    decoder.set_transformations(png::Transformations::EXPAND);
    let mut reader = decoder.read_info().unwrap();
    let mut pixels = vec![0; reader.output_buffer_size()];
    let width = reader.next_frame(&mut pixels).unwrap().width as usize;
    (pixels, width)
}

/// The colour of a figure's PNG at a point of its SVG, as `#rrggbb`.
pub(crate) fn colour_at(figure: &Figure, x: f64, y: f64) -> String {
    let (pixels, width) = pixels(figure);
    let start = 3 * ((2.0 * y) as usize * width + (2.0 * x) as usize);
    format!(
        "#{:02x}{:02x}{:02x}",
        pixels[start],
        pixels[start + 1],
        pixels[start + 2]
    )
}
