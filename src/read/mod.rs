//! Readers: one for each input format, all filling the same [`Dictionary`].

pub mod archive;
mod columns;
mod concepts;
mod document;
mod formats;
mod guess;
mod input;
mod lexicon;
mod named;
mod options;
mod parts;
mod records;
mod refusal;
mod table;
#[cfg(test)]
mod tests;
mod text;
pub mod xml;

use std::path::Path;
use std::sync::Arc;

use self::concepts::Targets;
use self::formats::Medium;
use self::input::Input;
use crate::diagnostic::{Code, Error, Result, Source, Warnings, count, list, option, option_with, quote};
use crate::dictionary::{Builder, Dictionary, FlawKind, Index, Origin, OriginFile, PlaceUnit, Role};
use crate::encoding::{self, Bytes, SharedText};
use crate::host::{Folder, Host, display_name};
use crate::language;

pub use formats::{FORMATS, InputFormat};
pub use options::ReadOptions;
#[cfg(all(feature = "page", target_family = "wasm"))]
pub use table::workbook;
#[cfg(feature = "cli")]
pub use table::workbook::CATCHES_PANICS;

/// Offsets into a dictionary's text are 32 bits wide, and decoding may lengthen it.
pub const LARGEST_FILE: usize = 2 << 30;
/// How deep JSON values and XML elements may lie inside each other.
const DEEPEST_NESTING: usize = 100;
/// In characters. A longer line may have been broken only to fit its editor.
const WRAPPED_LINE: usize = 55;

pub fn read_path(
    path: &Path,
    host: &Host,
    options: &ReadOptions,
    warnings: &mut Warnings,
) -> Result<Dictionary> {
    read_file(host.read(path, LARGEST_FILE)?, path, Folder::beside(path, host), options, warnings)
}

/// Reads `bytes` as the contents of `path`, and no other file.
#[cfg(any(test, fuzzing))]
pub fn read_bytes(
    bytes: Vec<u8>,
    path: &Path,
    options: &ReadOptions,
    warnings: &mut Warnings,
) -> Result<Dictionary> {
    read_file(Bytes::Small(bytes), path, None, options, warnings)
}

fn read_file(
    bytes: Bytes,
    path: &Path,
    folder: Option<Folder>,
    options: &ReadOptions,
    warnings: &mut Warnings,
) -> Result<Dictionary> {
    let name = display_name(path);
    let mut options = options.clone();
    if let Some(targets) = options.target_language.as_deref().and_then(Targets::parse) {
        options.target_language = targets.first().cloned();
        options.targets = Some(targets);
    }
    let options = &options;
    let read = |warnings: &mut Warnings| -> Result<Dictionary> {
        let mut dictionary = read_records(bytes, path, folder, options, warnings)?.finish(options.threads)?;
        if matches!(options.targets, Some(Targets::Listed(_))) && dictionary.about.languages.is_empty() {
            let message =
                format!("{} lists several languages, but this is no termbase", option("target-language"));
            return Err(Error::new(message).help("name one language, or give all"));
        }
        warn_of_absent_languages(&dictionary, &name, options, warnings);
        describe(&mut dictionary, path, options);
        if !options.keep_html {
            convert_html(&mut dictionary, &name, warnings);
        }
        apply_mappings(dictionary, &name, options, warnings)
    };
    read(warnings).map_err(|error| error.in_file(&name).coded(Code::BadDictionary))
}

fn read_records(
    bytes: Bytes,
    path: &Path,
    folder: Option<Folder>,
    options: &ReadOptions,
    warnings: &mut Warnings,
) -> Result<Builder> {
    let bytes = if archive::is_gzip(&bytes) { Bytes::Small(archive::gunzip(&bytes)?) } else { bytes };
    let (bytes, name, folder) = match archive::unpack_lift(&bytes)? {
        Some(lift) => {
            (Bytes::Small(lift.bytes), format!("{}/{}", display_name(path), lift.name), Some(lift.folder))
        }
        None => (bytes, display_name(path), folder),
    };
    let extension = &unpacked_path(path).extension().unwrap_or_default().to_string_lossy().to_lowercase();
    let (bytes, source, shared_text) =
        (Arc::new(bytes), Source { name: &name, text: "" }, &SharedText::default());
    let mut input = Input { source, shared_text, bytes: &bytes, extension, folder: folder.as_ref(), options };

    let format = options.format.or_else(|| formats::by_signature(input));
    if format.is_none() {
        refusal::check_bytes(input)?;
    }
    let mut decoding = Warnings::default();
    let (text, guessed_encoding) = match format.map(|format| format.medium) {
        Some(Medium::Binary) => (shared_text.clone(), None),
        _ => encoding::decode_shared(bytes.clone(), &name, options.encoding, &mut decoding)?,
    };
    let text = crate::text::unfenced(&text).map_or(text, SharedText::from);
    input.source.text = &text;
    input.shared_text = &text;
    let format = match format {
        Some(format) => format,
        None => formats::by_text(input)?,
    };
    warnings.append(decoding);

    let mut builder = (format.read)(input, warnings)?;
    if !builder.origin.has_files() {
        let unit = if format.medium == Medium::Text { PlaceUnit::Byte(text) } else { PlaceUnit::Paragraph };
        builder.origin.add(OriginFile { base: 0, name: name.clone(), unit });
    }
    warn_of_skipped(&builder.origin, &name, warnings);
    builder.about.folder = folder;
    builder.about.guesses.encoding = guessed_encoding;
    Ok(builder)
}

/// `words.csv` of `words.csv.gz`.
fn unpacked_path(path: &Path) -> &Path {
    let is_packed = path
        .extension()
        .is_some_and(|ending| ending.eq_ignore_ascii_case("gz") || ending.eq_ignore_ascii_case("dz"));
    match path.file_stem() {
        Some(stem) if is_packed => Path::new(stem),
        _ => path,
    }
}

fn warn_of_skipped(origin: &Origin, name: &str, warnings: &mut Warnings) {
    let skipped = origin.flaws.iter().filter(|flaw| flaw.kind == FlawKind::NoHeadword);
    let first_places = Vec::from_iter(skipped.clone().take(5).map(|flaw| origin.describe(flaw.place)));
    let total = skipped.count();
    if total > 0 {
        let more = if total > first_places.len() { ", ..." } else { "" };
        let records = count(total, "record", "records");
        warnings.push(
            Code::NoHeadword,
            Error::new(format!(
                "skipped {records} with data but no headword: {}{more}",
                first_places.join(", ")
            ))
            .in_file(name)
            .help(format!(
                "fill in the headword, or choose its field with {}",
                option_with("map", "Headword=FIELD")
            ))
            .with_proof_hint(total > first_places.len()),
        );
    }
}

/// A language option that chose nothing still sets the order, but may be a mistake.
fn warn_of_absent_languages(
    dictionary: &Dictionary,
    name: &str,
    options: &ReadOptions,
    warnings: &mut Warnings,
) {
    for (key, wanted, found) in [
        ("source-language", &options.source_language, &dictionary.about.locale),
        ("target-language", &options.target_language, &dictionary.about.target_locale),
    ] {
        if let (Some(wanted), Some(found)) = (wanted.as_deref().and_then(language::parse), found)
            && wanted.id.language != found.id.language
        {
            let warning = Error::new(format!("{} is {wanted}, but the file has {found} there", option(key)));
            warnings.push(
                Code::OtherLanguages,
                warning
                    .in_file(name)
                    .help(format!("--list-fields shows what it has, and {} chooses a field", option("map"))),
            );
        }
    }
}

/// Settles the name, the languages and what stands in for a missing Translation.
fn describe(dictionary: &mut Dictionary, path: &Path, options: &ReadOptions) {
    let stem = if path == Path::new("-") { None } else { unpacked_path(path).file_stem() };
    let stem = stem.unwrap_or("dictionary".as_ref());
    let about = &mut dictionary.about;
    let own = about.name.take().filter(|name| !name.trim().is_empty());
    let name = options.name.clone().or(own).unwrap_or_else(|| stem.to_string_lossy().into_owned());
    about.name = Some(crate::dictionary::cleaned(&name));
    let chosen = |language: &Option<String>| language.as_deref().and_then(language::parse);
    about.locale = chosen(&options.source_language).or(about.locale.take());
    about.target_locale = chosen(&options.target_language).or(about.target_locale.take());
    let fields = &mut dictionary.fields;
    fields.translation_stand_in = fields.with_role(Role::Definition).or(fields.translation_stand_in);
    dictionary.complete_fields();
}

fn convert_html(dictionary: &mut Dictionary, name: &str, warnings: &mut Warnings) {
    let converted = dictionary.convert_html();
    if !converted.is_empty() {
        let fields = list(converted.iter().map(|&field| quote(&dictionary.fields[field].name)), 5);
        let warning = Error::new(format!("the values of {fields} are HTML; printing their text"));
        warnings.push(
            Code::HtmlValues,
            warning.in_file(name).help(format!("{} prints them as they are", option("keep-html"))),
        );
    }
}

fn apply_mappings(
    mut dictionary: Dictionary,
    name: &str,
    options: &ReadOptions,
    warnings: &mut Warnings,
) -> Result<Dictionary> {
    let unmapped = dictionary.fields.clone();
    let mut headword = dictionary.headword;
    for mapping in &options.mappings {
        let field = unmapped.resolve(&mapping.field).ok_or_else(|| {
            Error::new(format!(
                "{} names the field {}, which the dictionary lacks",
                option("map"),
                quote(&mapping.field)
            ))
            .help(unmapped.hint(&mapping.field))
            .coded(Code::UnknownField)
        })?;
        match mapping.role() {
            Some(Role::Headword) => headword = field,
            _ => dictionary.fields.map(&mapping.name, field),
        }
    }
    // Tables and JSON are read with the mapped headword; other formats have a fixed one.
    if headword == dictionary.headword {
        dictionary.fields.map(Role::Headword.name(), headword);
        // The column that is called Translation may have become the headword.
        if let Some(translation) = dictionary.fields.for_role(Role::Translation)
            && dictionary.fields.resolve(Role::Translation.name()) == Some(headword)
        {
            dictionary.fields.map(Role::Translation.name(), translation);
        }
        return Ok(dictionary);
    }
    dictionary.index_by(
        Index {
            field: headword,
            separator: None,
            is_finder: false,
            has_short_keys: false,
            has_articles: false,
            threads: options.threads,
        },
        name,
        warnings,
    )
}
