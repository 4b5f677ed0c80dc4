// Reading from the files that a user picks or drops.
import { type Inspection, inspectSources } from '../analysis/inspect.js';
import { readSources, type Source } from '../formats/read.js';
import type { ReadOptions } from '../formats/read-options.js';
import { CHUNK_BYTES } from '../formats/text/decode.js';
import { checkArgument, rule } from '../options.js';
import type { TreeSet } from '../trees/tree-set.js';

const someBlobs = rule(
  'a File or Blob, or a non-empty list of them (a bundle that reads paths must be made for Node: esbuild --platform=node, webpack target "node")',
  (value) => [value].flat().length > 0 && [value].flat().every((one) => one instanceof Blob),
);

async function* chunksOf(blob: Blob): AsyncGenerator<Uint8Array> {
  for (let at = 0; at < blob.size; at += CHUNK_BYTES)
    yield new Uint8Array(await blob.slice(at, at + CHUNK_BYTES).arrayBuffer());
}

function sourcesOf(blobs: Blob | readonly Blob[]): Source[] {
  checkArgument('the files', blobs, someBlobs);
  return ([blobs].flat() as (Blob & { name?: string })[]).map((blob) => ({
    name: blob.name,
    open: async () => ({ size: blob.size, chunks: () => chunksOf(blob), close: async () => undefined }),
  }));
}

/** Streams trees from one or more files, and matches their taxa by name. */
export async function readTrees(files: Blob | readonly Blob[], options: ReadOptions = {}): Promise<TreeSet> {
  return readSources(sourcesOf(files), options);
}

/** Describes tree files, including those that readTrees refuses for their taxa, roots or lengths. */
export async function inspectTrees(files: Blob | readonly Blob[], options: ReadOptions = {}): Promise<Inspection> {
  return inspectSources(sourcesOf(files), options);
}
