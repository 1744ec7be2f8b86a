//! Choosing among the layouts that a table may have.

use crate::error::Step;

/// How well a layout explains a table.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Fit {
    /// Some of the table contradicts it.
    No,
    /// Nothing contradicts it, and nothing speaks for it.
    Possible,
    /// The cells are as it would have them.
    Likely,
    /// The header or the shape speaks for it too.
    Strong,
    /// Chance would not give such a table.
    Certain,
}

/// A way in which a table can hold its data: what the flag for formats calls it, what messages
/// call it, the function that rates it, and the one that reads it.
pub(crate) type Layout<Fits, Reads> = (&'static str, &'static str, Fits, Reads);

/// The layouts that fit best, and how well.
pub(crate) struct Choice<'l, Fits, Reads> {
    pub(crate) fit: Fit,
    pub(crate) best: &'l Layout<Fits, Reads>,
    rival: Option<&'l Layout<Fits, Reads>>,
}

impl<'l, Fits, Reads> Choice<'l, Fits, Reads> {
    /// The layout that is `given`, or else the best. If none fits, it is the first, whose errors
    /// then say what is wrong.
    pub(crate) fn among(
        layouts: &'l [Layout<Fits, Reads>],
        given: Option<&str>,
        rate: impl Fn(&Fits) -> Fit,
    ) -> Self {
        let (mut fit, mut best, mut rival) = (Fit::No, &layouts[0], None);
        for layout in layouts {
            match rate(&layout.2) {
                Fit::No => {}
                own if own > fit => (fit, best, rival) = (own, layout, None),
                own if own == fit => rival = Some(layout),
                _ => {}
            }
        }
        if let Some(given) = layouts.iter().find(|layout| Some(layout.0) == given) {
            (best, rival) = (given, None);
        }
        Self { fit, best, rival }
    }

    /// The best layout, unless another is as good. `flag` settles that.
    pub(crate) fn layout(&self, flag: &str) -> Step<&'l Layout<Fits, Reads>> {
        let ((name, noun, ..), Some((other, other_noun, ..))) = (self.best, self.rival) else {
            return Ok(self.best);
        };
        refuse!(
            "found a table that can be {noun} or {other_noun}; say which with {flag} {name} or \
             {flag} {other}"
        )
    }
}
