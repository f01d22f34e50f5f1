//! Numbers and times of day, as people and spreadsheets write them.

use std::borrow::Cow;

/// Whether a cell is blank, or holds what R, pandas, databases and spreadsheets write for a blank.
pub fn is_missing(text: &str) -> bool {
    ["", "NA", "N/A", "#N/A", "<NA>", "NaN", "NaT", "NULL", "None", "\\N"]
        .iter()
        .any(|word| text.eq_ignore_ascii_case(word))
}

/// A finite number, with a decimal point or comma. A lone comma is always the decimal one.
pub fn number(text: &str) -> Option<f64> {
    let value = text.parse().ok().or_else(|| {
        let text = plain(text);
        let decimal = text.rfind([',', '.']).filter(|&at| {
            let mark = &text[at..=at];
            text.matches(mark).count() == 1
        });
        let (whole, fraction) = decimal.map_or((&*text, ""), |at| (&text[..at], &text[at + 1..]));
        format!("{}.{fraction}", ungrouped(whole)?).parse().ok()
    });
    value.filter(|value: &f64| value.is_finite())
}

/// A finite number in a file whose decimal mark is known, so that the other mark sets thousands apart.
pub(crate) fn amount(text: &str, decimal_mark: char) -> Option<f64> {
    let may_be_grouped = !text.contains(decimal_mark) && text.contains([',', '.']);
    let grouped = may_be_grouped.then(|| ungrouped(&plain(text))?.parse().ok()).flatten();
    grouped.or_else(|| number(text))
}

/// A whole number, also as `3.0` or `1,200`. `1.000` could be two of them, and so is none.
#[inline]
pub fn integer(text: &str) -> Option<i64> {
    text.parse().ok().or_else(|| {
        let grouped = ungrouped(&plain(text)).and_then(|digits| digits.parse().ok());
        let whole = number(text).filter(|value| value.fract() == 0.0 && value.abs() < 1e15);
        match (grouped, whole.map(|value| value as i64)) {
            (Some(one), Some(other)) if one != other => None,
            (one, other) => one.or(other),
        }
    })
}

/// `text` with typographic signs and full-width digits as ASCII, and without the apostrophe that
/// makes a spreadsheet keep a number as text.
pub(super) fn plain(text: &str) -> String {
    let ascii = |c| match c {
        '\u{2212}' | '\u{2013}' => '-',
        '\u{a0}' | '\u{202f}' | '\u{2009}' => ' ',
        '\u{ff01}'..='\u{ff5e}' => char::from((c as u32 - 0xfee0) as u8),
        other => other,
    };
    text.strip_prefix('\'').unwrap_or(text).chars().map(ascii).collect()
}

/// `text` without the marks between its thousands, if any that it has stand in the right places.
fn ungrouped(text: &str) -> Option<Cow<'_, str>> {
    let Some(mark) = text.chars().find(|c| matches!(c, ',' | '.' | ' ' | '\'')) else {
        return Some(Cow::Borrowed(text));
    };
    let mut groups = text.split(mark);
    let lead = groups.next()?.trim_start_matches(['-', '+']);
    let holds = (1..=3).contains(&lead.len())
        && !lead.starts_with('0')
        && groups.all(|group| group.len() == 3 && digits(group).is_some());
    holds.then(|| Cow::Owned(text.replace(mark, "")))
}

/// The value of one to eight ASCII digits.
#[inline]
pub(super) fn digits(text: &str) -> Option<u32> {
    let add = |sum: u32, byte: u8| byte.is_ascii_digit().then(|| sum * 10 + u32::from(byte - b'0'));
    (1..=8).contains(&text.len()).then(|| text.bytes().try_fold(0, add))?
}

/// The seconds in a time of day that may pass 24:00: `8:05`, `25:10:00`, `8:05:00 PM`, and the
/// forms in which Excel and pandas write one past midnight.
#[inline]
pub fn clock_time(text: &str) -> Option<u32> {
    if let [.., b':', _, _, b':', _, _] = text.as_bytes() {
        let (hours, rest) = text.split_at(text.len() - 6);
        if let Some(hours) = digits(hours) {
            return seconds_of(hours, digits(&rest[1..3])?, digits(&rest[4..])?);
        }
    }
    unusual_time(&plain(text).to_ascii_lowercase())
}

fn unusual_time(text: &str) -> Option<u32> {
    // Excel counts days from the last of 1899, so it shows 25:10 as 01:10 on this date.
    const NEXT_DAY: [&str; 5] =
        ["1900-01-01", "1900/01/01", "01/01/1900", "1/1/1900", "01.01.1900"];
    let (days, text) = if let Some(rest) = NEXT_DAY.iter().find_map(|day| text.strip_prefix(day)) {
        (1, rest.trim_start_matches([' ', 't']))
    } else if let Some((days, rest)) = text.split_once(" day") {
        (digits(days)?, rest.trim_start_matches(['s', ',', ' ']))
    } else {
        (0, text)
    };
    let half = [("am", 0), ("a.m.", 0), ("pm", 12), ("p.m.", 12)]
        .into_iter()
        .find_map(|(name, hours)| Some((text.strip_suffix(name)?.trim_end(), hours)));
    let mut parts = half.map_or(text, |(clock, _)| clock).split(':');
    let (mut hours, minutes) = (digits(parts.next()?)?, digits(parts.next()?)?);
    let seconds = parts.next().map_or(Some(0.0), number).filter(|s| (0.0..60.0).contains(s))?;
    if let Some((_, offset)) = half {
        hours = (hours <= 12).then_some(hours % 12 + offset)?;
    }
    let time = seconds_of(days.checked_mul(24)?.checked_add(hours)?, minutes, 0)?;
    parts.next().is_none().then_some(time + seconds.round() as u32)
}

#[inline]
fn seconds_of(hours: u32, minutes: u32, seconds: u32) -> Option<u32> {
    (hours < 100_000 && minutes < 60 && seconds < 60).then(|| hours * 3600 + minutes * 60 + seconds)
}
