//! A table with one row for each term, as IATE exports it: rows with one id translate each other.

use foldhash::{HashMap, HashSet};

use super::{TableContext, TableRow};
use crate::diagnostic::option;
use crate::diagnostic::{Code, Error, Result, Warnings, count, quote};
use crate::dictionary::{Builder, Field, FieldId, FlawKind, Level, NodeId, Purpose, Role};
use crate::language;
use crate::read::guess::{self, Column, Profile, ValueKind};
use crate::read::named::{Languages, MOST_TERMS};
use crate::read::{ReadOptions, concepts};

#[derive(Clone)]
pub struct Pivot {
    id: usize,
    language: usize,
    pub rows: Vec<TableRow>,
}

impl Pivot {
    /// If `columns` are those of such a table, adds one for the translations.
    pub fn find(columns: &mut Vec<Column<'_>>, options: &ReadOptions) -> Option<Self> {
        let is_mapped = options.mappings.iter().any(|mapping| mapping.role() == Some(Role::Translation));
        if is_mapped
            || columns
                .iter()
                .any(|column| column.clue.role() == Some(Role::Translation) || column.clue.is_language())
        {
            return None;
        }
        let language = columns.iter().position(|column| column.clue.role() == Some(Role::Language))?;
        let joins_languages = |column: &Column<'_>| {
            let ids = HashSet::from_iter(&column.values).len();
            let pairs = HashSet::from_iter(column.values.iter().zip(&columns[language].values)).len();
            let is_id = guess::purpose_by_name(&column.clue) == Some(Purpose::Housekeeping)
                || column.clue.topic.is_none()
                    && matches!(Profile::of(&column.values).kind, ValueKind::Numbers | ValueKind::Ids);
            is_id && 2 * pairs >= 3 * ids && 2 * pairs > column.values.len()
        };
        let id = columns.iter().position(joins_languages)?;
        let role = Some(Role::Translation);
        columns.push(Column { role, ..Column::new(Role::Translation.name(), Vec::new()) });
        Some(Self { id, language, rows: Vec::new() })
    }

    pub fn write(
        self,
        builder: &mut Builder,
        fields: &[FieldId],
        context: TableContext<'_>,
        warnings: &mut Warnings,
    ) -> Result<()> {
        let mut languages = Languages::default();
        let mut numbers = HashMap::default();
        let mut concepts = Vec::<Vec<&TableRow>>::new();
        for row in &self.rows {
            languages.note(row.cell(self.language));
            let number = *numbers.entry(row.cell(self.id)).or_insert(concepts.len());
            concepts.resize(concepts.len().max(number + 1), Vec::new());
            concepts[number].push(row);
        }
        let to = languages.chosen("target-language", context.options.target_language.as_deref())?;
        let from = languages.chosen("source-language", context.options.source_language.as_deref())?;
        let from = from
            .or_else(|| languages.tags().iter().find(|&tag| Some(tag) != to.as_ref()).cloned())
            .unwrap_or_default();
        let to = to.or_else(|| languages.commonest(|tag| tag != from)).unwrap_or_default();
        builder.about.locale = language::parse(&from);
        builder.about.target_locale = language::parse(&to);
        if let Some(targets) = &context.options.targets {
            let side_by_side = concepts::add_language_fields(builder, targets, &languages, &from)?;
            for rows in concepts {
                self.write_whole(&rows, &side_by_side, builder, fields);
            }
            return Ok(());
        }
        if context.options.target_language.is_none() {
            languages.warn_of_others(&from, &to, context.file, warnings);
        }

        let mut of_targets = HashMap::default();
        let mut unprinted = 0;
        of_targets.extend(
            builder.fields.with_role(Role::Headword).zip(builder.fields.with_role(Role::Translation)),
        );
        for rows in concepts {
            if rows.len() > MOST_TERMS {
                return Err(Error::new(format!(
                    "more than the limit of {MOST_TERMS} terms have the id {}",
                    quote(rows[0].cell(self.id))
                ))
                .help("give each concept an id of its own"));
            }
            let in_language =
                |tag: &str| Vec::from_iter(rows.iter().copied().filter(|row| row.cell(self.language) == tag));
            let sources = in_language(&from);
            let targets = in_language(&to);
            if sources.is_empty() {
                unprinted += 1;
                builder.origin.note(rows[0].place, FlawKind::NoTerm(from.clone()));
            }
            for source in sources {
                for target in targets.iter().map(Some).chain(targets.is_empty().then_some(None)) {
                    for (column, cell) in source.cells.iter().filter(|(column, _)| *column < fields.len()) {
                        builder.set_rich(NodeId::ROOT, fields[*column], cell.value());
                    }
                    for (column, cell) in target.iter().flat_map(|target| &target.cells) {
                        let Some(&own) = fields.get(*column) else { continue };
                        if cell.text().trim() != source.cell(*column)
                            || builder.fields[own].role == Some(Role::Headword)
                        {
                            let field =
                                *of_targets.entry(own).or_insert_with(|| add_for_targets(builder, own));
                            builder.set_rich(NodeId::ROOT, field, cell.value());
                        }
                    }
                    builder.end_record(source.place);
                }
            }
        }
        if unprinted > 0 {
            let warning = Error::new(format!(
                "skipped {} with no term in {from}",
                count(unprinted, "concept", "concepts")
            ));
            warnings.push(
                Code::NoHeadword,
                warning
                    .in_file(context.file)
                    .help(format!("{} chooses the language of the headwords", option("source-language")))
                    .with_proof_hint(true),
            );
        }
        Ok(())
    }

    /// Makes one entry of a concept's rows, with a target for each term of each of the `languages`.
    fn write_whole(
        &self,
        rows: &[&TableRow],
        languages: &[(String, FieldId)],
        builder: &mut Builder,
        fields: &[FieldId],
    ) {
        let headword = builder.fields.with_role(Role::Headword);
        let sense = builder.child(NodeId::ROOT, Level::Sense);
        let mut has_headword = false;
        let mut written = HashSet::default();
        for (number, (tag, language)) in languages.iter().enumerate() {
            for row in rows.iter().filter(|row| row.cell(self.language) == tag) {
                let target = builder.child(sense, Level::Target);
                for (column, cell) in &row.cells {
                    let Some(&field) = fields.get(*column) else { continue };
                    if Some(field) == headword {
                        builder.set_rich(target, *language, cell.value());
                        if number == 0 && !has_headword {
                            builder.set_rich(NodeId::ROOT, field, cell.value());
                            has_headword = true;
                        }
                    } else if builder.fields[field].level == Level::Target
                        || written.insert((field, cell.text()))
                    {
                        builder.set_rich(target, field, cell.value());
                    }
                }
            }
        }
        builder.end_record(rows[0].place);
    }
}

fn add_for_targets(builder: &mut Builder, own: FieldId) -> FieldId {
    let own = &builder.fields[own];
    let name = format!("Trans {}", own.name);
    let label = Some(own.label().to_owned());
    let purpose = own.purpose;
    builder.add_field(Field { label, purpose, ..Field::new(&name, Level::Target, Role::from_name(&name)) })
}
