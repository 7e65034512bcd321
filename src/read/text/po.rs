//! gettext's PO files, in which translation teams keep their glossaries.

use crate::diagnostic::option_with;
use crate::diagnostic::{Code, Result, Source, Warnings, count};
use crate::dictionary::{Builder, Grouping, Level, NodeId, Purpose, Role};
use crate::language;
use crate::read::input::{Input, Match};
use crate::read::named::NamedFields;
use crate::text::filled_lines;

pub fn sniff(input: Input<'_>) -> Match {
    let first = filled_lines(input.head()).find(|line| !line.starts_with('#'));
    Match::sure_if(first.is_some_and(|line| line.starts_with("msgid \"") || line.starts_with("msgctxt \"")))
}

/// Its keywords, such as `msgid` and `msgstr[1]`, and its kinds of comment, such as `#.`, with their texts.
#[derive(Default)]
struct PoMessage<'a> {
    parts: Vec<(&'a str, String)>,
    is_translated: bool,
}

pub fn read(Input { source, options, .. }: Input<'_>, warnings: &mut Warnings) -> Result<Builder> {
    let mut fields = NamedFields::new(Grouping::ByValue, options);
    let mut message = PoMessage::default();
    let mut fuzzy = Vec::new();
    fields.standard(Role::Translation);
    for line in filled_lines(source.text).map(str::trim_start) {
        let (keyword, rest) = match line.strip_prefix('#') {
            Some(comment) => line.split_at(1 + usize::from(comment.starts_with(['.', ':', ',', '|', '~']))),
            None => line.split_at(line.find('"').unwrap_or(line.len())),
        };
        let keyword = keyword.trim_end();
        if message.is_translated && !keyword.is_empty() && !keyword.starts_with("msgstr") {
            std::mem::take(&mut message).write(source, &mut fields, &mut fuzzy)?;
        }
        match (keyword, message.parts.last_mut()) {
            // The comments above an obsolete message are its own.
            ("#~", _) => message.parts.clear(),
            ("#|", _) => {}
            (_, Some((last, text))) if keyword.starts_with('#') && *last == keyword => {
                text.extend([" ", rest.trim()])
            }
            _ if keyword.starts_with('#') => message.parts.push((keyword, rest.trim().to_owned())),
            ("", Some((last, text))) if !last.starts_with('#') => *text += &string(source, rest)?,
            _ if matches!(keyword, "msgctxt" | "msgid" | "msgid_plural" | "msgstr")
                || keyword.starts_with("msgstr[") =>
            {
                if keyword == "msgid" && message.part("msgid").is_some() {
                    return message.write(source, &mut fields, &mut fuzzy).map(|()| fields.builder);
                }
                message.is_translated |= keyword.starts_with("msgstr");
                // The string may begin on the next line.
                let is_continued =
                    rest.is_empty() && source.text[source.span_of(line).end..].trim_start().starts_with('"');
                message
                    .parts
                    .push((keyword, if is_continued { String::new() } else { string(source, rest)? }));
            }
            _ => {
                return Err(source
                    .error(source.span_of(line), "expected msgid, msgstr or a comment")
                    .help(DAMAGED));
            }
        }
    }
    message.write(source, &mut fields, &mut fuzzy)?;
    if let Some(&first) = fuzzy.first() {
        let fuzzy = count(fuzzy.len(), "translation that is", "translations that are");
        let warning = source.error_at(first, format!("printing {fuzzy} marked as fuzzy; this is the first"));
        warnings.push(
            Code::DoubtfulEntries,
            warning.help(format!("{} leaves them out", option_with("where", "NOT Flags LIKE '*fuzzy*'"))),
        );
    }
    for (name, purpose) in [
        ("References", Purpose::Housekeeping),
        ("Flags", Purpose::Housekeeping),
        ("Comments", Purpose::Undefined),
    ] {
        let all = &mut fields.builder.fields;
        if let Some(id) = all.resolve(name) {
            all[id].purpose = purpose;
        }
    }
    Ok(fields.builder)
}

const DAMAGED: &str = "the file is damaged or cut off here; msgfmt --check finds such faults";

impl<'a> PoMessage<'a> {
    fn part(&self, keyword: &str) -> Option<&(&'a str, String)> {
        self.parts.iter().find(|(own, _)| *own == keyword)
    }

    fn write(self, source: Source<'_>, fields: &mut NamedFields, fuzzy: &mut Vec<usize>) -> Result<()> {
        let Some((first, _)) = self.parts.iter().find(|(keyword, _)| !keyword.starts_with('#')) else {
            return Ok(());
        };
        let (Some((keyword, id)), true) = (self.part("msgid"), self.is_translated) else {
            return Err(source
                .error(source.span_of(first), "this message lacks its msgid or its msgstr")
                .help(DAMAGED));
        };
        if id.is_empty() {
            let header = self.part("msgstr").map_or("", |(_, header)| header);
            let tag = header.lines().find_map(|line| line.strip_prefix("Language:"));
            fields.builder.about.target_locale = tag.and_then(|tag| language::parse(tag.trim()));
            return Ok(());
        }
        for (keyword, text) in &self.parts {
            let (name, level) = match *keyword {
                "msgid" => ("Headword", Level::Entry),
                "msgid_plural" => ("Plural", Level::Entry),
                "msgctxt" => ("Note on Usage", Level::Sense),
                "#." => ("Definition", Level::Sense),
                "#" => ("Comments", Level::Sense),
                "#:" => ("References", Level::Target),
                "#," => ("Flags", Level::Target),
                "msgstr" | "msgstr[0]" => ("Translation", Level::Target),
                _ => ("Trans Plural", Level::Target),
            };
            // Some teams put each definition in quotes.
            let text = match text.strip_prefix('"').and_then(|text| text.strip_suffix('"')) {
                Some(unquoted) if *keyword == "#." => unquoted,
                _ => text,
            };
            fields.set(NodeId::ROOT, name, level, text);
        }
        if self.part("#,").is_some_and(|(_, flags)| flags.contains("fuzzy")) {
            fuzzy.push(source.offset_of(keyword));
        }
        fields.builder.end_record(source.offset_of(keyword));
        Ok(())
    }
}

/// The text of a string in quotes, with C's escapes.
fn string(source: Source<'_>, quoted: &str) -> Result<String> {
    let mut bytes = Vec::new();
    let mut rest = quoted.strip_prefix('"').unwrap_or_default();
    while let Some(at) = rest.find(['"', '\\']) {
        bytes.extend(rest[..at].bytes());
        let after = &rest[at + 1..];
        if rest[at..].starts_with('"') {
            if !after.is_empty() {
                break;
            }
            // Numbered bytes are UTF-8, or else Latin-1.
            return Ok(String::from_utf8(bytes).unwrap_or_else(|fault| {
                fault
                    .as_bytes()
                    .utf8_chunks()
                    .map(|chunk| {
                        chunk
                            .valid()
                            .chars()
                            .chain(chunk.invalid().iter().map(|&byte| char::from(byte)))
                            .collect::<String>()
                    })
                    .collect()
            }));
        }
        let (digits, radix, most) = after.strip_prefix('x').map_or((after, 8, 3), |digits| (digits, 16, 2));
        let length = digits.chars().take(most).take_while(|digit| digit.is_digit(radix)).count();
        let (escaped, tail) = after.split_at(after.ceil_char_boundary(1));
        rest = tail;
        match (u8::from_str_radix(&digits[..length], radix), escaped) {
            (Ok(byte), _) => {
                bytes.push(byte);
                rest = &digits[length..];
            }
            (_, "n" | "r") => bytes.push(b'\n'),
            (_, "t" | "f" | "v") => bytes.push(b' '),
            (_, "a" | "b") => {}
            _ => bytes.extend(escaped.bytes()),
        }
    }
    Err(source.error(source.span_of(quoted), "expected one string in double quotes").help(DAMAGED))
}
