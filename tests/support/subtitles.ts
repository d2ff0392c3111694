// Runs the subtitle writers on small tracks.
import { toFile, trackFile } from "./writers.ts";

/** A block of `data` at `ticks`. `null` gives it no duration. */
export function cue(data, ticks = 0, duration = 500, group = {}) {
  return { data, ticks, group: { BlockDuration: duration ?? undefined, ...group } };
}

/** The text, without its byte-order mark, and the warnings of a track's file. */
export async function toText(track, cues, { info, ...options } = {}) {
  const { bytes, warnings } = await toFile(trackFile(track, cues, info), options);
  return { text: new TextDecoder().decode(bytes), bytes, warnings };
}

export const ASS_FORMAT = "Format: Layer, Start, End, Style, Name, MarginL, MarginR, MarginV, Effect, Text";
export const TENTHS_OF_MILLISECONDS = { TimestampScale: 100_000 };
