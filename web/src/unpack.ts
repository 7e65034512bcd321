// Unpacks Brotli as it arrives. It makes the page a quarter smaller than gzip, and few browsers offer it to scripts.

import init, { BrotliDecStream, BrotliStreamResultCode } from "brotli-dec-wasm/web";

const PIECE = 1 << 20;

export async function startUnpacker(program: Blob): Promise<void> {
  await init({ module_or_path: await program.arrayBuffer() });
}

export function unpacker(): TransformStream<Uint8Array, Uint8Array> {
  const decoder = new BrotliDecStream();
  let state = BrotliStreamResultCode.NeedsMoreInput;
  return new TransformStream({
    transform(chunk, stream) {
      let rest = chunk;
      do {
        const result = decoder.dec(rest, PIECE);
        stream.enqueue(result.buf);
        rest = rest.subarray(result.input_offset);
        state = result.code;
        result.free();
      } while (state === BrotliStreamResultCode.NeedsMoreOutput);
    },
    flush() {
      decoder.free();
      if (state !== BrotliStreamResultCode.ResultSuccess) {
        throw new Error("a file was cut off");
      }
    },
  });
}
