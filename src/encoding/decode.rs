//! From a file's bytes to its text.

use std::borrow::Cow;
use std::sync::Arc;

use encoding_rs::DecoderResult;
use oem_cp::code_table::DECODING_TABLE_CP_MAP;
use yoke::Yoke;

use super::guess::Declared;
use super::{Bytes, Encoding, SharedText, guess};
use crate::diagnostic::{Code, Error, Result, Source, Warnings};

/// Decodes by a byte order mark, `chosen`, a declaration, valid UTF-8 or a guess, in that order.
pub fn decode<'a>(
    bytes: &'a [u8],
    name: &str,
    chosen: Option<Encoding>,
    warnings: &mut Warnings,
) -> Result<Cow<'a, str>> {
    let marked = encoding_rs::Encoding::for_bom(bytes);
    let bytes = &bytes[marked.map_or(0, |(_, length)| length)..];
    let known =
        marked.map(|(encoding, _)| Encoding::Web(encoding)).or(chosen).or_else(|| guess::utf16(bytes));
    let utf8 = simdutf8::basic::from_utf8(bytes).ok();
    let mut declared = || {
        let Declared { encoding: declared, is_vague } =
            guess::declared(bytes).filter(|declared| declared.encoding != Encoding::UTF_8)?;
        // An editor that converts a file to UTF-8 leaves the declaration as it was.
        if utf8.is_some() && !bytes.is_ascii() {
            let warning = Error::new(format!("the file declares {}, but reads as UTF-8", declared.name()));
            warnings.push(
                Code::GuessedEncoding,
                warning
                    .in_file(name)
                    .help(format!("if letters come out wrong, give --encoding {}", declared.name())),
            );
            return None;
        }
        if is_vague && utf8.is_none() {
            let warning = Error::new(format!(
                "the export does not name its code page; reading it as {}",
                declared.name()
            ));
            warnings.push(
                Code::GuessedEncoding,
                warning
                    .in_file(name)
                    .help("if letters come out wrong, give another, such as --encoding cp852"),
            );
        }
        Some(declared)
    };
    let mut text = match (known.or_else(&mut declared), utf8) {
        (None, Some(text)) => text.into(),
        (Some(encoding), Some(text)) if encoding == Encoding::UTF_8 => text.into(),
        (Some(encoding), _) => Cow::Owned(decode_as(encoding, bytes, name)?),
        (None, None) => decode_by_guess(bytes, name, warnings)?.into(),
    };
    // DOS ends a file with Ctrl-Z.
    if text.trim_end().ends_with('\x1A') {
        text = text.trim_end().trim_end_matches('\x1A').to_owned().into();
    }
    Ok(text)
}

/// Like [`decode`], for text that a dictionary may go on pointing into.
pub fn decode_shared(
    bytes: Arc<Bytes>,
    name: &str,
    chosen: Option<Encoding>,
    warnings: &mut Warnings,
) -> Result<SharedText> {
    let mut converted = None;
    let mut text = Yoke::<&str, _>::try_attach_to_cart(bytes, |bytes| {
        decode(bytes, name, chosen, warnings).map(|text| match text {
            Cow::Borrowed(text) => text,
            Cow::Owned(text) => {
                converted = Some(Arc::new(Bytes::Small(text.into_bytes())));
                ""
            }
        })
    })?;
    if let Some(bytes) = converted {
        text = Yoke::attach_to_cart(bytes, |bytes| simdutf8::basic::from_utf8(bytes).unwrap_or_default());
    }
    Ok(SharedText(text.wrap_cart_in_option()))
}

fn decode_by_guess(bytes: &[u8], name: &str, warnings: &mut Warnings) -> Result<String> {
    if guess::is_damaged_utf8(bytes) {
        return decode_as(Encoding::UTF_8, bytes, name);
    }
    let encoding = guess::code_page(bytes);
    let text = decode_as(encoding, bytes, name)?;
    warnings.push(
        Code::GuessedEncoding,
        Error::new(format!("the file is not UTF-8; reading it as {}", encoding.name())).in_file(name).help(
            "if letters come out wrong, save it as UTF-8; a dictionary can be given an --encoding instead",
        ),
    );
    Ok(text)
}

fn decode_as(encoding: Encoding, bytes: &[u8], name: &str) -> Result<String> {
    let decoded = match encoding {
        Encoding::Web(web) => decode_web(web, bytes),
        Encoding::Latin1 | Encoding::Ascii => decode_web(encoding_rs::WINDOWS_1252, bytes),
        Encoding::Dos(number) => decode_dos(number, bytes),
    };
    decoded.map_err(|mut text| {
        let place = text.len();
        text.push(char::REPLACEMENT_CHARACTER);
        Source { name, text: &text }
            .error_at(place, format!("these bytes are not valid {}", encoding.name()))
            .help("the file is damaged or cut off here, or needs another --encoding")
    })
}

/// The text, or as an error the text before the first fault.
fn decode_web(encoding: &'static encoding_rs::Encoding, mut bytes: &[u8]) -> Result<String, String> {
    let mut decoder = encoding.new_decoder_without_bom_handling();
    let mut text = String::new();
    loop {
        text.reserve(bytes.len() + 16);
        let (result, read) = decoder.decode_to_string_without_replacement(bytes, &mut text, true);
        match result {
            DecoderResult::InputEmpty => return Ok(text),
            DecoderResult::OutputFull => bytes = &bytes[read..],
            DecoderResult::Malformed(..) => return Err(text),
        }
    }
}

fn decode_dos(number: u16, bytes: &[u8]) -> Result<String, String> {
    let table = DECODING_TABLE_CP_MAP.get(&number);
    let mut text = String::with_capacity(bytes.len());
    for &byte in bytes {
        match table.and_then(|table| table.decode_char_checked(byte)) {
            Some(character) => text.push(character),
            None => return Err(text),
        }
    }
    Ok(text)
}
