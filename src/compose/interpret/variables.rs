//! `<var>`.

use super::Interpreter;
use crate::compose::items::ValuePart;
use crate::compose::paragraph::{Detail, Link, Mark, ParagraphKind, Run};
use crate::compose::pending::affixes_for;
use crate::dictionary::{Dictionary, FieldId, Level, Markup, Role};
use crate::format::{Bound, Section, ValueSource, Variable};
use crate::language::LanguageTag;
use crate::{terms, text};

impl<'a> Interpreter<'a> {
    pub(super) fn variable(&mut self, variable: &'a Variable<Bound>) {
        if let ValueSource::Field(Some(field)) = variable.value
            && variable.is_bare()
            && self.out.builder.takes_text_as_it_is()
            && !self.section.is_margin()
        {
            self.write_bare(field);
        } else if variable.fit.is_hidden {
            // A hidden variable may still rewind the cursor.
        } else if variable.fit.is_picture {
            self.picture(variable);
        } else if let (ValueSource::PageNumber, Some(group)) = (&variable.value, self.values.group) {
            let run = self.out.builder.run;
            self.release();
            self.out.affix(&variable.affixes.before, run);
            self.out.write_blank();
            self.out.builder.mark_in_run(Mark::PageOf(Link::Group(group as u32)));
            self.out.attach(&variable.affixes.after, run);
        } else if self.values.folio.is_none() && self.varies_by_page(variable) {
            self.begin_printing();
            self.out.builder.mark_in_run(Mark::Deferred(variable));
        } else {
            self.write_variable(variable);
        }
        if variable.rewinds {
            self.values.cursor.rewind();
        }
    }

    fn varies_by_page(&self, variable: &Variable<Bound>) -> bool {
        let reads_entry = matches!(variable.value, ValueSource::Field(Some(_)) | ValueSource::Group);
        variable.needs_page() || self.section.is_margin() && reads_entry
    }

    /// A quick form of [`Self::write_variable`], for a field without options in plain text.
    fn write_bare(&mut self, field: FieldId) {
        let text = self.values.present(field);
        if !text.is_empty() {
            self.begin_printing();
            let printed = if self.is_in_flow { text.trim_ascii_end() } else { text };
            self.out.builder.paragraph.text.push_str(printed);
            self.out.last_value_has_lines = self.has_tidy_repeats && text.contains('\n');
        }
    }

    pub(super) fn write_variable(&mut self, Variable { value, edge, fit, affixes, .. }: &Variable<Bound>) {
        let mut whole = self.values.read(value, *edge);
        if whole.is_empty() && fit.min.is_none() {
            if fit.hangs && !self.is_in_flow {
                self.out.builder.paragraph.mark(Mark::Hang);
            }
            return;
        }
        if let Some(case) = fit.case {
            whole = self.values.in_case(&whole, case, value).into();
        }
        if let Some(max) = fit.max
            && fit.has_ellipsis
            && text::width(&whole) > max
        {
            whole = text::shortened(&whole, max).into();
        }
        let text = fit.max.map_or(&*whole, |max| text::cut(&whole, max));
        let text = if self.is_in_flow { text.trim_ascii_end() } else { text };
        let (before, after) = if text.is_empty() { ("", "") } else { affixes_for(text, affixes) };
        let outer = self.out.builder.run;

        if self.would_run_into_sense_number(value) {
            self.out.attach(".", Run { look: Default::default(), name: None, ..outer });
            self.out.hold_blank();
        }
        self.note_words(value, text);
        self.release();
        if let Some(indent) = fit.indent
            && !text.is_empty()
        {
            self.out.drop_blank();
            self.mark_template();
            self.out.builder.paragraph.mark(Mark::Indent(indent));
        }
        if !before.is_empty() {
            self.out.affix(before, outer);
        }
        self.out.write_blank();
        self.mark_template();

        let printout = self.printout;
        let has_runs = self.out.builder.detail != Detail::Text;
        let has_spans = has_runs && fit.case.is_none() && !(fit.has_ellipsis && text.ends_with('…'));
        match *value {
            ValueSource::Field(Some(field)) if has_runs => {
                let mut run = run_of(printout.dictionary, field, outer);
                if field == printout.dictionary.headword {
                    run.language = run.language.or(LanguageTag::new(printout.language));
                    if self.section == Section::Entry {
                        run.name = run.name.or(self.headword_style);
                    }
                }
                let rich =
                    if has_spans { self.values.rich(field, *edge).slice(0..text.len()) } else { text.into() };
                self.out.builder.fitted(text, fit, |builder| builder.value(rich, run));
            }
            ValueSource::Detail if has_spans && text.len() == whole.len() => {
                self.out.builder.fitted(text, fit, |builder| {
                    for &part in &self.values.labelled.parts {
                        match part {
                            ValuePart::Sign(sign) => builder.literal(sign, outer),
                            ValuePart::Value(field, value, markup) => {
                                let mut run = builder.for_field(field, outer);
                                run.is_whole |= field == printout.dictionary.headword;
                                let plain = Run { language: None, ..run };
                                let marked = markup.map(|markup| builder.marked(plain, markup, value.text));
                                builder.value(value, marked.unwrap_or(run));
                            }
                        }
                    }
                })
            }
            _ => {
                let is_ours = matches!(
                    value,
                    ValueSource::Label
                        | ValueSource::Term(_)
                        | ValueSource::Status(_)
                        | ValueSource::LocalDate
                );
                let run =
                    Run { language: if is_ours { printout.terms.language } else { outer.language }, ..outer };
                self.out.builder.fitted(text, fit, |builder| builder.value(text.into(), run))
            }
        }
        if matches!(value, ValueSource::Detail) && self.ends_in_form() {
            self.printed_at_form = self.printed;
        }
        self.out.attach(after, outer);
        if self.has_tidy_repeats && !whole.is_empty() {
            self.out.last_value_has_lines = whole.contains('\n');
        }
    }

    fn ends_in_form(&self) -> bool {
        let last = self.values.labelled.parts.iter().rfind(|part| !part.text().is_empty());
        matches!(last, Some(ValuePart::Value(_, _, Some(Markup::Vernacular))))
    }

    /// After a reference, the next sense's number would be read as part of it.
    fn would_run_into_sense_number(&self, value: &ValueSource<Bound>) -> bool {
        let is_sense_number = match *value {
            ValueSource::Field(Some(field)) => {
                self.printout.dictionary.fields[field].role == Some(Role::SenseNumber)
            }
            ValueSource::Number(level) => level == Level::Sense,
            _ => false,
        };
        is_sense_number && self.printout.layout.settings.tidies_stops && self.printed == self.printed_at_form
    }

    fn note_words(&mut self, value: &ValueSource<Bound>, text: &str) {
        let Some(words) = &mut self.printed_words else { return };
        let holds_classes = |field: FieldId| terms::holds_classes(&self.printout.dictionary.fields[field]);
        match *value {
            ValueSource::Field(Some(field)) if holds_classes(field) => {
                words.classes.insert(text.to_owned());
            }
            ValueSource::Label if self.values.labelled.is_ours => {
                words.labels.insert(text.to_owned());
            }
            ValueSource::Detail => {
                for part in &self.values.labelled.parts {
                    if matches!(*part, ValuePart::Value(field, ..) if holds_classes(field)) {
                        words.classes.insert(part.text().to_owned());
                    }
                }
            }
            _ => {}
        }
    }

    /// A picture is a paragraph of its own, in the style of the flow around it.
    fn picture(&mut self, variable: &Variable<Bound>) {
        let name = self.values.read(&variable.value, variable.edge);
        if self.out.builder.detail != Detail::Full {
            return;
        }
        let Some(picture) = self.printout.pictures.named(&name) else { return };
        self.release();
        let style = self.out.builder.paragraph.style;
        let dictionary = self.printout.dictionary;
        self.out.end_unfinished_line();
        let caption =
            self.values.read(&ValueSource::Field(dictionary.fields.with_role(Role::PictureCaption)), None);
        let described = [&*caption, self.values.field(dictionary.headword), self.printout.name];
        let description = described.into_iter().find(|text| !text.is_empty()).unwrap_or_default();
        self.out.builder.paragraph.text.push_str(description);
        self.out.builder.paragraph.style = style;
        self.out.end_line(ParagraphKind::Picture(picture));
        self.out.builder.paragraph.style = style;
    }
}

fn run_of(dictionary: &Dictionary, field: FieldId, outer: Run) -> Run {
    let about = &dictionary.fields[field];
    Run {
        language: about.language,
        is_whole: field == dictionary.headword || about.role == Some(Role::Subentry),
        ..outer
    }
}
