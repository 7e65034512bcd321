//! ABBYY Lingvo's source text: headwords at the margin, and below them an indented article with tags in brackets.

use icu_locale_core::Locale;

use super::dsl_tags::TaggedLine;
use super::lines;
use crate::diagnostic::{Code, Result, Source, Warnings};
use crate::dictionary::{Builder, Grouping, Level, NodeId, Purpose, Rich, Role, Value};
use crate::language;
use crate::read::input::{Input, Match};
use crate::read::named::NamedFields;
use crate::text::filled_lines;

/// Each headword of an article is repeated by a `~`.
const LONGEST_HEADWORD: usize = 1000;
const DELETED: char = '\x7F';

pub fn sniff(input: Input<'_>) -> Match {
    Match::sure_if(
        ["#NAME", "#INDEX_LANGUAGE"].iter().any(|key| input.head().starts_with(key))
            && input.head().contains("#INDEX_LANGUAGE"),
    )
}

pub fn read(Input { source, options, .. }: Input<'_>, warnings: &mut Warnings) -> Result<Builder> {
    let text = without_comments(source)?;
    let mut card = Card {
        fields: NamedFields::new(Grouping::AsGiven, options),
        headword: None,
        hom: NodeId::ROOT,
        sense: None,
        is_numbered: false,
        has_article: false,
    };
    for line in filled_lines(&text).filter(|line| line.contains(|c: char| c != DELETED && !c.is_whitespace()))
    {
        let place = Source { name: "", text: &text }.offset_of(line);
        let fault = |message: &str| {
            source
                .error_at(place, message)
                .help("a headword begins at the margin, and the lines of its article with a tab")
        };
        let subentry = after_opening_tags(line).strip_prefix('@');
        if line.starts_with("#INCLUDE") {
            let warning = source.error_at(place, "the file that this line includes is not read");
            warnings.push(Code::UnreadText, warning.help("copy its articles into this file"));
        } else if card.headword.is_none()
            && let Some(header) = line.strip_prefix('#')
        {
            card.note_header(header);
        } else if subentry.is_none() && line.starts_with([' ', '\t']) {
            let (headword, _) = card
                .headword
                .clone()
                .ok_or_else(|| fault("this line of an article has no headword above it"))?;
            let line = card.after_homograph(line);
            let rest = if card.has_article { None } else { after_headword(line.trim_start(), &headword) };
            let parts = TaggedLine::of(rest.as_deref().unwrap_or(line.trim_start()), &headword)
                .ok_or_else(|| fault("a tag in this line has no closing bracket"))?;
            card.add_line(parts, rest.is_some());
        } else if line.len() > LONGEST_HEADWORD {
            return Err(fault("this line is too long for a headword"));
        } else {
            let typed = subentry.unwrap_or(line);
            let is_new_card = subentry.is_none() && card.has_article;
            let main = match &card.headword {
                Some((word, _)) if !is_new_card => word.clone(),
                _ => String::new(),
            };
            let words_of = |typed: &str| {
                TaggedLine::of(typed.trim(), &main)
                    .map(|line| line.text)
                    .ok_or_else(|| fault("a tag in this line has no closing bracket"))
            };
            // What is in braces prints, and does not count in the order.
            let has_braces = typed.bytes().any(|byte| matches!(byte, b'{' | b'}'));
            let words = if has_braces { words_of(&typed.replace(['{', '}'], ""))? } else { words_of(typed)? };
            if subentry.is_some() && card.headword.is_some() {
                card.add_subentry(&words);
            } else {
                card.add_headword(words, place);
                if main.is_empty() && typed.contains('{') {
                    let sorted =
                        typed.split('{').map(|part| part.split_once('}').map_or(part, |(_, after)| after));
                    card.fields.set_standard(
                        NodeId::ROOT,
                        Role::SortKey,
                        words_of(&String::from_iter(sorted))?.text(),
                    );
                }
            }
        }
    }
    match card.headword {
        Some((_, place)) if !card.has_article => Err(source
            .error_at(place, "this headword has no article")
            .help("the file is cut off; indent the lines of an article")),
        last => {
            card.fields.builder.end_record(last.map_or(0, |(_, place)| place));
            Ok(card.fields.builder)
        }
    }
}

/// `line` without the blanks, and the tags such as `[*]` and `[m1]`, at its beginning.
fn after_opening_tags(line: &str) -> &str {
    let mut rest = line.trim_start();
    while (rest.starts_with("[*]") || rest.starts_with("[m"))
        && let Some((_, after)) = rest.split_once(']')
    {
        rest = after.trim_start();
    }
    rest
}

/// The first line of an article without the headword, if it opens by repeating that.
fn after_headword(line: &str, headword: &str) -> Option<String> {
    let (bold, after) = after_opening_tags(line).strip_prefix("[b]")?.split_once("[/b]")?;
    let is_described = after.contains("[p]") || after.contains("[t]");
    let is_repeat =
        bold.trim() == "~" || is_described && TaggedLine::of(bold, headword)?.text.text().trim() == headword;
    is_repeat.then(|| after.trim_start().to_owned())
}

/// Lingvo adds to the names of some languages: `SpanishModernSort`, `GermanNewSpelling`.
fn language_named(name: &str) -> Option<Locale> {
    let ends = name.char_indices().rev().filter(|(_, letter)| letter.is_uppercase()).map(|(at, _)| at);
    [name.len()].into_iter().chain(ends).take(5).find_map(|end| language::from_name(&name[..end]))
}

/// Each `{{comment}}` becomes as many deleted characters, so that places stay as they are.
fn without_comments(source: Source<'_>) -> Result<String> {
    let mut text = String::with_capacity(source.text.len());
    let mut rest = source.text;
    while let Some((before, after)) = rest.split_once("{{") {
        let unclosed = || {
            source
                .error_at(source.offset_of(after) - 2, "this comment is never closed")
                .help("end it with }}")
        };
        let (comment, after) = after.split_once("}}").ok_or_else(unclosed)?;
        text.extend([before, &DELETED.to_string().repeat(comment.len() + 4)]);
        rest = after;
    }
    Ok(text + rest)
}

struct Card {
    fields: NamedFields,
    /// With its place.
    headword: Option<(String, usize)>,
    hom: NodeId,
    sense: Option<NodeId>,
    /// The sense began with its number, so that lines without one go on with it.
    is_numbered: bool,
    has_article: bool,
}

impl Card {
    fn note_header(&mut self, header: &str) {
        let about = &mut self.fields.builder.about;
        let (key, value) = header.split_once([' ', '\t']).unwrap_or_default();
        match (key, value.trim().trim_matches('"')) {
            ("NAME", name) => about.name = Some(name.to_owned()),
            ("INDEX_LANGUAGE", name) => about.locale = language_named(name),
            ("CONTENTS_LANGUAGE", name) => about.target_locale = language_named(name),
            _ => {}
        }
    }

    /// Several headwords may share one article.
    fn add_headword(&mut self, word: Rich, place: usize) {
        match self.headword.take() {
            first @ Some(_) if !self.has_article => {
                self.fields.put(NodeId::ROOT, "Variant", Level::Entry, word.value());
                self.headword = first;
            }
            last => {
                if let Some((_, place)) = last {
                    self.fields.builder.end_record(place);
                }
                self.fields.put_standard(NodeId::ROOT, Role::Headword, word.value());
                self.headword = Some((word.text().to_owned(), place));
                self.hom = NodeId::ROOT;
                self.sense = None;
                self.has_article = false;
            }
        }
    }

    /// A bold `II` begins another word of the same spelling.
    fn after_homograph<'a>(&mut self, line: &'a str) -> &'a str {
        let bold = after_opening_tags(line).strip_prefix("[b]").and_then(|rest| rest.split_once("[/b]"));
        match bold {
            // Before words of the article's own, `I` is one of them.
            Some((number, rest))
                if number.starts_with(['I', 'V'])
                    && is_number(number)
                    && !rest.trim_start().starts_with(char::is_alphabetic) =>
            {
                self.hom = self.fields.builder.child(NodeId::ROOT, Level::Hom);
                self.sense = None;
                self.is_numbered = false;
                rest
            }
            _ => line,
        }
    }

    /// A bare `@` ends the subentries.
    fn add_subentry(&mut self, words: &Rich) {
        self.hom = NodeId::ROOT;
        self.sense = None;
        self.has_article = true;
        if !words.is_blank() {
            self.hom = self.fields.builder.child(NodeId::ROOT, Level::Hom);
            self.fields.put_standard(self.hom, Role::Subentry, words.value());
        }
    }

    /// `is_head_line` if the line began by repeating the headword.
    fn add_line(&mut self, line: TaggedLine, is_head_line: bool) {
        let TaggedLine {
            mut text,
            transcription,
            mut word_class,
            example,
            is_prose,
            references,
            labels,
            media,
            ..
        } = line;
        let fields = &mut self.fields;
        // A transcription leaves its brackets behind.
        if !transcription.is_blank()
            && let Some(at) = text.text().find("[]")
        {
            let mut rest = Rich::default();
            rest.append(text.value().slice(0..at));
            rest.append(text.value().slice(at + 2..text.text().len()));
            text = rest;
        }
        // Right after the headword, any label is its word class.
        if is_head_line
            && word_class.is_blank()
            && let Some(rest) = text.text().strip_prefix(labels.trim())
        {
            text = text.value().narrowed(rest).single_spaced();
            word_class = labels.trim().into();
        }
        let mut kept_aside = Vec::new();
        if !media.is_empty() {
            kept_aside.push(("Media", media.clone()));
        }
        // Labels beside sounds tell whose they are, and `Syn:` introduces the links below it.
        let is_label = is_prose && text.text().trim().ends_with(':') && !text.text().trim().contains(' ');
        if is_label && example.is_blank() || !is_prose && !media.is_empty() && references.is_empty() {
            kept_aside.push(("Reference Label", std::mem::take(&mut text).text().to_owned()));
        }
        // A line of nothing but links leads to other articles.
        if !is_prose && !references.is_empty() {
            for word in &references {
                fields.put(NodeId::ROOT, "See", Level::Entry, Rich::reference(word, "").value());
            }
            kept_aside.push(("Reference Label", labels));
            text = Rich::default();
        }
        for (name, value) in kept_aside {
            if let Some(id) = fields.put(NodeId::ROOT, name, Level::Entry, value.as_str().into()) {
                fields.builder.fields[id].purpose = Purpose::Housekeeping;
            }
        }
        // A remark beside the headword holds for all senses.
        let is_summary =
            is_head_line && text.text().trim().starts_with('(') && text.text().trim().ends_with(')');
        // So does what goes on after the word class: `n.; pl. moneys`.
        let unnumbered = text.text().trim_start_matches(|c: char| c.is_ascii_digit() || ". ".contains(c));
        let forms = if word_class.is_blank() { None } else { unnumbered.strip_prefix([';', ',']) };
        let is_summary = is_summary || forms.is_some();
        let mut summary = Rich::default();
        if is_summary {
            summary = text.value().narrowed(forms.unwrap_or(text.text()).trim()).single_spaced();
            text = Rich::default();
        }
        // A line of nothing but labels heads the senses below it.
        if !is_prose
            && word_class.is_blank()
            && self.sense.is_none()
            && self.hom == NodeId::ROOT
            && !text.text().contains(char::is_numeric)
            && text.text().contains(char::is_alphabetic)
        {
            word_class = std::mem::take(&mut text).text().into();
        }
        self.has_article = true;
        fields.put_standard(NodeId::ROOT, Role::Pronunciation, transcription.value());
        if !word_class.is_blank() {
            if self.hom == NodeId::ROOT || self.sense.is_some() {
                self.hom = fields.builder.child(NodeId::ROOT, Level::Hom);
                self.sense = None;
            }
            fields.put_standard(self.hom, Role::PartOfSpeech, word_class.value());
        }
        if is_summary {
            if self.hom == NodeId::ROOT {
                self.hom = fields.builder.child(NodeId::ROOT, Level::Hom);
            }
            fields.put(self.hom, "Summary", Level::Hom, summary.value());
        }
        let whole = text.text().trim();
        let rest = if is_number(whole) { &whole[whole.len()..] } else { lines::without_marker(whole) };
        let has_number = rest.len() < whole.len() && whole.starts_with(|c: char| c.is_ascii_digit());
        let has_words = rest.contains(char::is_alphanumeric);
        if has_number || has_words && !self.is_numbered {
            self.sense = None;
            self.is_numbered = has_number;
        }
        if has_words || !example.is_blank() {
            let sense = *self.sense.get_or_insert_with(|| fields.builder.child(self.hom, Level::Sense));
            if has_words {
                let target = fields.builder.child(sense, Level::Target);
                fields.put_standard(target, Role::Translation, text.value().narrowed(rest));
            }
            if !example.is_blank() {
                let [own, translated] = match example.text().split_once(" — ") {
                    Some((own, translated)) => [own, translated].map(|part| example.value().narrowed(part)),
                    None => [example.value(), Value::default()],
                };
                fields.add_rich_example(sense, own, translated);
            }
        }
    }
}

/// `2)` or `II.`, with nothing after it.
fn is_number(text: &str) -> bool {
    let number = text.trim_end_matches(['.', ')']);
    number.len() < text.len() && number.bytes().all(|byte| byte.is_ascii_digit())
        || !number.is_empty() && number.len() < 4 && number.bytes().all(|byte| b"IV".contains(&byte))
}
