//! Numbers as tables spell them.

use psbpg_network::{Figure, MAX_WEIGHT, Notice};

use crate::error::{Problem, Step};
use crate::limits::CLAIMED;
use crate::settings::Decimal;
use crate::wording::quote;

const CURRENCIES: [char; 4] = ['$', '€', '£', '¥'];
const SPACERS: [char; 5] = [' ', '\u{a0}', '\u{202f}', '\'', '’'];

/// Reads the numbers of one column, which share a decimal mark.
#[derive(Debug, Clone, Copy)]
pub(crate) struct NumberFormat {
    /// None if the column does not show it. `1.234` is then a fraction, and `1,234` ambiguous.
    mark: Option<Decimal>,
    /// Whether the mark was chosen where `1.250` could be read either way.
    is_doubtful: bool,
}

impl NumberFormat {
    pub(crate) const PLAIN: Self = Self {
        mark: Some(Decimal::Point),
        is_doubtful: false,
    };

    /// Takes the mark that was `given`, or else that a cell proves, or else that the column's
    /// habits or the `likely` one suggest.
    pub(crate) fn learn<'c>(
        given: Option<Decimal>,
        likely: Option<Decimal>,
        cells: impl IntoIterator<Item = &'c str>,
    ) -> Self {
        let mut habits = Habits::default();
        let proof =
            |cell: &str| match [Decimal::Point, Decimal::Comma].map(|it| with_mark(cell, it)) {
                [Some(_), None] => Some(Decimal::Point),
                [None, Some(_)] => Some(Decimal::Comma),
                [value, _] => value.and_then(|value| {
                    habits.add(cell, value);
                    None
                }),
            };
        match given.or_else(|| cells.into_iter().find_map(proof)) {
            None if likely != Some(Decimal::Point) => habits.format(likely),
            mark => Self {
                mark: mark.or(likely),
                is_doubtful: false,
            },
        }
    }

    /// Says how a column's numbers were read, if they could be read otherwise.
    pub(crate) fn notice(self, column: impl Into<Figure>) -> Option<Notice> {
        let (decimal, thousands, other) = match self.mark.filter(|_| self.is_doubtful)? {
            Decimal::Point => ("1.250", "1,250", "comma"),
            Decimal::Comma => ("1,250", "1.250", "point"),
        };
        let column = column.into();
        Some(notice!(
            "decimal-mark",
            "read {thousands} as over a thousand and {decimal} as a fraction in {column}. For the \
             reverse, use --decimal {other}.",
            thousands,
            decimal,
            column,
            other
        ))
    }

    /// The number in a cell, if it holds one beyond doubt.
    pub(crate) fn parse(self, cell: &str) -> Option<f64> {
        match self.mark {
            Some(mark) => with_mark(cell, mark),
            None if cell.contains(',') => {
                with_mark(cell, Decimal::Comma).filter(|_| !is_ambiguous(cell))
            }
            None => with_mark(cell, Decimal::Point),
        }
    }

    /// A link's weight, which may be negative.
    pub(crate) fn weight(self, cell: &str) -> Step<f64> {
        match self.parse(cell) {
            Some(value) if is_amount(value.abs()) => Ok(value),
            None if is_number(cell) => Err(doubt(cell)),
            _ => refuse!(
                "found the weight {}, expected a number from -{MAX_WEIGHT:e} to {MAX_WEIGHT:e}",
                quote(cell)
            ),
        }
    }

    /// A count, which `what` names.
    pub(crate) fn amount(self, cell: &str, what: &str) -> Step<f64> {
        match self.parse(cell) {
            Some(value) if is_amount(value) => Ok(value),
            None if is_number(cell) => Err(doubt(cell)),
            _ => refuse!(
                "found the {what} {}, expected a number from 0 to {MAX_WEIGHT:e}",
                quote(cell)
            ),
        }
    }
}

/// What the cells of a column show when none of them proves its decimal mark.
#[derive(Default)]
struct Habits {
    with_point: usize,
    with_comma: usize,
    /// Cells without a mark, by their size: below 100, below 1000, and above.
    bare: [usize; 3],
    has_currency: bool,
}

impl Habits {
    fn add(&mut self, cell: &str, value: f64) {
        if cell.contains('.') {
            self.with_point += 1;
        } else if cell.contains(',') {
            self.with_comma += 1;
        } else if value != 0.0 {
            self.bare[usize::from(value.abs() >= 100.0) + usize::from(value.abs() >= 1000.0)] += 1;
        }
        self.has_currency |= cell.contains(CURRENCIES);
    }

    fn format(&self, likely: Option<Decimal>) -> NumberFormat {
        // Money has no three decimals, and beside 980 and 547, 1.250 is the next larger amount.
        let [small, hundreds, large] = self.bare;
        let groups = |marked: usize, is_likely: bool| {
            let continues = hundreds > 0 && large == 0 && (is_likely || hundreds > small.max(1));
            marked > 0 && (self.has_currency || (continues && (is_likely || marked > 1)))
        };
        let mark = match (self.with_point, self.with_comma) {
            (marked, 0) if groups(marked, likely.is_some()) => Some(Decimal::Comma),
            (0, marked) if groups(marked, false) => Some(Decimal::Point),
            (0, 0) => None,
            (_, 0) => likely.map(|_| Decimal::Point),
            _ => likely,
        };
        NumberFormat {
            mark,
            is_doubtful: mark.is_some(),
        }
    }
}

/// The complaint about a number whose decimal mark is open, or is not its column's.
pub(crate) fn doubt(cell: &str) -> Problem {
    format!(
        "found {}, and cannot tell which mark is the decimal one; say --decimal point or \
             --decimal comma, and use one throughout",
        quote(cell)
    )
    .into()
}

pub(crate) fn is_amount(value: f64) -> bool {
    (0.0..=MAX_WEIGHT).contains(&value)
}

/// Whether a cell is a number with either decimal mark. NaN and infinity count.
pub(crate) fn is_number(cell: &str) -> bool {
    with_mark(cell, Decimal::Point).is_some() || with_mark(cell, Decimal::Comma).is_some()
}

fn is_ambiguous(cell: &str) -> bool {
    with_mark(cell, Decimal::Point).is_some()
}

fn with_mark(cell: &str, mark: Decimal) -> Option<f64> {
    let (mark, grouper) = match mark {
        Decimal::Point => ('.', ','),
        Decimal::Comma => (',', '.'),
    };
    if let Ok(value) = cell.parse()
        && (mark == '.' || !cell.contains('.'))
    {
        return Some(value);
    } else if cell.len() > 64 {
        return None;
    }
    let negative = cell
        .strip_prefix(['-', '−'])
        .or_else(|| cell.strip_suffix('-'));
    let negative = negative.or_else(|| cell.strip_prefix('(')?.strip_suffix(')'));
    let (sign, digits) = negative.map_or(("", cell), |rest| ("-", rest));
    let digits = digits
        .trim_start_matches(CURRENCIES)
        .trim_end_matches(CURRENCIES)
        .trim_end_matches('%')
        .trim();
    if !digits.starts_with(|first: char| first.is_ascii_digit() || first == mark) {
        return None;
    }
    let (whole, fraction) = digits
        .split_once(mark)
        .map_or((digits, String::new()), |(whole, rest)| {
            (whole, format!(".{rest}"))
        });
    let groups: Vec<_> = whole
        .split(|c| c == grouper || SPACERS.contains(&c))
        .collect();
    if let [first, rest @ ..] = &groups[..]
        && !rest.is_empty()
        && (first.len() > 3 || first.starts_with('0') || rest.iter().any(|group| group.len() != 3))
    {
        return None;
    }
    format!("{sign}{}{fraction}", groups.concat()).parse().ok()
}

/// A size that a header claims, checked before anything is allocated for it.
pub(crate) fn claimed(size: &str, what: &str) -> Step<usize> {
    match size.parse::<u64>() {
        Ok(size) if size <= CLAIMED => Ok(size as usize),
        _ if !size.is_empty() && size.bytes().all(|byte| byte.is_ascii_digit()) => {
            refuse!("found a claim of {size} {what}, and the limit is {CLAIMED}")
        }
        _ => refuse!("found {}, expected the number of {what}", quote(size)),
    }
}

pub(crate) fn claimed_shape(rows: &str, columns: &str) -> Step<(usize, usize)> {
    Ok((claimed(rows, "rows")?, claimed(columns, "columns")?))
}

/// A position counted from 1, as one counted from 0.
pub(crate) fn index(cell: &str, count: usize, what: &str) -> Step<u32> {
    match cell.parse::<u32>() {
        Ok(number) if (1..=count).contains(&(number as usize)) => Ok(number - 1),
        _ => refuse!(
            "found {}, expected a {what} number from 1 to {count}",
            quote(cell)
        ),
    }
}
