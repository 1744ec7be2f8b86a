//! The key beneath a picture, which says what each labelled community is.

use psbpg_network::wording::counted;

use super::NetworkPicture;
use crate::label::Label;
use crate::scene::{Anchor, Colour, Figure, Font, MARGIN, Point, Shape, Stroke, Text};

const FONT: Font = Font::LEGEND;
const INDENT: f64 = 18.0;
const GAP: f64 = 16.0;

/// More entries than this stand in two columns.
const MOST_IN_ONE_COLUMN: usize = 10;

/// Of a longer text, only the two ends are written.
const MOST_LETTERS: usize = 300;

/// What the key of a [`NetworkPicture`] says of a community, besides its number and size.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Caption {
    /// The name that the user gave it.
    pub name: Option<String>,
    /// What marks it, the most telling first. The first is always written, and others as they fit.
    pub marks: Vec<String>,
}

impl NetworkPicture<'_> {
    pub(super) fn add_key(&self, figure: &mut Figure, labelled: &[usize]) {
        let is_bare = (self.captions.iter()).all(|caption| *caption == Caption::default());
        let columns = match labelled.len() {
            _ if is_bare => 3,
            ..=MOST_IN_ONE_COLUMN => 1,
            _ => 2,
        };
        let width = (figure.width - 4.0 * MARGIN) / columns as f64;
        let top = figure.height + MARGIN;
        let rows = labelled.len().div_ceil(columns).max(1);
        for (column, entries) in labelled.chunks(rows).enumerate() {
            let left = 2.0 * MARGIN + column as f64 * width;
            let mut y = top + FONT.line_height();
            for &community in entries {
                let edge = Some(Stroke::solid(Colour::WHITE, 0.88));
                let (dot, colour) = (Point::new(left + 6.0, y), Colour::community(community));
                figure.add(Shape::Circle(dot, 5.5, colour, edge));
                for line in self.entry(community, width - INDENT - GAP) {
                    let text = Text::new(line, FONT, Point::new(left + INDENT, y), Anchor::Start);
                    figure.text(text.centred_vertically());
                    y += FONT.line_height();
                }
                y += 3.0;
            }
            figure.height = figure.height.max(y - FONT.size);
        }
    }

    fn entry(&self, community: usize, width: f64) -> Vec<Label> {
        let caption = self.captions.get(community).cloned().unwrap_or_default();
        let name = (caption.name).map_or(String::new(), |name| format!(", {}", ends_of(&name)));
        let size = counted(self.communities.communities()[community].len(), "node");
        let mut text = format!("Community {}{name} ({size})", self.first_number + community);
        let lines = |text: &str| FONT.wrap_whole(&Label::literal(text), width);
        for (rank, mark) in caption.marks.iter().enumerate() {
            let longer = format!(
                "{text}{} {}",
                if rank == 0 { ':' } else { ',' },
                ends_of(mark)
            );
            if rank > 0 && lines(&longer).len() > lines(&text).len() {
                break;
            }
            text = longer;
        }
        lines(&text)
    }
}

/// The end stays, since that is where a column's value stands.
fn ends_of(text: &str) -> String {
    let letters = Vec::from_iter(text.chars());
    if letters.len() <= MOST_LETTERS {
        return text.to_owned();
    }
    let (start, end) = (
        &letters[..MOST_LETTERS / 2],
        &letters[letters.len() - MOST_LETTERS / 2..],
    );
    start.iter().chain(&['…']).chain(end).collect()
}
