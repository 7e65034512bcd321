//! The one line that is being filled with words, blanks and fills.

use super::lines::{Lines, Ornament};
use super::measure::{Measure, Style};
use super::paragraph::{Kind, Origin};
use super::wrap::{TAB_STOP, Wrapper};
use crate::text;

/// The largest type, in percent, that fits into the height of one line.
const ONE_LINE_HIGH: u16 = 135;

/// What a continuation line begins with: these blanks, then more space.
#[derive(Debug, Clone, Copy, Default)]
pub struct Indent<'a> {
    pub blanks: &'a str,
    pub extra: usize,
    pub width: usize,
}

/// A state of the line that it can go back to.
#[derive(Debug, Clone, Copy, Default)]
struct Point {
    text: usize,
    ornaments: usize,
    position: usize,
    style: Style,
}

pub struct Row<'a, M> {
    wrapper: &'a Wrapper<'a, M>,
    out: &'a mut Lines,
    start: Point,
    /// After the last text or fill.
    solid: Point,
    /// If the line ends in a fill: the end of what was before it, and the fill's sign.
    before_fill: Option<(Point, char)>,
    position: usize,
    style: Style,
    /// Not written until something follows, so that an empty line stays empty.
    unwritten: Option<Indent<'a>>,
    has_text: bool,
    /// Blanks have been dropped at the end of the line, so nothing more may go on it.
    is_full: bool,
    is_first: bool,
}

impl<'a, M: Measure> Row<'a, M> {
    pub fn new(wrapper: &'a Wrapper<'a, M>, out: &'a mut Lines) -> Self {
        let start = Point { text: out.text.len(), ornaments: out.ornaments.len(), ..Point::default() };
        let (before_fill, position, style, unwritten, has_text, is_full) = Default::default();
        Self {
            wrapper,
            out,
            start,
            solid: start,
            before_fill,
            position,
            style,
            unwritten,
            has_text,
            is_full,
            is_first: true,
        }
    }

    pub fn width(&self) -> usize {
        self.wrapper.width.unwrap_or(usize::MAX / 2)
    }

    pub fn position(&self) -> usize {
        if self.is_full { self.width() + 1 } else { self.position }
    }

    pub fn has_text(&self) -> bool {
        self.has_text
    }

    pub fn ends_in_blanks(&self) -> bool {
        self.is_full || self.out.text.len() > self.solid.text
    }

    /// A fill will move what follows it, and a tab there would change its width.
    fn has_fill(&self) -> bool {
        self.out.ornaments[self.start.ornaments..]
            .iter()
            .any(|(_, ornament)| matches!(ornament, Ornament::Gap(_, Some(_))))
    }

    pub fn fits(&self, width: usize) -> bool {
        self.position() + width <= self.width()
    }

    /// Whether a space would be left between the text so far and `position`.
    pub fn has_room_before(&self, position: usize) -> bool {
        !self.has_text || self.solid.position + self.wrapper.measure.column() <= position
    }

    pub fn text(&mut self, text: &str, width: usize, style: Style) {
        self.write(text, width, style);
        (self.solid, self.before_fill, self.has_text) = (self.point(), None, true);
    }

    pub fn blank(&mut self, blank: char, style: Style) {
        let is_tab = blank == '\t' && M::IS_GRID;
        let width =
            if is_tab { TAB_STOP - self.position % TAB_STOP } else { self.wrapper.measure.width(" ", style) };
        self.before_fill = None;
        if !self.fits(width) {
            self.is_full = true;
        } else if is_tab && (!self.wrapper.keeps_tabs || self.has_fill()) {
            self.write("", width, style);
            self.space(width);
        } else {
            self.write(if is_tab { "\t" } else { " " }, width, style);
        }
    }

    pub fn fill(&mut self, sign: char, style: Style) {
        self.write("", 0, style);
        self.ornament(Ornament::Gap(0, Some(sign)));
        self.before_fill = Some((self.solid, sign));
        self.solid = self.point();
    }

    /// Turns the blanks at the end into the space up to `position`, or into one blank if that is passed.
    pub fn stop(&mut self, position: usize) {
        let has_blanks = self.out.text.len() > self.solid.text;
        let least = if has_blanks && self.has_text { self.wrapper.measure.width(" ", self.style) } else { 0 };
        let before_fill = self.before_fill;
        if self.is_first {
            self.move_to(position.max(self.solid.position + least));
        } else if self.has_text {
            self.move_to(self.solid.position + least);
        }
        self.before_fill = before_fill;
    }

    /// Replaces the blanks at the end, or an unused indent, with the space up to `position`.
    pub fn move_to(&mut self, position: usize) {
        self.go_back(self.solid);
        self.unwritten = None;
        self.is_full = position > self.width();
        if !self.is_full {
            self.space(position.saturating_sub(self.position));
            self.position = self.position.max(position);
        }
    }

    /// Before a break: removes the blanks at the end. A fill there is removed and returned, to go with the next word.
    pub fn drop_spacing(&mut self) -> Option<char> {
        let (point, sign) = self.before_fill.map_or((self.solid, None), |(point, sign)| (point, Some(sign)));
        self.go_back(point);
        sign
    }

    /// Empties the line, which has no text yet.
    pub fn restart(&mut self, indent: Indent<'a>) {
        self.go_back(self.start);
        (self.solid, self.position, self.unwritten) = (self.start, indent.width, Some(indent));
    }

    /// Ends the line. With `next`, another begins.
    pub fn finish(&mut self, origin: Origin, kind: Kind, next: Option<Indent<'a>>) {
        if self.out.ornaments.len() > self.start.ornaments {
            self.stretch_fills();
            let sizes =
                self.out.ornaments[self.start.ornaments..].iter().filter_map(
                    |(_, ornament)| match ornament {
                        Ornament::Style(style) if !M::IS_GRID => style.emphasis.size,
                        _ => None,
                    },
                );
            (1..sizes.max().unwrap_or(1).div_ceil(ONE_LINE_HIGH))
                .for_each(|_| self.out.insert_headroom(origin, kind));
        }
        self.out.end_line(origin, kind);
        if let Some(indent) = next {
            self.start =
                Point { text: self.out.text.len(), ornaments: self.out.ornaments.len(), ..Point::default() };
            (self.has_text, self.is_first) = (false, false);
            self.restart(indent);
        }
    }

    fn stretch_fills(&mut self) {
        let ornaments = &mut self.out.ornaments[self.start.ornaments..];
        let mut fills =
            ornaments.iter().filter(|(_, ornament)| matches!(ornament, Ornament::Gap(_, Some(_)))).count();
        // Without a line length, a fill still keeps its two sides apart.
        let mut spare = self.wrapper.width.map_or(fills, |width| width.saturating_sub(self.position));
        let mut inserted = 0;
        for (at, ornament) in ornaments {
            *at += inserted;
            let Ornament::Gap(width, Some(sign)) = ornament else { continue };
            *width = spare / fills;
            (spare, fills) = (spare - *width, fills - 1);
            if M::IS_GRID && *width > 0 {
                let each = text::width(sign.encode_utf8(&mut [0; 4])).max(1);
                let signs = " ".repeat(*width % each) + &sign.to_string().repeat(*width / each);
                self.out.text.insert_str(self.start.text + *at, &signs);
                inserted += signs.len();
            }
        }
        if M::IS_GRID {
            let own = self.out.ornaments.split_off(self.start.ornaments);
            self.out
                .ornaments
                .extend(own.into_iter().filter(|(_, ornament)| matches!(ornament, Ornament::Style(_))));
        }
    }

    fn point(&self) -> Point {
        Point {
            text: self.out.text.len(),
            ornaments: self.out.ornaments.len(),
            position: self.position,
            style: self.style,
        }
    }

    fn go_back(&mut self, point: Point) {
        self.out.text.truncate(point.text);
        self.out.ornaments.truncate(point.ornaments);
        (self.position, self.style, self.before_fill, self.is_full) =
            (point.position, point.style, None, false);
    }

    fn write(&mut self, text: &str, width: usize, style: Style) {
        if let Some(indent) = self.unwritten.take() {
            self.out.text.push_str(indent.blanks);
            self.space(indent.extra);
        }
        if std::mem::replace(&mut self.style, style) != style {
            self.ornament(Ornament::Style(style));
        }
        self.out.text.push_str(text);
        self.position += width;
    }

    fn space(&mut self, width: usize) {
        if M::IS_GRID {
            self.out.text.extend(std::iter::repeat_n(' ', width));
        } else if width > 0 {
            self.ornament(Ornament::Gap(width, None));
        }
    }

    fn ornament(&mut self, ornament: Ornament) {
        self.out.ornaments.push((self.out.text.len() - self.start.text, ornament));
    }
}
