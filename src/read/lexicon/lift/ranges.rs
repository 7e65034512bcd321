//! The abbreviations of word classes, which FieldWorks keeps in a LIFT file's header or in a file beside it.

use crate::diagnostic::{Source, Warnings};
use crate::dictionary::{WordClass, cleaned};
use crate::encoding;
use crate::host::Folder;
use crate::read::xml::{self, Element};

const RANGE: &str = "grammatical-info";
const LARGEST_RANGES: usize = 64 << 20;

/// Those in `language` where there is a choice. A file that is missing or broken only has none.
pub fn word_classes(root: &Element<'_>, folder: Option<&Folder>, language: &str) -> Vec<WordClass> {
    let ranges = root.first("header").and_then(|header| header.first("ranges"));
    let Some(range) = ranges.and_then(range_of) else { return Vec::new() };
    let mut classes = classes_of(range, language);
    // The address is one on its author's computer, so only the file's name counts.
    let name =
        range.attribute("href").and_then(|address| address.rsplit(['/', '\\']).next()).unwrap_or_default();
    let name = &name.replace("%20", " ");
    if let Some(Ok(bytes)) = folder.map(|folder| folder.read(name, LARGEST_RANGES))
        && let Ok(text) = encoding::decode(&bytes, name, None, &mut Warnings::default())
        && let Ok(root) = xml::read_whole(Source { name, text: &text }, "lift-ranges", &["text"])
        && let Some(range) = range_of(&root)
    {
        classes.extend(classes_of(range, language));
    }
    classes
}

fn range_of<'a>(ranges: &'a Element<'a>) -> Option<&'a Element<'a>> {
    ranges.all("range").find(|range| range.attribute("id") == Some(RANGE))
}

fn classes_of(range: &Element<'_>, language: &str) -> Vec<WordClass> {
    let class = |element: &Element<'_>| {
        let text = |name| {
            let mut forms = element.first(name)?.all("form").filter(|form| !form.text().is_empty());
            let form = forms.clone().find(|form| form.attribute("lang") == Some(language)).or(forms.next())?;
            Some(cleaned(&form.text()))
        };
        let value = cleaned(element.attribute("id")?);
        Some(WordClass {
            name: text("label").unwrap_or_else(|| value.clone()),
            abbreviation: text("abbrev")?,
            value,
        })
    };
    range.all("range-element").filter_map(class).collect()
}
