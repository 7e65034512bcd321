//! The parts that a format is divided into.

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Section {
    Description,
    Front,
    Head,
    GroupHead,
    Entry,
    Foot,
    Back,
    /// Once, above the first entry and across all columns.
    ListHead,
    /// The head row of the table that the entries make.
    TableHead,
}

impl Section {
    pub const COUNT: usize = 9;

    pub fn is_margin(self) -> bool {
        matches!(self, Self::Head | Self::Foot)
    }

    /// Whether it runs without an entry.
    pub fn is_cover(self) -> bool {
        matches!(self, Self::Front | Self::Back | Self::ListHead | Self::TableHead)
    }
}
