//! The syntax of a page's content.
//!
//! `pdf_writer::Content` spells each glyph in four to eight bytes, which would all have to be compressed.

use super::drawing::Bounds;

#[derive(Default)]
pub struct Operators {
    pub bytes: Vec<u8>,
    open: Open,
}

/// How far the `TJ` operator, which shows glyphs, has been written.
#[derive(Default, PartialEq)]
enum Open {
    #[default]
    Nothing,
    Array,
    String,
}

impl Operators {
    pub fn add(&mut self, operands: &[f32], operator: &str) {
        self.end_glyphs();
        for &operand in operands {
            self.number(operand);
            self.bytes.push(b' ');
        }
        self.bytes.extend_from_slice(operator.as_bytes());
        self.bytes.push(b'\n');
    }

    /// An operator whose first operand names a resource, as in `/F2 10 Tf`.
    pub fn add_named(&mut self, (letter, number): (u8, usize), operands: &[f32], operator: &str) {
        self.end_glyphs();
        self.bytes.extend([b'/', letter]);
        self.digits(number as u64);
        self.bytes.push(b' ');
        self.add(operands, operator);
    }

    pub fn rectangle(&mut self, Bounds { left, top, width, height }: Bounds) {
        self.add(&[left, top, width, height], "re");
    }

    /// Sets the colour of fills. A print shop wants black as a grey, and not as a mixture.
    pub fn color(&mut self, color: Option<[u8; 3]>) {
        match color {
            Some(color) => self.add(&color.map(share), "rg"),
            None => self.add(&[0.0], "g"),
        }
    }

    pub fn glyph(&mut self, code: u16) {
        match self.open {
            Open::Nothing => self.bytes.extend(*b"[("),
            Open::Array => self.bytes.push(b'('),
            Open::String => {}
        }
        self.open = Open::String;
        for byte in code.to_be_bytes() {
            match byte {
                b'(' | b')' | b'\\' => self.bytes.extend([b'\\', byte]),
                b'\r' => self.bytes.extend(*b"\\r"),
                _ => self.bytes.push(byte),
            }
        }
    }

    /// Moves the next glyph to the right, by thousandths of the font's size.
    pub fn shift(&mut self, thousandths: i32) {
        self.bytes.push(match self.open {
            Open::Nothing => b'[',
            Open::Array => b' ',
            Open::String => b')',
        });
        self.open = Open::Array;
        if thousandths > 0 {
            self.bytes.push(b'-');
        }
        self.digits(thousandths.unsigned_abs().into());
    }

    fn end_glyphs(&mut self) {
        match std::mem::take(&mut self.open) {
            Open::Nothing => {}
            Open::Array => self.bytes.extend(*b"]TJ\n"),
            Open::String => self.bytes.extend(*b")]TJ\n"),
        }
    }

    /// To a thousandth, which is finer than any printer.
    fn number(&mut self, number: f32) {
        let thousandths = (f64::from(number.abs()) * 1000.0 + 0.5) as u64;
        if number < 0.0 && thousandths > 0 {
            self.bytes.push(b'-');
        }
        self.digits(thousandths / 1000);
        let mut rest = thousandths % 1000;
        if rest > 0 {
            self.bytes.push(b'.');
        }
        while rest > 0 {
            self.bytes.push(b'0' + (rest / 100) as u8);
            rest = rest % 100 * 10;
        }
    }

    fn digits(&mut self, number: u64) {
        if number >= 10 {
            self.digits(number / 10);
        }
        self.bytes.push(b'0' + (number % 10) as u8);
    }
}

/// A channel of a colour, from 0 to 1.
pub fn share(channel: u8) -> f32 {
    f32::from(channel) / 255.0
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn another_parser_reads_back_every_glyph_and_number() {
        let mut random = fastrand::Rng::with_seed(4);
        let numbers = Vec::from_iter((0..500).map(|_| (random.f32() - 0.5) * 10f32.powi(random.i32(-4..4))));
        let mut operators = Operators::default();
        operators.shift(7);
        (0..=u16::MAX).for_each(|code| operators.glyph(code));
        operators.shift(-120);
        operators.add(&numbers, "cm");

        let read = lopdf::content::Content::decode(&operators.bytes).unwrap().operations;
        let [before, glyphs, after] = &read[0].operands[0].as_array().unwrap()[..] else { panic!() };
        assert_eq!([before, after].map(|shift| shift.as_i64().unwrap()), [-7, 120]);
        assert!(glyphs.as_str().unwrap() == Vec::from_iter((0..=u16::MAX).flat_map(u16::to_be_bytes)));
        assert_eq!(read[1].operands.len(), numbers.len());
        for (read, written) in read[1].operands.iter().zip(numbers) {
            assert!((read.as_float().unwrap() - written).abs() < 0.000_55, "{written}");
        }
    }
}
