//! Options that a message mentions. The engine does not know whether the user wrote a command or a project file,
//! so it marks each option in the text, and the marks are spelt out when the message is shown.

// Unicode keeps these characters free for a program's own use.
const START: char = '\u{FDD0}';
const VALUE: char = '\u{FDD1}';
const END: char = '\u{FDD2}';

#[derive(Debug, Clone, Copy)]
pub struct Mention<'a> {
    /// The long option without its dashes, which is also its key.
    pub name: &'a str,
    pub value: Option<&'a str>,
}

/// For a message: `--locale` in a command, `locale` in a project file.
pub fn option(name: &str) -> String {
    format!("{START}{name}{END}")
}

/// For a message: `--header no` in a command, `header = "no"` in a project file.
pub fn option_with(name: &str, value: &str) -> String {
    format!("{START}{name}{VALUE}{}{END}", value.replace([START, VALUE, END], ""))
}

impl Mention<'_> {
    pub fn as_option(self) -> String {
        match (self.name, self.value) {
            ("output", Some(value)) => format!("-o {}", shell_word(value)),
            (name, Some(value)) => format!("--{name} {}", shell_word(value)),
            (name, None) => format!("--{name}"),
        }
    }
}

/// `value` as one word of a command. Windows' `cmd` knows only double quotes.
fn shell_word(value: &str) -> String {
    if !value.is_empty() && value.chars().all(|sign| sign.is_alphanumeric() || "._-=,/".contains(sign)) {
        value.to_owned()
    } else if cfg!(windows) {
        format!("\"{}\"", value.replace('"', "\"\""))
    } else if value.contains('\'') && !value.contains(['"', '$', '`', '\\', '!']) {
        format!("\"{value}\"")
    } else {
        format!("'{}'", value.replace('\'', r"'\''"))
    }
}

/// The first mention in `text`, with the text before and after it.
fn first(text: &str) -> Option<(&str, Mention<'_>, &str)> {
    let (before, rest) = text.split_once(START)?;
    let (marked, after) = rest.split_once(END)?;
    let mention = match marked.split_once(VALUE) {
        Some((name, value)) => Mention { name, value: Some(value) },
        None => Mention { name: marked, value: None },
    };
    Some((before, mention, after))
}

/// The option that `text` begins with.
pub fn leading(text: &str) -> Option<&str> {
    let (before, mention, _) = first(text)?;
    before.is_empty().then_some(mention.name)
}

pub fn spelt(mut text: &str, spell: impl Fn(Mention<'_>) -> String) -> String {
    let mut whole = String::new();
    while let Some((before, mention, after)) = first(text) {
        whole.push_str(before);
        whole.push_str(&spell(mention));
        text = after;
    }
    whole + text
}

pub fn spelt_as_options(text: &str) -> String {
    spelt(text, |mention| mention.as_option())
}
