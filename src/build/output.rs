//! What each output is, and whether it can follow the options.

use std::path::{Path, PathBuf};

use super::plan::Plan;
use crate::diagnostic::{Code, Error, Result, Warnings, option, option_with, quote};
use crate::dictionary::cleaned;
use crate::format::{Escape, Format, Settings};
use crate::host::{Host, STANDARD_STREAM};
use crate::project::{Project, given_keys};
use crate::write::{self, OutputFormat};

/// One output to make.
#[derive(Debug, Clone)]
pub struct Target {
    /// None for standard output, or for the caller alone.
    pub path: Option<PathBuf>,
    pub format: OutputFormat,
    /// Whether it takes the format `book` where the project names none.
    pub is_book: bool,
    /// Where the cover of this PDF goes.
    pub cover: Option<PathBuf>,
}

impl Target {
    fn new(project: &Project, plan: &Plan, path: Option<&Path>) -> Self {
        let options = &project.options;
        let by_name = OutputFormat::of_extension(&extension(path));
        let by_format = match &options.entries.layout.format {
            Some(name) if Format::is_built_in(name) => OutputFormat::of_extension(&name.to_string_lossy()),
            _ => None,
        };
        let stated = options.book.output_format.or(options.book.pdf.then_some(OutputFormat::Pdf));
        let format = match (stated, by_name, by_format) {
            (Some(stated), ..) => stated,
            (_, Some(named), _) if named.is_binary() => named,
            (.., Some(of_format)) => of_format,
            // A format of lines may write markup of its own, so `.html` and `.rtf` choose a writer only for paragraphs.
            (_, Some(named), _) if plan.format.as_ref().is_none_or(Format::has_paragraphs) => named,
            _ => OutputFormat::Text,
        };
        let format = match (format, plan.format.as_ref().and_then(|format| format.settings.escape)) {
            (OutputFormat::Html, Some(Escape::Html)) | (OutputFormat::Rtf, Some(Escape::Rtf)) => {
                OutputFormat::Text
            }
            _ => format,
        };
        Self { path: path.map(Path::to_owned), format, is_book: format.is_flow(), cover: None }
    }

    /// The value of `$filename`.
    pub fn file_name(&self) -> String {
        cleaned(&self.path.as_deref().and_then(Path::file_name).unwrap_or_default().to_string_lossy())
    }
}

fn extension(path: Option<&Path>) -> String {
    path.and_then(Path::extension).unwrap_or_default().to_string_lossy().to_lowercase()
}

/// At least one.
pub fn targets(project: &Project, plan: &Plan, host: &Host, warnings: &mut Warnings) -> Result<Vec<Target>> {
    let mut targets: Vec<Target> = Vec::new();
    for path in &project.options.book.outputs {
        let file = if path == Path::new(STANDARD_STREAM) { None } else { Some(path.as_path()) };
        let real = |path: Option<&Path>| path.map(|path| host.real_path(path));
        if targets.iter().any(|earlier| real(earlier.path.as_deref()) == real(file)) {
            let error =
                Error::new(format!("{} names {} twice", option("output"), quote(&path.to_string_lossy())));
            return Err(error.help("give each output a name of its own").into_usage());
        }
        targets.push(Target::new(project, plan, file));
    }
    if targets.is_empty() {
        targets.push(Target::new(project, plan, None));
    }
    check_options(project, &targets)?;
    check_cards(project, plan, &targets)?;
    let options = &project.options.book;
    if let Some(cover) = &options.cover
        && options.pages.is_none()
        && !options.booklet
    {
        if targets
            .iter()
            .filter_map(|target| target.path.as_deref())
            .any(|path| host.real_path(path) == host.real_path(cover))
        {
            let error = Error::new(format!("{} names the book's own file", option("cover")));
            return Err(error.help("give the cover a name of its own").into_usage());
        }
        if let Some(first) = targets.iter_mut().find(|target| target.format == OutputFormat::Pdf) {
            first.cover = Some(cover.clone());
        }
    }
    for target in &targets {
        warn_of_surprises(project, plan, target, warnings);
    }
    Ok(targets)
}

/// An option is refused if no output can follow it.
fn check_options(project: &Project, targets: &[Target]) -> Result<()> {
    if !cfg!(feature = "pdf") && targets.iter().any(|target| target.format == OutputFormat::Pdf) {
        return Err(write::built_without_pdf());
    }
    for key in given_keys(&mut project.options.book.clone()) {
        // The project file was written for its own outputs.
        if project.is_from_file(key) && !project.is_from_file("output") {
            continue;
        }
        let refusals: Option<Vec<Error>> = targets.iter().map(|target| refusal(key, target.format)).collect();
        if let Some(error) = refusals.into_iter().flatten().next() {
            return Err(error.into_usage());
        }
    }
    Ok(())
}

/// Cards fill their sheets, and have no pages to number or fold.
fn check_cards(project: &Project, plan: &Plan, targets: &[Target]) -> Result<()> {
    let makes_cards = plan.format.as_ref().is_some_and(|format| format.settings.cards.grid.is_some());
    if !makes_cards || targets.iter().all(|target| target.format == OutputFormat::Text) {
        return Ok(());
    }
    let given = given_keys(&mut project.options.book.clone());
    let refused =
        ["pages", "booklet", "cover", "preface"].into_iter().find(|key| given.contains(key)).map(option);
    let has_other_parts = project.lists_parts() && plan.entry_parts().count() < plan.parts.len();
    match refused.or(has_other_parts.then(|| "a part other than `entries`".into())) {
        Some(what) => {
            Err(Error::new(format!("{what} cannot be used with cards")).help("leave it out").into_usage())
        }
        None => Ok(()),
    }
}

/// Why `format` cannot follow the option of this key.
fn refusal(key: &str, format: OutputFormat) -> Option<Error> {
    let (option_name, name) = (option(key), format.description());
    let (message, hint) = match key {
        "newline" | "output-encoding" if format.is_binary() => {
            (format!("{option_name} is for text, not for {name}"), "leave it out".into())
        }
        "pages" if format.is_flow() => (
            format!("{option_name} cannot be followed: {name} gets its pages when it is opened"),
            format!("choose entries with {} and {}, or print a PDF", option("from"), option("to")),
        ),
        "booklet" | "pdf-standard" | "cover" if format != OutputFormat::Pdf => (
            format!("{option_name} is for a PDF, not for {name}"),
            format!("add {}", option_with("output", "FILE.pdf")),
        ),
        _ => return None,
    };
    Some(Error::new(message).help(hint))
}

pub fn refuse_terminal(project: &Project, targets: &[Target], host: &Host) -> Result<()> {
    for Target { path, format, .. } in targets {
        if format.is_binary()
            && project.options.book.output_dir.is_none()
            && host.is_terminal(path.as_deref())
        {
            let output = option_with("output", &format!("FILE.{}", format.extension()));
            let error = Error::new(format!("{} cannot be shown on a terminal", format.description()));
            return Err(error.help(format!("add {output}, or pipe it to a program")).into_usage());
        }
    }
    Ok(())
}

fn warn_of_surprises(project: &Project, plan: &Plan, target: &Target, warnings: &mut Warnings) {
    let options = &project.options;
    let is_markup = plan.format.as_ref().is_some_and(|format| format.settings.escape.is_some());
    let is_users_own =
        options.entries.layout.format.as_deref().is_some_and(|path| !Format::is_built_in(path));
    let is_plain = target.format == OutputFormat::Text && !is_markup && options.book.output_format.is_none();
    let book = option_with("format", "book");

    let extension = extension(target.path.as_deref());
    let misnamed = Error::new("the output is plain text, whatever its name");
    if is_plain && ["odt", "epub", "doc"].contains(&extension.as_str()) {
        let hint = format!(
            "{} writes a file for Word, which can save it in other kinds",
            option_with("output", "NAME.docx")
        );
        warnings.push(Code::SurprisingOutput, misnamed.help(hint));
    } else if let Some(meant) = OutputFormat::of_extension(&extension)
        && is_plain
        && !is_users_own
    {
        let hint = format!("add {}, or use {book}", option_with("output-format", meant.extension()));
        warnings.push(Code::SurprisingOutput, misnamed.help(hint));
    }
    if is_markup && target.format != OutputFormat::Text {
        let warning = Error::new("the output will show this format's markup as text");
        warnings.push(Code::SurprisingOutput, warning.help(format!("for typeset pages, use {book}")));
    }
    for entries in plan.entry_parts() {
        let layout = &entries.options.layout;
        let obeys = entries.format.as_ref().or(plan.format.as_ref()).is_none_or(Format::obeys_field_choice);
        let takes_fields =
            entries.format.as_ref().or(plan.format.as_ref()).is_some_and(Format::takes_chosen_fields);
        let is_inherited = entries.format.is_some() && !options.entries.layout.fields.is_empty();
        if !takes_fields && !layout.fields.is_empty() && !is_inherited {
            let warning = Error::new(format!("{} does not act on this format", option("fields")));
            warnings.push(
                Code::IdleOption,
                warning.help(format!("add {}; test and cards take it too", option_with("format", "table"))),
            );
        }
        if !obeys && (!layout.shown.is_empty() || !layout.hidden.is_empty()) {
            let warning =
                Error::new(format!("{} and {} do not act on this format", option("show"), option("hide")));
            warnings
                .push(Code::IdleOption, warning.help("use book, glossary, or a format that includes one"));
        }
    }
    let paper = match &plan.format {
        Some(format) => format.settings.paper,
        None => Settings::default().with(&plan.overrides).paper,
    };
    if options.book.booklet && target.format == OutputFormat::Pdf && paper == Settings::default().paper {
        let hint = format!("for A4 sheets, add {}", option_with("set", "paper=a5"));
        warnings.note(Code::SurprisingOutput, Error::new("a booklet of A4 pages has A3 sheets").help(hint));
    }
}

pub fn make_folder(folder: &Path, host: &Host) -> Result<()> {
    host.make_folder(folder).map_err(|cause| {
        Error::output(cause)
            .in_file(folder.display().to_string())
            .help("the outputs need a folder that may be written to")
    })
}
