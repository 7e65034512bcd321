//! The codes of diagnostics. Scripts depend on them, so a code is never renamed.

macro_rules! codes {
    ($($variant:ident = $name:literal,)+) => {
        #[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
        pub enum Code {
            $($variant,)+
        }

        impl Code {
            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $name,)+
                }
            }
        }
    };
}

codes! {
    // Errors.
    Usage = "usage",
    BadProject = "bad-project",
    BadFormat = "bad-format",
    BadDictionary = "bad-dictionary",
    BadOrder = "bad-order",
    BadFilter = "bad-filter",
    BadFont = "bad-font",
    UnknownField = "unknown-field",
    UnknownTerm = "unknown-term",
    NoEntries = "no-entries",
    CannotRead = "cannot-read",
    CannotPrint = "cannot-print",
    CannotWrite = "cannot-write",
    WouldOverwrite = "would-overwrite",
    LeftOut = "left-out",

    // Reading.
    GuessedEncoding = "guessed-encoding",
    GuessedColumns = "guessed-columns",
    GuessedHeader = "guessed-header",
    GuessedLayout = "guessed-layout",
    NoHeadword = "no-headword",
    NoMeaning = "no-meaning",
    UnreadText = "unread-text",
    UnknownTag = "unknown-tag",
    OddRows = "odd-rows",
    OddCells = "odd-cells",
    HiddenCells = "hidden-cells",
    OtherSheets = "other-sheets",
    OtherLanguages = "other-languages",
    HtmlValues = "html-values",
    DoubtfulEntries = "doubtful-entries",
    DeadReference = "dead-reference",
    Withheld = "withheld",

    // Order and selection.
    ApproximateOrder = "approximate-order",
    OwnOrder = "own-order",
    StrayLetter = "stray-letter",
    NoReading = "no-reading",
    LeadingArticles = "leading-articles",
    Ungrouped = "ungrouped",
    NotIndexed = "not-indexed",
    LookupMiss = "lookup-miss",

    // The findings of a proof, besides those above.
    Duplicate = "duplicate",
    Homograph = "homograph",
    WordClass = "word-class",
    Brackets = "brackets",
    Debris = "debris",
    Example = "example",

    // Printing.
    TagAsText = "tag-as-text",
    UnprintedFields = "unprinted-fields",
    Picture = "picture",
    ForbiddenFont = "forbidden-font",
    MissingCharacters = "missing-characters",
    ReaderLanguage = "reader-language",
    FinderKeys = "finder-keys",
    ServiceRule = "service-rule",
    EmptyPart = "empty-part",
    IdleOption = "idle-option",
    SurprisingOutput = "surprising-output",
    StaleOutput = "stale-output",
}
