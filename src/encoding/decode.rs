//! From a file's bytes to its text.

use std::borrow::Cow;
use std::sync::Arc;

use encoding_rs::DecoderResult;
use oem_cp::code_table::DECODING_TABLE_CP_MAP;
use yoke::Yoke;

use super::guess::Declared;
use super::{Bytes, Encoding, SharedText, guess};
use crate::diagnostic::{Code, Error, Result, Source, Warnings, option, option_with};

/// Decodes by a byte order mark, `chosen`, a declaration, valid UTF-8 or a guess, in that order.
pub fn decode<'a>(
    bytes: &'a [u8],
    name: &str,
    chosen: Option<Encoding>,
    warnings: &mut Warnings,
) -> Result<Cow<'a, str>> {
    decode_and_tell(bytes, name, chosen, warnings).map(|(text, _)| text)
}

/// Also returns the encoding, unless the file states it.
fn decode_and_tell<'a>(
    bytes: &'a [u8],
    name: &str,
    chosen: Option<Encoding>,
    warnings: &mut Warnings,
) -> Result<(Cow<'a, str>, Option<Encoding>)> {
    let (marked, bytes) = match encoding_rs::Encoding::for_bom(bytes) {
        Some((encoding, length)) => (Some(Encoding::Web(encoding)), &bytes[length..]),
        None => (None, bytes),
    };
    let utf8 = simdutf8::basic::from_utf8(bytes).ok();
    let (encoding, is_stated) = if let Some(known) = marked.or(chosen).or_else(|| guess::utf16(bytes)) {
        (known, marked.is_some())
    } else if let Some(declared) = declared(bytes, utf8.is_some(), name, warnings) {
        (declared.encoding, !declared.is_vague)
    } else if utf8.is_some() || guess::is_damaged_utf8(bytes) {
        (Encoding::UTF_8, false)
    } else {
        (guess_code_page(bytes, name, warnings), false)
    };
    let mut text = match utf8 {
        Some(text) if encoding == Encoding::UTF_8 => Cow::Borrowed(text),
        _ => Cow::Owned(decode_as(encoding, bytes, name)?),
    };
    // DOS ends a file with Ctrl-Z.
    if text.trim_end().ends_with('\x1A') {
        text = text.trim_end().trim_end_matches('\x1A').to_owned().into();
    }
    Ok((text, (!is_stated).then_some(encoding)))
}

/// The encoding other than UTF-8 that the file declares, if it is to be believed.
fn declared(bytes: &[u8], is_utf8: bool, name: &str, warnings: &mut Warnings) -> Option<Declared> {
    let declared = guess::declared(bytes).filter(|declared| declared.encoding != Encoding::UTF_8)?;
    let encoding = declared.encoding.name();
    // An editor that converts a file to UTF-8 leaves the declaration as it was.
    if is_utf8 && !bytes.is_ascii() {
        let warning = Error::new(format!("the file declares {encoding}, but reads as UTF-8"));
        let hint = format!("if letters come out wrong, give {}", option_with("encoding", &encoding));
        warnings.push(Code::GuessedEncoding, warning.in_file(name).help(hint));
        return None;
    }
    if declared.is_vague && !is_utf8 {
        let warning = Error::new(format!("the export does not name its code page; reading it as {encoding}"));
        let hint =
            format!("if letters come out wrong, give another, such as {}", option_with("encoding", "cp852"));
        warnings.push(Code::GuessedEncoding, warning.in_file(name).help(hint));
    }
    Some(declared)
}

/// Like [`decode`], for text that a dictionary may go on pointing into. Also returns the encoding if it was guessed.
pub fn decode_shared(
    bytes: Arc<Bytes>,
    name: &str,
    chosen: Option<Encoding>,
    warnings: &mut Warnings,
) -> Result<(SharedText, Option<Encoding>)> {
    let mut converted = None;
    let mut guessed = None;
    let mut text = Yoke::<&str, _>::try_attach_to_cart(bytes, |bytes| {
        let (text, encoding) = decode_and_tell(bytes, name, chosen, warnings)?;
        guessed = encoding;
        Ok::<_, Error>(match text {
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
    Ok((SharedText(text.wrap_cart_in_option()), guessed))
}

fn guess_code_page(bytes: &[u8], name: &str, warnings: &mut Warnings) -> Encoding {
    let encoding = guess::code_page(bytes);
    let warning = Error::new(format!("the file is not UTF-8; reading it as {}", encoding.name()));
    let hint = format!(
        "if accents come out wrong, save it as UTF-8 (in Excel: CSV UTF-8); for a dictionary, {} also ends this warning",
        option("encoding")
    );
    warnings.push(Code::GuessedEncoding, warning.in_file(name).help(hint));
    encoding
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
            .help(format!("the file is damaged or cut off here, or needs another {}", option("encoding")))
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
