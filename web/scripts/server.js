// A plain server of static files, for this computer only.

import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { extname, join } from "node:path";
import { dist } from "./paths.js";

const TYPES = {
  ".css": "text/css",
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript",
  ".json": "application/json",
  ".svg": "image/svg+xml",
  ".txt": "text/plain; charset=utf-8",
};

/** Serves `dist/`. Port 0 is any that is free. `onFile` hears of each file, and may hold it back. */
export async function serve(port, onFile = async () => {}) {
  const server = createServer(async (request, response) => {
    try {
      // A URL's path has no `..` left in it.
      const path = new URL(request.url, "http://localhost").pathname.replace(/\/$/, "/index.html");
      const bytes = await readFile(join(dist, path));
      await onFile(path, bytes);
      response
        .writeHead(200, { "content-type": TYPES[extname(path)] ?? "application/octet-stream" })
        .end(bytes);
    } catch {
      response.writeHead(404).end();
    }
  });
  await new Promise((resolve, reject) => server.on("error", reject).listen(port, "127.0.0.1", resolve));
  return {
    url: `http://localhost:${server.address().port}/`,
    close() {
      server.close();
      server.closeAllConnections();
    },
  };
}
