import type { Source } from '../formats/read.js';
import { CHUNK_BYTES } from '../formats/text/decode.js';
import { checkArgument, rule } from '../options.js';

const someBlobs = rule(
  'a File or Blob, or a non-empty list of them (a bundle that reads paths must be made for Node: esbuild --platform=node, webpack target "node")',
  (value) => [value].flat().length > 0 && [value].flat().every((one) => one instanceof Blob),
);

async function* chunksOf(blob: Blob): AsyncGenerator<Uint8Array> {
  for (let at = 0; at < blob.size; at += CHUNK_BYTES)
    yield new Uint8Array(await blob.slice(at, at + CHUNK_BYTES).arrayBuffer());
}

export function blobSources(blobs: Blob | readonly Blob[]): Source[] {
  checkArgument('the files', blobs, someBlobs);
  return ([blobs].flat() as (Blob & { name?: string })[]).map((blob) => ({
    name: blob.name,
    open: async () => ({ size: blob.size, chunks: () => chunksOf(blob), close: async () => undefined }),
  }));
}
