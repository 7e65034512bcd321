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
}

impl Section {
    pub const COUNT: usize = 7;

    pub fn is_margin(self) -> bool {
        matches!(self, Self::Head | Self::Foot)
    }

    pub fn is_cover(self) -> bool {
        matches!(self, Self::Front | Self::Back)
    }
}
