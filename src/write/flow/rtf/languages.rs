//! The numbers by which RTF names languages.

use crate::language::LanguageTag;

/// Windows' numbers for languages.
#[rustfmt::skip]
const LANGUAGES: [(&str, u16); 62] = [
    ("af", 1078), ("am", 1118), ("ar", 1025), ("bg", 1026), ("bn", 1093), ("ca", 1027), ("cs", 1029), ("cy", 1106),
    ("da", 1030), ("de", 1031), ("el", 1032), ("en", 1033), ("es", 3082), ("et", 1061), ("eu", 1069), ("fa", 1065),
    ("fi", 1035), ("fr", 1036), ("ga", 2108), ("gu", 1095), ("he", 1037), ("hi", 1081), ("hr", 1050), ("hu", 1038),
    ("hy", 1067), ("id", 1057), ("is", 1039), ("it", 1040), ("ja", 1041), ("ka", 1079), ("km", 1107), ("kn", 1099),
    ("ko", 1042), ("la", 1142), ("lt", 1063), ("lv", 1062), ("ml", 1100), ("mr", 1102), ("ms", 1086), ("my", 1109),
    ("nb", 1044), ("ne", 1121), ("nl", 1043), ("nn", 2068), ("no", 1044), ("pl", 1045), ("pt", 1046), ("ro", 1048),
    ("ru", 1049), ("sk", 1051), ("sl", 1060), ("sr", 3098), ("sv", 1053), ("sw", 1089), ("ta", 1097), ("te", 1098),
    ("th", 1054), ("tr", 1055), ("uk", 1058), ("ur", 1056), ("vi", 1066), ("zh", 2052),
];
const REGIONS: [(&str, u16); 5] =
    [("en-GB", 2057), ("de-CH", 2055), ("pt-PT", 2070), ("zh-TW", 1028), ("zh-Hant", 1028)];
/// Text in this language is not checked.
const NO_LANGUAGE: u16 = 1024;

pub fn language_number(tag: Option<LanguageTag>) -> u16 {
    let found = tag.and_then(|tag| {
        let (whole, language) = (tag.to_string(), tag.language.as_str());
        REGIONS
            .iter()
            .find(|(known, _)| whole.starts_with(known))
            .or_else(|| LANGUAGES.iter().find(|(known, _)| *known == language))
    });
    found.map_or(NO_LANGUAGE, |&(_, number)| number)
}
