//! Dates and times as tables spell them.

use jiff::civil::Date;

use crate::settings::DateOrder;

/// The starts of the months' names in English, German, French and Spanish.
const MONTHS: &str = "jan ene,feb fév,mar mär mrz,apr avr abr,may mai,jun juin,jul juil,\
                      aug aoû ago,sep,oct okt,nov,dec dez déc dic";
const WEEKDAYS: [&str; 7] = ["mon", "tue", "wed", "thu", "fri", "sat", "sun"];
const LONGEST: usize = 48;

/// A date as a year with a fraction, so that July 2012 is about 2012.5.
pub(crate) fn year(cell: &str, order: DateOrder) -> Option<f64> {
    if !(6..=LONGEST).contains(&cell.len()) {
        return None;
    }
    let (date, time) = split_time(cell)?;
    let (year, month, day) = calendar(&date.to_lowercase(), order)?;
    let date = Date::new(
        year.try_into().ok()?,
        month.try_into().ok()?,
        day.try_into().ok()?,
    )
    .ok()?;
    Some(
        f64::from(year)
            + (f64::from(date.day_of_year() - 1) + time) / f64::from(date.days_in_year()),
    )
}

/// Whether a cell is a date in either order, or a time of day.
pub(crate) fn is_moment(cell: &str) -> bool {
    let is_clock = split_time(cell).is_some_and(|(date, _)| date.is_empty() && cell.len() >= 5);
    is_clock
        || year(cell, DateOrder::DayFirst).is_some()
        || year(cell, DateOrder::MonthFirst).is_some()
}

/// The text before a time of day, and that time as a share of the day. Zones are ignored.
fn split_time(cell: &str) -> Option<(&str, f64)> {
    let Some((before, after)) = cell.split_once(':') else {
        return Some((cell, 0.0));
    };
    let date = before.trim_end_matches(|c: char| c.is_ascii_digit());
    let below = |text: &str, limit| text.parse::<u32>().ok().filter(|&it| it <= limit);
    let (hours, minutes) = (
        below(&before[date.len()..], 24)?,
        below(after.get(..2)?, 60)?,
    );
    let seconds = after[2..].strip_prefix(':').and_then(|it| it.get(..2));
    let seconds = seconds.and_then(|it| below(it, 60)).unwrap_or(0);
    let hours = match after.to_lowercase() {
        rest if rest.contains("pm") => hours % 12 + 12,
        rest if rest.contains("am") => hours % 12,
        _ => hours,
    };
    let share = f64::from((hours * 60 + minutes) * 60 + seconds) / 86_400.0;
    Some((date.trim_end_matches([' ', 'T', ',']), share))
}

/// The year, month and day of a date in lower case.
fn calendar(date: &str, order: DateOrder) -> Option<(u32, u32, u32)> {
    let (mut numbers, mut named) = (Vec::new(), None);
    for part in date
        .split(['-', '/', '.', ',', ' '])
        .filter(|part| !part.is_empty())
    {
        let digits = ["st", "nd", "rd", "th"]
            .iter()
            .find_map(|end| part.strip_suffix(end));
        let digits = digits.unwrap_or(part);
        if let Ok(number @ 0..=9999) = digits.parse::<u32>() {
            numbers.push((number, digits.len()));
        } else if !WEEKDAYS.iter().any(|day| part.starts_with(day)) {
            let is_month = |names: &str| names.split(' ').any(|name| part.starts_with(name));
            let month = MONTHS.split(',').position(is_month)? as u32 + 1;
            if named.replace(month).is_some() {
                return None;
            }
        }
    }
    let full = |(year, digits): (u32, usize)| match digits {
        4 => Some(year),
        2 => Some(year + if year < 50 { 2000 } else { 1900 }),
        _ => None,
    };
    // `1.2.10` is a version, and `2012.05` a number.
    let is_dotted = date.contains('.');
    match (&numbers[..], named) {
        (&[(year, 4)], Some(month)) => Some((year, month, 1)),
        (&[(year, 4), (day, _)], Some(month)) => Some((year, month, day)),
        (&[(day, _), year], Some(month)) => Some((full(year)?, month, day)),
        (&[(year @ 1800.., 4), (month, 2)], None) if date.contains('-') => Some((year, month, 1)),
        (&[(year, 4), (month, _), (day, _)], None) => Some((year, month, day)),
        (&[first, second, year], None) if date.contains(['/', '-', '.']) => {
            let is_version = is_dotted && first.1 + second.1 + year.1 < 6;
            let year = full(year).filter(|_| !is_version)?;
            Some(match order {
                DateOrder::DayFirst => (year, second.0, first.0),
                DateOrder::MonthFirst => (year, first.0, second.0),
            })
        }
        _ => None,
    }
}
