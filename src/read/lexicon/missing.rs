//! References whose targets the file lacks.

use crate::diagnostic::{Code, Source, Warnings, count};

#[derive(Default)]
pub struct MissingTargets {
    total: usize,
    first_offset: usize,
}

impl MissingTargets {
    pub fn note(&mut self, offset: usize) {
        self.first_offset = if self.total == 0 { offset } else { self.first_offset.min(offset) };
        self.total += 1;
    }

    pub fn warn(&self, source: Source<'_>, warnings: &mut Warnings) {
        if self.total > 0 {
            let references = count(self.total, "reference leads", "references lead");
            let first = if self.total > 1 { "; this is the first" } else { "" };
            let warning = source.error_at(self.first_offset, format!("{references} to no entry{first}"));
            warnings.push(
                Code::DeadReference,
                warning.help("add the entry or correct the reference; a word still prints, an id does not"),
            );
        }
    }
}
