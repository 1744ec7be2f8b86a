//! A data set from matrices in memory.

use std::ops::Deref;

use ndarray::{Array2, ArrayBase, Data, Ix2};

use psbpg_formats::{Dataset, Links, Reader};
use psbpg_network::{AttributeId, Cover, Merge, Names, Network, NetworkBuilder, NodeId};
use sprs::{CsMatBase, SpIndex};

use crate::error::{Error, Result};

/// A matrix of links or counts: any of sprs, by rows or by columns, or a dense one of ndarray.
pub trait Matrix {
    /// The rows and the columns.
    fn shape(&self) -> (usize, usize);

    /// The row, column and value of each entry, once. Zeros may be left out.
    fn entries(&self) -> Box<dyn Iterator<Item = (usize, usize, f64)> + '_>;
}

impl<N: Copy + Into<f64>, S: Data<Elem = N>> Matrix for ArrayBase<S, Ix2> {
    fn shape(&self) -> (usize, usize) {
        self.dim()
    }

    fn entries(&self) -> Box<dyn Iterator<Item = (usize, usize, f64)> + '_> {
        let entries = self.indexed_iter();
        Box::new(entries.map(|((row, column), &value)| (row, column, value.into())))
    }
}

impl<N, I, P, Starts, Indices, Values> Matrix for CsMatBase<N, I, Starts, Indices, Values, P>
where
    N: Copy + Into<f64>,
    I: SpIndex,
    P: SpIndex,
    Starts: Deref<Target = [P]>,
    Indices: Deref<Target = [I]>,
    Values: Deref<Target = [N]>,
{
    fn shape(&self) -> (usize, usize) {
        (self.rows(), self.cols())
    }

    fn entries(&self) -> Box<dyn Iterator<Item = (usize, usize, f64)> + '_> {
        let entries = self.iter();
        Box::new(entries.map(|(&value, (row, column))| (row.index(), column.index(), value.into())))
    }
}

/// Makes a [`Dataset`] from matrices with a row a node, as a file of the same matrices would.
///
/// ```
/// use psbpg::ndarray::array;
///
/// let links = array![[0, 1, 1], [1, 0, 0], [1, 0, 0]];
/// let words = array![[2, 0], [1, 0], [0, 3]];
/// let dataset = psbpg::DatasetBuilder::new(&links)
///     .counts(&words)
///     .attribute_names(["ice", "sand"])
///     .numbers(array![[0.5], [-1.0], [f64::NAN]])
///     .node_ids(["ann", "bob", "cy"])
///     .build()?;
/// assert_eq!(dataset.network.link_count(), 2);
/// # Ok::<(), psbpg::Error>(())
/// ```
#[must_use]
pub struct DatasetBuilder<'a> {
    links: &'a dyn Matrix,
    counts: Option<&'a dyn Matrix>,
    numbers: Option<Array2<f64>>,
    node_ids: Option<Vec<String>>,
    attribute_names: Option<Vec<String>>,
    number_names: Option<Vec<String>>,
    truth: Option<Cover>,
}

impl<'a> DatasetBuilder<'a> {
    /// Starts from the n×n weights of the links. If they are not symmetric they are directed, and
    /// the two directions of a pair add up for methods that take none. A weight may be negative.
    pub fn new(links: &'a dyn Matrix) -> Self {
        Self {
            links,
            counts: None,
            numbers: None,
            node_ids: None,
            attribute_names: None,
            number_names: None,
            truth: None,
        }
    }

    /// How often each node has each attribute, n×K: words, tags, or categories as 0 and 1.
    pub fn counts(mut self, counts: &'a dyn Matrix) -> Self {
        self.counts = Some(counts);
        self
    }

    /// Real-valued attributes, n×p, such as measurements or an embedding. NaN is an unknown value.
    pub fn numbers(mut self, numbers: Array2<f64>) -> Self {
        self.numbers = Some(numbers);
        self
    }

    /// The id of each node. By default it is the position, from 0.
    pub fn node_ids(mut self, ids: impl IntoIterator<Item = impl ToString>) -> Self {
        self.node_ids = Some(texts(ids));
        self
    }

    /// The name of each column of the [`counts`](Self::counts).
    pub fn attribute_names(mut self, names: impl IntoIterator<Item = impl ToString>) -> Self {
        self.attribute_names = Some(texts(names));
        self
    }

    /// The name of each column of the [`numbers`](Self::numbers). Without names they are taken for
    /// an embedding, and communities are described by their typical nodes instead.
    pub fn number_names(mut self, names: impl IntoIterator<Item = impl ToString>) -> Self {
        self.number_names = Some(texts(names));
        self
    }

    /// Known communities to score a fit against. No method sees them.
    pub fn truth(mut self, truth: Cover) -> Self {
        self.truth = Some(truth);
        self
    }

    /// Builds the data set, in time linear in the entries but for sorting each node's own.
    ///
    /// # Errors
    /// If the sizes disagree, a name stands twice, a weight is NaN, a count negative or NaN, or a
    /// number is infinite.
    pub fn build(self) -> Result<Dataset> {
        let mut dataset = Dataset::new(self.network()?);
        let nodes = dataset.network.node_count();
        if let Some(ids) = self.node_ids {
            dataset.node_ids = distinct("node ids", ids, nodes)?;
        }
        if let Some(names) = self.attribute_names {
            let columns = dataset.network.attribute_count();
            dataset.attribute_names = distinct("attribute names", names, columns)?;
        }
        if let Some(truth) = self.truth {
            check_size("nodes in the truth", truth.node_count(), nodes)?;
            dataset.truth = Some(truth.into());
        }
        if let Some(numbers) = self.numbers {
            let columns = numbers.ncols();
            let unnamed = || (0..columns).map(|k| format!("number {k}")).collect();
            let names = self.number_names.unwrap_or_else(unnamed);
            dataset.number_names = distinct("names of numbers", names, columns)?;
            dataset.network = dataset.network.with_numbers(numbers, Vec::new())?;
            Reader::new().add_bins(&mut dataset)?;
        }
        Ok(dataset)
    }

    fn network(&self) -> Result<Network> {
        let (nodes, columns) = self.links.shape();
        check_size("columns of links", columns, nodes)?;
        let cells = self.links.entries().filter(|&(.., weight)| weight != 0.0);
        let cells = cells.map(|(i, j, weight)| (i as u32, j as u32, weight));
        let links = Links::Matrix(nodes, cells.collect(), None);
        let network = (Reader::new()
            .read_inputs(links, None, None, &mut |_, _| {})?
            .0)
            .network;
        let Some(counts) = self.counts else {
            return Ok(network);
        };
        check_size("rows of counts", counts.shape().0, nodes)?;
        let mut builder = NetworkBuilder::new(Merge::Sum);
        builder.ensure_attributes(counts.shape().1)?;
        for (row, column, count) in counts.entries() {
            (builder.add_attribute(NodeId(row as u32), AttributeId(column as u32), count))
                .map_err(|error| {
                    Error::Mismatch(format!("counts, row {row}, column {column}: {error}"))
                })?;
        }
        Ok(network.with_attributes(builder)?)
    }
}

fn texts(items: impl IntoIterator<Item = impl ToString>) -> Vec<String> {
    items.into_iter().map(|item| item.to_string()).collect()
}

fn distinct(what: &str, texts: Vec<String>, expected: usize) -> Result<Names> {
    check_size(what, texts.len(), expected)?;
    let mut names = Names::new();
    for (position, text) in texts.iter().enumerate() {
        if names.intern(text)? as usize != position {
            let message = format!("found {text:?} twice among the {what}; rename one");
            return Err(Error::Mismatch(message));
        }
    }
    Ok(names)
}

fn check_size(what: &str, found: usize, expected: usize) -> Result<()> {
    if found == expected {
        return Ok(());
    }
    let message = format!("found {found} {what}, expected {expected}");
    Err(Error::Mismatch(message))
}
