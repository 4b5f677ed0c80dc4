// From the bytes of a file to plain bytes: gzip is undone, and UTF-16 becomes UTF-8.

import { failure, type Place, TropicalMedianError } from '../../errors.js';
import type { Host } from '../../host.js';
import { LIMITS } from '../../limits.js';
import type { SourceFile } from '../../trees/raw.js';
import { decodeText, encodeText, joinBytes } from './bytes.js';

export const CHUNK_BYTES = 2 ** 20;
const HEAD_BYTES = 64;

export type Decoding = Pick<SourceFile, 'file' | 'gzip' | 'encoding'>;

const isGzip = (head: Uint8Array): boolean => head[0] === 0x1f && head[1] === 0x8b;

const FOREIGN: [RegExp, string][] = [
  [/^504b0304/, 'a zip archive or a spreadsheet. Unpack it, or save it as text'],
  [/^425a68..314159/, 'compressed with bzip2. Unpack it; gzip is read directly'],
  [/^fd377a58/, 'compressed with xz. Unpack it; gzip is read directly'],
  [/^28b52ffd/, 'compressed with zstd. Unpack it; gzip is read directly'],
  [/^1f8b/, 'compressed twice. Unpack it once'],
  [/^25504446|^7b5c727466/, 'a PDF or RTF document. Save it as plain text'],
  [/^fffe0000|^0000feff/, 'in UTF-32. Save it as UTF-8'],
];

/** A decoder if the text is UTF-16. Refuses what is not text. */
function wideDecoder(head: Uint8Array, decoding: Decoding): InstanceType<typeof TextDecoder> | undefined {
  const hex = Array.from(head.subarray(0, HEAD_BYTES), (byte) => byte.toString(16).padStart(2, '0')).join('');
  const refuse = (what: string): TropicalMedianError =>
    failure('UNKNOWN_FORMAT', `this is ${what}.`, { file: decoding.file });
  for (const [magic, what] of FOREIGN) if (magic.test(hex)) throw refuse(what);
  const little = /^fffe|^((?!00)..00){2}/.test(hex);
  if (little || /^feff|^(00(?!00)..){2}/.test(hex)) {
    decoding.encoding = 'utf-16';
    return new TextDecoder(little ? 'utf-16le' : 'utf-16be');
  }
  if (/^(..)*?00(..)*?(?!00)../.test(hex) || hex.startsWith('00'))
    throw refuse('binary data, not text. Check the file');
  return undefined;
}

function gzipFailure(error: unknown, place: Place): unknown {
  const { code, message } = error as Error & { code?: string };
  if (error instanceof TropicalMedianError || !code?.startsWith('Z_')) return error;
  const remedy = 'Copy it again, or unpack what is there with "gzip -dc".';
  return failure('FILE_ERROR', `the gzip data is damaged or cut short (${message}). ${remedy}`, place);
}

const mostExpanded = (packed: number): number => Math.max(LIMITS.gzipBytes, LIMITS.gzipRatio * packed);

function expansionFailure(place: Place): TropicalMedianError {
  const cause = `the gzip data expands more than ${LIMITS.gzipRatio} times, past the limit of ${LIMITS.gzipBytes / 2 ** 20} MB for such files.`;
  return failure('LIMIT_EXCEEDED', `${cause} If it is real, unpack it first.`, place);
}

export function decodeBytes(host: Host, input: Uint8Array, decoding: Decoding): Uint8Array {
  let bytes: Uint8Array | undefined = input;
  if (isGzip(bytes)) {
    decoding.gzip = true;
    try {
      bytes = host.gunzip(bytes, Math.min(2 ** 31 - 1, mostExpanded(bytes.length)));
    } catch (error) {
      throw gzipFailure(error, { file: decoding.file });
    }
    if (!bytes) throw expansionFailure({ file: decoding.file });
  }
  const decoder = wideDecoder(bytes, decoding);
  return decoder ? encodeText(decoder.decode(bytes)) : bytes;
}

/** A whole small file as text. */
export function decodeDocument(host: Host, input: Uint8Array, file?: string): string {
  return decodeText(decodeBytes(host, input, { file, gzip: false, encoding: 'utf-8' })).replace(/^\uFEFF/, '');
}

/** Regroups a stream so that the first chunk can be told by its start, and none is large. */
async function* rechunk(chunks: AsyncIterable<Uint8Array | string>): AsyncGenerator<Uint8Array> {
  let head: Uint8Array | undefined = new Uint8Array(0);
  for await (const chunk of chunks) {
    let bytes = typeof chunk === 'string' ? encodeText(chunk) : chunk;
    if (head) {
      bytes = head.length > 0 ? joinBytes([head, bytes]) : bytes;
      head = bytes.length < HEAD_BYTES ? new Uint8Array(bytes) : undefined;
    }
    for (let at = 0; !head && at < bytes.length; at += CHUNK_BYTES) yield bytes.subarray(at, at + CHUNK_BYTES);
  }
  if (head) yield head;
}

async function* expand(host: Host, chunks: AsyncGenerator<Uint8Array>, decoding: Decoding): AsyncGenerator<Uint8Array> {
  const head = (await chunks.next()).value as Uint8Array;
  let packed = head.length;
  const all = (async function* (): AsyncGenerator<Uint8Array> {
    try {
      yield head;
      for await (const chunk of chunks) {
        packed += chunk.length;
        yield chunk;
      }
    } finally {
      await chunks.return(undefined);
    }
  })();
  if (!isGzip(head)) return yield* all;
  decoding.gzip = true;
  let expanded = 0;
  try {
    for await (const chunk of host.gunzipStream(all)) {
      expanded += chunk.length;
      if (expanded > mostExpanded(packed)) throw expansionFailure({ file: decoding.file });
      yield chunk;
    }
  } catch (error) {
    throw gzipFailure(error, { file: decoding.file });
  }
}

export async function* decodeStream(
  host: Host,
  chunks: AsyncIterable<Uint8Array | string>,
  decoding: Decoding,
): AsyncGenerator<Uint8Array> {
  let decoder: ReturnType<typeof wideDecoder> | null = null;
  for await (const chunk of rechunk(expand(host, rechunk(chunks), decoding))) {
    if (decoder === null) decoder = wideDecoder(chunk, decoding);
    yield decoder ? encodeText(decoder.decode(chunk, { stream: true })) : chunk;
  }
}
