// Text on its way from a frame to a subtitle file.
import { decodeUtf8, encodeUtf8, equalBytes } from "../../bytes.ts";
import { LIMITS } from "../../limits.ts";
import type { TrackHeader } from "../../matroska/tracks.ts";
import { BOM, textEncoder } from "../../text/charset.ts";
import { oneLine } from "../../text/lines.ts";
import type { WriterContext } from "../format.ts";

const REPLACEMENT = "\ufffd";
const UTF16_MARKS = new Map([[0xfffe, "utf-16le"], [0xfeff, "utf-16be"]]);
const LISTED_CHARACTERS = 10;
/** What holding one more subtitle costs in memory, beside its text. */
const ENTRY_COST = 128;
const FIRST_CONTINUATION_BYTE = 0x80;
const FIRST_LEAD_BYTE = 0xc0;

/**
 * The text of a frame or of private data, up to the first NUL. Unless it has the mark of UTF-16, it is UTF-8, in which
 * each invalid byte becomes U+FFFD.
 */
export function textOf(bytes: Uint8Array): string {
  const utf16 = UTF16_MARKS.get(bytes[0] << 8 | bytes[1]);
  if (utf16) return new TextDecoder(utf16).decode(bytes).split("\0", 1)[0];
  const end = bytes.indexOf(0);
  const data = end < 0 ? bytes : bytes.subarray(0, end);
  const text = decodeUtf8(data);
  return withoutBom(text.includes(REPLACEMENT) ? decodeUtf8(withoutCutSequences(data)) : text);
}

function withoutBom(text: string): string {
  return text.startsWith(BOM) ? text.slice(1) : text;
}

/** A decoder gives one U+FFFD for a whole sequence that is cut short. With its lead byte spoilt, it gives one a byte. */
function withoutCutSequences(bytes: Uint8Array): Uint8Array {
  const continues = (byte: number): boolean => byte >= FIRST_CONTINUATION_BYTE && byte < FIRST_LEAD_BYTE;
  return bytes.map((byte, at) => {
    const length = Math.clz32(~(byte << 24));
    for (let next = 1; next < length; next++) if (!continues(bytes[at + next])) return FIRST_CONTINUATION_BYTE;
    return byte;
  });
}

export interface TextOutput {
  write(text: string): void;
  /** Warns of the characters that the charset lacked. */
  finish(): void;
}

/** Starts a file in `charset`, with a byte-order mark for UTF-8, UTF-16 and UTF-32. */
export async function startText({ output, warn }: WriterContext, charset = "UTF-8"): Promise<TextOutput> {
  const encoding = await textEncoder(charset);
  const missing = new Set<string>();
  output.write(encoding.isUtf8 ? encodeUtf8(BOM) : encoding.bom);
  return {
    write(text: string): void {
      for (const character of encoding.missing(text)) missing.add(character);
      output.write(encoding.encode(text));
    },
    finish(): void {
      if (missing.size === 0) return;
      const listed = oneLine([...missing].slice(0, LISTED_CHARACTERS).join(" "));
      const more = missing.size > LISTED_CHARACTERS ? ` and ${missing.size - LISTED_CHARACTERS} more` : "";
      warn("charset", `has characters that ${charset} lacks, each written as "?": ${listed}${more}`);
    },
  };
}

/** Starts a file whose format is always UTF-8 here, whatever charset was asked for. */
export async function startUtf8Text(context: WriterContext, format: string): Promise<TextOutput> {
  const { charset = "UTF-8" } = context.options;
  if (!(await textEncoder(charset)).isUtf8) {
    context.warn("ignored", `is written as UTF-8, not ${charset}: it is ${format}`);
  }
  return await startText(context);
}

/** A counter for the text that a writer holds until the end. It throws past the limit. */
export function heldTextCounter(context: WriterContext): (text: string) => void {
  let size = 0;
  return (text) => {
    size += text.length + ENTRY_COST;
    if (size <= LIMITS.heldSubtitles) return;
    const limit = `${LIMITS.heldSubtitles / 2 ** 20} MiB`;
    throw context.error("limit-exceeded", `has more text to sort than the limit of ${limit}; try --raw`);
  };
}

/** The tracks of one file by ID. They share its header, so their private data, which holds `what`, must agree. */
export function sharingTracks({ track, tracks, error }: WriterContext, what: string): TrackHeader[] {
  const other = tracks.find(({ codecPrivate }) => !equalBytes(codecPrivate, track.codecPrivate));
  if (other) throw error("output-conflict", `and track ${other.id} have different ${what}; give each its own file`);
  return tracks.toSorted((a, b) => a.id - b.id);
}
