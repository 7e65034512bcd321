//! Makes a PDF from files in memory: `cargo run --example in_memory > birds.pdf`

use std::io::Write;

use dictprint::{Host, Project, build};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let host = Host::in_memory()
        .with_file("birds.csv", "Word,Meaning\nwren,Zaunkönig\nlark,Lerche\n,Amsel\n")
        .with_file("thanks.md", "# Thanks\n\nTo all who got up early.");
    let keys = "dictionary = 'birds.csv'\nformat = 'book'\npreface = 'thanks.md'\npdf = true";
    let report = build(&Project::parse("book.toml", keys)?, &host);
    for diagnostic in &report.diagnostics {
        eprintln!("{:?} {}: {}", diagnostic.severity(), diagnostic.code(), diagnostic.message());
    }
    let pdf = report.outputs.first().ok_or("no PDF was made")?;
    std::io::stdout().write_all(&pdf.bytes)?;
    Ok(())
}
