//! Fonts of the system's, for letters that the bundled one lacks.

use std::cmp::Reverse;
use std::collections::BTreeSet;
use std::sync::{Arc, LazyLock};

use resvg::usvg::fontdb::{Database, FaceInfo, Source, Style};
use ttf_parser::Face;

use super::font::{font_files, is_bundled};

static BUNDLED: LazyLock<Arc<Database>> = LazyLock::new(|| {
    let mut fonts = Database::new();
    for file in font_files() {
        fonts.load_font_source(Source::Binary(Arc::new(file)));
    }
    Arc::new(fonts)
});

static SYSTEM: LazyLock<Database> = LazyLock::new(|| {
    let mut fonts = Database::new();
    fonts.load_system_fonts();
    fonts
});

/// The fonts to set `text` in, and the letters that none of them has. Text that the bundled font
/// covers never meets the system's, so it is drawn the same on every machine.
pub(super) fn fonts_for(text: &str) -> (Arc<Database>, BTreeSet<char>) {
    let is_lacking = |&c: &char| !c.is_ascii() && !c.is_whitespace() && !is_bundled(c);
    let mut lacking: BTreeSet<char> = text.chars().filter(is_lacking).collect();
    let mut fonts = Arc::clone(&BUNDLED);
    if lacking.is_empty() {
        return (fonts, lacking);
    }
    let faces = SYSTEM.faces().map(|face| (face, drawn_by(face, &lacking)));
    let mut faces: Vec<_> = faces.filter(|(_, drawn)| !drawn.is_empty()).collect();
    faces.sort_by_key(|&(face, ref drawn)| {
        let (name, boldness) = (&face.post_script_name, face.weight.0.abs_diff(400));
        let is_unlike = [
            face.style != Style::Normal,
            !name.contains("Sans"),
            name.contains("Mono"),
        ];
        (Reverse(drawn.len()), boldness, is_unlike, name)
    });
    for (face, drawn) in faces {
        if !drawn.is_disjoint(&lacking) {
            lacking = &lacking - &drawn;
            Arc::make_mut(&mut fonts).push_face_info(face.clone());
        }
    }
    (fonts, lacking)
}

/// Those of `letters` that `face` has outlines for. Emoji in bitmaps have none.
fn drawn_by(face: &FaceInfo, letters: &BTreeSet<char>) -> BTreeSet<char> {
    let drawn = SYSTEM.with_face_data(face.id, |data, index| {
        let face = Face::parse(data, index).ok()?;
        let outline = |letter| face.glyph_bounding_box(face.glyph_index(letter)?);
        Some(
            letters
                .iter()
                .copied()
                .filter(|&c| outline(c).is_some())
                .collect(),
        )
    });
    drawn.flatten().unwrap_or_default()
}
