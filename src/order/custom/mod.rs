//! A custom order: an alphabet or rules, from an option, a file or the dictionary.

mod alphabet;
mod ldml;
mod lined;
mod toolbox;

use icu_locale_core::{LanguageIdentifier, Locale};

pub use alphabet::Alphabet;

use super::Attributes;
use super::tailoring::Tailoring;
use crate::diagnostic::{Code, Error, Result, Source, Warnings, option};
use crate::dictionary::About;
use crate::encoding;
use crate::host::Unread;

pub const LARGEST_RULES: usize = 4 << 20;
/// Where FieldWorks and WeSay keep writing systems, seen from a LIFT file.
const LDML_FOLDERS: [&str; 3] = ["WritingSystems/", "WritingSystemStore/", ""];

#[derive(Debug, Clone)]
pub enum Custom {
    Alphabet(String),
    /// ICU rules, LDML, a Toolbox language file or an alphabet.
    File {
        name: String,
        text: String,
    },
}

#[derive(Debug)]
pub struct CompiledOrder {
    pub tailoring: Tailoring,
    pub alphabet: Option<Alphabet>,
    /// The file that the order comes from, if it was found beside the dictionary and not named by an option.
    pub found_in: Option<String>,
    /// A warning that the order is only close to what the rules ask for.
    pub caveat: Option<Error>,
}

/// What an order is compiled for.
pub struct OrderCompiler<'a> {
    /// The language whose order a file builds on.
    pub base: &'a Locale,
    /// The language whose capitals an alphabet has.
    pub language: &'a LanguageIdentifier,
    pub attributes: Attributes,
}

impl OrderCompiler<'_> {
    pub fn chosen(&self, custom: &Custom, warnings: &mut Warnings) -> Result<CompiledOrder> {
        match custom {
            Custom::Alphabet(text) => OrderCompiler { base: &Locale::UNKNOWN, ..*self }
                .list(Source { name: &option("alphabet"), text })
                .map_err(Error::into_usage),
            Custom::File { name, text } => self.file(Source { name, text }, warnings),
        }
    }

    /// The order that the dictionary brings with it.
    pub fn own(&self, about: &About, warnings: &mut Warnings) -> Result<Option<CompiledOrder>> {
        if let Some(text) = &about.rules {
            return self.rules(Source { name: "the dictionary's \"rules\"", text }).map(Some);
        }
        if let Some(text) = &about.alphabet {
            return self.list(Source { name: "the dictionary's \"alphabet\"", text }).map(Some);
        }
        // A fault in a file that nobody named does not stop the dictionary from printing.
        match self.of_writing_system(about, warnings) {
            Ok(compiled) => Ok(compiled),
            Err(fault) => {
                warnings.push(Code::BadOrder, fault);
                let warning =
                    Error::new("the writing system's order cannot be used; sorting by the language alone");
                let [rules, alphabet, locale] = ["rules", "alphabet", "locale"].map(option);
                let hint = format!("mend its LDML file, or give {rules}, {alphabet} or {locale}");
                warnings.push(Code::ApproximateOrder, warning.help(hint));
                Ok(None)
            }
        }
    }

    fn of_writing_system(&self, about: &About, warnings: &mut Warnings) -> Result<Option<CompiledOrder>> {
        let (Some(tag), Some(folder)) = (&about.writing_system, &about.folder) else { return Ok(None) };
        for name in LDML_FOLDERS.map(|place| format!("{place}{tag}.ldml")) {
            let bytes = match folder.read(&name, LARGEST_RULES) {
                Err(Unread::Missing) => continue,
                Err(fault) => return Err(Error::new(format!("the file {fault}")).in_file(name)),
                Ok(bytes) => bytes,
            };
            let text = encoding::decode(&bytes, &name, None, warnings)?;
            let Some(collation) = ldml::read(Source { name: &name, text: &text })?.collation else { break };
            let compiled = self.collation(&name, &collation, warnings)?;
            return Ok(Some(CompiledOrder { found_in: Some(name), ..compiled }));
        }
        Ok(None)
    }

    fn file(&self, source: Source<'_>, warnings: &mut Warnings) -> Result<CompiledOrder> {
        let start = source.text.trim_start();
        if ["<?xml", "<!", "<ldml"].iter().any(|opening| start.starts_with(opening)) {
            let file = ldml::read(source)?;
            let collation = file.collation.unwrap_or_else(|| {
                let warning = Error::new("this writing system has no order of its own; using its language's");
                let hint = format!("give it sort rules, or use {}", option("alphabet"));
                warnings.push(Code::ApproximateOrder, warning.in_file(source.name).help(hint));
                ldml::Collation::Rules(file.language.map(|tag| format!("[import {tag}]")).unwrap_or_default())
            });
            self.collation(source.name, &collation, warnings)
        } else if start.starts_with("\\+") {
            self.alphabet(source.name, Alphabet::new(source, toolbox::read(source)?, self.language)?)
        } else if is_rules(source.text) {
            self.rules(source)
        } else {
            self.lines(source, warnings)
        }
    }

    fn collation(
        &self,
        name: &str,
        collation: &ldml::Collation,
        warnings: &mut Warnings,
    ) -> Result<CompiledOrder> {
        match collation {
            ldml::Collation::Rules(text) => self.rules(Source { name, text }),
            ldml::Collation::Alphabet(text) => self.lines(Source { name, text }, warnings),
        }
    }

    pub fn rules(&self, source: Source<'_>) -> Result<CompiledOrder> {
        let tailoring = Tailoring::compile(self.base, source, self.attributes)?;
        let caveat = source.text.find("-u-co-search]").map(|at| {
            let warning =
                source.error_at(at, "orders for searching are not built in; using the language's usual one");
            warning.help("import the language alone, and add rules for what should differ")
        });
        Ok(CompiledOrder { tailoring, alphabet: None, found_in: None, caveat })
    }

    fn list(&self, source: Source<'_>) -> Result<CompiledOrder> {
        self.alphabet(source.name, Alphabet::from_list(source, source.text, self.language)?)
    }

    fn lines(&self, source: Source<'_>, warnings: &mut Warnings) -> Result<CompiledOrder> {
        self.alphabet(source.name, Alphabet::from_lines(source, self.language, warnings)?)
    }

    fn alphabet(&self, name: &str, alphabet: Alphabet) -> Result<CompiledOrder> {
        let compiled = self.rules(Source { name, text: alphabet.rules() })?;
        Ok(CompiledOrder { alphabet: Some(alphabet), ..compiled })
    }
}

/// Rules with a mistake in them must not pass for an alphabet. An alphabet may have `<` or `&` alone on a line.
fn is_rules(text: &str) -> bool {
    let code = text.split(['\n', '\r']).map(|line| line.split('#').next().unwrap_or_default().trim());
    let lines: Vec<&str> = code.filter(|line| !line.is_empty()).collect();
    let has_operator = |line: &&str| line.contains(['&', '<']) && line.contains(char::is_alphanumeric);
    lines.first().is_none_or(|first| first.starts_with(['&', '[']) || lines == ["@"])
        || lines.iter().any(has_operator)
}
