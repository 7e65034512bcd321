import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const web = fileURLToPath(new URL("..", import.meta.url));
export const root = join(web, "..");
export const dist = join(web, "dist");
export const packages = join(web, "node_modules");

export const charis = join(packages, "@expo-google-fonts/charis-sil");
export const charisFaces = ["400Regular", "400Regular_Italic", "700Bold", "700Bold_Italic"].map((face) =>
  join(charis, face, `CharisSIL_${face}.ttf`),
);
