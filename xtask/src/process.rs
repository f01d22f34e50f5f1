//! Running other programs to their end, and what that cost.

use std::io::{Read, Seek};
use std::process::{Command, Stdio};
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use wait4::Wait4;

/// What a process took, from its start to its end.
#[derive(Clone, Copy)]
pub(crate) struct Cost {
    pub(crate) seconds: f64,
    /// On Linux this is never less than the peak of the parent, which must therefore stay small.
    pub(crate) peak_mb: f64,
}

/// Runs `command` with its output thrown away. Its messages are shown only if it fails.
pub(crate) fn measure(command: &mut Command) -> Result<Cost> {
    let mut messages = tempfile::tempfile()?;
    command.stdin(Stdio::null()).stdout(Stdio::null()).stderr(messages.try_clone()?);
    let start = Instant::now();
    let ended = command.spawn().and_then(|mut child| child.wait4());
    let seconds = start.elapsed().as_secs_f64();
    let ended = ended.with_context(|| format!("cannot run {command:?}"))?;
    let mut text = String::new();
    messages.rewind()?;
    messages.read_to_string(&mut text)?;
    ensure!(ended.status.success(), "{command:?} failed with {}\n{text}", ended.status);
    Ok(Cost { seconds, peak_mb: ended.rusage.maxrss as f64 / 1e6 })
}

/// The cost of the quickest of some runs.
pub(crate) fn quickest(command: &mut Command, rounds: usize) -> Result<Cost> {
    (1..rounds).try_fold(measure(command)?, |best, _| {
        let cost = measure(command)?;
        Ok(if cost.seconds < best.seconds { cost } else { best })
    })
}

/// Runs `command` with its messages shown, and gives its standard output.
pub(crate) fn output(command: &mut Command) -> Result<String> {
    let ended = command.stderr(Stdio::inherit()).output();
    let ended = ended.with_context(|| format!("cannot run {command:?}"))?;
    ensure!(ended.status.success(), "{command:?} failed with {}", ended.status);
    Ok(String::from_utf8_lossy(&ended.stdout).into_owned())
}

/// The cargo that runs this program, in the workspace.
pub(crate) fn cargo() -> Command {
    let mut cargo = Command::new(std::env::var_os("CARGO").unwrap_or_else(|| "cargo".into()));
    cargo.current_dir(crate::files::root());
    cargo
}

/// What `cargo metadata` says of the workspace's own packages.
pub(crate) fn workspace() -> Result<serde_json::Value> {
    let json = output(cargo().args(["metadata", "--no-deps", "--format-version", "1"]))?;
    Ok(serde_json::from_str(&json)?)
}

/// Where cargo puts what it builds.
pub(crate) fn target() -> Result<std::path::PathBuf> {
    Ok(workspace()?["target_directory"].as_str().context("cargo names no target folder")?.into())
}
