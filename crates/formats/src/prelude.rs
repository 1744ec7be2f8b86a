//! What every format and layout is written in. All of it lies below them.

pub(crate) use psbpg_network::{Figure, Names, Notice};

pub(crate) use crate::cells::*;
pub(crate) use crate::column_names::*;
pub(crate) use crate::draft::*;
pub(crate) use crate::error::{Error, Problem, Result, Step};
pub(crate) use crate::format::{Format, ReadText, first_lines, is_json, starts_with};
pub(crate) use crate::ids::*;
pub(crate) use crate::limits::*;
pub(crate) use crate::link_kinds::*;
pub(crate) use crate::number::*;
pub(crate) use crate::session::{Session, is_same_file, shown};
pub(crate) use crate::settings::*;
pub(crate) use crate::table::choice::Fit;
pub(crate) use crate::table::{Row, Table, View};
pub(crate) use crate::text::*;
pub(crate) use crate::wording::*;
