// The service worker, which keeps the page for use without a network.

declare const self: ServiceWorkerGlobalScope;
declare const VERSION: string;
declare const ASSETS: string[];

const home = self.registration.scope;
/** Also the name of the cache, which `assets.ts` has begun to fill. */
const folder = new URL(`${VERSION}/`, home).href;

async function keepAll(): Promise<void> {
  const cache = await caches.open(folder);
  for (const name of ASSETS) {
    if (!(await cache.match(folder + name))) {
      await cache.add(folder + name);
    }
  }
  await cache.add(new Request(home, { cache: "no-cache" }));
  await self.skipWaiting();
}

async function dropOlderVersions(): Promise<void> {
  for (const name of await caches.keys()) {
    if (name !== folder && name.replace(/[0-9a-f]+\/$/, "") === home) {
      await caches.delete(name);
    }
  }
  await self.clients.claim();
}

async function answer(request: Request): Promise<Response> {
  const url = request.url.replace(/[?#].*/, "").replace(/\/index\.html$/, "/");
  return (await caches.match(url, { cacheName: folder, ignoreVary: true })) ?? fetch(request);
}

self.addEventListener("install", (event) => event.waitUntil(keepAll()));
self.addEventListener("activate", (event) => event.waitUntil(dropOlderVersions()));
self.addEventListener("fetch", (event) => event.respondWith(answer(event.request)));

export {};
