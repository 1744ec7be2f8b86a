//! The rows of a table that a program holds.

use super::row::Row;
use crate::error::Step;
use crate::frame::Field;
use crate::wording::quote;

pub(super) struct FieldRows<'a> {
    pub(super) fields: &'a [Field],
    /// The lines that have been given, of which the first is the header.
    pub(super) lines: usize,
    /// For each field, whether its numbers are wanted only as numbers.
    pub(super) are_amounts: Vec<bool>,
}

impl FieldRows<'_> {
    pub(super) fn next(&mut self, row: &mut Row) -> bool {
        if (self.fields.first()).is_none_or(|field| self.lines > field.1.len()) {
            return false;
        }
        row.clear(self.lines as u64 + 1);
        for ((name, cells), &is_amount) in self.fields.iter().zip(&self.are_amounts) {
            let number = self.lines.checked_sub(1).map(|at| cells.number(at));
            row.push_cell(number.unwrap_or(f64::NAN), |text| match number {
                None => text.push_str(name),
                Some(number) if is_amount && number > 0.0 => text.push('…'),
                Some(_) => cells.spell(self.lines - 1, text),
            });
        }
        self.lines += 1;
        true
    }
}

pub(crate) fn check_lengths(fields: &[Field], expected: usize) -> Step {
    match fields.iter().find(|field| field.1.len() != expected) {
        Some((name, cells)) => refuse!(
            "found {} cells in {}, expected {expected}",
            cells.len(),
            quote(name)
        ),
        None => Ok(()),
    }
}
