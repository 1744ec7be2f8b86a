//! Reading a user's own files.

use std::cell::RefCell;
use std::path::{Path, PathBuf};

use crate::dataset::{Comparison, Dataset, Grouping};
use crate::grouping::{self, KnownNodes};
use crate::guard::Guard;
use crate::memory::{Attributes, Links};
use crate::prelude::*;
use crate::{columns, idle};

/// The files of one network. `-` stands for standard input.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Sources {
    links: PathBuf,
    attributes: Option<PathBuf>,
    truth: Option<PathBuf>,
}

impl Sources {
    /// The file of links. Any file of a LINQS or SNAP set stands for the whole set.
    pub fn new(links: impl AsRef<Path>) -> Self {
        Self {
            links: links.as_ref().into(),
            attributes: None,
            truth: None,
        }
    }

    /// Adds a file of attributes, which join any that the file of links has.
    #[must_use]
    pub fn attributes(mut self, path: impl AsRef<Path>) -> Self {
        self.attributes = Some(path.as_ref().into());
        self
    }

    /// Adds a file of known communities, which replace any that the other files have.
    #[must_use]
    pub fn truth(mut self, path: impl AsRef<Path>) -> Self {
        self.truth = Some(path.as_ref().into());
        self
    }
}

/// Reads networks and groupings, guessing whatever it has not been told.
#[derive(Debug, Clone, Default)]
pub struct Reader {
    pub(crate) settings: Settings,
    /// The options that the settings were made from.
    pub(crate) given: psbpg_network::settings::Settings,
}

impl Reader {
    /// A reader that guesses everything.
    pub fn new() -> Self {
        Self::default()
    }

    /// Has reading stop where `shortage` says that so many more bytes are not free, and `tell` of
    /// long work before it starts.
    #[must_use]
    pub fn guarded(mut self, shortage: fn(u64) -> Option<String>, tell: fn(&str)) -> Self {
        self.settings.guard = Guard { shortage, tell };
        self
    }

    /// Reads a network, in one pass over each file. Nodes stand in order of first appearance.
    ///
    /// # Errors
    /// If a file cannot be read, is malformed or ambiguous, or shares few ids with the links.
    pub fn read(&self, sources: &Sources) -> Result<Dataset> {
        self.read_observed(sources, &mut |_, _| {})
    }

    /// As [`read`](Self::read), telling `observer` the bytes read so far and the bytes in all.
    ///
    /// # Errors
    /// As for [`read`](Self::read).
    pub fn read_observed(
        &self,
        sources: &Sources,
        observer: &mut dyn FnMut(u64, u64),
    ) -> Result<Dataset> {
        let links = Links::File(sources.links.clone());
        let attributes = sources.attributes.clone().map(Attributes::File);
        let truth = sources.truth.as_deref();
        Ok(self.read_inputs(links, attributes, truth, observer)?.0)
    }

    /// As [`read_observed`](Self::read_observed), with a program's data in place of either file.
    ///
    /// # Errors
    /// As for [`read`](Self::read).
    pub fn read_inputs(
        &self,
        links: Links,
        attributes: Option<Attributes>,
        mut truth: Option<&Path>,
        observer: &mut dyn FnMut(u64, u64),
    ) -> Result<(Dataset, Origins)> {
        let observer = RefCell::new(observer);
        let observer = |done, total| observer.borrow_mut()(done, total);
        let attributes_file = attributes.as_ref().and_then(|input| input.path());
        let has_own_sheet = self.settings.grouping_sheet.is_some()
            && self.settings.grouping_sheet != self.settings.attributes_sheet;
        let is_attributes =
            |truth| !has_own_sheet && attributes_file.is_some_and(|path| is_same_file(path, truth));
        let mut settings = self.settings.clone();
        if let Some(path) = truth.take_if(|truth| is_attributes(*truth))
            && settings.truth_column.is_none()
        {
            let problem = "found this file as both attributes and truth, which would show the truth to \
                     the method; use --truth-column in place of --truth";
            return Err(Error::content(path, None, problem));
        }
        // With a file of known communities, the truth column is one of that file's.
        let truth_column = settings.truth_column.take_if(|_| truth.is_some());
        let session = Session::new(&settings, &observer);
        for path in attributes_file.into_iter().chain(truth) {
            session.expect(path);
        }
        let mut draft = Draft::new(&session);
        draft.attributes_file = attributes_file.map(Into::into);
        draft.truth_file = truth.map(Into::into);
        let name = links.name();
        let place = |error: Error| error.within(shown(&name));
        add_inputs(links, attributes, &mut draft).map_err(place)?;
        if let Some(path) = truth {
            let mut known_nodes = KnownNodes::of(&mut draft.nodes, draft.order);
            known_nodes.column = truth_column.as_deref();
            draft.truth = Some(grouping::read(&session, path, known_nodes)?);
        }
        let idle = idle::notices(&self.given, &session.kinds.borrow());
        session.notices.borrow_mut().extend(idle);
        let mut origins = std::mem::take(&mut draft.origins);
        origins.order = draft.order;
        Ok((draft.finish(&name).map_err(place)?, origins))
    }

    /// Reads two files of communities over the nodes that either names.
    ///
    /// # Errors
    /// If a file cannot be read or is malformed, or the two share few ids.
    pub fn read_groupings(
        &self,
        truth: impl AsRef<Path>,
        found: impl AsRef<Path>,
    ) -> Result<Comparison> {
        let session = Session::quiet(&self.settings);
        let mut nodes = Ids::default();
        let mut read = |path, origin, column| {
            let mut known = KnownNodes::of(&mut nodes, NodeOrder::Unordered);
            (known.origin, known.admits, known.column) = (origin, true, column);
            grouping::read(&session, path, known)
        };
        // The found file is most often our own, and its ids help to guess the other's layout.
        let found = read(found.as_ref(), "the truth", None)?;
        let column = self.settings.truth_column.as_deref();
        let truth = read(truth.as_ref(), "the found communities", column)?;
        Ok(Comparison {
            truth: truth.finish(nodes.len(), &session)?,
            found: found.finish(nodes.len(), &session)?,
            node_ids: nodes.into_names(),
            notices: session.notices.take(),
        })
    }

    /// As [`read_groupings`](Self::read_groupings), for a `truth` over the nodes `node_ids`.
    ///
    /// # Errors
    /// If the file cannot be read or is malformed, or shares few ids with the truth.
    pub fn compare_with(
        &self,
        truth: Grouping,
        node_ids: Names,
        found: impl AsRef<Path>,
    ) -> Result<Comparison> {
        let (session, found) = (Session::quiet(&self.settings), found.as_ref());
        let mut nodes = Ids::default();
        (node_ids.iter()).try_for_each(|id| nodes.intern(id).map(drop))?;
        let mut known_nodes = KnownNodes::of(&mut nodes, NodeOrder::Declared);
        known_nodes.origin = "the truth";
        Ok(Comparison {
            found: grouping::read(&session, found, known_nodes)?
                .finish(node_ids.len(), &session)?,
            truth,
            node_ids,
            notices: session.notices.take(),
        })
    }
}

fn add_inputs(links: Links, attributes: Option<Attributes>, draft: &mut Draft<'_>) -> Result<()> {
    let name = links.name();
    draft.file.clone_from(&name);
    links.add_to(draft)?;
    draft.notices(draft.links.relations.finish()?);
    let spellings = draft.links.spellings.as_ref();
    draft.notices(spellings.and_then(|it| it.notice("layers".into())));
    if draft.links.relations.are_picked() {
        draft.session.reads("layers");
    }
    let rounded = draft.nodes.iter().find(|id| has_lost_digits(id));
    if let Some(id) = rounded.map(quote).filter(|_| !draft.settings.literal_ids) {
        refuse!(
            "found the id {id}, which lost its last digits as a float; save ids as text or as whole \
             numbers, or go on with --literal-ids"
        );
    }

    draft.origins.linked_nodes = draft.nodes.len();
    let last = attributes.as_ref().map_or(name.clone(), Attributes::name);
    let added = attributes.map_or(Ok(()), |it| it.add_to(draft));
    added.map_err(|it| it.within(shown(&last)))?;
    draft.settle_ends(&name)?;
    columns::convert(shown(&last), draft)
}
