//! What the HTML pages share. Their templates are in `templates/`, and escape whatever they are
//! given unless it is marked `safe`.

use crate::Figure;

/// A figure as a page holds it.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Inline {
    pub(crate) svg: String,
    /// The width below which it could not be read.
    pub(crate) least_width: u32,
}

impl Inline {
    pub(crate) fn of(figure: &Figure) -> Self {
        Self {
            svg: figure.to_svg(),
            least_width: (0.5 * figure.size()[0]).round() as u32,
        }
    }
}
