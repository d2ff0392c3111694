import type { FrameBatch } from "../../core/frame-batch.ts";
import type { MkvxError } from "../../errors.ts";
import type { AudioProperties } from "../../matroska/tracks.ts";
import { divideRounded, type Nanoseconds, SECOND } from "../../time/clock.ts";
import type { WriterContext } from "../format.ts";

/** The error for a track whose header does not allow its format; `fault` continues "track N ". */
export function unwritable(context: WriterContext, code: "damaged" | "unsupported", fault: string): MkvxError {
  return context.error(code, `${fault}; --raw gives its frames as they are`);
}

export function badCodecPrivate(context: WriterContext, codec: string): MkvxError {
  const amount = context.track.codecPrivate.length > 0 ? "invalid" : "no";
  return unwritable(context, "damaged", `has ${amount} codec private data for ${codec}`);
}

/** The track's audio properties, with a whole sample rate. */
export function audioOf(context: WriterContext): AudioProperties {
  const { audio } = context.track;
  if (!audio) throw unwritable(context, "damaged", "has an audio codec but is not an audio track");
  return { ...audio, sampleRate: Math.floor(audio.sampleRate) };
}

/** The same, for formats whose header must state the depth, and has 16 bits for the bytes of a sample of each channel. */
export function sampleLayoutOf(context: WriterContext): AudioProperties & { bitDepth: number; sampleSize: number } {
  const { bitDepth, ...audio } = audioOf(context);
  if (!bitDepth) throw unwritable(context, "damaged", "states no bit depth");
  const sampleSize = Math.ceil(bitDepth / 8);
  if (bitDepth > 64 || audio.channels * sampleSize >= 2 ** 16) {
    throw unwritable(context, "unsupported", `has ${audio.channels} channels of ${bitDepth} bits`);
  }
  return { ...audio, bitDepth, sampleSize };
}

export function samplesIn(time: Nanoseconds, sampleRate: number): number {
  return Number(divideRounded(time * BigInt(sampleRate), SECOND));
}

/** Hands the frames to `write`, which gives how many it took before a bad one. That one is left out with a warning. */
export function writeValidFrames(frames: FrameBatch, fault: string, write: (frames: FrameBatch) => number): void {
  for (let start = 0; start < frames.count; start++) {
    start += write(frames.slice(start));
    if (start < frames.count) frames.warnDamaged(start, `${fault}, and is left out`);
  }
}
