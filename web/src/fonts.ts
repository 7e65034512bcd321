// Lets the user add a font. File dialogs often hide the installed ones, so they are listed where the browser can.

import { askUser, byId, find, onClick, options } from "./dom.js";

interface InstalledFont {
  family: string;
  postscriptName: string;
  style: string;
  blob(): Promise<Blob>;
}

declare global {
  interface Window {
    queryLocalFonts?(): Promise<InstalledFont[]>;
  }
}

const USUAL_STYLE = /^(regular|normal|book|roman|(bold)? ?(italic|oblique)?)$/i;

const families = find("families", HTMLSelectElement);
let installed: InstalledFont[] = [];

onClick("#list-fonts", async (button) => {
  installed = (await window.queryLocalFonts?.().catch(() => [])) ?? [];
  if (installed.length === 0) {
    byId("font-fault").textContent = "The browser does not show its fonts. Choose a font file.";
    return;
  }
  const names = [...new Set(installed.map((font) => font.family))].sort();
  families.replaceChildren(
    ...options(
      names.map((name) => ({ value: name, label: name })),
      names[0] ?? "",
    ),
  );
  byId("font-fault").textContent = "";
  byId("installed").hidden = false;
  byId("use-family").hidden = false;
  families.focus();
  button.hidden = true;
});

/** Gives the files of an installed family, or else opens the file dialog and gives none. */
export async function chooseFont(): Promise<File[]> {
  const answer = window.queryLocalFonts ? await askUser("font-dialog") : "file";
  if (answer === "file") {
    byId("font-picker").click();
  }
  if (answer !== "family") {
    return [];
  }
  const faces = installed.filter((font) => font.family === families.value);
  const usual = faces.filter((font) => USUAL_STYLE.test(font.style));
  const wanted = usual.length > 0 ? usual : faces.slice(0, 1);
  return Promise.all(wanted.map(async (font) => new File([await font.blob()], `${font.postscriptName}.ttf`)));
}
