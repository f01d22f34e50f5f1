//! Dates as GTFS has them, and as spreadsheets rewrite them.

use jiff::{Span, civil::Date};

use super::values::{clock_time, digits, integer, plain};

const MONTHS: [&str; 12] = [
    "january",
    "february",
    "march",
    "april",
    "may",
    "june",
    "july",
    "august",
    "september",
    "october",
    "november",
    "december",
];
/// The day from which spreadsheets count their serial numbers.
const SERIAL_ZERO: Date = Date::constant(1899, 12, 30);

/// Which comes first in a date such as `01/02/2024`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DateOrder {
    /// It is 1 February.
    DayFirst,
    /// It is 2 January.
    MonthFirst,
}

/// A date as it was written, which may take other dates of its file to decide.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct WrittenDate {
    day_first: Option<Date>,
    month_first: Option<Date>,
}

impl WrittenDate {
    /// Reads `20230912`, `2023-09-12`, `12.09.2023`, `12/9/23`, `9/12/2023`, `12 Sep 2023`,
    /// `September 12, 2023` or the serial number `45181`, each with or without a time of midnight.
    pub fn parse(text: &str) -> Option<Self> {
        let certain = |date: Option<Date>| Self { day_first: date, month_first: date };
        let text = plain(text).to_ascii_lowercase();
        let text = without_midnight(&text);
        let parts: Vec<&str> =
            text.split(['-', '/', '.', ' ', ',']).filter(|part| !part.is_empty()).collect();
        let written = match (integer(text), &parts[..]) {
            (Some(number @ 10_000_101..=99_991_231), _) => {
                let number = number as u32;
                certain(date(number / 10_000, number / 100 % 100, number % 100))
            }
            (Some(serial @ 25_569..=99_999), _) => {
                certain(SERIAL_ZERO.checked_add(Span::new().days(serial)).ok())
            }
            (None, &[y, m, d]) if y.len() == 4 && digits(y).is_some() => {
                certain(date(year(y)?, digits(m).or_else(|| month(m))?, digits(d)?))
            }
            (None, &[d, m, y] | &[m, d, y]) if month(m).is_some() => {
                certain(date(year(y)?, month(m)?, digits(d)?))
            }
            // Nobody who writes dots puts the month first.
            (None, &[d, m, y]) if text.contains('.') => {
                certain(date(year(y)?, digits(m)?, digits(d)?))
            }
            (None, &[a, b, y]) => {
                let (a, b, y) = (digits(a)?, digits(b)?, year(y)?);
                Self { day_first: date(y, b, a), month_first: date(y, a, b) }
            }
            _ => return None,
        };
        written.day_first.or(written.month_first).map(|_| written)
    }

    /// The order that it proves its file to have, as `25/12/2023` does.
    pub fn order(self) -> Option<DateOrder> {
        match (self.day_first, self.month_first) {
            (Some(_), None) => Some(DateOrder::DayFirst),
            (None, Some(_)) => Some(DateOrder::MonthFirst),
            _ => None,
        }
    }

    /// The date, unless it has two readings and no `order` chooses between them.
    pub fn resolve(self, order: Option<DateOrder>) -> Option<Date> {
        match self.order().or(order) {
            Some(DateOrder::DayFirst) => self.day_first,
            Some(DateOrder::MonthFirst) => self.month_first,
            None => self.day_first.filter(|_| self.day_first == self.month_first),
        }
    }
}

fn without_midnight(text: &str) -> &str {
    let Some(cut) = text.find(':').and_then(|colon| text[..colon].rfind([' ', 't'])) else {
        return text;
    };
    let time = text[cut + 1..].trim_end_matches("+00:00").trim_end_matches('z');
    if clock_time(time) == Some(0) { &text[..cut] } else { text }
}

fn date(year: u32, month: u32, day: u32) -> Option<Date> {
    Date::new(year.try_into().ok()?, month.try_into().ok()?, day.try_into().ok()?).ok()
}

fn year(text: &str) -> Option<u32> {
    match text.len() {
        2 => Some(2000 + digits(text)?),
        4 => digits(text).filter(|&year| year >= 1000),
        _ => None,
    }
}

fn month(text: &str) -> Option<u32> {
    let named = |(_, name): &(u32, &str)| text.len() >= 3 && name.starts_with(text);
    (1..).zip(MONTHS).find(named).map(|(number, _)| number)
}
