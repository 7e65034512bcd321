//! Standard error: warnings, errors, and progress on a terminal.

use std::io::{self, IsTerminal, Write};
use std::sync::{Arc, Mutex, Weak};
use std::thread;
use std::time::Duration;

use crate::diagnostic::{Error, Warnings};
use crate::text;

const SILENT_TIME: Duration = Duration::from_secs(1);
const REFRESH_TIME: Duration = Duration::from_millis(200);
const WIDEST_PROGRESS: usize = 60;

pub struct Reporter {
    is_quiet: bool,
    progress: Option<Arc<Mutex<Progress>>>,
}

#[derive(Default)]
struct Progress {
    /// Nothing is shown while this is empty.
    stage: String,
    pages: usize,
    shown_width: usize,
}

impl Reporter {
    pub fn new(is_quiet: bool) -> Self {
        let progress = (!is_quiet && io::stderr().is_terminal()).then(Arc::default);
        if let Some(watched) = progress.as_ref().map(Arc::downgrade) {
            _ = thread::Builder::new().spawn(move || show_progress(&watched));
        }
        Self { is_quiet, progress }
    }

    fn update(&self, change: impl FnOnce(&mut Progress)) {
        if let Some(Ok(mut progress)) = self.progress.as_ref().map(|progress| progress.lock()) {
            change(&mut progress);
        }
    }

    pub fn stage(&self, stage: &str) {
        self.update(|progress| {
            (progress.stage, progress.pages) = (text::cut(stage, WIDEST_PROGRESS).to_owned(), 0);
            progress.show("");
        });
    }

    pub fn count_page(&self) {
        self.update(|progress| progress.pages += 1);
    }

    pub fn warn(&self, warnings: &mut Warnings) {
        warnings.take().iter().filter(|_| !self.is_quiet).for_each(|warning| self.say(&warning.to_string()));
    }

    pub fn fail(&self, error: &Error) {
        self.say(&error.to_string());
    }

    /// For a person at a terminal; a script goes by the exit status.
    pub fn reassure(&self, message: &str) {
        if self.progress.is_some() {
            self.say(message);
        }
    }

    fn say(&self, message: &str) {
        self.stage("");
        _ = writeln!(io::stderr().lock(), "{message}");
    }
}

impl Drop for Reporter {
    fn drop(&mut self) {
        self.stage("");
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
