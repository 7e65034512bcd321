import { serve } from "./server.js";

const { url } = await serve(Number(process.env.PORT ?? 8080)).catch(() => serve(0));
console.log(`The page is in web/dist, and at ${url} until you press Ctrl-C.`);
