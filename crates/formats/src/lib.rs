//! Readers and writers for network, attribute and grouping files.
//!
//! A [`Reader`] recognises a file from its name and content, and says in
//! [`Dataset::notices`] what it guessed. Each guess has an override among [`Reader::keys`].
//!
//! ```
//! use psbpg_formats::{Reader, Sources};
//!
//! # let folder = tempfile::tempdir()?;
//! let (links, people) = (folder.path().join("links.csv"), folder.path().join("people.csv"));
//! std::fs::write(&links, "Source;Target\nann;bob\nbob;007\n")?;
//! std::fs::write(&people, "id,city,team\nann,Oslo,red\nbob,Oslo,red\n007,Rome,blue\n")?;
//!
//! let mut reader = Reader::new();
//! reader.set("truth-column", "team")?;
//! let dataset = reader.read(&Sources::new(links).attributes(people))?;
//!
//! assert_eq!(dataset.network.link_count(), 2);
//! assert!(dataset.node_ids.iter().eq(["ann", "bob", "007"]));
//! assert!(dataset.attribute_names.iter().eq(["city=Oslo", "city=Rome"]));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#[macro_use(notice)]
extern crate psbpg_network;

#[macro_use]
mod error;

mod attributes;
mod bins;
mod block;
mod cells;
mod census;
mod column_names;
mod columns;
mod dataset;
mod dates;
mod delimiter;
mod draft;
mod files;
mod format;
mod formula;
mod frame;
mod grouping;
mod guard;
mod idle;
mod ids;
mod layouts;
mod limits;
mod link_kinds;
mod links;
mod listing;
mod matrices;
mod memory;
mod named;
mod node_column;
mod number;
mod options;
mod parts;
mod prelude;
mod reader;
mod session;
mod settings;
mod spellings;
mod stand_ins;
mod table;
mod text;
mod wording;
mod workbook;
mod write;

pub use block::Triple;
pub use dataset::{Comparison, Dataset, Grouping};
pub use draft::{Labels, NodeOrder, Origins, join_rows};
pub use error::Error;
pub use files::{sha256, sync, write_atomically};
pub use frame::{Cells, Field, Frame};
pub use links::companions;
pub use memory::{Attributes, GraphArrays, Links};
pub use named::{DEFAULT_MIRROR, DataFile, Mirror, NamedDataset};
pub use node_column::{NodeColumn, NodeValues};

pub use reader::{Reader, Sources};
pub use text::read_text;
pub use write::{
    CsvWriter, Formulas, write_attributes, write_graphml, write_grouping, write_links,
};
