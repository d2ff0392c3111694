// The timing that an audio track loses in a file of its own: its delay and its gaps.
import type { Segment } from "../matroska/segment.ts";
import type { TrackHeader } from "../matroska/tracks.ts";
import { Pass } from "../matroska/walk/pass.ts";
import type { Nanoseconds } from "../time/clock.ts";
import { type AudioGap, GapFinder } from "./gaps.ts";
import type { FrameJob } from "./job.ts";

/** How an audio track lies in time. */
export interface AudioTiming {
  /** The ID of the track. */
  id: number;
  /**
   * How long after the video's first picture its extracted file must start; after zero where there is no video. This is
   * the value for `mkvmerge --sync`.
   */
  delay: Nanoseconds;
  /** Its first 1000 gaps. After each, the extracted file plays early by the gap's duration. */
  gaps: AudioGap[];
  /** The number of all its gaps. */
  gapCount: number;
  /** The duration of all its gaps. */
  gapTotal: Nanoseconds;
}

/** The picture that is shown first is among this many, since no codec reorders further. */
const REORDERED_FRAMES = 17;
/** How far past the headers a track's first frame is looked for. */
const SEARCHED_BYTES = 64 * 1024 * 1024;

export interface StartSearch {
  /** Gives up this long after the file's first frame. */
  within?: Nanoseconds;
  /** Gets the bytes as they are stored, which are valid only during the call. */
  onFirstFrame?(trackId: number, data: Uint8Array): void;
}

/** When each track starts, by ID. It reads no further than it must, and leaves a pipe as it was. */
export async function findStarts(
  segment: Segment,
  tracks: readonly TrackHeader[],
  signal: AbortSignal | undefined,
  { within, onFirstFrame }: StartSearch = {},
): Promise<Map<number, Nanoseconds>> {
  const starts = new Map<number, Nanoseconds>();
  const wanted = new Map(tracks.map(({ id, type }) => [id, type === "video" ? REORDERED_FRAMES : 1]));
  if (wanted.size === 0) return starts;
  const { pipe } = segment.reader;
  // Damage is reported by the pass that meets it in earnest.
  const pass = new Pass(segment, { signal, read: "sequential", onWarning(): void {} });
  let end: Nanoseconds | undefined;
  if (pipe) pipe.keepsAll = true;
  try {
    // The frames of every track tell how far the search has come.
    for await (const frames of pass.batches(segment.entries.map(({ track }) => track.id), { decoded: [] })) {
      for (let index = 0; index < frames.count && wanted.size > 0; index++) {
        if (within !== undefined && frames.time(index) >= (end ??= frames.time(index) + within)) return starts;
        const id = frames.trackId(index);
        const left = wanted.get(id);
        if (left === undefined) continue;
        if (!starts.has(id)) onFirstFrame?.(id, frames.data(index));
        if (!starts.has(id) || frames.time(index) < starts.get(id)!) starts.set(id, frames.time(index));
        if (left > 1) wanted.set(id, left - 1);
        else wanted.delete(id);
      }
      if (wanted.size === 0 || frames.position(0) > segment.head.bodyStart + SEARCHED_BYTES) break;
    }
  } finally {
    if (pipe) pipe.keepsAll = false;
    pass.close();
  }
  return starts;
}

function firstVideoOf({ entries }: Segment): TrackHeader[] {
  return entries.map(({ track }) => track).filter(({ type }) => type === "video").slice(0, 1);
}

function delayOf({ codecId, codecDelay }: TrackHeader, start: Nanoseconds, videoStart: Nanoseconds = 0n): Nanoseconds {
  // Only Ogg Opus keeps the codec delay, as its pre-skip. Other formats play those samples.
  return start - videoStart - (codecId === "A_OPUS" ? 0n : codecDelay);
}

export async function findDelays(segment: Segment): Promise<Map<number, Nanoseconds>> {
  const audio = segment.entries.map(({ track }) => track).filter(({ type }) => type === "audio");
  if (audio.length === 0) return new Map();
  const video = firstVideoOf(segment);
  const starts = await findStarts(segment, [...video, ...audio], undefined);
  const delays = new Map<number, Nanoseconds>();
  for (const track of audio) {
    if (starts.has(track.id)) delays.set(track.id, delayOf(track, starts.get(track.id)!, starts.get(video[0]?.id)));
  }
  return delays;
}

/** Jobs that write nothing, and at their end add the timing of each of `tracks` that has frames to `timings`. */
export async function timingJobs(
  segment: Segment,
  tracks: readonly TrackHeader[],
  pass: Pass,
  timings: AudioTiming[],
): Promise<FrameJob[]> {
  if (tracks.length === 0) return [];
  // A look of its own, so that the pass can still skip the video.
  const [videoStart] = (await findStarts(segment, firstVideoOf(segment), pass.signal)).values();
  return tracks.map((track): FrameJob => {
    const finder = new GapFinder(pass.core, track, segment.info.timestampScale);
    let delay: Nanoseconds | undefined;
    return {
      trackIds: [track.id],
      needsData: true,
      write(frames): void {
        delay ??= delayOf(track, frames.time(0), videoStart);
        finder.add(frames);
      },
      finish(): Promise<never[]> {
        finder.finish();
        const { gaps, count: gapCount, total: gapTotal } = finder;
        if (delay !== undefined) timings.push({ id: track.id, delay, gaps, gapCount, gapTotal });
        return Promise.resolve([]);
      },
    };
  });
}
