//! Standard error: warnings, errors, and progress on a terminal.

use std::io::{self, IsTerminal, Write};
use std::sync::{Arc, Mutex, Weak};
use std::thread;
use std::time::Duration;

use chrono::Local;

use super::arguments::{MessageFormat, RunOptions};
use crate::build::Report;
use crate::diagnostic::{Diagnostic, Severity, list};
use crate::host::Console;
use crate::text;

const SILENT_TIME: Duration = Duration::from_secs(1);
const REFRESH_TIME: Duration = Duration::from_millis(200);
const WIDEST_PROGRESS: usize = 60;

pub struct Terminal {
    is_quiet: bool,
    message_format: MessageFormat,
    progress: Option<Arc<Mutex<Progress>>>,
}

#[derive(Default)]
struct Progress {
    /// Nothing is shown while this is empty.
    stage: String,
    pages: usize,
    shown_width: usize,
}

impl Terminal {
    pub fn new(options: &RunOptions) -> Self {
        let is_for_person = !options.quiet && options.message_format == MessageFormat::Text;
        let progress = (is_for_person && io::stderr().is_terminal()).then(Arc::default);
        if let Some(watched) = progress.as_ref().map(Arc::downgrade) {
            _ = thread::Builder::new().spawn(move || show_progress(&watched));
        }
        Self { is_quiet: options.quiet, message_format: options.message_format, progress }
    }

    fn update(&self, change: impl FnOnce(&mut Progress)) {
        if let Some(Ok(mut progress)) = self.progress.as_ref().map(|progress| progress.lock()) {
            change(&mut progress);
        }
    }

    /// For a person at a terminal; a script goes by the exit status.
    pub fn reassure(&self, message: &str) {
        if self.progress.is_some() {
            self.say(message);
        }
    }

    pub fn tell_of_watching(&self, report: &Report) {
        if self.is_quiet || self.message_format == MessageFormat::Json {
            return;
        }
        let paths =
            report.outputs.iter().filter_map(|output| Some(output.path.as_ref()?.display().to_string()));
        let written = match list(paths, 5).as_str() {
            "" => "nothing was written".to_owned(),
            paths => format!("wrote {paths}"),
        };
        self.say(&format!(
            "{} {written}; watching for changes (Ctrl-C ends)",
            Local::now().format("%H:%M:%S")
        ));
    }

    fn say(&self, message: &str) {
        self.stage("");
        _ = writeln!(io::stderr().lock(), "{message}");
    }
}

impl Console for Terminal {
    fn report(&self, diagnostic: &Diagnostic) {
        match self.message_format {
            _ if self.is_quiet && diagnostic.severity() != Severity::Error => {}
            MessageFormat::Text => self.say(&diagnostic.to_string()),
            MessageFormat::Json => write_json(diagnostic),
        }
    }

    fn stage(&self, stage: &str) {
        self.update(|progress| {
            progress.stage = text::cut(stage, WIDEST_PROGRESS).to_owned();
            progress.pages = 0;
            progress.show("");
        });
    }

    fn count_page(&self) {
        self.update(|progress| progress.pages += 1);
    }
}

pub fn write_json(diagnostic: &Diagnostic) {
    if let Ok(line) = serde_json::to_string(diagnostic) {
        _ = writeln!(io::stderr().lock(), "{line}");
    }
}

impl Progress {
    fn show(&mut self, line: &str) {
        if self.shown_width > 0 || !line.is_empty() {
            _ = write!(io::stderr().lock(), "\r{}\r{line}", " ".repeat(self.shown_width));
        }
        self.shown_width = text::width(line);
    }
}

fn show_progress(watched: &Weak<Mutex<Progress>>) {
    thread::sleep(SILENT_TIME);
    while let Some(progress) = watched.upgrade() {
        if let Ok(mut progress) = progress.lock() {
            let line = match (progress.stage.as_str(), progress.pages) {
                ("", _) | (_, 0) => progress.stage.clone(),
                (stage, pages) => format!("{stage}: page {pages}"),
            };
            progress.show(&line);
        }
        thread::sleep(REFRESH_TIME);
    }
}
