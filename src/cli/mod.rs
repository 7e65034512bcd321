//! The command line: options in; pages, messages and an exit status out.

mod arguments;
mod findings;
mod information;
mod terminal;

use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::sync::Arc;
use std::time::Duration;
use std::{io, panic, thread};

use crate::build::{Build, Report, build};
use crate::diagnostic::{Error, ErrorKind, Result, Severity, option_with};
use crate::host::{Console, Host, STANDARD_STREAM};
use crate::project::Project;
use crate::read::CATCHES_PANICS;
use crate::write::OutputFormat;
use arguments::Arguments;
use terminal::Terminal;

const WRONG_USAGE: u8 = 2;
const HAS_FINDINGS: u8 = 3;
/// How often `--watch` looks at the files. Looking works on every file system, and however an editor saves.
const WATCH_INTERVAL: Duration = Duration::from_millis(150);

/// Runs the `dictprint` command with the arguments of this process.
pub fn run() -> ExitCode {
    let arguments = match Arguments::from_process() {
        Ok(arguments) => arguments,
        Err(status) => return status,
    };
    let report_panic = panic::take_hook();
    panic::set_hook(Box::new(move |panic| {
        if !CATCHES_PANICS.get() {
            report_panic(panic);
        }
    }));

    #[cfg(windows)]
    crate::host::windows::delay_interrupts();

    let terminal = Arc::new(Terminal::new(&arguments.run));
    for warning in &arguments.warnings {
        terminal.report(warning);
    }
    let mut is_first = true;
    loop {
        let host = Host::system().with_console(terminal.clone());
        let report = execute(&arguments, &host, &terminal).unwrap_or_else(|error| {
            // A reader that closes the pipe has all that it wants.
            if error.kind() == ErrorKind::Output(io::ErrorKind::BrokenPipe) {
                return Report::default();
            }
            terminal.report(&error);
            Report { diagnostics: vec![error], ..Report::default() }
        });
        if !arguments.run.watch || is_first && status(&report) == WRONG_USAGE {
            return status(&report).into();
        }
        is_first = false;
        terminal.tell_of_watching(&report);
        while !host.has_changed() {
            thread::sleep(WATCH_INTERVAL);
        }
        // The editor may still be writing.
        thread::sleep(WATCH_INTERVAL);
    }
}

fn status(report: &Report) -> u8 {
    let mut errors = report.diagnostics.iter().filter(|diagnostic| diagnostic.severity() == Severity::Error);
    if errors.any(|error| error.kind() == ErrorKind::Usage) {
        WRONG_USAGE
    } else if report.is_success() && !report.findings.is_empty() {
        HAS_FINDINGS
    } else {
        u8::from(!report.is_success())
    }
}

fn execute(arguments: &Arguments, host: &Host, terminal: &Terminal) -> Result<Report> {
    let project = match &arguments.run.project {
        Some(path) => Project::open(path, host)?,
        None => Project::default(),
    };
    let project = project.with_options(arguments.options.clone());
    // An answer goes where the command line says, and never to the project file's book.
    let output = arguments
        .options
        .book
        .outputs
        .first()
        .filter(|path| *path != Path::new(STANDARD_STREAM))
        .map(PathBuf::as_path);
    let asked = &arguments.questions;

    let text = match asked.completions {
        Some(shell) => Some(information::completions(shell)),
        None if asked.man => Some(information::manual_page()?),
        None if asked.list_formats => Some(information::formats()?.into()),
        None => None,
    };
    if let Some(text) = text {
        project.inputs().iter().for_each(|path| host.depend_on(path));
        return host.write_all(output, &text).map(|()| Report::default());
    }
    if asked.list_fields {
        return Ok(Build::run(&project, host, |build, plan| {
            let lists: Vec<String> = build.dictionaries(plan)?.iter().map(information::fields).collect();
            build.answer(output, lists.join("\n").as_bytes())
        }));
    }
    if asked.list_labels {
        return Ok(Build::run(&project, host, |build, plan| {
            build.answer(output, information::labels(&plan.terms).as_bytes())
        }));
    }
    if asked.dump_format {
        return Ok(Build::run(&project, host, |build, plan| {
            let text = build.format_text(plan)?;
            build.answer(output, text.as_bytes())
        }));
    }
    if asked.check {
        let report = Build::run(&project, host, Build::check);
        if report.is_success() {
            terminal.reassure("no errors found");
        }
        return Ok(report);
    }
    if let Some(path) = &asked.save_project {
        return Ok(Build::run(&project, host, |build, plan| build.save(plan, path)));
    }
    if arguments.run.watch {
        check_watching(&project)?;
    }
    let report = build(&project, host);
    if project.options.book.proof {
        // `--proof` may have been added to the command that makes the book.
        let output = output.filter(|path| {
            let ending = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
            OutputFormat::of_extension(&ending).is_none_or(|format| format == OutputFormat::Text)
        });
        if report.is_success() || !report.findings.is_empty() {
            match findings::write(&report.findings, arguments.run.message_format, output, host) {
                Err(error) if error.kind() != ErrorKind::Output(io::ErrorKind::BrokenPipe) => {
                    return Err(error);
                }
                _ if report.findings.is_empty() => terminal.reassure("no findings"),
                _ => {}
            }
        }
    }
    Ok(report)
}

fn check_watching(project: &Project) -> Result<()> {
    let is_stream = |path: &PathBuf| path == Path::new(STANDARD_STREAM);
    let options = &project.options.book;
    let has_file =
        options.output_dir.is_some() || !options.outputs.is_empty() && !options.outputs.iter().any(is_stream);
    if !has_file && !options.proof {
        let error = Error::new("--watch needs an output file")
            .help(format!("add {}", option_with("output", "book.pdf")));
        return Err(project.explain(error.into_usage()));
    }
    if project.inputs().iter().any(is_stream) {
        return Err(Error::new("--watch cannot watch standard input").help("name a file").into_usage());
    }
    Ok(())
}
