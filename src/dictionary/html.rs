//! Values that are HTML fragments, as many exported glossaries have, read as their text.

use super::{Dictionary, Entry, FieldId, Markup, OpenSpan, Rich};
use crate::text::is_among;

const BLOCKS: &str = "address article blockquote body br center dd details div dl dt figure footer h1 h2 \
    h3 h4 h5 h6 head header hr html li ol p pre section summary table tbody tfoot thead tr ul";
const INLINE: &str = "a abbr audio b bdi bdo big cite code del dfn em font i iframe img ins kbd link mark meta q \
    rp rt ruby s samp script small source span strike strong style sub sup td th tt u var video wbr";
/// A longer tag is taken as text, so that a value full of `<` is not searched again and again.
const LONGEST_TAG: usize = 1 << 20;

struct HtmlTag<'a> {
    name: String,
    is_end: bool,
    after: &'a str,
}

impl Dictionary {
    /// Turns every field whose values are mostly HTML into text, and returns those fields.
    pub fn convert_html(&mut self) -> Vec<FieldId> {
        let is_candidate: Vec<bool> = (self.fields.iter())
            .map(|(id, field)| id != self.headword && 2 * field.usage.bracketed > field.usage.values)
            .collect();
        let mut lead = vec![0_isize; is_candidate.len()];
        let surveyed = if is_candidate.contains(&true) { &self.entries[..] } else { &[] };
        for (field, value) in surveyed.iter().flat_map(|&entry| self.store.values(entry)) {
            if is_candidate[field.index()] {
                lead[field.index()] += if is_html(value) { 1 } else { -1 };
            }
        }
        let has_html_field = lead.iter().any(|&lead| lead > 0);
        if !has_html_field && self.fields[self.headword].usage.bracketed == 0 {
            return Vec::new();
        }
        let may_change = |entry: &&Entry| {
            let headword = self.store.cells_of(**entry).iter().find(|cell| cell.field == self.headword);
            has_html_field || headword.is_some_and(|cell| self.store.text.has_bracket(cell.place()))
        };
        let entries: Vec<Entry> = self.entries.iter().filter(may_change).copied().collect();
        for index in entries.into_iter().flat_map(Entry::range) {
            let mut cell = self.store.cells[index];
            if lead.get(cell.field.index()).is_some_and(|&lead| lead > 0)
                || cell.field == self.headword && has_only_emphasis(self.store.text_of(&cell))
            {
                let items = self.store.value_of(&cell).items();
                let items: Vec<_> = items.map(|(position, item)| (position, to_rich(item.text))).collect();
                let mut parts = Vec::new();
                for (position, item) in &items {
                    let position = (items.len() > 1 || *position > 0).then_some(*position);
                    (cell.start, cell.length) = self.store.push_value(item.value(), position);
                    parts.push(cell);
                }
                if parts.len() > 1 {
                    cell = self.store.join(&parts, self.fields[cell.field].separator);
                }
                self.store.cells[index] = cell;
                self.fields[cell.field].usage.has_line_breaks = true;
            }
        }
        self.fields.iter().map(|(id, _)| id).filter(|id| lead[id.index()] > 0).collect()
    }
}

/// Whether HTML has a tag of this name, which is in lower case.
pub fn has_tag(name: &str) -> bool {
    is_among(BLOCKS, name) || is_among(INLINE, name)
}

/// Reads the HTML tag that `text` begins with.
fn tag(text: &str) -> Option<HtmlTag<'_>> {
    let inside = text.strip_prefix('<')?;
    let (is_end, inside) = inside.strip_prefix('/').map_or((false, inside), |rest| (true, rest));
    let (name, rest) = inside.split_at(inside.find(|c: char| !c.is_ascii_alphanumeric())?);
    let name = name.to_ascii_lowercase();
    if !has_tag(&name) || !rest.starts_with(['>', '/', ' ', '\n']) {
        return None;
    }
    let mut quote = None;
    for (at, byte) in rest.bytes().take(LONGEST_TAG).enumerate() {
        match (quote, byte) {
            (_, b'<') => return None,
            (None, b'>') => {
                // `<a person>` is a placeholder: real attributes have values.
                let attributes = rest[..at].trim_matches([' ', '\n', '/']);
                let is_real = attributes.is_empty() || attributes.contains('=');
                return is_real.then(|| HtmlTag { name, is_end, after: &rest[at + 1..] });
            }
            (None, b'"' | b'\'') => quote = Some(byte),
            (Some(open), _) if open == byte => quote = None,
            _ => {}
        }
    }
    None
}

/// A lone `<p>` or `<br>` may be what the value is about; an end tag or a break in a text is markup.
fn is_html(value: &str) -> bool {
    value.match_indices('<').any(|(at, _)| {
        tag(&value[at..]).is_some_and(|tag| {
            let is_between_words = at > 0 && !value[..at].ends_with(' ') || tag.after.starts_with('\n');
            tag.is_end
                || tag.name == "br"
                    && (is_between_words || !tag.after.is_empty() && !tag.after.starts_with(' '))
        })
    })
}

/// Whether pairs of tags such as `<i>p</i>` stand around words, and there are no other tags.
fn has_only_emphasis(value: &str) -> bool {
    let tags: Vec<_> = value.match_indices('<').filter_map(|(at, _)| tag(&value[at..])).collect();
    let (ends, starts): (Vec<_>, Vec<_>) = tags.iter().partition(|tag| tag.is_end);
    let has_words = |tag: &&HtmlTag<'_>| {
        tag.after.split("</").next().is_some_and(|text| text.contains(char::is_alphanumeric))
    };
    !ends.is_empty()
        && ends.len() == starts.len()
        && tags.iter().all(|tag| markup(&tag.name).is_some())
        && starts.iter().all(has_words)
}

fn markup(tag: &str) -> Option<Markup> {
    match tag {
        "b" | "strong" => Some(Markup::Bold),
        "i" | "em" | "cite" | "dfn" | "var" | "u" => Some(Markup::Italic),
        "sup" => Some(Markup::Raised),
        "sub" => Some(Markup::Lowered),
        _ => None,
    }
}

/// The text of an HTML fragment, with its emphasis.
pub fn to_rich(html: &str) -> Rich {
    // Typed line breaks are only blanks in HTML, unless the value has no breaks of its own.
    let has_blocks = html
        .match_indices('<')
        .any(|(at, _)| tag(&html[at..]).is_some_and(|tag| is_among(BLOCKS, &tag.name)));
    let mut text = HtmlText::default();
    let mut rest = html;
    while !rest.is_empty() {
        if let Some(comment) = rest.strip_prefix("<!--") {
            rest = comment.split_once("-->").map_or("", |(_, after)| after);
        } else if let Some(tag) = tag(rest) {
            text.apply(&tag);
            rest = tag.after;
        } else {
            let end = rest.bytes().skip(1).position(|byte| byte == b'<').map_or(rest.len(), |at| at + 1);
            let words = if has_blocks { rest[..end].replace('\n', " ") } else { rest[..end].to_owned() };
            text.push(&html_escape::decode_html_entities(&words));
            rest = &rest[end..];
        }
    }
    text.close_spans(0);
    text.rich
}

#[derive(Default)]
struct HtmlText {
    rich: Rich,
    /// A blank or a line end, which is written only between two words.
    gap: &'static str,
    /// The emphasis that has begun; a span is opened with its first word.
    spans: Vec<(Markup, Option<OpenSpan>)>,
    /// For each open list, the number of its last item if it is numbered.
    lists: Vec<Option<usize>>,
    /// The number of an item that has no text yet.
    pending_number: Option<usize>,
    is_hidden: bool,
}

impl HtmlText {
    fn push(&mut self, words: &str) {
        if self.is_hidden {
            return;
        }
        if let Some(number) = self.pending_number.take_if(|_| !words.trim().is_empty()) {
            self.push(&format!("{number}. "));
        }
        for piece in words.split_inclusive([' ', '\n']) {
            let word = piece.trim_end_matches([' ', '\n']);
            if !word.is_empty() {
                self.rich.push(if self.rich.text().is_empty() { "" } else { self.gap });
                self.gap = "";
                for (markup, span) in &mut self.spans {
                    span.get_or_insert_with(|| self.rich.open(*markup));
                }
                self.rich.push(word);
            }
            self.leave_gap(&piece[word.len()..]);
        }
    }

    fn leave_gap(&mut self, gap: &str) {
        match (gap, self.gap) {
            ("\n", _) => self.gap = "\n",
            (" ", "") => self.gap = " ",
            _ => {}
        }
    }

    fn close_spans(&mut self, from: usize) {
        self.spans.drain(from..).rev().filter_map(|(_, span)| span).for_each(|span| self.rich.close(span));
    }

    fn apply(&mut self, tag: &HtmlTag<'_>) {
        match (tag.name.as_str(), tag.is_end) {
            ("script" | "style", is_end) => self.is_hidden = !is_end && tag.after.contains("</"),
            ("ol" | "ul", false) => self.lists.push((tag.name == "ol").then_some(0)),
            ("ol" | "ul", true) => drop(self.lists.pop()),
            ("li", false) => {
                if let Some(Some(number)) = self.lists.last_mut() {
                    *number += 1;
                    self.pending_number = Some(*number);
                }
            }
            ("td" | "th", true) => self.leave_gap(" "),
            (name, is_end) => {
                let open = self.spans.iter().position(|(own, _)| Some(*own) == markup(name));
                match (open, is_end) {
                    (Some(open), true) => self.close_spans(open),
                    (None, false) if let Some(markup) = markup(name) => self.spans.push((markup, None)),
                    _ => {}
                }
            }
        }
        if is_among(BLOCKS, &tag.name) {
            self.leave_gap("\n");
        }
    }
}

/// `it&#39;s` without its codes. None if it has none, or is HTML with tags, or is about a code.
pub(super) fn without_entities(value: &str) -> Option<String> {
    if !value.contains('&') || !value.contains(';') || value.contains('<') {
        return None;
    }
    let decoded = html_escape::decode_html_entities(value);
    let has_tags = decoded.match_indices('<').any(|(at, _)| tag(&decoded[at..]).is_some());
    (decoded != value && decoded.trim().chars().nth(1).is_some() && !has_tags).then(|| decoded.into_owned())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn blocks_become_lines_and_lists_keep_their_numbers() {
        let html = "<div>/<font color=\"gray\">eɪ</font>/<br>\n<ol><li><div>one &amp; all</div></li>\n<li>two</li></ol></div>";
        assert_eq!(to_rich(html).text(), "/eɪ/\n1. one & all\n2. two");
    }

    #[test]
    fn emphasis_becomes_spans_and_raised_digits() {
        let rich = to_rich("<b> 10<sup>3</sup> </b>H<sub>2</sub>O, 1<sup>st</sup>");
        assert_eq!(rich.text(), "10³ H₂O, 1st");
        assert_eq!(Vec::from_iter(rich.value().spans()), [(0..4, Markup::Bold), (13..15, Markup::Raised)]);
    }

    #[test]
    fn what_is_not_html_stays() {
        assert_eq!(
            to_rich("<b>if</b> a < b, greet <name> or <a friend>").text(),
            "if a < b, greet <name> or <a friend>"
        );
        assert!(!is_html("the <p> tag and the <br> tag"));
        assert!(is_html("one<br>two"));
    }
}
