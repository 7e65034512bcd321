//! Scripts and kinds of signs in another order, as `[reorder]` and `-u-kr` ask for.

use icu_collator::provider::CollationReordering;
use icu_locale_core::Locale;
use icu_locale_core::extensions::unicode::key;
use icu_properties::PropertyParser;
use icu_properties::props::Script;
use zerovec::ZeroVec;

use super::root::{self, GROUPS};
use crate::diagnostic::{Error, Result, quote};
use crate::order::script_of;

pub type Reordering = CollationReordering<'static>;

/// The first groups of the root order. Those that are not named stay in front.
const SIGNS: [&str; 5] = ["space", "punct", "symbol", "currency", "digit"];
/// The first two bytes of the weights that nothing moves.
const END: u32 = 0xFF00;

/// The order of scripts that `-u-kr` asks for.
pub fn reordering_of(locale: &Locale) -> Result<Option<Reordering>> {
    let codes = locale.extensions.unicode.keywords.get(&key!("kr")).map(ToString::to_string);
    codes.map(|codes| reordering(codes.split_terminator('-'))).transpose()
}

/// Puts the groups that `codes` name first, and those after `others` last.
pub fn reordering<'a>(codes: impl Iterator<Item = &'a str>) -> Result<Reordering> {
    let mut named: Vec<Option<usize>> = Vec::new();
    for code in codes {
        let group = group_named(code)?;
        if named.contains(&group) {
            return Err(Error::new(format!("{} is named twice", quote(code))).help("name each script once"));
        }
        named.push(group);
    }
    if !named.contains(&None) {
        named.push(None);
    }
    let is_left = |group: &usize| !named.contains(&Some(*group)) && GROUPS[*group].sample.is_some();
    let others = || (SIGNS.len()..GROUPS.len()).filter(is_left).collect();
    let listed = named.iter().flat_map(|group| group.map_or_else(others, |group| vec![group]));
    let too_many =
        || Error::new("too many rare scripts are moved").help("name only those that the words use");
    moving((0..SIGNS.len()).filter(is_left).chain(listed)).ok_or_else(too_many)
}

/// A place in [`GROUPS`], or none for `others`.
fn group_named(code: &str) -> Result<Option<usize>> {
    let lower = code.to_ascii_lowercase();
    let script = match lower.as_str() {
        "others" | "zzzz" => return Ok(None),
        "kana" | "katakana" | "hrkt" => Some(Script::Hiragana),
        "hans" | "hant" => Some(Script::Han),
        "merc" | "mero" => Some(script_of_group(root::group_of('\u{10980}'))),
        name => PropertyParser::<Script>::new().get_loose(name),
    };
    let of_script = || (SIGNS.len()..GROUPS.len() - 1).find(|&group| Some(script_of_group(group)) == script);
    let group = SIGNS.iter().position(|&sign| sign == lower).or_else(of_script).ok_or_else(|| {
        Error::new(format!("{} is no script that can be moved", quote(code)))
            .help("give codes such as Latn, Cyrl and Grek, or space, punct, symbol, currency, digit, others")
    })?;
    Ok(Some(group))
}

fn script_of_group(group: usize) -> Script {
    GROUPS[group].sample.map_or(Script::Unknown, script_of)
}

/// Gives the groups new first bytes in this order, if there are enough. Their other bytes stay.
fn moving(order: impl Iterator<Item = usize>) -> Option<Reordering> {
    let start = |group: usize| GROUPS[group].start >> 16;
    // Second bytes up to 4 begin a first byte's range.
    let edge = |group: usize| {
        let edge = if group < GROUPS.len() { start(group) } else { END };
        if edge & 0xFF <= 4 { edge & 0xFF00 } else { edge }
    };
    let mut shifts = vec![0; GROUPS.len()];
    let mut free = edge(0);
    let mut was_compressible = false;
    for group in order {
        let is_compressible = root::is_compressible(start(group) >> 8);
        let fits = edge(group) & 0xFF >= free & 0xFF && is_compressible == was_compressible;
        let lead = (free >> 8) + u32::from(!fits && free & 0xFF != 0);
        shifts[group] = lead.wrapping_sub(start(group) >> 8) & 0xFF;
        free = (lead << 8) + edge(group + 1) - (start(group) & 0xFF00);
        was_compressible = is_compressible;
    }
    // A zero sends the collator to the ranges, where groups share a first byte.
    let new_lead = |lead: u32| {
        let uses_lead = |&group: &usize| edge(group) < (lead + 1) << 8 && edge(group + 1) > lead << 8;
        match (0..GROUPS.len()).filter(uses_lead).collect::<Vec<_>>()[..] {
            [] => lead as u8,
            [group] => (lead + shifts[group]) as u8,
            _ => 0,
        }
    };
    let ranges = shifts.iter().enumerate().map(|(group, shift)| edge(group + 1) << 16 | shift);
    (free <= END).then(|| Reordering {
        min_high_no_reorder: END << 16,
        reorder_table: (0..=0xFF).map(new_lead).collect(),
        reorder_ranges: ZeroVec::from_iter(ranges),
    })
}
