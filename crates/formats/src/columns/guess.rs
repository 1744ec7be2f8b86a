//! Deciding what a column holds.

use crate::census::Holds;
use crate::dates::{is_moment, year};
use crate::prelude::*;

/// Whole numbers with no more distinct values than this may be codes for categories.
const MOST_CODES: usize = 12;

#[derive(Debug, Clone, PartialEq, Eq)]
pub(super) enum Reading {
    /// One attribute, which a node has or not.
    Flag,
    /// One attribute, which a node has so many times.
    Count,
    /// A number, for which one attribute stands in as a count.
    Amount,
    /// A number, for which its bins stand in.
    Number,
    /// A number of years.
    Date,
    /// An attribute for each value.
    Category,
    /// An attribute for each item, with this between items.
    List(String),
    /// A count or a number for each of so many positions.
    Vector(usize),
    /// Left out, since the vectors were printed without their middles.
    Abridged,
    /// Left out, since the vectors differ in length.
    Uneven,
    /// An attribute for each word.
    Text,
    /// Left out, since it tells nodes apart rather than grouping them.
    Name,
    /// Left out, since it is about drawing or the order of the rows.
    Cosmetic,
    /// Left out, since it has no values.
    Empty,
}

impl Reading {
    pub(super) fn is_left_out(&self) -> bool {
        use Reading::{Abridged, Cosmetic, Empty, Name, Uneven};
        matches!(self, Name | Cosmetic | Empty | Abridged | Uneven)
    }

    /// How a column was read, as notices say it.
    pub(super) fn phrase(&self, settings: &Settings) -> &'static str {
        match self {
            Self::Flag => "as yes or no",
            Self::Count | Self::Vector(_) => Holds::Counts.phrase(settings),
            Self::Amount => Holds::Amounts.phrase(settings),
            Self::Number => Holds::Numbers.phrase(settings),
            Self::Date if settings.bins.is_some() => "as dates in bins",
            Self::Date => "as dates, in years",
            Self::Cosmetic => "left out as row numbers or drawing positions (see --keep-columns)",
            Self::Category => "as categories",
            Self::List(_) => "as lists",
            Self::Text => "as words",
            Self::Name => {
                "left out as names or free text (see --category-columns and --text-columns)"
            }
            Self::Abridged => {
                "left out, since the vectors were saved with \"...\" for most of their numbers \
                 (save them as lists, or with numpy.save)"
            }
            Self::Uneven => "left out, since some cells are not vectors of the first one's length",
            Self::Empty => "left out as empty",
        }
    }
}

/// A value of a column that is not a gap.
#[derive(Debug, Clone, Copy)]
pub(super) struct Value<'c> {
    pub(super) position: usize,
    pub(super) text: &'c str,
    pub(super) frequency: usize,
    pub(super) number: Option<f64>,
}

pub(super) struct ColumnValues<'c> {
    name: &'c str,
    pub(super) values: Vec<Value<'c>>,
    pub(super) numbers: NumberFormat,
    pub(super) has_dates: bool,
    filled: usize,
}

impl<'c> ColumnValues<'c> {
    pub(super) fn new(column: &'c Column, rows: usize, numbers: NumberFormat) -> Self {
        let values = column.texts().zip(column.frequencies(rows)).enumerate();
        let values = values.map(|(position, (text, frequency))| Value {
            position,
            text,
            frequency,
            number: numbers.parse(text),
        });
        let mut values: Vec<_> = values
            .filter(|value| value.frequency > 0 && !is_gap(value.text))
            .collect();
        if !values.iter().any(|value| value.text == "+") {
            values.retain(|value| value.text != "-");
        }
        if is_na_a_gap(values.iter().map(|value| value.text)) {
            values.retain(|value| value.text != "NA");
        }
        let filled = values.iter().map(|value| value.frequency).sum();
        Self {
            name: &column.name,
            values,
            numbers,
            has_dates: false,
            filled,
        }
    }

    /// Makes the values numbers of years, if nearly all are dates. Gives the order of day and
    /// month that was taken, if they could as well have the other.
    pub(super) fn read_dates(&mut self, given: Option<DateOrder>) -> Option<DateOrder> {
        let is_date = |value: &Value<'_>| value.number.is_none() && is_moment(value.text);
        if !self.values.iter().take(5).any(is_date) {
            return None;
        }
        let count = |order| self.rows_where(|value| year(value.text, order).is_some());
        let (by_day, by_month) = (count(DateOrder::DayFirst), count(DateOrder::MonthFirst));
        let is_dotted = self.texts().any(|text| {
            text.split(' ')
                .next()
                .is_some_and(|date| date.contains('.'))
        });
        let is_day_first = by_day > by_month || (by_day == by_month && is_dotted);
        let order = given.or(is_day_first.then_some(DateOrder::DayFirst));
        let order = order.unwrap_or(DateOrder::MonthFirst);
        if by_day.max(by_month) * 5 < self.filled * 4 {
            return None;
        }
        self.has_dates = true;
        for value in &mut self.values {
            value.number = year(value.text, order);
        }
        let differs = |text| year(text, DateOrder::DayFirst) != year(text, DateOrder::MonthFirst);
        (given.is_none() && by_day == by_month && !is_dotted && self.texts().any(differs))
            .then_some(order)
    }

    /// Whether some value is such as `007`, which no count or measurement is.
    pub(super) fn has_codes(&self) -> bool {
        self.texts().any(|text| {
            text.len() > 1
                && text.starts_with('0')
                && text.bytes().all(|byte| byte.is_ascii_digit())
        })
    }

    fn texts(&self) -> impl Iterator<Item = &'c str> + Clone {
        self.values.iter().map(|value| value.text)
    }

    fn rows_where(&self, test: impl Fn(&Value<'_>) -> bool) -> usize {
        let values = self.values.iter().filter(|value| test(value));
        values.map(|value| value.frequency).sum()
    }

    pub(super) fn is_flag(&self) -> bool {
        self.texts().all(|text| flag(text).is_some())
    }

    /// Whether every value could be a count, whole or not.
    pub(super) fn is_amounts(&self) -> bool {
        (self.values.iter()).all(|value| value.number.is_some_and(is_amount))
    }

    pub(super) fn zeros(&self) -> usize {
        self.rows_where(|value| value.number == Some(0.0))
    }

    pub(super) fn guess(&self, separator: Option<&str>) -> Reading {
        let distinct = self.values.len();
        let is_varied = distinct * 2 > self.filled;
        let numeric = self.rows_where(|value| value.number.is_some() || is_number(value.text));
        if distinct == 0 {
            Reading::Empty
        } else if self.is_flag() {
            Reading::Flag
        } else if self.has_dates {
            Reading::Date
        } else if is_varied
            && is_name_like(self.name)
            && (distinct == self.filled || !is_community(self.name))
        {
            Reading::Name
        } else if (numeric == self.filled
            || (numeric * 4 >= self.filled * 3 && (distinct > MOST_CODES || is_varied)))
            && !self.has_codes()
        {
            self.guess_numeric()
        } else if numeric == self.filled && distinct < self.filled {
            Reading::Category
        } else if let Some(vector) = self.vector(separator) {
            vector
        } else if let Some(list) = self.guess_list(separator) {
            list
        } else if is_varied && self.are_names() {
            Reading::Name
        } else {
            Reading::Category
        }
    }

    /// Whether the values seldom recur, in any letter case.
    fn are_names(&self) -> bool {
        let distinct = self.texts().map(str::to_lowercase).collect::<Names>().len();
        (distinct == self.filled && distinct > 3) || (distinct * 2 > self.filled && distinct > 20)
    }

    fn guess_numeric(&self) -> Reading {
        let is_whole = (self.values.iter())
            .all(|value| value.number.is_some_and(|number| number.fract() == 0.0));
        let zeros = self.zeros();
        let name = plain(self.name);
        let is_label = is_community(self.name)
            || is_name_like(self.name)
            || name.ends_with("code")
            || name == "value";
        let is_mostly_zero = zeros * 2 > self.filled || (is_whole && zeros * 3 > self.filled);
        // No code has a unit.
        let has_units = self
            .texts()
            .any(|text| text.contains(['%', '$', '€', '£', '¥']));
        if is_whole && is_label && !has_units {
            Reading::Category
        } else if self.is_amounts() && (is_mostly_zero || (is_whole && name.ends_with("count"))) {
            Reading::Count
        } else if is_whole
            && !has_units
            && self.values.len() <= MOST_CODES
            && self.values.len() * 3 <= self.filled
        {
            Reading::Category
        } else {
            Reading::Number
        }
    }

    /// The first of the usual separators that some cell has.
    pub(super) fn separator(&self) -> Option<&'static str> {
        [";", "|", ",", "\n"]
            .into_iter()
            .find(|separator| self.texts().any(|text| text.contains(separator)))
    }

    /// The reading as vectors, if the cells hold equally many numbers that cannot be indices.
    pub(super) fn vector(&self, separator: Option<&str>) -> Option<Reading> {
        let first = vector_items(self.texts().next()?, separator);
        let length = first.clone().count();
        let is_vector = |text| {
            let is_item = |item| item == ELLIPSIS || vector_item(item).is_some();
            vector_items(text, separator)
                .try_fold(0, |count, item| is_item(item).then_some(count + 1))
                == Some(length)
        };
        // Lists of indices are numbers too, but whole ones that no cell repeats.
        let is_no_set = |text: &str| {
            text.contains('.') || vector_items(text, separator).collect::<Names>().len() < length
        };
        // Telephone numbers and the like have spaces too.
        let is_spaced = separator.is_none() && self.separator().is_none_or(|it| it == "\n");
        let is_code =
            is_spaced && length < 8 && !self.texts().any(|text| text.contains(['.', '[']));
        let is_embedding = length >= 8
            && first
                .clone()
                .all(|item| item.contains('.') && vector_item(item).is_some());
        if is_embedding && !self.texts().all(is_vector) {
            Some(Reading::Uneven)
        } else if length < 2
            || is_code
            || !(is_embedding || self.texts().all(is_vector))
            || !self.texts().any(is_no_set)
        {
            None
        } else if self.texts().any(|text| text.contains(ELLIPSIS)) {
            Some(Reading::Abridged)
        } else {
            Some(Reading::Vector(length))
        }
    }

    fn guess_list(&self, given: Option<&str>) -> Option<Reading> {
        if let Some(separator) = given {
            return self
                .texts()
                .any(|text| text.contains(separator))
                .then(|| Reading::List(separator.into()));
        }
        let is_bracketed = self.texts().all(|text| bracketed(text).is_some());
        let separator = self.separator().unwrap_or(
            if is_bracketed && !self.texts().any(|text| text.contains(['\'', '"'])) {
                " "
            } else {
                ","
            },
        );
        if is_bracketed {
            return Some(Reading::List(separator.into()));
        }
        let all = self.texts().flat_map(|text| items(text, separator));
        let is_prose = all.clone().any(|item| item.matches(' ').count() > 5);
        let (total, distinct) = (all.clone().count(), all.collect::<Names>().len());
        // "Paris, France" and prose have commas too, but their pieces recur less.
        let is_punctuation = is_prose
            || separator == "\n"
            || (separator == "," && self.texts().any(|text| text.contains(", ")));
        let recurs = if is_punctuation {
            total * 2 >= distinct * 3
        } else {
            self.values.len() <= 20 || total * 4 >= distinct * 5
        };
        let is_list = recurs && self.separator().is_some();
        is_list.then(|| Reading::List(separator.into()))
    }
}
