//! Parameters declared once: a struct, its defaults, its ranges, how it is read from text, and the
//! table from which flags, OpenAPI and Python signatures are made.

use std::ops::RangeInclusive;

use super::value::{ParameterKind, Value};
use crate::support::Error;
use crate::support::text::quoted;

/// A description of one field of [`Options`](crate::Options) or [`Request`](crate::Request).
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Parameter {
    /// Its name in snake case. The flag has hyphens instead.
    pub name: &'static str,
    /// The type of its value.
    pub kind: ParameterKind,
    /// What the value is, as usage text has it: `MINUTES`, `PLACE`. Empty for a switch.
    pub unit: &'static str,
    /// What it does, in a sentence.
    pub help: &'static str,
    /// Its default as text, if it has one.
    pub default: Option<String>,
    /// The numbers allowed.
    pub range: Option<RangeInclusive<f64>>,
    /// The words allowed, if there are only a few.
    pub choices: &'static [&'static str],
    /// Whether it is a list, which grows each time that it is set.
    pub repeatable: bool,
    /// Whether it must be given.
    pub required: bool,
}

impl Parameter {
    /// Describes a field. One whose default is empty text must be given, unless its unit ends in `?`.
    pub(crate) fn describe<T: Value>(
        name: &'static str,
        unit: &'static str,
        help: &'static str,
        default: &T,
        range: Option<RangeInclusive<f64>>,
    ) -> Self {
        let is_blank = default.shown().is_some_and(|text| text.is_empty());
        Self {
            name,
            kind: T::KIND,
            unit: unit.trim_end_matches('?'),
            help: help.trim(),
            default: default.shown().filter(|_| !is_blank),
            range,
            choices: T::CHOICES,
            repeatable: T::REPEATABLE,
            required: is_blank && !unit.ends_with('?'),
        }
    }
}

pub(crate) fn assign(
    name: &str,
    unit: &str,
    field: &mut impl Value,
    range: Option<RangeInclusive<f64>>,
    text: &str,
) -> Result<(), Error> {
    let refusal = |expected| Error::invalid(name, format!("{} is not {expected}", quoted(text)));
    field.assign(text).map_err(refusal).map_err(|error| match range {
        Some(range) => error.advise(advice(unit, range)),
        None => error,
    })
}

pub(crate) fn check(
    name: &str,
    unit: &str,
    field: &impl Value,
    range: RangeInclusive<f64>,
) -> Result<(), Error> {
    let Some(number) = field.number().filter(|number| !range.contains(number)) else {
        return Ok(());
    };
    let number = if number.abs() < 1e12 { number.to_string() } else { format!("{number:e}") };
    Err(Error::invalid(name, format!("{number} is out of range")).advise(advice(unit, range)))
}

fn advice(unit: &str, range: RangeInclusive<f64>) -> String {
    let unit = if unit == "FACTOR" { String::new() } else { format!(" {}", unit.to_lowercase()) };
    format!("give from {} to {}{unit}", range.start(), range.end())
}

/// Refuses a request that has both times.
pub(crate) fn check_one_time(
    depart: &Option<String>,
    arrive: &Option<String>,
) -> Result<(), Error> {
    if depart.is_some() && arrive.is_some() {
        return Err(
            Error::invalid("arrive", "it cannot go with --depart").advise("give one of the two")
        );
    }
    Ok(())
}

pub(crate) fn unknown(name: &str, known: &[&str]) -> Error {
    let error = Error::invalid(name, "there is no such parameter");
    match known.iter().find(|known| name.len() < 40 && strsim::jaro_winkler(known, name) > 0.9) {
        Some(close) => error.advise(format!("did you mean {close}?")),
        None => error,
    }
}

/// Declares a struct of parameters. A field is `name: Type = default, "UNIT", range;`. The file that
/// uses it must import this module.
macro_rules! parameters {
    (
        $(#[$meta:meta])*
        $name:ident {$(
            $(#[doc = $help:literal])+
            $field:ident: $type:ty = $default:expr, $unit:literal $(, $range:expr)?;
        )*}
    ) => {
        $(#[$meta])*
        #[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
        #[serde(default, deny_unknown_fields)]
        #[non_exhaustive]
        pub struct $name {$(
            $(#[doc = $help])+
            pub $field: $type,
        )*}

        impl Default for $name {
            fn default() -> Self {
                Self { $($field: $default),* }
            }
        }

        impl $name {
            /// The names of its parameters.
            pub const NAMES: &'static [&'static str] = &[$(stringify!($field)),*];

            /// The name, type, default, range and help of each parameter.
            pub fn parameters() -> Vec<declare::Parameter> {
                let defaults = Self::default();
                vec![$(declare::Parameter::describe(
                    stringify!($field),
                    $unit,
                    concat!($($help),+),
                    &defaults.$field,
                    None$(.or(Some($range)))?,
                )),*]
            }

            /// Sets a parameter from text, as a flag or a URL gives it. A list grows by one item.
            pub fn set(&mut self, name: &str, text: &str) -> Result<(), $crate::support::Error> {
                match name {
                    $(stringify!($field) => declare::assign(name, $unit, &mut self.$field, None$(.or(Some($range)))?, text),)*
                    _ => Err(declare::unknown(name, Self::NAMES)),
                }
            }

            /// The same, with a parameter [set](Self::set).
            pub fn with(mut self, name: &str, value: impl ToString) -> Result<Self, $crate::support::Error> {
                self.set(name, &value.to_string())?;
                Ok(self)
            }

            pub(crate) fn check_ranges(&self) -> Result<(), $crate::support::Error> {
                $($(declare::check(stringify!($field), $unit, &self.$field, $range)?;)?)*
                Ok(())
            }
        }
    };
}

pub(crate) use parameters;
