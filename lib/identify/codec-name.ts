// mkvmerge names some codecs by what lies behind the codec ID.
import { viewOf } from "../bytes.ts";
import { describeTrack } from "../formats/table.ts";
import type { TrackHeader } from "../matroska/tracks.ts";

/** By the wFormatTag that starts Windows' WAVEFORMATEX (RFC 2361, appendix A). */
const FORMAT_TAG_NAMES: Record<number, string> = {
  0x0001: "PCM",
  0x0003: "PCM",
  0x0050: "MP2",
  0x0055: "MP3",
  0x00ff: "AAC",
  0x2000: "AC-3",
  0x2001: "DTS",
};

/** Sync words of ETSI TS 102 114: the extension substream, and its lossless and low bit rate extensions. */
const DTS_SUBSTREAM = 0x64582025;
const DTS_EXTENSIONS = new Map([[0x41a29547, "DTS-HD Master Audio"], [0x0a801921, "DTS Express"]]);

export function codecName(track: TrackHeader): string {
  const { codecId, codecPrivate } = track;
  if (codecId === "A_MS/ACM" && codecPrivate.length >= Uint16Array.BYTES_PER_ELEMENT) {
    const tag = viewOf(codecPrivate).getUint16(0, true);
    return FORMAT_TAG_NAMES[tag] ?? `unknown, format tag 0x${tag.toString(16).padStart(4, "0")}`;
  }
  return describeTrack(track).codec;
}

/** The name of the extension in a DTS frame, if it has one that mkvx knows. */
export function dtsExtensionName(frame: Uint8Array): string | undefined {
  const view = viewOf(frame);
  let isInSubstream = false;
  // Byte by byte, since header stripping moves the words off their four-byte boundaries.
  for (let at = 0; at + Uint32Array.BYTES_PER_ELEMENT <= frame.length; at++) {
    const word = view.getUint32(at);
    isInSubstream ||= word === DTS_SUBSTREAM;
    if (isInSubstream && DTS_EXTENSIONS.has(word)) return DTS_EXTENSIONS.get(word);
  }
  return undefined;
}
