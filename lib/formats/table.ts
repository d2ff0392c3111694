import type { TrackHeader } from "../matroska/tracks.ts";
import { AUDIO_CODECS } from "./audio/codecs.ts";
import type { Codec, FormatRequest, TrackFormat } from "./format.ts";
import { FULL_RAW, RAW } from "./raw.ts";
import { SUBTITLE_CODECS } from "./subtitles/codecs.ts";
import { VIDEO_CODECS } from "./video/codecs.ts";

/** A track of an open file. */
export interface Track extends TrackHeader {
  /** Its codec's usual name, such as `AC-3`; the codec ID where mkvx does not know it. */
  readonly codec: string;
  /** The extension, without the dot, of the file it is extracted to. Absent where only `raw` extraction works. */
  readonly extension?: string;
}

function codecOf({ codecId }: TrackHeader): Codec | undefined {
  const matches = (id: string): boolean => id.endsWith("*") ? codecId.startsWith(id.slice(0, -1)) : codecId === id;
  return [...VIDEO_CODECS, ...AUDIO_CODECS, ...SUBTITLE_CODECS].find((codec) => codec.ids.some(matches));
}

/** Nothing for an unknown codec. */
export function formatOf(request: FormatRequest): TrackFormat | undefined {
  if (request.options.raw) return request.options.raw === "full" ? FULL_RAW : RAW;
  const format = codecOf(request.track)?.format;
  return typeof format === "function" ? format(request) : format;
}

export function describeTrack(track: TrackHeader): Track {
  const extension = formatOf({ track, options: {} })?.extension;
  const name = codecOf(track)?.name ?? track.codecId;
  return { ...track, codec: typeof name === "function" ? name(track) : name, ...extension && { extension } };
}
