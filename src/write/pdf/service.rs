//! Warns of what a finished book still does against the rules of its print service.

use crate::compose::Book;
use crate::diagnostic::{Code, Error, Warnings, option_with};
use crate::format::Service;
use crate::typeset::Sheet;

/// `smallest_type` is the least size that was drawn.
pub fn check(book: &Book<'_>, sheet: &Sheet, pages: usize, smallest_type: f32, warnings: &mut Warnings) {
    let settings = &book.main.layout.settings;
    // A book for no service in particular is made to suit them, but nobody has asked for a check.
    let Some(service) = settings.service.filter(|&service| service != Service::Any) else { return };
    let name = service.name();
    let mut warn =
        |message: String, hint: String| warnings.push(Code::ServiceRule, Error::new(message).help(hint));
    let set = |value: &str| option_with("set", value);
    let inches = |points: f32| (points / 72.0 * 1000.0).round() / 1000.0;

    if let Some(allowed) = service.pages(settings.cover.stock)
        && !allowed.contains(&pages)
    {
        let hint = if pages < *allowed.start() {
            "choose larger type or smaller paper, or add a part"
        } else {
            "choose smaller type or larger paper, or make two volumes"
        };
        warn(
            format!("the book has {pages} pages, and {name} binds {} to {}", allowed.start(), allowed.end()),
            hint.into(),
        );
    }
    let inner = service.inner_margin(pages);
    if sheet.inner + sheet.gutter < inner - 0.1 {
        let message = format!(
            "the inner margin is {}in, and for {pages} pages {name} asks for {}in",
            inches(sheet.inner + sheet.gutter),
            inches(inner)
        );
        warn(message, format!("give {}", set("gutter=auto")));
    }
    let safe = service.safe_margin(settings.has_thumb_tabs);
    let narrowest = sheet.top.min(sheet.outer).min(sheet.bottom);
    if narrowest < safe - 0.1 {
        let message = format!("a margin is {}in, and {name} asks for {}in", inches(narrowest), inches(safe));
        warn(message, format!("give {}", set(&format!("margin={}in", inches(safe)))));
    }
    if !settings.is_facing {
        warn(
            format!("the margins are not mirrored, as those of a book from {name} must be"),
            format!("give {}", set("facing=yes")),
        );
    }
    if service == Service::Kdp && smallest_type < Service::SMALLEST_TYPE - 0.05 {
        let message =
            format!("some type is {smallest_type:.1} pt, and {name} asks for {} pt", Service::SMALLEST_TYPE);
        warn(message, "raise $font_size, or the size of the smallest style".into());
    }
    if service == Service::Kdp && settings.has_links {
        warn(
            format!("the file has links and bookmarks, which {name} does not want"),
            format!("give {}", set("links=no")),
        );
    }
}
