import { ttaFrameLength } from "../formats/audio/tta-length.ts";
import type { Segment } from "../matroska/segment.ts";
import type { ClusterWriter } from "../matroska/write/clusters.ts";
import { divideRounded, type Nanoseconds, SECOND } from "../time/clock.ts";
import type { TimeRange } from "../time/range.ts";
import { isContinuous, timedTracks } from "./cutter.ts";

/** How long a part plays. A subtitle that is still shown at a cut does not make it longer. */
export function durationOf(source: Segment, { start, end }: TimeRange, clusters: ClusterWriter): Nanoseconds {
  const { entries, info: { duration } } = source;
  let last = end ?? start;
  for (const entry of end === undefined ? entries : timedTracks(source)) {
    const totals = clusters.totals(entry.track.id);
    if (totals.frames === 0n) continue;
    // The last frame's length may be an estimate, which the source can correct.
    const isCapped = duration !== undefined && totals.latest < duration && duration < totals.end && isContinuous(entry);
    const trackEnd = isCapped ? duration : totals.end;
    if (trackEnd > last) last = trackEnd;
  }
  return (end === undefined ? ttaDuration(source, clusters) : undefined) ?? last - start;
}

/** TTA's last frame does not state its length. Decoders take it from the duration, which must be true to the sample. */
function ttaDuration(source: Segment, clusters: ClusterWriter): Nanoseconds | undefined {
  const [{ track }, ...others] = timedTracks(source);
  const { frames } = clusters.totals(track.id);
  const { duration } = source.info;
  if (track.codecId !== "A_TTA1" || !track.audio || others.length > 0 || !duration || frames === 0n) return undefined;
  const rate = BigInt(Math.round(track.audio.sampleRate));
  const frameLength = BigInt(ttaFrameLength(Number(rate)));
  const lastLength = divideRounded(duration * rate, SECOND) % frameLength || frameLength;
  return divideRounded(((frames - 1n) * frameLength + lastLength) * SECOND, rate);
}
