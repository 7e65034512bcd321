"""Pairs of a word and its meaning, written in each input format."""
import io
import json
import zipfile
from collections.abc import Callable
from html import escape

Pairs = list[tuple[str, str]]
OFFICE = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"


def text(head: str, row: str, foot: str = "", quote: Callable[[str], str] = str) -> Callable[[Pairs], bytes]:
    return lambda pairs: (head + "".join(row.format(*map(quote, pair)) for pair in pairs) + foot).encode()


def zipped(part: str, write: Callable[[Pairs], bytes], others: dict[str, str]) -> Callable[[Pairs], bytes]:
    def archive(pairs: Pairs) -> bytes:
        file = io.BytesIO()
        with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as parts:
            for name, contents in others.items():
                parts.writestr(name, contents)
            parts.writestr(part, write(pairs))
        return file.getvalue()
    return archive


def relation(target: str, kind: str) -> str:
    return f"<Relationships><Relationship Id='a' Target='{target}' Type='{OFFICE}/{kind}'/></Relationships>"


def both(side: str) -> str:
    return side.replace("LANG", "de").format("{0}") + side.replace("LANG", "en").format("{1}")


ODS_ROW = "<table:table-row>" + both(
    "<table:table-cell office:value-type='string'><text:p>{}</text:p></table:table-cell>") + "</table:table-row>"
XLSX_ROW = "<row>" + both("<c t='inlineStr'><is><t>{}</t></is></c>") + "</row>"
WRITERS: dict[str, Callable[[Pairs], bytes]] = {
    "txt": text("", "{} - {}\n"),
    "yaml": text("", "- word: {}\n  meaning: {}\n", quote=json.dumps),
    "md": text("", "- **{}**: {}\n"),
    "po": text("", "msgid {}\nmsgstr {}\n\n", quote=lambda value: json.dumps(value, ensure_ascii=False)),
    "u8": text("", "{0} {0} [ma1] /{1}/\n", quote=lambda value: value.replace(" ", "_")),
    "dsl": text('#NAME "Words"\n', "{}\n\t[m1]{}[/m]\n"),
    "sfm": text("", "\\lx {}\n\\ge {}\n\n"),
    "lift": text("<lift>", "<entry><lexical-unit><form lang='de'><text>{}</text></form></lexical-unit>"
                 "<sense><gloss lang='en'><text>{}</text></gloss></sense></entry>\n", "</lift>", escape),
    "tei": text("<TEI>", "<entry><form><orth>{}</orth></form><sense><def>{}</def></sense></entry>\n", "</TEI>", escape),
    "tbx": text("<martif xml:lang='de'>", "<termEntry>" + both(
        "<langSet xml:lang='LANG'><tig><term>{}</term></tig></langSet>") + "</termEntry>\n", "</martif>", escape),
    "mtf": text("<mtf>", "<conceptGrp>" + both(
        "<languageGrp><language lang='LANG'/><termGrp><term>{}</term></termGrp></languageGrp>") + "</conceptGrp>\n",
        "</mtf>", escape),
    "dxt": text("<dict>", "<entry><hdterm>{}</hdterm><hom><sense><target><trans>{}</trans></target></sense></hom>"
                "</entry>\n", "</dict>", escape),
    "docx": zipped("word/document.xml", text(
        "<w:document><w:body>", "<w:p><w:r><w:t>{} - {}</w:t></w:r></w:p>", "</w:body></w:document>", escape), {}),
    "xlsx": zipped("xl/worksheets/a.xml", text("<worksheet><sheetData>", XLSX_ROW, "</sheetData></worksheet>", escape), {
        "_rels/.rels": relation("xl/workbook.xml", "officeDocument"),
        "xl/workbook.xml": "<workbook><sheets><sheet name='a' r:id='a'/></sheets></workbook>",
        "xl/_rels/workbook.xml.rels": relation("worksheets/a.xml", "worksheet")}),
    "ods": zipped("content.xml", text(
        "<office:document-content><table:table table:name='a'>", ODS_ROW, "</table:table></office:document-content>",
        escape), {"mimetype": "application/vnd.oasis.opendocument.spreadsheet", "META-INF/manifest.xml": "<a/>"}),
}
