//! The command line: options in; pages, messages and an exit status out.

mod destination;
mod files;
mod information;
mod input;
mod options;
mod plan;
mod report;
mod session;
mod sorting;

use std::process::ExitCode;
use std::{io, panic};

use crate::diagnostic::{Error, ErrorKind, Result, Warnings};
use crate::read::CATCHES_PANICS;
use destination::Destination;
use options::Options;
use report::Reporter;
use session::Session;

const WRONG_USAGE: u8 = 2;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Outcome {
    Done,
    /// The errors have been reported.
    SomeFailed,
}

/// Runs the `dictprint` command with the arguments of this process.
pub fn run() -> ExitCode {
    let options = Options::from_arguments();
    let report_panic = panic::take_hook();
    panic::set_hook(Box::new(move |panic| {
        if !CATCHES_PANICS.get() {
            report_panic(panic);
        }
    }));

    let (reporter, mut warnings) = (Reporter::new(options.information.quiet), Warnings::default());
    let result = execute(&options, &reporter, &mut warnings);
    reporter.warn(&mut warnings);
    match result {
        Ok(Outcome::Done) => ExitCode::SUCCESS,
        Ok(Outcome::SomeFailed) => ExitCode::FAILURE,
        Err(error) if error.kind() == ErrorKind::Output(io::ErrorKind::BrokenPipe) => ExitCode::SUCCESS,
        Err(error) => {
            reporter.fail(&error);
            if error.kind() == ErrorKind::Usage { WRONG_USAGE.into() } else { ExitCode::FAILURE }
        }
    }
}

fn execute(options: &Options, reporter: &Reporter, warnings: &mut Warnings) -> Result<Outcome> {
    let asked = &options.information;
    let text = match asked.completions {
        Some(shell) => information::completions(shell),
        None if asked.man => information::manual_page()?,
        None if asked.list_formats => information::formats()?.into(),
        None => return Session::new(options, reporter, warnings)?.run(),
    };
    let destination = Destination(options.output_file());
    destination.refuse_if_among(options.inputs())?;
    answer(&text, destination)
}

fn answer(text: &[u8], destination: Destination<'_>) -> Result<Outcome> {
    destination.write(|out| out.write_all(text).and_then(|()| out.flush()).map_err(Error::output))?;
    Ok(Outcome::Done)
}
