//! Where the text of a PDF page is drawn.

use lopdf::{Dictionary, Document, Object};

/// A run of glyphs. Places are in points from the lower left corner.
#[derive(Debug)]
pub struct Drawn {
    pub text: String,
    pub left: f32,
    pub right: f32,
    pub baseline: f32,
}

pub fn page_size(document: &Document, page: u32) -> (f32, f32) {
    let edges = document.get_dictionary(document.get_pages()[&page]).unwrap().get(b"MediaBox").unwrap();
    let edges = numbers(edges.as_array().unwrap());
    (edges[2] - edges[0], edges[3] - edges[1])
}

fn numbers(operands: &[Object]) -> Vec<f32> {
    operands.iter().map(|number| number.as_float().unwrap()).collect()
}

/// In thousandths of the font's size.
fn advance(document: &Document, font: &Dictionary, glyph: u16) -> f32 {
    let descendant = &font.get(b"DescendantFonts").unwrap().as_array().unwrap()[0];
    let descendant = document.get_dictionary(descendant.as_reference().unwrap()).unwrap();
    let ranges = numbers(descendant.get(b"W").unwrap().as_array().unwrap());
    ranges
        .chunks(3)
        .find(|range| (range[0]..=range[1]).contains(&f32::from(glyph)))
        .map_or(0.0, |range| range[2])
}

/// For upright text, which is only moved and scaled.
pub fn runs(document: &Document, page: u32) -> Vec<Drawn> {
    let page = document.get_pages()[&page];
    let fonts = document.get_page_fonts(page).unwrap();
    let mut matrices = vec![[1.0, 1.0, 0.0, 0.0]];
    let (mut font, mut size, mut place) = (None, 0.0, (0.0, 0.0));
    let mut runs = Vec::new();
    for step in document.get_and_decode_page_content(page).unwrap().operations {
        let [across, down, left, bottom] = *matrices.last().unwrap();
        match step.operator.as_str() {
            "q" => matrices.push([across, down, left, bottom]),
            "Q" => _ = matrices.pop(),
            "cm" => {
                let new = numbers(&step.operands);
                *matrices.last_mut().unwrap() =
                    [across * new[0], down * new[3], left + across * new[4], bottom + down * new[5]];
            }
            "Tf" => {
                font = Some(fonts[step.operands[0].as_name().unwrap()]);
                size = step.operands[1].as_float().unwrap();
            }
            "Tm" => {
                let new = numbers(&step.operands);
                place = (left + across * new[4], bottom + down * new[5]);
            }
            "TJ" | "Tj" => {
                let font = font.unwrap();
                let encoding = font.get_font_encoding(document).unwrap();
                let mut run = Drawn { text: String::new(), left: place.0, right: place.0, baseline: place.1 };
                for item in step.operands[0].as_array().unwrap_or(&step.operands) {
                    let mut width = -item.as_float().unwrap_or(0.0);
                    if let Ok(glyphs) = item.as_str() {
                        run.text += &Document::decode_text(&encoding, glyphs).unwrap();
                        for pair in glyphs.chunks(2) {
                            width += advance(document, font, u16::from_be_bytes([pair[0], pair[1]]));
                        }
                    }
                    run.right += width / 1000.0 * size * across;
                    if run.text.is_empty() {
                        run.left = run.right;
                    }
                }
                place.0 = run.right;
                runs.push(run);
            }
            _ => {}
        }
    }
    runs
}
