//! What each tag's attributes mean, and where it may stand.

use super::attributes::TagAttributes;
use super::clock::{ClockKind, Pattern};
use super::imprint::IMPRINT_KEYS;
use super::lex::{Tag, TagName};
use super::section::Section;
use super::settings::{WIDEST_LINE, column_width};
use super::tree::{
    Affixes, Case, CellOptions, Chosen, Condition, Each, Edge, FieldName, FieldSet, Fitting, Key, Node, Over,
    Repeat, ValueSource, Variable,
};
use crate::diagnostic::{Result, Source, quote, suggest};
use crate::dictionary::Level;
use crate::{terms, text};

const EJECT: &str = "$page_eject";
const SYSTEM_NAMES: [&str; 22] = [
    "$dictname",
    "$filename",
    "$language",
    "$page_no",
    "$date",
    "$time",
    "$hom_no",
    "$sense_no",
    "$target_no",
    "$entry_count",
    "$group",
    "$group_no",
    "$index",
    "$side",
    "$status",
    "$label",
    "$value",
    "$entry_no",
    "$outer",
    "$part",
    "$answers",
    EJECT,
];
const VARIABLE_ATTRIBUTES: [&str; 21] = [
    "name=",
    "sysname=",
    "format=",
    "$min=",
    "$max=",
    "$left",
    "$right",
    "$first_on_page",
    "$last_on_page",
    "$same_entry_again",
    "$no_display",
    "$upper",
    "$lower",
    "$hang",
    "$indent=",
    "style=",
    "before=",
    "after=",
    "$picture",
    "term=",
    "$ellipsis",
];

/// What a tag stands inside.
#[derive(Debug, Clone, Copy)]
pub struct Scope {
    pub section: Section,
    pub is_in_repeat: bool,
    pub is_in_line_repeat: bool,
    pub is_in_flow: bool,
    /// In an `<each field>`.
    pub is_in_field: bool,
    /// Between `<row>` and its cells.
    pub is_in_row: bool,
    /// In a cell, and in no `<flow>` of it.
    pub is_in_bare_cell: bool,
    pub is_in_table: bool,
    /// Whether there is an entry to read fields from.
    pub has_entry: bool,
    /// The level of the innermost `<each level>`.
    pub level: Level,
    pub file: usize,
}

impl Scope {
    pub fn new(section: Section, file: usize) -> Self {
        Self {
            section,
            file,
            level: Level::Entry,
            is_in_repeat: false,
            is_in_line_repeat: false,
            is_in_flow: false,
            is_in_field: false,
            is_in_row: false,
            is_in_bare_cell: false,
            is_in_table: false,
            has_entry: !section.is_cover(),
        }
    }

    fn field(self, attributes: &TagAttributes<'_>, name: &str) -> Option<FieldName> {
        attributes.value(name).map(|(name, span)| FieldName {
            name: name.trim().to_owned(),
            file: self.file,
            span,
        })
    }
}

pub fn variable(source: Source<'_>, tag: &Tag<'_>, scope: Scope) -> Result<Node<FieldName>> {
    let attributes = TagAttributes::check(source, tag, &VARIABLE_ATTRIBUTES)?;
    attributes.one_of(&["name", "sysname", "term"])?;
    if tag.is_eject() && (scope.is_in_flow || scope.is_in_table) {
        return Err(attributes
            .error("sysname", "a page cannot end inside a <flow>")
            .help("move it after </flow>"));
    }
    if tag.is_eject() {
        return Ok(Node::Eject);
    }
    let value = value(&attributes, scope)?;
    if attributes.has("format") && !matches!(value, ValueSource::Clock(_) | ValueSource::LocalDate) {
        return Err(attributes.error("format", "format= is only for $date and $time").help("remove it"));
    }
    let rewinds = attributes.has("$same_entry_again");
    if rewinds && scope.is_in_repeat {
        let error =
            attributes.error("$same_entry_again", "$same_entry_again inside <repeat> would never end");
        return Err(error.help("move it after </repeat>"));
    }
    let rewinds = rewinds && !scope.section.is_margin();
    Ok(Node::Variable(Variable {
        value,
        edge: edge(&attributes, scope)?,
        fit: fit(&attributes)?,
        affixes: affixes(&attributes),
        rewinds,
    }))
}

fn affixes(attributes: &TagAttributes<'_>) -> Affixes {
    Affixes { before: attributes.text("before"), after: attributes.text("after") }
}

fn fit(attributes: &TagAttributes<'_>) -> Result<Fitting> {
    let width = |name| attributes.number(name, 0..=WIDEST_LINE);
    let min = width("$min")?;
    let max = width("$max")?;
    if let (Some(min), Some(max)) = (min, max)
        && min > max
    {
        return Err(attributes
            .error("$min", format!("$min={min} is above $max={max}"))
            .help("lower $min, or raise $max"));
    }
    Ok(Fitting {
        min,
        max,
        has_ellipsis: attributes.has("$ellipsis"),
        is_right_aligned: attributes.one_of(&["$left", "$right"])? == Some("$right"),
        case: attributes
            .one_of(&["$upper", "$lower"])?
            .map(|name| if name == "$upper" { Case::Upper } else { Case::Lower }),
        hangs: attributes.has("$hang"),
        indent: width("$indent")?,
        is_hidden: attributes.has("$no_display"),
        is_picture: attributes.has("$picture"),
    })
}

fn edge(attributes: &TagAttributes<'_>, scope: Scope) -> Result<Option<Edge>> {
    let Some(name) = attributes.one_of(&["$first_on_page", "$last_on_page"])? else { return Ok(None) };
    let edge = if name == "$first_on_page" { Edge::First } else { Edge::Last };
    let is_known_in_time =
        edge == Edge::First && attributes.tag.name == TagName::Var && !scope.section.is_cover();
    if !scope.section.is_margin() && !is_known_in_time {
        let section = TagName::Section(scope.section).as_str();
        let error = attributes.error(name, format!("{name} cannot be used in <{section}>"));
        return Err(
            error.help("move it to <pagehead> or <pagefoot>, which are printed when the page is known")
        );
    }
    Ok(Some(edge))
}

fn value(attributes: &TagAttributes<'_>, scope: Scope) -> Result<ValueSource<FieldName>> {
    let tag = attributes.tag.name.as_str();
    let given = attributes.one_of(&["name", "sysname", "term"])?.ok_or_else(|| {
        attributes
            .error("", format!("<{tag}> needs name= or sysname="))
            .help(format!("write <{tag} name=Headword> or <{tag} sysname=$page_no>"))
    })?;
    let value = match scope.field(attributes, "name") {
        Some(field) => ValueSource::Field(field),
        None if let Some((name, span)) = attributes.value("term") => {
            let unknown = || {
                attributes
                    .source
                    .error(span, format!("unknown term {}", quote(name)))
                    .help(terms::hint_for_term(name))
            };
            ValueSource::Term(terms::term_named(name).ok_or_else(unknown)?)
        }
        None => system_value(attributes, scope)?,
    };
    let needs_entry = match value {
        ValueSource::Field(_)
        | ValueSource::Number(_)
        | ValueSource::Status(_)
        | ValueSource::EntryNumber => true,
        ValueSource::Group | ValueSource::GroupNumber => !scope.is_in_repeat,
        _ => false,
    };
    if needs_entry && !scope.has_entry {
        let section = TagName::Section(scope.section).as_str();
        let error = attributes.error(given, format!("<{section}> has no entry to read this from"));
        return Err(error.help("fields can be used in <entryprt>, <grouphead>, <pagehead> and <pagefoot>"));
    }
    match value {
        ValueSource::Label | ValueSource::Detail if !scope.is_in_field => Err(attributes
            .error(given, "$label and $value belong to an <each field=...>")
            .help("move it into <each field=other>")),
        ValueSource::Side | ValueSource::Outer if !scope.section.is_margin() => Err(attributes
            .error(given, "$side is known only once the page is")
            .help("move it to <pagehead> or <pagefoot>")),
        _ => Ok(value),
    }
}

fn system_value(attributes: &TagAttributes<'_>, scope: Scope) -> Result<ValueSource<FieldName>> {
    let (name, span) = attributes.value("sysname").unwrap_or_default();
    let lower = name.trim().to_ascii_lowercase();
    if let Some((_, key)) = IMPRINT_KEYS.into_iter().find(|(known, _)| *known == lower) {
        return Ok(ValueSource::Imprint(key));
    }
    Ok(match lower.as_str() {
        "$dictname" => ValueSource::DictionaryName,
        "$filename" => ValueSource::FileName,
        "$language" => ValueSource::Language,
        "$page_no" => ValueSource::PageNumber,
        "$date" if attributes.tag.value("format") == Some("local") => ValueSource::LocalDate,
        "$date" => clock(attributes, ClockKind::Date)?,
        "$time" => clock(attributes, ClockKind::Time)?,
        "$hom_no" => ValueSource::Number(Level::Hom),
        "$sense_no" => ValueSource::Number(Level::Sense),
        "$target_no" => ValueSource::Number(Level::Target),
        "$entry_count" => ValueSource::EntryCount,
        "$group" => ValueSource::Group,
        "$group_no" => ValueSource::GroupNumber,
        "$index" => ValueSource::Index,
        "$side" => ValueSource::Side,
        "$status" => ValueSource::Status(scope.level),
        "$label" => ValueSource::Label,
        "$value" => ValueSource::Detail,
        "$entry_no" => ValueSource::EntryNumber,
        "$outer" => ValueSource::Outer,
        "$part" => ValueSource::PartTitle,
        "$answers" => ValueSource::Answers,
        EJECT => {
            return Err(attributes
                .source
                .error(span, "$page_eject has no value to test")
                .help("use it in <var>"));
        }
        _ => {
            return Err(attributes
                .source
                .error(span, format!("unknown system variable {}", quote(name)))
                .help(suggest(name, SYSTEM_NAMES.into_iter().chain(IMPRINT_KEYS.map(|(name, _)| name)))));
        }
    })
}

fn clock(attributes: &TagAttributes<'_>, kind: ClockKind) -> Result<ValueSource<FieldName>> {
    let (text, span) = match attributes.value("format") {
        Some(given) => given,
        None if attributes.tag.name != TagName::Var => (kind.example(), Default::default()),
        None => return Err(attributes.error("sysname", "$date and $time need format=").help(kind.help())),
    };
    Pattern::parse(kind, text)
        .map(ValueSource::Clock)
        .map_err(|message| attributes.source.error(span, message).help(kind.help()))
}

pub fn condition(source: Source<'_>, tag: &Tag<'_>, scope: Scope) -> Result<Condition<FieldName>> {
    let attributes = TagAttributes::check(
        source,
        tag,
        &[
            "name=",
            "sysname=",
            "unlike=",
            "begins=",
            "equals=",
            "$not",
            "$own",
            "$fit",
            "$first_on_page",
            "$last_on_page",
        ],
    )?;
    let unlike = scope.field(&attributes, "unlike").map(ValueSource::Field);
    let initials = attributes.value("begins").map(|(signs, _)| signs.chars().collect());
    Ok(Condition {
        value: value(&attributes, scope)?,
        edge: edge(&attributes, scope)?,
        unlike,
        initials,
        equals: tag.value("equals").map(String::from),
        level: attributes.has("$own").then_some(scope.level),
        is_fit: attributes.has("$fit"),
        is_negated: attributes.has("$not"),
    })
}

pub fn repeat(source: Source<'_>, tag: &Tag<'_>, scope: Scope) -> Result<Repeat<FieldName>> {
    let attributes =
        TagAttributes::check(source, tag, &["name=", "level=", "$lines", "separator=", "$tidy", "$stay"])?;
    attributes.one_of(&["name", "level", "$lines"])?;
    let key = match (scope.field(&attributes, "name"), attributes.value("level")) {
        (Some(field), _) => Key::Field(field),
        (_, Some((level, _))) if level.eq_ignore_ascii_case("group") => Key::Groups,
        (_, Some((level, span))) => Key::Level(Level::from_name(level).ok_or_else(|| {
            source
                .error(span, format!("unknown level {}", quote(level)))
                .help(suggest(level, Level::ALL.map(Level::name)))
        })?),
        _ if attributes.has("$lines") => Key::Lines,
        _ => {
            return Err(attributes
                .error("", "<repeat> needs name= or level=")
                .help("<repeat name=Headword> visits all of an entry"));
        }
    };
    let refuse = |message: &str, help: &str| Err(attributes.error("", message).help(help));
    match key {
        Key::Groups if scope.section.is_cover() && !scope.is_in_repeat => {}
        Key::Groups => {
            return refuse(
                "<repeat level=group> cannot be used here",
                "it lists the groups, once, in <dictfront> or <dictback>",
            );
        }
        _ if scope.section != Section::Entry => {
            return refuse("<repeat> can only be used in <entryprt>", "move it there");
        }
        _ if scope.is_in_line_repeat => {
            return refuse("<repeat $lines> cannot hold another <repeat>", "put it inside the other");
        }
        _ => {}
    }
    let separator = Node::lines(attributes.value("separator").unwrap_or_default().0);
    Ok(Repeat { key, separator, is_tidy: attributes.has("$tidy"), stays: attributes.has("$stay") })
}

pub fn each(source: Source<'_>, tag: &Tag<'_>, scope: Scope) -> Result<Each<FieldName>> {
    const CHOSEN: [(&str, Chosen); 3] =
        [("chosen", Chosen::All), ("first", Chosen::First), ("rest", Chosen::Rest)];
    const SETS: [(&str, FieldSet); 4] = [
        ("other", FieldSet::Other),
        ("head", FieldSet::Head),
        ("meaning", FieldSet::Meaning),
        ("shown", FieldSet::Shown),
    ];
    let attributes = TagAttributes::check(
        source,
        tag,
        &["level=", "name=", "field=", "$own", "separator=", "before=", "after="],
    )?;
    attributes.one_of(&["level", "name", "field"])?;
    let level = |name: &str| match Level::from_name(name.trim()) {
        Some(Level::Entry) if !scope.has_entry => Ok(Over::Entries),
        Some(level) if level > scope.level => Ok(Over::Nodes(level)),
        Some(_) => Err(format!("here, <each> goes through a level below {}", scope.level.name())),
        None => Err(suggest(name, Level::Hom.downwards().map(Level::name).collect::<Vec<_>>())),
    };
    let set = |name: &str| {
        if let Some((_, chosen)) =
            CHOSEN.into_iter().find(|(known, _)| known.eq_ignore_ascii_case(name.trim()))
        {
            return Ok(Over::Chosen(chosen));
        }
        let found = SETS.into_iter().find(|(known, _)| known.eq_ignore_ascii_case(name.trim()));
        let help = || format!("{}; name= takes a field's name", suggest(name, SETS.map(|(name, _)| name)));
        found.map(|(_, set)| Over::Fields(set, Vec::new())).ok_or_else(help)
    };
    let over = attributes
        .read("level", level)?
        .or(attributes.read("field", set)?)
        .or(scope.field(&attributes, "name").map(|field| Over::Items(vec![field])));
    let missing =
        || attributes.error("", "<each> needs level=, name= or field=").help("write <each level=sense>");
    let over = over.ok_or_else(missing)?;
    let is_allowed = match over {
        Over::Entries => matches!(scope.section, Section::Front | Section::Back),
        Over::Chosen(_) => !scope.section.is_margin(),
        _ => scope.section == Section::Entry || scope.section.is_cover() && scope.has_entry,
    };
    if !is_allowed {
        return Err(attributes.error("", "<each> can only be used in <entryprt>").help("move it there"));
    }
    Ok(Each {
        over,
        level: scope.level,
        is_own: attributes.has("$own"),
        separator: attributes.text("separator"),
        affixes: affixes(&attributes),
    })
}

/// Returns whether it is a head row.
pub fn row(source: Source<'_>, tag: &Tag<'_>, scope: Scope) -> Result<bool> {
    let attributes = TagAttributes::check(source, tag, &["$head"])?;
    if scope.is_in_table || scope.is_in_flow {
        let error = attributes.error("", "a <row> cannot stand inside a <flow> or another <row>");
        return Err(error.help("close that one first"));
    }
    if !matches!(scope.section, Section::Entry | Section::TableHead | Section::Front | Section::Back) {
        let error = attributes.error("", "a <row> cannot stand here");
        return Err(error.help("rows belong in <entryprt>, <tablehead>, <dictfront> or <dictback>"));
    }
    Ok(attributes.has("$head") || scope.section == Section::TableHead)
}

pub fn cell(attributes: &TagAttributes<'_>, scope: Scope) -> Result<CellOptions> {
    if !scope.is_in_row {
        return Err(attributes
            .error("", "a <cell> belongs directly to a <row>")
            .help("write <row><cell>...</cell></row>"));
    }
    Ok(CellOptions {
        width: attributes.read("width", column_width)?.unwrap_or_default(),
        is_behind_fold: attributes.has("$fold"),
    })
}

pub fn fill(source: Source<'_>, tag: &Tag<'_>) -> Result<Node<FieldName>> {
    let (sign, span) = TagAttributes::check(source, tag, &["char="])?.value("char").unwrap_or((" ", 0..0));
    match sign.parse() {
        Ok(character) if text::width(sign) > 0 => Ok(Node::Fill(character)),
        _ => Err(source.error(span, "a fill is made of one visible character").help("write char='.'")),
    }
}
