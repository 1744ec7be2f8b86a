//! Excel and OpenDocument workbooks. A sheet becomes text, which is then read as any table is.

mod load;
mod ods;
mod roles;
mod sheet;
mod size;

use std::path::{Path, PathBuf};

use psbpg_network::Names;

pub(crate) use self::load::is_workbook;
use self::sheet::Sheet;
use crate::error::{Error, Result};
use crate::session::Session;
use crate::text::{Bytes, Text};
use crate::wording::{examples, quote};

pub(crate) struct Workbook<'a> {
    session: &'a Session<'a>,
    pub(crate) path: PathBuf,
    /// The sheets that have cells, and have not been taken.
    sheets: Vec<Sheet>,
    pub(crate) has_several: bool,
}

/// The text of a file, or of a workbook's sheet: the `wanted` one, or else the only one.
pub(crate) fn open_text<'a>(
    session: &'a Session<'a>,
    path: &Path,
    wanted: Option<&str>,
    flag: &str,
) -> Result<Text<'a>> {
    let bytes = Bytes::open(session, path)?;
    if !is_workbook(&bytes) {
        return Text::new(bytes);
    }
    let mut workbook = Workbook::open(bytes)?;
    let sheet = workbook
        .take_only(wanted, flag)
        .map_err(|it| it.within(path))?;
    workbook.text(sheet)
}

impl<'a> Workbook<'a> {
    pub(crate) fn open(mut bytes: Bytes<'a>) -> Result<Self> {
        let sheets = load::sheets(&mut bytes)?;
        Ok(Self {
            session: bytes.session,
            path: bytes.path,
            has_several: sheets.len() > 1,
            sheets,
        })
    }

    pub(crate) fn names(&self) -> impl Iterator<Item = &str> {
        self.sheets.iter().map(|sheet| sheet.name.as_str())
    }

    /// A sheet as text, a line for each row. Messages name it after its file.
    pub(crate) fn text(&self, sheet: Sheet) -> Result<Text<'a>> {
        let mut path = self.path.clone().into_os_string();
        let name = quote(&sheet.name.replace(['/', '\\'], " "));
        path.push(format!(", sheet {name}"));
        let content = sheet.into_text().map_err(|it| it.at(path.as_ref(), None))?;
        Text::new(Bytes::of_text(self.session, path.as_ref(), content)?)
    }

    pub(crate) fn take_links(&mut self, wanted: Option<&str>) -> Result<Sheet> {
        if wanted.is_none() && self.has_several {
            let best = self.take_best("links", "sheet", roles::links_score)?;
            return best.ok_or_else(|| self.undecided("sheet"));
        }
        self.take_only(wanted, "sheet")
    }

    /// The sheet that describes the `nodes`, if one does.
    pub(crate) fn take_nodes(
        &mut self,
        wanted: Option<&str>,
        nodes: &Names,
    ) -> Result<Option<Sheet>> {
        const FLAG: &str = "attributes-sheet";
        match wanted {
            Some("none") => Ok(None),
            Some(_) => self.take_only(wanted, FLAG).map(Some),
            None => self.take_best("nodes", FLAG, |sheet| roles::nodes_score(sheet, nodes)),
        }
    }

    /// The `wanted` sheet, by name or number from 1, or else the only one.
    pub(crate) fn take_only(&mut self, wanted: Option<&str>, flag: &str) -> Result<Sheet> {
        let Some(wanted) = wanted else {
            let mut shown = (0..self.sheets.len()).filter(|&at| !self.sheets[at].is_hidden);
            return match (shown.next(), shown.next()) {
                (Some(at), None) => Ok(self.sheets.remove(at)),
                _ => Err(self.undecided(flag)),
            };
        };
        let lower = wanted.trim().to_lowercase();
        let by_name = self
            .names()
            .position(|it| it.trim().to_lowercase() == lower);
        let by_number = (self.sheets.iter()).position(|it| lower.parse() == Ok(it.number));
        let Some(at) = by_name.or(by_number) else {
            let (wanted, names) = (quote(wanted), examples(self.names()));
            refuse!("found no sheet {wanted} for --{flag}; the sheets to choose from are {names}");
        };
        Ok(self.sheets.remove(at))
    }

    /// The shown sheet with the highest score, unless all have 0.
    fn take_best(
        &mut self,
        what: &str,
        flag: &str,
        score: impl Fn(&Sheet) -> u32,
    ) -> Result<Option<Sheet>> {
        let score = |sheet: &Sheet| if sheet.is_hidden { 0 } else { score(sheet) };
        let scores: Vec<_> = self.sheets.iter().map(score).collect();
        let best = scores.iter().max().filter(|&&best| best > 0);
        let leaders: Vec<_> = (0..scores.len())
            .filter(|&at| Some(&scores[at]) == best)
            .collect();
        match leaders[..] {
            [] => Ok(None),
            [at] => Ok(Some(self.sheets.remove(at))),
            _ => {
                let names = examples(leaders.iter().map(|&at| &self.sheets[at].name));
                refuse!(
                    "found that the sheets {names} could each hold the {what}; name one with \
                     --{flag}"
                )
            }
        }
    }

    fn undecided(&self, flag: &str) -> Error {
        let problem = match examples(self.names()) {
            _ if self.sheets.is_empty() => "found only empty sheets, expected a table".into(),
            names => format!("found the sheets {names}; name one with --{flag}"),
        };
        Error::content(&self.path, None, problem)
    }
}
