//! CC-CEDICT and its relatives: `火車 火车 [huo3 che1] /train/`, and EDICT's `電車 [でんしゃ] /train/`.

use std::borrow::Cow;

use icu_locale_core::locale;

use crate::diagnostic::{Result, Warnings};
use crate::dictionary::{Builder, Grouping, Level, NodeId, Purpose, Role};
use crate::language;
use crate::read::input::{Input, Match};
use crate::read::named::NamedFields;
use crate::text::filled_lines;

struct CedictLine<'a> {
    /// Traditional and simplified, or the one form of a Japanese word.
    forms: (&'a str, Option<&'a str>),
    reading: &'a str,
    cantonese: &'a str,
    meanings: &'a str,
    comment: &'a str,
}

pub fn sniff(input: Input<'_>) -> Match {
    let lines = entry_lines(input.head()).take(20);
    let fitting = lines
        .clone()
        .filter(|line| !line.contains('\t'))
        .filter_map(parse)
        .filter(|line| !line.reading.is_empty() || !line.forms.0.is_ascii());
    let has_reading = fitting.clone().any(|line| !line.reading.is_empty());
    Match::sure_if(has_reading && 2 * fitting.count() > lines.count())
}

pub fn read(Input { source, options, .. }: Input<'_>, _: &mut Warnings) -> Result<Builder> {
    let wanted = options.source_language.as_deref().unwrap_or("zh");
    let scripts = ["zh-Hans".to_owned(), "zh-Hant".to_owned()];
    let is_traditional = language::find(wanted, &scripts) == Some(&scripts[1]);
    let mut fields = NamedFields::new(Grouping::AsGiven, options);
    for text in entry_lines(source.text) {
        let line = parse(text).ok_or_else(|| {
            source
                .error(
                    source.span_of(text),
                    "expected the word, its reading in brackets, and its meanings between slashes",
                )
                .help("the file is damaged or cut off here; a line reads: 山 山 [shan1] /mountain/hill/")
        })?;
        let (word, other) = match line.forms {
            (traditional, Some(simplified)) if is_traditional => (traditional, ("Simplified", simplified)),
            (traditional, Some(simplified)) => (simplified, ("Traditional", traditional)),
            (forms, None) => forms
                .split_once(';')
                .map_or((forms, ("Variant", "")), |(first, rest)| (first, ("Variant", rest))),
        };
        fields.builder.about.locale.get_or_insert(if line.forms.1.is_some() {
            locale!("zh")
        } else {
            locale!("ja")
        });
        fields.set_standard(NodeId::ROOT, Role::Headword, &without_braces(word.trim_end_matches("(P)")));
        fields.set_standard(
            NodeId::ROOT,
            Role::Pronunciation,
            &with_tone_marks(&line.reading.replace("(P)", "")),
        );
        fields.set(
            NodeId::ROOT,
            other.0,
            Level::Entry,
            &without_braces(if other.1 == word { "" } else { other.1 }),
        );
        fields.set(NodeId::ROOT, "Jyutping", Level::Entry, line.cantonese);
        let sense = fields.builder.child(NodeId::ROOT, Level::Sense);
        if let Some(id) = fields.put(sense, "Editor's Note", Level::Sense, line.comment.into()) {
            fields.builder.fields[id].purpose = Purpose::Housekeeping;
        }
        // EDICT ends with a mark for common words, and the entry's number.
        for meaning in
            line.meanings.split('/').filter(|&meaning| meaning != "(P)" && !meaning.starts_with("EntL"))
        {
            match meaning.strip_prefix("CL:") {
                Some(classifiers) => fields.set(sense, "Classifier", Level::Sense, classifiers),
                None => drop(fields.add_translation(sense, meaning)),
            }
        }
        fields.builder.end_record(source.offset_of(text));
    }
    Ok(fields.builder)
}

/// EDICT's first line, which describes the file, has question marks for a word.
fn entry_lines(text: &str) -> impl Iterator<Item = &str> + Clone {
    filled_lines(text)
        .map(str::trim_start)
        .filter(|line| !line.starts_with('#') && !line.starts_with("？？？"))
}

fn parse(line: &str) -> Option<CedictLine<'_>> {
    // Slashes also divide the readings in braces.
    let readings_end = line.find("] {").and_then(|open| Some(open + line[open..].find("} /")?)).unwrap_or(0);
    let readings_end =
        if line[..readings_end].split("] {").next()?.contains(" /") { 0 } else { readings_end };
    let at = line[readings_end..].find(" /").map(|at| readings_end + at);
    let at = at.or_else(|| line.find("]/").map(|at| at + 1))?;
    let head = line[..at].trim_end();
    let (meanings, comment) = line[at..].trim_start()[1..].rsplit_once('/')?;
    let between = |text, open: char, close: char| {
        Some(str::split_once(text, open)?.1.rsplit_once(close)?.0.trim_matches([open, close]))
    };
    // Braces after the reading hold the Cantonese one. Elsewhere they group digits or letters.
    let (words, after_reading) = match (head.find('['), head.rfind(']')) {
        (Some(open), Some(close)) => (&head[..open], &head[close..]),
        _ if head.ends_with('}') => head.split_at(head.rfind(" {").unwrap_or(head.len())),
        _ => (head, ""),
    };
    // An ideographic space stands inside a name.
    let is_gap = |c: char| c.is_whitespace() && c != '\u{3000}';
    let mut forms = words.split(is_gap).filter(|form| !form.is_empty());
    let line = CedictLine {
        forms: (forms.next()?, forms.next()),
        reading: between(head, '[', ']').unwrap_or_default(),
        cantonese: between(after_reading, '{', '}').unwrap_or_default(),
        meanings,
        comment: comment.trim_start_matches([' ', '#']),
    };
    let is_whole = comment.is_empty() || comment.trim_start().starts_with('#');
    (is_whole && forms.next().is_none()).then_some(line)
}

fn without_braces(word: &str) -> Cow<'_, str> {
    if word.contains('{') { word.replace(['{', '}'], "").into() } else { word.into() }
}

/// `nu:3 er2` is `nǚ ér`, and `hai3an4` is `hǎi'àn`. What is in braces stays as it is.
fn with_tone_marks(reading: &str) -> String {
    let mut marked = String::with_capacity(2 * reading.len());
    for part in reading.split_inclusive('}') {
        let (pinyin, literal) = part.split_once('{').unwrap_or((part, ""));
        let mut follows_syllable = false;
        for piece in pinyin.split_inclusive(|c: char| c.is_ascii_digit()) {
            let syllable = marked_syllable(piece);
            if syllable.is_some() && follows_syllable && piece.starts_with(['a', 'e', 'o']) {
                marked.push('\'');
            }
            follows_syllable = syllable.is_some();
            marked += syllable.as_deref().unwrap_or(piece);
        }
        marked += literal.trim_end_matches('}');
    }
    marked
}

/// `piece` ends with a syllable and the number of its tone.
fn marked_syllable(piece: &str) -> Option<String> {
    let (text, tone) = piece.split_at_checked(piece.len().checked_sub(1)?)?;
    let mark =
        ["\u{304}", "\u{301}", "\u{30C}", "\u{300}", ""].get(tone.parse::<usize>().ok()?.checked_sub(1)?)?;
    let (before, letters) =
        text.split_at(text.trim_end_matches(|c: char| c.is_alphabetic() || c == ':').len());
    let letters = letters.replace("u:", "ü").replace("U:", "Ü");
    let vowel = letters.find(['a', 'e', 'A', 'E']).or_else(|| letters.find("ou").or(letters.find("Ou")));
    let vowel = vowel
        .or_else(|| letters.rfind(|c| "iouüIOUÜ".contains(c)))
        .or_else(|| letters.find(char::is_alphabetic))?;
    let (start, end) = letters.split_at(letters.ceil_char_boundary(vowel + 1));
    Some(format!("{before}{start}{mark}{end}"))
}
