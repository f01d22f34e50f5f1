//! Parameters declared once: a struct, its defaults, its ranges, how it is read from text, and the
//! table from which flags, OpenAPI and Python signatures are made.

use std::ops::RangeInclusive;

use crate::text::{listed, quoted};
use crate::{Engine, Error};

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

/// The type of a parameter's value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ParameterKind {
    /// Text.
    Text,
    /// Any number.
    Number,
    /// A whole number.
    Integer,
    /// On or off.
    Switch,
}

/// The type of a field.
pub(crate) trait Value {
    const KIND: ParameterKind;
    const CHOICES: &'static [&'static str] = &[];
    const REPEATABLE: bool = false;

    /// Takes the value in `text`, or else says what was expected.
    fn assign(&mut self, text: &str) -> Result<(), String>;

    fn shown(&self) -> Option<String>;

    fn number(&self) -> Option<f64> {
        None
    }
}

impl Value for String {
    const KIND: ParameterKind = ParameterKind::Text;

    fn assign(&mut self, text: &str) -> Result<(), String> {
        text.clone_into(self);
        Ok(())
    }

    fn shown(&self) -> Option<String> {
        Some(self.clone())
    }
}

macro_rules! numbers {
    ($($type:ty: $kind:ident, $expected:literal;)*) => {$(
        impl Value for $type {
            const KIND: ParameterKind = ParameterKind::$kind;

            fn assign(&mut self, text: &str) -> Result<(), String> {
                *self = text.trim().parse().map_err(|_| $expected)?;
                Ok(())
            }

            fn shown(&self) -> Option<String> {
                Some(self.to_string())
            }

            fn number(&self) -> Option<f64> {
                Some(f64::from(*self))
            }
        }
    )*};
}

numbers! {
    f64: Number, "a number, such as 12 or 4.5";
    u32: Integer, "a whole number from 0 up";
}

impl Value for bool {
    const KIND: ParameterKind = ParameterKind::Switch;

    fn assign(&mut self, text: &str) -> Result<(), String> {
        *self = match text.trim().to_ascii_lowercase().as_str() {
            "" | "true" | "1" | "yes" | "on" => true,
            "false" | "0" | "no" | "off" => false,
            _ => return Err("true or false".to_owned()),
        };
        Ok(())
    }

    fn shown(&self) -> Option<String> {
        Some(self.to_string())
    }
}

impl Value for Engine {
    const KIND: ParameterKind = ParameterKind::Text;
    const CHOICES: &'static [&'static str] = &["auto", "dijkstra", "astar"];

    fn assign(&mut self, text: &str) -> Result<(), String> {
        let index = Self::CHOICES.iter().position(|name| name.eq_ignore_ascii_case(text.trim()));
        *self = [Self::Auto, Self::Dijkstra, Self::AStar]
            [index.ok_or_else(|| listed(Self::CHOICES, "or"))?];
        Ok(())
    }

    fn shown(&self) -> Option<String> {
        Some(Self::CHOICES[*self as usize].to_owned())
    }
}

impl<T: Value + Default> Value for Option<T> {
    const KIND: ParameterKind = T::KIND;

    fn assign(&mut self, text: &str) -> Result<(), String> {
        let mut value = T::default();
        value.assign(text)?;
        *self = Some(value);
        Ok(())
    }

    fn shown(&self) -> Option<String> {
        self.as_ref()?.shown()
    }

    fn number(&self) -> Option<f64> {
        self.as_ref()?.number()
    }
}

impl Value for Vec<String> {
    const KIND: ParameterKind = ParameterKind::Text;
    const REPEATABLE: bool = true;

    fn assign(&mut self, text: &str) -> Result<(), String> {
        self.push(text.to_owned());
        Ok(())
    }

    fn shown(&self) -> Option<String> {
        None
    }
}

impl Parameter {
    /// Text with no default must be given.
    pub(crate) fn describe<T: Value>(
        [name, unit, help]: [&'static str; 3],
        default: &T,
        range: Option<RangeInclusive<f64>>,
    ) -> Self {
        let required = default.shown().is_some_and(|text| text.is_empty());
        Self {
            name,
            kind: T::KIND,
            unit,
            help: help.trim(),
            default: default.shown().filter(|_| !required),
            range,
            choices: T::CHOICES,
            repeatable: T::REPEATABLE,
            required,
        }
    }
}

pub(crate) fn assign(name: &str, field: &mut impl Value, text: &str) -> Result<(), Error> {
    let refusal = |expected| Error::invalid(name, format!("{} is not {expected}", quoted(text)));
    field.assign(text).map_err(refusal)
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
    let (least, most) = range.into_inner();
    let unit = if unit == "FACTOR" { String::new() } else { format!(" {}", unit.to_lowercase()) };
    let number = if number.abs() < 1e12 { number.to_string() } else { format!("{number:e}") };
    Err(Error::invalid(name, format!("{number} is out of range"))
        .advise(format!("give from {least} to {most}{unit}")))
}

pub(crate) fn unknown(name: &str, known: &[&str]) -> Error {
    let error = Error::invalid(name, "there is no such parameter");
    match known.iter().find(|known| name.len() < 40 && strsim::jaro_winkler(known, name) > 0.9) {
        Some(close) => error.advise(format!("did you mean {close}?")),
        None => error,
    }
}

/// Declares a struct of parameters. A field is `name: Type = default, "UNIT", range;`.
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
            pub fn parameters() -> Vec<$crate::Parameter> {
                let defaults = Self::default();
                vec![$($crate::Parameter::describe(
                    [stringify!($field), $unit, concat!($($help),+)],
                    &defaults.$field,
                    None$(.or(Some($range)))?,
                )),*]
            }

            /// Sets a parameter from text, as a flag or a URL gives it. A list grows by one item.
            pub fn set(&mut self, name: &str, text: &str) -> Result<(), $crate::Error> {
                match name {
                    $(stringify!($field) => $crate::parameter::assign(name, &mut self.$field, text),)*
                    _ => Err($crate::parameter::unknown(name, Self::NAMES)),
                }
            }

            /// The same, with a parameter [set](Self::set).
            pub fn with(mut self, name: &str, value: impl ToString) -> Result<Self, $crate::Error> {
                self.set(name, &value.to_string())?;
                Ok(self)
            }

            pub(crate) fn check_ranges(&self) -> Result<(), $crate::Error> {
                $($($crate::parameter::check(stringify!($field), $unit, &self.$field, $range)?;)?)*
                Ok(())
            }
        }
    };
}

pub(crate) use parameters;
