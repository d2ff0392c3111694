// Content encodings (RFC 9559, section 5.1.4.1.31): compression and encryption of frames and codec private data.
import { concat, viewOf } from "../bytes.ts";
import type { Element } from "../ebml/element.ts";
import { Id } from "../ebml/schema.ts";
import { limitExceeded, LIMITS } from "../limits.ts";

export interface ContentEncoding {
  kind: "zlib" | "header stripping" | "encryption" | "bzlib" | "lzo" | "an unknown method";
  appliesToFrames: boolean;
  appliesToCodecPrivate: boolean;
  /** The bytes that header stripping removed. */
  prefix: Uint8Array;
}

/** Gives `undefined` for bytes that do not decode. `place` names them in an error. */
export type Decode = (bytes: Uint8Array, place: () => string) => Uint8Array | undefined;

const COMPRESSIONS = ["zlib", "bzlib", "lzo", "header stripping"] as const;
const FRAMES_SCOPE = 1;
const CODEC_PRIVATE_SCOPE = 2;
/** How many times deflate can expand. */
const MAX_EXPANSION = 1032;
/** A slice gives about 4 MiB at most before the limit is checked. */
const INFLATE_SLICE = 4 * 1024;
const ADLER_SIZE = 4;
const ADLER_MODULUS = 65521;

/** A track's encodings, in the order in which they are undone. */
export function readEncodings(entry: Element): ContentEncoding[] {
  const elements: Element[] = [];
  for (const element of entry.child(Id.ContentEncodings)?.children(Id.ContentEncoding) ?? []) {
    if (elements.push(element) > LIMITS.encodings) {
      throw limitExceeded(`${entry.fileName}: the number of encodings at byte ${entry.position}`, LIMITS.encodings);
    }
  }
  const order = (element: Element): number => element.child(Id.ContentEncodingOrder)?.number ?? 0;
  return elements.sort((a, b) => order(b) - order(a)).map((element) => {
    const scope = element.child(Id.ContentEncodingScope)?.number ?? FRAMES_SCOPE;
    const compression = element.child(Id.ContentCompression);
    return {
      kind: element.child(Id.ContentEncodingType)?.flag
        ? "encryption"
        : COMPRESSIONS[compression?.child(Id.ContentCompAlgo)?.number ?? 0] ?? "an unknown method",
      appliesToFrames: (scope & FRAMES_SCOPE) !== 0,
      appliesToCodecPrivate: (scope & CODEC_PRIVATE_SCOPE) !== 0,
      prefix: compression?.child(Id.ContentCompSettings)?.data ?? new Uint8Array(),
    };
  });
}

export function canUndo({ kind }: ContentEncoding): boolean {
  return kind === "zlib" || kind === "header stripping";
}

/** Undoes `encodings`, all of which `canUndo`. What inflates to more than `limit` bytes is refused. */
export async function decoderOf(
  encodings: readonly ContentEncoding[],
  limit: number = LIMITS.decompressedSize,
): Promise<Decode> {
  // Its build for Node differs only in loading worker threads.
  const zlib = encodings.some(({ kind }) => kind === "zlib") ? await import("fflate/browser") : undefined;
  return (bytes, place) => {
    let decoded: Uint8Array | undefined = bytes;
    for (const { kind, prefix } of encodings) {
      decoded &&= kind === "zlib" ? inflate(zlib!, decoded, limit, place) : concat([prefix, decoded]);
    }
    return decoded;
  };
}

function inflate(
  zlib: typeof import("fflate/browser"),
  bytes: Uint8Array,
  limit: number,
  place: () => string,
): Uint8Array | undefined {
  const parts: Uint8Array[] = [];
  let size = 0;
  try {
    if (bytes.length * MAX_EXPANSION <= limit) {
      parts.push(zlib.unzlibSync(bytes));
    } else {
      const stream = new zlib.Unzlib((part) => {
        parts.push(part);
        size += part.length;
      });
      for (let at = 0; at < bytes.length && size <= limit; at += INFLATE_SLICE) {
        stream.push(bytes.subarray(at, at + INFLATE_SLICE), at + INFLATE_SLICE >= bytes.length);
      }
    }
  } catch {
    return undefined;
  }
  if (size > limit) {
    throw limitExceeded(`${place()}: the decompressed size`, limit);
  }
  const inflated = parts.length === 1 ? parts[0] : concat(parts);
  // fflate does not check the sum.
  const isSound = bytes.length > ADLER_SIZE && adler32(inflated) === viewOf(bytes).getUint32(bytes.length - ADLER_SIZE);
  return isSound ? inflated : undefined;
}

/** RFC 1950, section 8.2. */
function adler32(bytes: Uint8Array): number {
  let low = 1;
  let high = 0;
  for (let at = 0; at < bytes.length; at++) {
    if ((low += bytes[at]) >= ADLER_MODULUS) low -= ADLER_MODULUS;
    if ((high += low) >= ADLER_MODULUS) high -= ADLER_MODULUS;
  }
  return high * 0x10000 + low;
}
