//! Command-line flags, made from the tables of parameters.

use clap::builder::PossibleValuesParser;
use clap::{Arg, ArgAction, ArgMatches, Args, Command, FromArgMatches};

use super::access::AccessRequest;
use super::declare::Parameter;
use super::departures::DeparturesRequest;
use super::isochrone::IsochroneRequest;
use super::matrix::MatrixRequest;
use super::options::Options;
use super::request::Request;
use super::value::ParameterKind;
use crate::support::Error;

fn flag(parameter: Parameter, heading: &'static str) -> Arg {
    let flag = Arg::new(parameter.name)
        .long(parameter.name.replace('_', "-"))
        .short((parameter.name == "template").then_some('t'))
        .help(parameter.help.trim_end_matches('.'))
        .help_heading(heading);
    if parameter.kind == ParameterKind::Switch {
        return flag.action(ArgAction::SetTrue);
    }
    let flag = flag
        .action(if parameter.repeatable { ArgAction::Append } else { ArgAction::Set })
        .value_name(parameter.unit)
        .default_values(parameter.default)
        .required(parameter.required)
        .allow_negative_numbers(true)
        // A position south of the equator begins with a hyphen, yet clap does not see a number in it.
        .allow_hyphen_values(parameter.unit == "PLACE");
    match parameter.choices {
        [] => flag,
        choices => flag.value_parser(PossibleValuesParser::new(choices)).ignore_case(true),
    }
}

fn read(
    matches: &ArgMatches,
    names: &[&str],
    mut set: impl FnMut(&str, &str) -> Result<(), Error>,
) -> Result<(), clap::Error> {
    for name in names {
        for text in matches.get_raw(name).into_iter().flatten() {
            set(name, &text.to_string_lossy()).map_err(|error| {
                clap::Error::raw(clap::error::ErrorKind::ValueValidation, error)
            })?;
        }
    }
    Ok(())
}

macro_rules! as_arguments {
    ($type:ty, $heading:literal) => {
        impl Args for $type {
            fn augment_args(command: Command) -> Command {
                command.args(Self::parameters().into_iter().map(|each| flag(each, $heading)))
            }

            fn augment_args_for_update(command: Command) -> Command {
                Self::augment_args(command)
            }
        }

        impl FromArgMatches for $type {
            fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
                let mut this = Self::default();
                this.update_from_arg_matches(matches)?;
                Ok(this)
            }

            fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
                read(matches, Self::NAMES, |name, text| self.set(name, text))
            }
        }
    };
}

as_arguments!(Options, "Query options");
as_arguments!(DeparturesRequest, "Departures");
as_arguments!(Request, "Journey");
as_arguments!(MatrixRequest, "Matrix");
as_arguments!(AccessRequest, "Access");
as_arguments!(IsochroneRequest, "Isochrones");
