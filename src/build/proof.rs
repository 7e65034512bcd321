//! A proof: reads, selects and orders as a printout would, and gives findings in place of pages.

use std::path::Path;

use foldhash::HashSet;

use super::entries::Steps;
use super::output::Target;
use super::plan::{EntryPlan, Plan};
use super::{Build, labels};
use crate::diagnostic::{Code, Diagnostic, Result, Warnings};
use crate::host::display_name;
use crate::order::{Order, OrderOptions};
use crate::proof::{self, CHECKS, Subject};
use crate::write::OutputFormat;

impl Build<'_> {
    pub(super) fn proofread(&mut self, plan: &Plan) -> Result<()> {
        self.keeps_places = true;
        self.kept = plan.has_several_entry_parts().then(Vec::new);
        self.for_each_dictionary(plan, |build, index| {
            let mut findings = Vec::new();
            for entries in plan.entry_parts() {
                let path = entries.dictionary.as_deref().unwrap_or(&plan.dictionaries[index]);
                let mut own = build.findings(plan, entries, path)?;
                // Two parts may print the same records.
                let earlier = HashSet::from_iter(&findings);
                own.retain(|finding| !earlier.contains(finding));
                findings.append(&mut own);
            }
            build.report.findings.append(&mut findings);
            Ok(())
        })
    }

    fn findings(&mut self, plan: &Plan, entries: &EntryPlan, path: &Path) -> Result<Vec<Diagnostic>> {
        // A drawn book is the one that has pictures.
        let target = Target { path: None, format: OutputFormat::Html, is_book: true, cover: None };
        let book_format = self.book_format(plan, &target)?;
        let mut records = self.read_for(plan, entries, path)?;
        let file = display_name(path);
        self.stage(&format!("proofreading {file}"));
        let threads = self.host.threads();
        let format = entries.format.as_ref().or(book_format.as_ref());
        let mut steps = Steps::new(&file, format, target.format, plan, self.host, &mut self.warnings);
        let prepared =
            steps.prepare(records.merged(threads), entries, &[]).map_err(|error| error.in_file(&file))?;
        let printed = &prepared.lists[0];
        labels::choose_fields(&entries.options.layout, &mut records.fields)?;

        // The options of an index are for its own headwords.
        let options = if printed.index.is_some() { &OrderOptions::default() } else { &entries.order };
        let order = Order::new(options, &records, &mut Warnings::default())?;
        let mut subject = Subject::new(&records, &printed.dictionary, &order, &prepared.pictures);
        subject.is_split = entries.options.order.split.is_some();
        let checks = CHECKS.iter().copied().filter(|check| !self.is_allowed(check.code.name()));
        let findings = proof::findings(&subject, checks.collect(), threads);

        // These warnings only sum up the findings. That of a missing meaning is about a guess.
        let is_summary =
            |code: &str| CHECKS.iter().any(|own| own.code.name() == code && own.code != Code::NoMeaning);
        self.warnings.retain(|warning| !is_summary(warning.code()));
        Ok(findings)
    }

    pub(super) fn is_allowed(&self, code: &str) -> bool {
        self.project.options.book.allowed.iter().any(|check| check.code.name() == code)
    }
}
