//! The choice among a file's relations, or among its networks.

use psbpg_network::{Names, Notice};

use crate::error::Step;
use crate::settings::Settings;
use crate::wording::quote;

const MOST_NAMED: usize = 12;

/// The parts that a file has shown so far, and which of them are read.
pub(crate) struct Parts<'a> {
    noun: &'static str,
    flag: &'static str,
    wanted: &'a [String],
    /// Whether, with none wanted, only the first part is read rather than all.
    defaults_to_first: bool,
    /// What the file calls each part, such as its number.
    keys: Names,
    /// Each part's name, if it has one beside its key, and whether it is read.
    parts: Vec<(String, bool)>,
}

impl<'a> Parts<'a> {
    pub(crate) fn relations(settings: &'a Settings) -> Self {
        Self {
            noun: "relation",
            flag: "--relation",
            wanted: &settings.relation,
            defaults_to_first: false,
            keys: Names::new(),
            parts: Vec::new(),
        }
    }

    pub(crate) fn networks(settings: &'a Settings) -> Self {
        Self {
            noun: "network",
            flag: "--graph",
            wanted: settings.graph.as_slice(),
            defaults_to_first: true,
            ..Self::relations(settings)
        }
    }

    /// The position of the part with this key, and whether it is read.
    #[inline]
    pub(crate) fn find(&mut self, key: &str, name: &str) -> Step<(usize, bool)> {
        let position = self.keys.intern(key)? as usize;
        if position == self.parts.len() {
            let is_read = match self.wanted {
                [] => position == 0 || !self.defaults_to_first,
                wanted => (wanted.iter()).any(|wanted| self.means(wanted, position, key, name)),
            };
            self.parts.push((name.into(), is_read));
        }
        Ok((position, self.parts[position].1))
    }

    pub(crate) fn has(&self, key: &str) -> bool {
        self.keys.position(key).is_some()
    }

    pub(crate) fn want_all(&mut self) {
        self.wanted = &[];
    }

    /// Whether the user picks among them.
    pub(crate) fn are_picked(&self) -> bool {
        !self.wanted.is_empty()
    }

    /// Each part's name, or else its key.
    pub(crate) fn names(&self) -> impl Iterator<Item = &str> {
        let parts = self.keys.iter().zip(&self.parts);
        parts.map(|(key, (name, _))| if name.is_empty() { key } else { name })
    }

    /// Whether a further network is the one that is read.
    pub(crate) fn enter_next(&mut self, name: &str) -> Step<bool> {
        let is_taken = self.parts.iter().any(|part| part.1);
        let is_read = self.find(&(self.len() + 1).to_string(), name)?.1 && !is_taken;
        if let Some(part) = self.parts.last_mut() {
            part.1 = is_read;
        }
        Ok(is_read)
    }

    pub(crate) fn len(&self) -> usize {
        self.parts.len()
    }

    /// A part that the file does not number has its position for a number.
    fn means(&self, wanted: &str, position: usize, key: &str, name: &str) -> bool {
        let stem = name.strip_suffix(".net").unwrap_or(name);
        let is_named = !key.is_empty() && key.parse::<u32>().is_err();
        wanted == key
            || (is_named && wanted.parse() == Ok(position + 1))
            || (wanted == "all" && self.noun == "relation")
            || [name, stem]
                .iter()
                .any(|it| it.eq_ignore_ascii_case(wanted))
    }

    fn list(&self, is_listed: impl Fn(bool) -> bool) -> String {
        let parts = self.keys.iter().zip(&self.parts);
        let mut parts = parts.filter(|(_, part)| is_listed(part.1));
        let shown = |(key, (name, _)): (&str, &(String, bool))| match name.as_str() {
            "" if key.parse::<u32>().is_ok() => key.to_owned(),
            "" => quote(key).to_string(),
            name => format!("{key} {}", quote(name)),
        };
        let first: Vec<_> = parts.by_ref().take(MOST_NAMED).map(shown).collect();
        match parts.count() {
            0 if first.is_empty() => "none".into(),
            0 => first.join(", "),
            more => format!("{} and {more} more", first.join(", ")),
        }
    }

    /// Says which parts were read, and refuses a wish for one that the file lacks.
    pub(crate) fn finish(&self) -> Step<Option<Notice>> {
        let Self { noun, flag, .. } = self;
        let is_absent = |wanted: &&String| {
            let mut parts = self.keys.iter().zip(&self.parts).enumerate();
            !parts.any(|(at, (key, part))| self.means(wanted, at, key, &part.0))
        };
        if let Some(wanted) = self.wanted.iter().find(is_absent) {
            refuse!(
                "found no {noun} {} for {flag}; the {noun}s are {}",
                quote(wanted),
                self.list(|_| true)
            );
        }
        let (count, read) = (self.len(), self.list(|is_read| is_read));
        if self.parts.iter().any(|part| !part.1) {
            let rest = self.list(|is_read| !is_read);
            return Ok(Some(notice!(
                "some-parts",
                "of {count} {noun}s, read {read} and left out {rest}. For another, use {flag}.",
                count,
                noun,
                read,
                rest,
                flag
            )));
        }
        Ok((count > 1).then(|| {
            notice!(
                "all-parts",
                "read all {count} {noun}s as layers: {read}. To pick some, use {flag}.",
                count,
                noun,
                read,
                flag
            )
        }))
    }
}
