//! Standard output and standard error. Colour reaches only a terminal that wants it.

use std::io::{self, IsTerminal, Write};
use std::path::Path;

use anstyle::{AnsiColor, Style};
use wayweave::text::printable;
use wayweave::{Error, OutputFile};

pub(crate) const BOLD: Style = Style::new().bold();
pub(crate) const DIM: Style = Style::new().dimmed();

/// The forms of a command's output.
#[derive(Clone, Copy, Default, clap::ValueEnum)]
pub(crate) enum TextOrJson {
    #[default]
    Text,
    Json,
}

/// Prints text that may hold styles.
pub(crate) fn print(text: &str) -> Result<(), Error> {
    let mut out = anstream::stdout().lock();
    out.write_all(text.as_bytes()).and_then(|()| out.flush()).map_err(unwritten)
}

/// Prints a line of JSON.
pub(crate) fn print_json(json: &str) -> Result<(), Error> {
    write_to(None, |out| writeln!(out, "{json}").map_err(unwritten))
}

/// Lets `write` fill the file at `path`, whole or not at all; or stdout, for no path or `-`.
pub(crate) fn write_to<T>(
    path: Option<&Path>,
    write: impl FnOnce(&mut dyn Write) -> Result<T, Error>,
) -> Result<T, Error> {
    let Some(path) = path.filter(|&path| path != "-") else {
        let mut out = io::stdout().lock();
        let result = write(&mut out)?;
        return out.flush().map(|()| result).map_err(unwritten);
    };
    let mut file = OutputFile::create(path)?;
    let result = write(&mut file)?;
    file.commit().map(|()| result)
}

/// The format asked for, or else the one that the output's name ends in. An ending that promises
/// another format is refused.
pub(crate) fn format_of<T: clap::ValueEnum>(
    asked: Option<T>,
    output: Option<&Path>,
) -> Result<Option<T>, Error> {
    const FOREIGN: &str = "csv geojson gpkg gz jpg json jsonl parquet pdf png shp svg xls xlsx zip";
    let ending = output.and_then(|path| Some(path.extension()?.to_str()?.to_lowercase()));
    let Some(ending) = ending.filter(|_| asked.is_none()) else { return Ok(asked) };
    match T::from_str(&ending, true) {
        Err(_) if FOREIGN.split(' ').any(|foreign| foreign == ending) => {
            let known = T::value_variants().iter().filter_map(T::to_possible_value);
            let known: Vec<_> = known.map(|value| format!(".{}", value.get_name())).collect();
            Err(Error::invalid("output", format!("this command writes no .{ending} file"))
                .advise(format!("end the name in {}", known.join(" or "))))
        }
        named => Ok(named.ok()),
    }
}

pub(crate) fn refuse_parquet_on_screen(output: Option<&Path>) -> Result<(), Error> {
    if output.is_none() && io::stdout().is_terminal() {
        return Err(Error::invalid("format", "Parquet cannot be shown on a terminal")
            .advise("add -o FILE.parquet"));
    }
    Ok(())
}

pub(crate) fn unwritten(error: io::Error) -> Error {
    Error::writing(Path::new("the output"), &error)
}

/// Writes a line to standard error. If that is closed, there is nobody left to tell.
pub(crate) fn note(line: &str) {
    writeln!(anstream::stderr(), "{line}").ok();
}

pub(crate) fn warn(warning: &str) {
    let style = AnsiColor::Yellow.on_default().bold();
    note(&format!("{style}warning:{style:#} {}", printable(warning)));
}

pub(crate) fn error(error: &Error) {
    let style = AnsiColor::Red.on_default().bold();
    note(&format!("{style}error:{style:#} {error}"));
}
