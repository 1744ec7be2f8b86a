//! The columns that say what kind of link a row is: its layer, its sign and its direction.

use super::ends::Ends;
use super::weights::{Weights, fields};
use crate::listing::Listing;
use crate::prelude::*;

pub(super) struct Kinds {
    layer: Option<Layer>,
    sign: Option<usize>,
    /// Gephi's `Type` says whether a link is directed.
    direction: Option<usize>,
}

/// Where a row names its layer.
enum Layer {
    Column(usize),
    /// Each end has its own, in the column after it.
    OfEachEnd,
    /// In a column of dictionaries, as NetworkX writes them, under this key.
    Field(usize, String),
}

/// The column of layers that the user means, unless they are a field of dictionaries.
pub(super) fn told_layer(table: &Table<'_>) -> Step<Option<usize>> {
    let settings = table.text.settings();
    match &settings.layer_column {
        Some(name) if dictionaries(table, name).is_some() => Ok(None),
        Some(name) => table.column(name, "layer-column").map(Some),
        None => Ok(named_like_layers(table).filter(|_| !settings.relation.is_empty())),
    }
}

/// The last column, if it holds dictionaries with this `key`.
fn dictionaries(table: &Table<'_>, key: &str) -> Option<usize> {
    let has_key = |cell: &str| cell.starts_with('{') && fields(cell).any(|field| field.0 == key);
    (table.width().checked_sub(1)).filter(|&last| table.cells(last).any(has_key))
}

fn named_like_layers(table: &Table<'_>) -> Option<usize> {
    let is_like = |&at: &usize| is_layer(&table.column_name(at)) && !holds_directions(table, at);
    (0..table.width()).find(is_like)
}

fn holds_directions(table: &Table<'_>, column: usize) -> bool {
    let is_direction = |cell: &str| plain(cell).ends_with("directed");
    plain(&table.column_name(column)) == "type" && table.cells(column).any(is_direction)
}

/// Whether a list is muxViz's extended one: a node, its layer, a node, its layer, and a weight.
pub(super) fn is_extended(view: &View<'_>, ends: Ends) -> bool {
    let is_unnamed = view.header.is_none() || is_placeholder(view.name(4));
    (ends.source, ends.target, view.width()) == (0, 2, 5)
        && is_unnamed
        && view.values(3).is_subset(&view.values(1))
}

impl Kinds {
    pub(super) fn choose(
        table: &Table<'_>,
        ends: Ends,
        is_extended: bool,
        weights: &Weights,
    ) -> Self {
        let key = table.text.settings().layer_column.clone();
        let field = key.and_then(|key| Some(Layer::Field(dictionaries(table, &key)?, key)));
        let layer = (is_extended.then_some(Layer::OfEachEnd))
            .or(ends.layer.map(Layer::Column))
            .or(field);
        let is_free = |&at: &usize| !ends.takes(at) && weights.column() != Some(at);
        let holds_signs = |&at: &usize| {
            let signs = table.cells(at).filter(|cell| sign(cell).is_some());
            is_sign(&table.column_name(at)) && 2 * signs.count() > table.cells(at).count()
        };
        let free = || (0..table.width()).filter(is_free);
        if let (None, Some(column)) = (&layer, named_like_layers(table).filter(is_free)) {
            table.text.notice(unused_layers(&table.column_name(column)));
        }
        Self {
            layer,
            sign: (free().find(holds_signs)).filter(|_| !table.text.settings().unweighted),
            direction: free().find(|&at| holds_directions(table, at)),
        }
    }

    pub(super) fn columns(&self) -> impl Iterator<Item = usize> {
        let layers = match self.layer {
            Some(Layer::OfEachEnd) => vec![1, 3],
            Some(Layer::Column(column) | Layer::Field(column, _)) => vec![column],
            None => Vec::new(),
        };
        layers.into_iter().chain(self.sign).chain(self.direction)
    }

    /// Whether the ends of a row stand in different layers.
    pub(super) fn crosses_layers(&self, row: &Row) -> bool {
        matches!(self.layer, Some(Layer::OfEachEnd)) && row.get(1) != row.get(3)
    }

    /// Adds a row's link to its layer.
    #[inline]
    pub(super) fn add(
        &self,
        row: &Row,
        ends: [u32; 2],
        weight: f64,
        links: &mut Listing<'_>,
    ) -> Step {
        match &self.layer {
            None => true,
            _ if self.crosses_layers(row) => {
                links.enter(&between_layers(row.get(1), row.get(3)), "")?
            }
            Some(Layer::OfEachEnd) => links.enter(row.get(1), "")?,
            Some(Layer::Column(column)) => links.enter_typed(row.get(*column))?,
            Some(Layer::Field(column, key)) => {
                let field = fields(row.get(*column)).find(|field| field.0 == key);
                links.enter_typed(field.map_or("", |field| field.1))?
            }
        };
        links.are_arcs =
            (self.direction).is_some_and(|at| row.get(at).eq_ignore_ascii_case("directed"));
        let weight = self
            .sign
            .map_or(Ok(weight), |at| signed(weight, row.get(at)))?;
        links.add(ends[0], ends[1], weight)
    }
}
