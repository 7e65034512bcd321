//! The files of a format: its own, and those that it includes.

use std::path::{Path, PathBuf};

use super::attributes::TagAttributes;
use super::lex::{self, Syntax, Tag, TagName, Token};
use super::settings::Setting;
use crate::diagnostic::{Code, Error, Result, Source, Warnings, list, nearest, quote};
use crate::encoding;
use crate::host::{Host, STANDARD_STREAM};
use crate::text::composed;

/// Bytes in a format, with its parts and includes written out.
pub const LARGEST_FORMAT: usize = 4 << 20;
const MOST_FILES: usize = 100;

macro_rules! built_in {
    ($($name:literal),+) => { [$(($name, include_str!(concat!("../../formats/", $name, ".frm")))),+] };
}

pub const BUILT_IN: [(&str, &str); 12] = built_in!(
    "book",
    "paperback",
    "glossary",
    "table",
    "test",
    "cards",
    "short",
    "long",
    "format1",
    "format2",
    "format3",
    "format4"
);
/// Names for `book` in an output of that name.
pub const BOOK_OUTPUTS: [&str; 2] = ["html", "rtf"];

#[derive(Debug, Clone)]
pub struct FormatFile {
    /// What messages call it.
    pub name: String,
    pub text: String,
    pub syntax: Syntax,
    /// None for a built-in format.
    pub path: Option<PathBuf>,
}

impl FormatFile {
    pub fn new(name: &str, text: &str, path: Option<&Path>) -> Result<Self> {
        let text = text.trim_start_matches('\u{FEFF}').replace("\r\n", "\n").replace('\r', "\n");
        let text = composed(&text).into_owned();
        let syntax = stated_syntax(&lex::tokens(Source { name, text: &text }, Syntax::First)?);
        Ok(Self {
            name: name.to_owned(),
            text,
            syntax: syntax.unwrap_or(Syntax::First),
            path: path.map(Path::to_owned),
        })
    }

    pub fn built_in(name: &str) -> Option<Result<Self>> {
        let name =
            if BOOK_OUTPUTS.iter().any(|output| output.eq_ignore_ascii_case(name)) { "book" } else { name };
        let (name, text) = BUILT_IN.into_iter().find(|(known, _)| known.eq_ignore_ascii_case(name))?;
        Some(Self::new(&format!("built-in format {name}"), text, None))
    }

    /// The styles that every format has, for a preface and the titles of indexes.
    pub fn base() -> Self {
        let text = include_str!("../../formats/base.frm").into();
        Self { name: "built-in styles".into(), text, syntax: Syntax::Second, path: None }
    }

    /// A built-in format by its bare name, else a file, which is looked for in `folder`.
    pub fn load(name: &Path, folder: &Path, host: &Host, warnings: &mut Warnings) -> Result<Self> {
        if let Some(file) = Self::built_in(&name.to_string_lossy()) {
            return file;
        }
        let path = folder.join(name);
        let shown = path.display().to_string();
        host.depend_on(&path);
        if shown != STANDARD_STREAM && host.kind(&path).is_none() {
            let names = BUILT_IN.map(|(name, _)| name);
            let stem = path.file_stem().unwrap_or_default().to_string_lossy();
            let help = match nearest(&stem, names.into_iter().chain(BOOK_OUTPUTS)) {
                Some(near) => format!("did you mean {near}? --list-formats shows the built-in formats"),
                None => format!("give the path of a .frm file, or one of {}", list(names, names.len())),
            };
            return Err(Error::new(format!("there is no format file or built-in format {}", quote(&shown)))
                .help(help));
        }
        let bytes = host.read(&path, LARGEST_FORMAT)?;
        Self::new(&shown, &encoding::decode(&bytes, &shown, None, warnings)?, Some(&path))
    }

    pub fn source(&self) -> Source<'_> {
        Source { name: &self.name, text: &self.text }
    }

    /// Adds what it includes to `files`, and then itself. `outer` are the files that include it.
    pub fn gather(
        self,
        outer: &mut Vec<String>,
        files: &mut Vec<Self>,
        host: &Host,
        warnings: &mut Warnings,
    ) -> Result<()> {
        let source = self.source();
        let folder = self.path.as_deref().and_then(Path::parent).unwrap_or(Path::new(""));
        outer.push(self.identity(host));
        let first_included = files.len();
        for token in lex::tokens(source, self.syntax)? {
            let Token::Tag(tag @ Tag { name: TagName::Include, is_end: false, .. }) = token else { continue };
            let attributes = TagAttributes::check(source, &tag, &["format="])?;
            let (name, span) = attributes
                .value("format")
                .filter(|(name, _)| !["", "-"].contains(&name.trim()))
                .ok_or_else(|| {
                    attributes
                        .error("format", "<include> needs the name of a format")
                        .help("write <include format=book>")
                })?;
            let file = Self::load(name.trim().as_ref(), folder, host, warnings)
                .map_err(|error| error.at(source, span.clone()))?;
            if outer.contains(&file.identity(host)) {
                let error =
                    source.error(span, format!("{} includes itself through this tag", quote(&file.name)));
                return Err(error.help("remove one <include> of the circle"));
            }
            let size = files.iter().chain([&file, &self]).map(|file| file.text.len()).sum::<usize>();
            if files.len() + outer.len() > MOST_FILES || size > LARGEST_FORMAT {
                let message = format!(
                    "the includes pass the limit of {MOST_FILES} files or {} MB",
                    LARGEST_FORMAT >> 20
                );
                return Err(source.error(span, message).help("include each format once"));
            }
            file.gather(outer, files, host, warnings)?;
        }
        outer.pop();
        // A file has the tags of those that it includes.
        let syntax = files[first_included..].iter().map(|file| file.syntax).fold(self.syntax, Syntax::max);
        files.push(Self { syntax, ..self });
        Ok(())
    }

    fn identity(&self, host: &Host) -> String {
        self.path
            .as_ref()
            .map_or_else(|| self.name.clone(), |path| host.real_path(path).display().to_string())
    }

    /// Warns of text such as `<vra name=Headword>`.
    pub fn warn_of_misspelt_tags(&self, warnings: &mut Warnings) {
        let source = self.source();
        for token in lex::tokens(source, self.syntax).unwrap_or_default() {
            let Token::Text(text) = token else { continue };
            for (word, rest) in text.typed.split('<').skip(1).filter_map(|tag| tag.split_once(' ')) {
                let (attribute, _) = rest.trim_start().split_once('=').unwrap_or_default();
                if ["name", "sysname"].iter().any(|name| name.eq_ignore_ascii_case(attribute.trim_end()))
                    && let Some(near) = nearest(word, ["var", "set", "repeat"])
                {
                    let warning =
                        source.error(source.span_of(word), format!("<{word}> is no tag, and prints as text"));
                    return warnings.push(Code::TagAsText, warning.help(format!("did you mean {near}?")));
                }
            }
        }
    }

    /// Warns of the first tag that prints as text because the file does not ask for it.
    pub fn warn_of_unasked_tags(&self, is_html: bool, warnings: &mut Warnings) {
        let source = self.source();
        let (next, number) = match self.syntax {
            Syntax::First => (Syntax::Second, 2),
            Syntax::Second => (Syntax::Third, 3),
            Syntax::Third => return,
        };
        let tokens = lex::tokens(source, self.syntax).unwrap_or_default();
        let found = tokens.iter().filter_map(|token| match token {
            Token::Text(text) => Some(text.typed),
            Token::Tag(_) => None,
        });
        let mut tags = found.flat_map(|text| {
            std::iter::successors(lex::next_tag(text, next), |(_, rest, _)| lex::next_tag(rest, next))
        });
        // A format that writes HTML means HTML's span.
        let first = tags.find(|(_, _, (is_end, name))| !(*is_end || is_html && *name == TagName::Span));
        if let Some((_, rest, (_, name))) = first
            && stated_syntax(&lex::tokens(source, Syntax::First).unwrap_or_default()).is_none()
        {
            let name = name.as_str();
            let end = source.offset_of(rest);
            let warning =
                source.error(end - name.len() - 1..end, format!("<{name}> is read as text, not as a tag"));
            warnings.push(
                Code::TagAsText,
                warning.help(format!(
                    "for the tag, add <set sysname=$syntax value={number}>; value={} says that text is meant",
                    number - 1
                )),
            );
        }
    }
}

/// `tokens` are those of the first syntax, in which `<include>` is text.
fn stated_syntax(tokens: &[Token<'_>]) -> Option<Syntax> {
    let first = tokens.iter().find_map(|token| match token {
        Token::Tag(tag) => Some(tag.name).filter(|&name| name != TagName::Comment),
        Token::Text(text) => lex::next_tag(text.typed, Syntax::Second).map(|(_, _, (_, name))| name),
    });
    let set = tokens.iter().find_map(|token| match token {
        Token::Tag(tag)
            if tag.name == TagName::Set && Setting::named(tag.value("sysname")?) == Ok(Setting::Syntax) =>
        {
            Some(match tag.value("value")?.parse() {
                Ok(2) => Syntax::Second,
                Ok(3) => Syntax::Third,
                _ => Syntax::First,
            })
        }
        _ => None,
    });
    set.or((first == Some(TagName::Include)).then_some(Syntax::Second))
}
