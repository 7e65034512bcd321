// Makes a small OpenDocument workbook.

import { crc32 } from "node:zlib";

/** Little-endian numbers of four bytes each. */
function words(...numbers) {
  return Buffer.from(new Uint32Array(numbers).buffer);
}

function zip(files) {
  const [bodies, directory] = [[], []];
  let offset = 0;
  for (const [name, text] of Object.entries(files)) {
    const data = Buffer.from(text);
    const about = Buffer.concat([
      Buffer.alloc(10),
      words(crc32(data), data.length, data.length, name.length),
    ]);
    const body = Buffer.concat([words(0x04034b50), about, Buffer.from(name), data]);
    directory.push(
      words(0x02014b50),
      Buffer.alloc(2),
      about,
      Buffer.alloc(10),
      words(offset),
      Buffer.from(name),
    );
    bodies.push(body);
    offset += body.length;
  }
  const list = Buffer.concat(directory);
  const end = words(0x06054b50, 0, bodies.length * 0x10001, list.length, offset);
  return Buffer.concat([...bodies, list, end, Buffer.alloc(2)]);
}

/** `sheets` has the rows of each sheet under its name. */
export function workbook(sheets) {
  const cell = (text) =>
    `<table:table-cell office:value-type="string"><text:p>${text}</text:p></table:table-cell>`;
  const row = (cells) => `<table:table-row>${cells.map(cell).join("")}</table:table-row>`;
  const sheet = ([name, rows]) => `<table:table table:name="${name}">${rows.map(row).join("")}</table:table>`;
  const body = `<office:body><office:spreadsheet>${Object.entries(sheets).map(sheet).join("")}</office:spreadsheet></office:body>`;
  return zip({
    mimetype: "application/vnd.oasis.opendocument.spreadsheet",
    "META-INF/manifest.xml": "<manifest:manifest/>",
    "content.xml": `<office:document-content>${body}</office:document-content>`,
  });
}
