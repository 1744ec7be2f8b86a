//! Measuring text in the bundled DejaVu Sans.

use std::sync::LazyLock;

use ttf_parser::Face;

use crate::label::Label;

/// A subscript's size, and how far it drops, as shares of the font size.
pub(super) const SUBSCRIPT_SIZE: f64 = 0.74;
pub(super) const SUBSCRIPT_DROP: f64 = 0.2;

/// More characters than any line of a figure can hold.
const MAX_LINE_LENGTH: usize = 400;

static FACES: LazyLock<[Face<'static>; 2]> = LazyLock::new(|| {
    font_files().map(|file| Face::parse(file, 0).expect("the bundled fonts are valid"))
});

/// The regular font and the bold one.
pub(super) fn font_files() -> [&'static [u8]; 2] {
    [dejavu::sans::regular(), dejavu::sans::bold()]
}

pub(super) fn is_bundled(character: char) -> bool {
    FACES[0].glyph_index(character).is_some()
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Font {
    pub(crate) size: f64,
    pub(crate) bold: bool,
}

impl Font {
    pub(crate) const TITLE: Self = Self {
        size: 14.0,
        bold: true,
    };
    pub(crate) const LABEL: Self = Self::regular(13.0);
    pub(crate) const LEGEND: Self = Self::regular(12.0);
    pub(crate) const TICK: Self = Self::regular(11.0);

    pub(crate) const fn regular(size: f64) -> Self {
        Self { size, bold: false }
    }

    pub(crate) fn line_height(self) -> f64 {
        (1.35 * self.size).round()
    }

    /// Where each character ends on a line, with kerning.
    fn ends(self, characters: impl Iterator<Item = (char, bool)>) -> impl Iterator<Item = f64> {
        let face = &FACES[usize::from(self.bold)];
        let em = face.units_per_em();
        let kerning = (face.tables().kern).and_then(|table| table.subtables.into_iter().next());
        let (mut pen, mut previous) = (0.0, None);
        characters.map(move |(character, subscript)| {
            let size = self.size * if subscript { SUBSCRIPT_SIZE } else { 1.0 };
            let known = face.glyph_index(character);
            let id = known.unwrap_or_default();
            let before = (previous.replace((id, subscript))).filter(|&(_, was)| was == subscript);
            let kern = before.and_then(|(before, _)| kerning.as_ref()?.glyphs_kerning(before, id));
            // What the font lacks is mostly East Asian or emoji, which viewers set a full em wide.
            let advance = known.and_then(|id| face.glyph_hor_advance(id));
            let width = f64::from(kern.unwrap_or(0)) + f64::from(advance.unwrap_or(em));
            pen += width * size / f64::from(em);
            pen
        })
    }

    pub(crate) fn width(self, label: &Label) -> f64 {
        self.ends(label.characters()).last().unwrap_or(0.0)
    }

    pub(crate) fn widest<'a>(self, labels: impl IntoIterator<Item = &'a Label>) -> f64 {
        labels
            .into_iter()
            .map(|label| self.width(label))
            .fold(0.0, f64::max)
    }

    fn count_fitting(self, label: &Label, width: f64) -> usize {
        let ends = self.ends(label.characters().take(MAX_LINE_LENGTH));
        ends.take_while(|&end| end <= width).count()
    }

    /// The label, cut short with an ellipsis if it is wider than `width`.
    pub(crate) fn elide(self, label: &Label, width: f64) -> Label {
        if self.count_fitting(label, width) == label.characters().count() {
            return label.clone();
        }
        let kept = label
            .characters()
            .take(self.count_fitting(label, width - self.size));
        kept.chain([('…', false)]).collect()
    }

    /// Breaks the label at spaces into at most `most` lines no wider than `width`.
    pub(crate) fn wrap(self, label: &Label, width: f64, most: usize) -> Vec<Label> {
        let mut lines = Vec::new();
        let mut rest = label.clone();
        while lines.len() + 1 < most {
            let fitting = self.count_fitting(&rest, width);
            let head: Vec<_> = rest.characters().take(fitting + 1).collect();
            let space = head.iter().rposition(|&(character, _)| character == ' ');
            let Some(space) = space.filter(|_| head.len() > fitting) else {
                break;
            };
            lines.push(head.into_iter().take(space).collect());
            rest = rest.characters().skip(space + 1).collect();
        }
        if !rest.is_empty() {
            lines.push(self.elide(&rest, width));
        }
        lines
    }

    /// As [`wrap`](Self::wrap), but it loses nothing: a word that no line holds is broken.
    pub(crate) fn wrap_whole(self, label: &Label, width: f64) -> Vec<Label> {
        let (mut lines, mut rest) = (Vec::new(), label.clone());
        while !rest.is_empty() {
            let fitting = self.count_fitting(&rest, width).max(1);
            let head: Vec<_> = rest.characters().take(fitting + 1).collect();
            let space = head.iter().rposition(|&(character, _)| character == ' ');
            let (end, next) = match space {
                Some(space) if head.len() > fitting => (space, space + 1),
                _ => (fitting, fitting),
            };
            lines.push(head.into_iter().take(end).collect());
            rest = rest.characters().skip(next).collect();
        }
        lines
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_digit_has_its_published_width() {
        // DejaVu Sans gives every digit 1303 of 2048 units.
        assert_eq!(Font::regular(2048.0).width(&Label::literal("07")), 2606.0);
    }

    #[test]
    fn text_wraps_at_spaces_and_ends_in_an_ellipsis() {
        let label = Label::literal("00 00 00 0000000");
        let lines = Font::regular(10.0).wrap(&label, 35.0, 2);
        assert_eq!(lines, ["00 00", "00 0…"].map(Label::literal));
    }
}
