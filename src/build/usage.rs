//! The faults of a project that show before any of its files is read.

use std::path::{Component, Path, PathBuf};

use crate::diagnostic::{Code, Error, Result, option, option_with, quote, suggest};
use crate::host::{FileKind, Host, STANDARD_STREAM};
use crate::order;
use crate::project::{PartKind, Project, RIVALS, given_keys};
use crate::write::OutputFormat;

pub fn check(project: &Project, host: &Host) -> Result<()> {
    let inputs = project.inputs();
    for path in inputs.iter().map(PathBuf::as_path).chain(project.file_path()) {
        host.depend_on(path);
    }
    check_combinations(project, &inputs).map_err(Error::into_usage)?;
    // Without a line to point at, reading the file tells as much.
    for path in inputs.iter().filter(|path| *path != Path::new(STANDARD_STREAM)) {
        if host.kind(path).is_none() && project.has_path_in_file(path) {
            return Err(project.at_path(path, missing(project, path)));
        }
    }
    let options = &project.options.book;
    for (key, outputs) in [
        ("output", options.outputs.as_slice()),
        ("output-dir", options.output_dir.as_slice()),
        ("cover", options.cover.as_slice()),
    ] {
        for output in
            outputs.iter().filter(|path| project.is_from_file(key) && *path != Path::new(STANDARD_STREAM))
        {
            check_output(project, output, host).map_err(|error| project.at_path(output, error))?;
        }
    }
    Ok(())
}

fn check_combinations(project: &Project, inputs: &[PathBuf]) -> Result<()> {
    let refuse = |message: String, hint: &str| Err(Error::new(message).help(hint));
    let options = &project.options;
    let given = given_keys(&mut options.clone());
    if inputs.iter().filter(|path| *path == Path::new(STANDARD_STREAM)).count() > 1 {
        return refuse(
            "standard input can be read only once".into(),
            "give - for one input, and files for the others",
        );
    }
    for [one, other] in RIVALS {
        if given.contains(&one) && given.contains(&other) {
            return refuse(format!("{} cannot be used with {}", option(one), option(other)), "leave one out");
        }
    }
    if options.book.pdf && options.book.output_format.is_some_and(|format| format != OutputFormat::Pdf) {
        return refuse(
            format!("{} and {} disagree", option("pdf"), option("output-format")),
            "leave one out",
        );
    }
    if given.contains(&"cover") && (given.contains(&"output-dir") || options.entries.dictionaries.len() > 1) {
        return refuse(
            format!("{} is for one book", option("cover")),
            "print each dictionary with a command of its own",
        );
    }
    for key in ["pages", "booklet"] {
        if given.contains(&"cover")
            && given.contains(&key)
            && project.is_from_file("cover") == project.is_from_file(key)
        {
            return refuse(
                format!("{} cannot be used with {}", option("cover"), option(key)),
                "a cover is for the whole bound book; leave one out",
            );
        }
    }
    for key in ["pdf", "output-format"] {
        if options.book.outputs.len() > 1 && given.contains(&key) {
            let message = format!("{} cannot be used with several outputs", option(key));
            return refuse(message, "leave it out; each output's extension says what it is");
        }
    }
    for key in ["preface", "append-index"] {
        if project.lists_parts() && given.contains(&key) {
            let message = format!("{} cannot be used with a project that lists its parts", option(key));
            return refuse(message, "add a [[part]] of the kind `text` or `index` to the project file");
        }
    }
    for part in project.parts().iter().filter(|part| matches!(part.kind, PartKind::Entries | PartKind::Index))
    {
        let own = part.options(options.entries.clone());
        if let Some(locale) = &own.order.locale {
            order::check_locale(&locale.0)?;
        }
        if part.kind == PartKind::Entries && own.selection.whole_word && own.selection.searches.is_empty() {
            let message = format!("{} needs a text to find", option("whole-word"));
            return refuse(message, &format!("add {}", option_with("search", "TEXT")));
        }
    }
    Ok(())
}

fn missing(project: &Project, path: &Path) -> Error {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    let hint = if path.extension().is_none() && project.options.entries.layout.format.as_deref() == Some(path)
    {
        format!("for a built-in format, {}", suggest(&name, crate::format::BUILT_IN.map(|(name, _)| name)))
    } else {
        "check its name; a path starts from the folder of the project file".into()
    };
    Error::new(format!("there is no file {}", quote(&path.to_string_lossy())))
        .help(hint)
        .coded(Code::CannotRead)
}

/// A project file may be a stranger's, so it writes only plain files in its own folder.
pub fn check_output(project: &Project, output: &Path, host: &Host) -> Result<()> {
    let folder = project.file_path().and_then(Path::parent).unwrap_or(Path::new(""));
    let real = host.real_path(output);
    let inside = real.strip_prefix(host.real_path(folder)).ok().filter(|inside| is_downwards(inside));
    let typed = output.strip_prefix(folder).ok().filter(|typed| typed.is_relative()).unwrap_or(Path::new(""));
    let fault = match inside {
        None => "lies outside the project's folder",
        Some(_) if !is_downwards(typed) => {
            "is reached through `..`, which may lead outside the project's folder"
        }
        Some(inside) if is_hidden(inside) || is_hidden(typed) => {
            "is hidden, since a name in it begins with a dot"
        }
        Some(inside) if cfg!(windows) && inside.to_string_lossy().contains(':') => {
            "is a stream inside another file"
        }
        Some(_) if host.kind(output) == Some(FileKind::Special) => "is a device, and no file",
        Some(_) => return Ok(()),
    };
    Err(Error::new(format!("the output {} {fault}", quote(&output.to_string_lossy())))
        .help("a project writes plain files in its own folder, such as out/book.pdf; -o on the command line may name any")
        .coded(Code::BadProject))
}

fn is_downwards(path: &Path) -> bool {
    path.components().all(|step| matches!(step, Component::Normal(_) | Component::CurDir))
}

fn is_hidden(path: &Path) -> bool {
    path.components()
        .any(|step| matches!(step, Component::Normal(name) if name.as_encoded_bytes().starts_with(b".")))
}
