//! The order of pages on sheets that are folded once, one inside the other.

/// For each side of each sheet, its left and right page. Those from `pages` on are empty.
pub fn sides(pages: usize, is_right_to_left: bool) -> impl Iterator<Item = [usize; 2]> {
    let padded = pages.next_multiple_of(4);
    (0..padded / 2).map(move |side| {
        let is_first_on_right = side.is_multiple_of(2) != is_right_to_left;
        if is_first_on_right { [padded - 1 - side, side] } else { [side, padded - 1 - side] }
    })
}
