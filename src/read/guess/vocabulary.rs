//! Looks words up in `vocabulary.txt`.

use std::sync::LazyLock;

use foldhash::HashMap;

use crate::dictionary::Role;

/// What a name says that its column holds.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Topic {
    Role(Role),
    /// What many entries share: a lesson, a level, a subject.
    Label,
    Status,
    Housekeeping,
}

/// For each word, the names of the lists that have it.
static LISTS: LazyLock<HashMap<&str, Vec<&str>>> = LazyLock::new(|| {
    let mut lists: HashMap<&str, Vec<&str>> = HashMap::default();
    let mut name = "";
    for mut line in include_str!("vocabulary.txt").lines().filter(|line| !line.starts_with('#')) {
        if let Some(opening) = line.strip_prefix('[').and_then(|line| line.split_once(']')) {
            (name, line) = opening;
        }
        line.split_whitespace().for_each(|word| lists.entry(word).or_default().push(name));
    }
    lists
});

/// `word` is in lower case.
pub fn is_listed(list: &str, word: &str) -> bool {
    LISTS.get(word).is_some_and(|lists| lists.contains(&list))
}

/// `name` is in lower case, and has no blanks.
pub fn topic(name: &str) -> Option<Topic> {
    LISTS.get(name)?.iter().find_map(|&list| match list {
        "Label" => Some(Topic::Label),
        "Status" => Some(Topic::Status),
        "Housekeeping" | "housekeeping words" => Some(Topic::Housekeeping),
        _ => Role::all().find(|role| role.name() == list).map(Topic::Role),
    })
}
