//! What a report is told about one community.

/// What the two values of a [`Mark`] are.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum MarkKind {
    /// The shares of the nodes that have an attribute.
    Share,
    /// The means of a count or of a real value.
    Mean,
}

/// An attribute that sets a community apart.
#[derive(Debug, Clone, PartialEq)]
pub struct Mark {
    /// The attribute's name.
    pub name: String,
    /// What the values are.
    pub kind: MarkKind,
    /// Inside the community, and outside it.
    pub values: [f64; 2],
}

/// What the card of one community shows in a [`FitReport`](crate::FitReport).
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Card<'a> {
    /// The name that the user gave it.
    pub name: Option<&'a str>,
    /// The most distinctive first.
    pub marks: Vec<Mark>,
    /// The most central first.
    pub central_nodes: Vec<usize>,
    /// Nodes whose attributes are typical of the community, the most typical first.
    pub typical_nodes: Vec<usize>,
    /// How well other starts find this community again, from 0 to 1.
    pub stability: Option<f64>,
}
