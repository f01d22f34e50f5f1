//! Parameters that are lists of numbers, written as `15,30,45`.

use std::str::FromStr;

use super::value::{ParameterKind, Value};
use crate::support::Error;

/// A number of which a parameter may be a list.
pub(crate) trait Item: Copy + FromStr + ToString + PartialEq + Into<f64> {
    const EXPECTED: &'static str;
}

impl Item for u32 {
    const EXPECTED: &'static str = "a list of whole numbers, such as 25,50,75";
}

impl Item for f64 {
    const EXPECTED: &'static str = "a list of numbers, such as 15,30,45";
}

impl<T: Item> Value for Vec<T> {
    const KIND: ParameterKind = ParameterKind::Text;

    fn assign(&mut self, text: &str) -> Result<(), String> {
        let items = text.split([',', ';', ' ']).filter(|item| !item.is_empty());
        *self = items.map(str::parse).collect::<Result<_, _>>().map_err(|_| T::EXPECTED)?;
        Ok(())
    }

    fn shown(&self) -> Option<String> {
        (!self.is_empty()).then(|| self.iter().map(T::to_string).collect::<Vec<_>>().join(","))
    }
}

/// The most cutoffs that may be asked for.
pub(crate) const MOST_CUTOFFS: usize = 60;

pub(crate) fn check_cutoffs(cutoffs: &[f64], most_minutes: f64) -> Result<(), Error> {
    if !(1..=MOST_CUTOFFS).contains(&cutoffs.len()) {
        return Err(Error::invalid("cutoffs", format!("there are {}", cutoffs.len()))
            .advise(format!("give from 1 to {MOST_CUTOFFS}, such as 15,30,45")));
    }
    check("cutoffs", cutoffs, most_minutes)
}

/// Refuses a list with a repeat, or with a number that is not above 0 and at most `most`.
pub(crate) fn check<T: Item>(name: &str, list: &[T], most: f64) -> Result<(), Error> {
    for (nth, &item) in list.iter().enumerate() {
        let number: f64 = item.into();
        if !(number > 0.0 && number <= most) {
            return Err(Error::invalid(name, format!("{number} is out of range"))
                .advise(format!("give numbers above 0 and up to {most}")));
        }
        if list[..nth].contains(&item) {
            let error = Error::invalid(name, format!("{number} is given twice"));
            return Err(error.advise("give each once"));
        }
    }
    Ok(())
}
