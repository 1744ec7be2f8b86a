//! The links as they are listed, layer by layer.

use psbpg_network::MAX_WEIGHT;

use crate::block::Triple;
use crate::error::Step;
use crate::guard::Guard;
use crate::limits::LAYERS;
use crate::parts::Parts;
use crate::settings::Settings;
use crate::spellings::Spellings;

/// The links of one layer.
#[derive(Debug, Default)]
pub(crate) struct Listed {
    pub(crate) links: Vec<Triple>,
    /// Those that say, one by one, that they have a direction.
    pub(crate) arcs: Vec<Triple>,
    /// Whether all have one.
    pub(crate) is_directed: bool,
    /// Whether they are the cells of a matrix, whose direction shows in its asymmetry.
    pub(crate) is_matrix: bool,
}

/// Links go to the layer that was entered last, or else to one without a name. Those of a layer
/// that `--relation` leaves out go nowhere.
pub(crate) struct Listing<'a> {
    pub(crate) relations: Parts<'a>,
    /// One for each of the relations.
    pub(crate) layers: Vec<Listed>,
    /// The position of the layer that was entered last, and whether it is read.
    current: Option<(usize, bool)>,
    /// Whether the links that follow say that they have a direction.
    pub(crate) are_arcs: bool,
    count: usize,
    pub(crate) zeros: usize,
    guard: Guard,
    /// None if spellings are kept apart.
    pub(crate) spellings: Option<Spellings>,
}

impl<'a> Listing<'a> {
    pub(crate) fn new(settings: &'a Settings) -> Self {
        Self {
            relations: Parts::relations(settings),
            layers: Vec::new(),
            current: None,
            are_arcs: false,
            count: 0,
            zeros: 0,
            guard: settings.guard,
            spellings: (!settings.keep_case).then(Spellings::default),
        }
    }

    /// Turns to the layer that the file calls `key`, and says whether it is read. It may have a
    /// `name` beside its key.
    pub(crate) fn enter(&mut self, key: &str, name: &str) -> Step<bool> {
        let (position, is_read) = self.relations.find(key, name)?;
        if position == LAYERS {
            refuse!("found more than the limit of {LAYERS} layers, expected a few kinds of link");
        }
        self.layers
            .resize_with(self.relations.len(), Listed::default);
        self.current = Some((position, is_read));
        Ok(is_read)
    }

    /// As [`enter`](Self::enter), for a name that people type, and so may spell in several ways.
    #[inline]
    pub(crate) fn enter_typed(&mut self, name: &str) -> Step<bool> {
        match self
            .spellings
            .as_mut()
            .filter(|_| !self.relations.has(name))
        {
            Some(spellings) => {
                let first = spellings.of(name).to_owned();
                self.enter(&first, "")
            }
            None => self.enter(name, ""),
        }
    }

    /// The layer that links go to, unless it is left out.
    #[inline]
    pub(crate) fn layer(&mut self) -> Step<Option<&mut Listed>> {
        if self.current.is_none() {
            // Data without layers gives `--relation` nothing to pick from.
            self.relations.want_all();
            self.enter("", "")?;
        }
        let current = self.current.filter(|current| current.1);
        Ok(current.map(|(position, _)| &mut self.layers[position]))
    }

    #[inline]
    pub(crate) fn add(&mut self, source: u32, target: u32, weight: f64) -> Step {
        if !(-MAX_WEIGHT..=MAX_WEIGHT).contains(&weight) {
            return Err(psbpg_network::Error::SignedWeight(weight).into());
        }
        self.guard.before_entry(self.count)?;
        let is_arc = self.are_arcs;
        match self.layer()? {
            None => return Ok(()),
            Some(_) if weight == 0.0 => self.zeros += 1,
            Some(layer) if is_arc => layer.arcs.push((source, target, weight)),
            Some(layer) => layer.links.push((source, target, weight)),
        }
        self.count += usize::from(weight != 0.0);
        Ok(())
    }

    /// How many links there are, without those of weight 0.
    pub(crate) fn len(&self) -> usize {
        self.count
    }

    /// The same with them.
    pub(crate) fn lines(&self) -> usize {
        self.count + self.zeros
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = &Triple> {
        (self.layers.iter()).flat_map(|layer| layer.links.iter().chain(&layer.arcs))
    }

    /// Changes each link, and drops those for which `keeps` says no. It is told the link's shelf.
    pub(crate) fn retain(&mut self, mut keeps: impl FnMut(usize, &mut Triple) -> bool) {
        let mut count = 0;
        for (shelf, links) in self.shelves().enumerate() {
            links.retain_mut(|link| keeps(shelf, link));
            count += links.len();
        }
        self.count = count;
    }

    /// Changes each link.
    pub(crate) fn change(&mut self, change: impl FnMut(&mut Triple)) {
        self.shelves().flatten().for_each(change);
    }

    /// Puts back a link that [`retain`](Self::retain) dropped from this `shelf`.
    pub(crate) fn restore(&mut self, shelf: usize, link: Triple) {
        let layer = &mut self.layers[shelf / 2];
        [&mut layer.links, &mut layer.arcs][shelf % 2].push(link);
        self.count += 1;
    }

    /// Makes the links of `other`, which has one layer at most, those of the current layer.
    pub(crate) fn absorb(&mut self, mut other: Self) -> Step {
        if other.layers.len() > 1 {
            refuse!("found layers within a layer, expected one kind of link");
        }
        if let (Some(layer), Some(links)) = (self.layer()?, other.layers.pop()) {
            *layer = links;
            (self.count, self.zeros) = (self.count + other.count, self.zeros + other.zeros);
        }
        Ok(())
    }

    fn shelves(&mut self) -> impl Iterator<Item = &mut Vec<Triple>> {
        (self.layers.iter_mut()).flat_map(|layer| [&mut layer.links, &mut layer.arcs])
    }
}
