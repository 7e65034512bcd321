//! `--show` and `--hide`, and the note on what a format leaves out.

use crate::diagnostic::{Code, Error, Result, Warnings, list, quote};
use crate::dictionary::{Dictionary, FieldId, Fields, Purpose, Template, cleaned};
use crate::format::LeftOut;

/// The values of the options, each a list with commas.
#[derive(Debug, Clone, Default)]
pub struct FieldChoice {
    pub shown: Vec<String>,
    pub hidden: Vec<String>,
}

impl FieldChoice {
    pub fn is_empty(&self) -> bool {
        self.shown.is_empty() && self.hidden.is_empty()
    }

    pub fn apply(&self, fields: &mut Fields) -> Result<()> {
        for (option, lists, purpose) in
            [("--show", &self.shown, Purpose::Shown), ("--hide", &self.hidden, Purpose::Hidden)]
        {
            for item in lists.iter().flat_map(|list| items(list, fields)).collect::<Vec<_>>() {
                let labelled = item
                    .split_once('=')
                    .filter(|_| purpose == Purpose::Shown && fields.resolve(item).is_none());
                let field = field_for(option, labelled.map_or(item, |(name, _)| name).trim(), fields)?;
                fields[field].purpose = purpose;
                if let Some((_, label)) = labelled {
                    fields[field].relabel(&cleaned(label));
                }
            }
        }
        Ok(())
    }
}

/// A comma in a field's name or in a label does not end an item.
fn items<'a>(list: &'a str, fields: &Fields) -> Vec<&'a str> {
    let names_field =
        |item: &str| fields.resolve(item.split('=').next().unwrap_or_default().trim()).is_some();
    let (mut items, mut start) = (Vec::new(), 0);
    for (comma, _) in list.match_indices(',') {
        let (item, rest) = (&list[start..comma], &list[comma + 1..]);
        let goes_on = match item.contains('=') {
            true => !names_field(rest.split(',').next().unwrap_or_default()) && !rest.contains('='),
            false => names_field(&list[start..]),
        };
        if !goes_on {
            items.push(item);
            start = comma + 1;
        }
    }
    items.into_iter().chain([&list[start..]]).filter(|item| !item.trim().is_empty()).collect()
}

pub fn field_for(option: &str, name: &str, fields: &Fields) -> Result<FieldId> {
    let lacking = || {
        Error::new(format!("{option} names the field {}, which the dictionary lacks", quote(name)))
            .help(fields.hint(name))
    };
    fields.resolve(name).ok_or_else(lacking)
}

pub fn note_left_out(dictionary: &Dictionary, fields: Vec<LeftOut>, file: &str, warnings: &mut Warnings) {
    let totals = if fields.is_empty() { Vec::new() } else { dictionary.value_counts() };
    let count = |LeftOut { field, rivals }: LeftOut| {
        let (mut templates, mut count) =
            (Vec::new(), if rivals.is_empty() { totals[field.index()] } else { 0 });
        for &entry in dictionary.entries.iter().take_while(|_| !rivals.is_empty()) {
            dictionary.store.templates(entry, &mut templates);
            let is_displaced = |template: &&Template| {
                let own = dictionary.value(template, field);
                !own.is_empty()
                    && rivals.iter().any(|&rival| !["", own].contains(&dictionary.value(template, rival)))
            };
            count += templates
                .iter()
                .filter(|template| template.opens <= dictionary.fields[field].level)
                .filter(is_displaced)
                .count();
        }
        (dictionary.fields[field].name.as_str(), count)
    };
    let mut counts: Vec<_> = fields.into_iter().map(count).filter(|&(_, count)| count > 0).collect();
    counts.sort_by_key(|&(_, count)| std::cmp::Reverse(count));
    if let Some(&(fullest, _)) = counts.first() {
        let names = counts.iter().map(|(name, count)| format!("{} ({count})", quote(name)));
        let note = Error::new(format!("these fields have values that are not printed: {}", list(names, 40)))
            .in_file(file);
        warnings.note(
            Code::UnprintedFields,
            note.help(format!("--show '{fullest}' prints one, and --hide ends this note")),
        );
    }
}
