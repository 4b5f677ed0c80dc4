import type { Source } from '../formats/read.js';
import { CHUNK_BYTES } from '../formats/text/decode.js';
import { checkArgument, rule } from '../options.js';

const someBlobs = rule(
  'a File or Blob, or a non-empty list of them (a bundle that reads paths must be made for Node: esbuild --platform=node, webpack target "node")',
  (value) => [value].flat().length > 0 && [value].flat().every((one) => one instanceof Blob),
);

/** Reads a piece ahead, since each is a trip to another process. */
async function* chunksOf(blob: Blob): AsyncGenerator<Uint8Array> {
  const step = 4 * CHUNK_BYTES;
  let next = blob.slice(0, step).arrayBuffer();
  for (let at = step; at < blob.size + step; at += step) {
    const piece = await next;
    next = blob.slice(at, at + step).arrayBuffer();
    next.catch(() => undefined); // in case the consumer stops first
    yield new Uint8Array(piece);
  }
}

export function blobSources(blobs: Blob | readonly Blob[]): Source[] {
  checkArgument('the files', blobs, someBlobs);
  return ([blobs].flat() as (Blob & { name?: string })[]).map((blob) => ({
    name: blob.name,
    open: async () => ({ size: blob.size, chunks: () => chunksOf(blob), close: async () => undefined }),
  }));
}
