//! Several small pages on each side of a sheet: a booklet to fold, or cards to cut. Lengths are in points.

use crate::format::{Flip, Settings};

#[derive(Debug, Clone, Copy)]
pub struct Imposition {
    pub paper: (f32, f32),
    pub page: (f32, f32),
    /// Pages across and down a side.
    pub grid: (usize, usize),
    order: PageOrder,
}

#[derive(Debug, Clone, Copy)]
enum PageOrder {
    /// Sheets that are folded once, one inside the other.
    Booklet { is_right_to_left: bool },
    /// Each even page is a card's front, and the next its back.
    Cards { turns_sideways: bool },
}

impl Imposition {
    #[cfg(feature = "pdf")]
    pub fn booklet(page: (f32, f32), is_right_to_left: bool) -> Self {
        Self {
            paper: (2.0 * page.0, page.1),
            page,
            grid: (2, 1),
            order: PageOrder::Booklet { is_right_to_left },
        }
    }

    /// None if the format makes no cards. Opposite margins are equal, or the backs would miss their fronts.
    pub fn cards(settings: &Settings) -> Option<Self> {
        let grid = settings.cards.grid?;
        let paper = settings.paper_points();
        let [top, outer, bottom, inner] = settings.margin_points();
        let page = (
            (paper.0 - 2.0 * outer.max(inner)) / grid.0 as f32,
            (paper.1 - 2.0 * top.max(bottom)) / grid.1 as f32,
        );
        let turns_sideways = (settings.cards.flip == Flip::Long) == (paper.0 <= paper.1);
        Some(Self { paper, page, grid, order: PageOrder::Cards { turns_sideways } })
    }

    #[cfg(feature = "pdf")]
    pub fn is_cut(&self) -> bool {
        matches!(self.order, PageOrder::Cards { .. })
    }

    /// For each side of each sheet, the page in each of its places, row by row from the top left.
    pub fn sides(&self, pages: usize) -> Vec<Vec<Option<usize>>> {
        let (across, down) = self.grid;
        let places = across * down;
        let padded = pages.next_multiple_of(2 * places);
        let page_at = |side: usize, place: usize| match self.order {
            PageOrder::Booklet { is_right_to_left } => {
                let is_first_on_right = side.is_multiple_of(2) != is_right_to_left;
                if (place == 1) == is_first_on_right { side } else { padded - 1 - side }
            }
            PageOrder::Cards { turns_sideways } => {
                let (row, column) = (place / across, place % across);
                let card = match (side % 2, turns_sideways) {
                    (0, _) => place,
                    (_, true) => row * across + (across - 1 - column),
                    (_, false) => (down - 1 - row) * across + column,
                };
                2 * (side / 2 * places + card) + side % 2
            }
        };
        let side =
            |side| (0..places).map(|place| Some(page_at(side, place)).filter(|&page| page < pages)).collect();
        (0..padded / places).map(side).collect()
    }

    /// The top left corner of a place.
    pub fn corner(&self, place: usize) -> (f32, f32) {
        let (across, down) = self.grid;
        let left = (self.paper.0 - across as f32 * self.page.0) / 2.0;
        let top = (self.paper.1 - down as f32 * self.page.1) / 2.0;
        (left + (place % across) as f32 * self.page.0, top + (place / across) as f32 * self.page.1)
    }
}
