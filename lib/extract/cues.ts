import { encodeUtf8 } from "../bytes.ts";
import type { Element } from "../ebml/element.ts";
import { Id } from "../ebml/schema.ts";
import { MkvxError } from "../errors.ts";
import { readCues } from "../matroska/cues.ts";
import { dataStartOf, locate } from "../matroska/head.ts";
import type { Segment } from "../matroska/segment.ts";
import type { TrackHeader } from "../matroska/tracks.ts";
import { formatTime } from "../time/clock.ts";

const LINES_PER_CHUNK = 2048;
const ABSENT = "-";

/** The lines of mkvextract's `cues` mode, in chunks. Refuses a track that has none. */
export async function cueLines(segment: Segment, track: TrackHeader): Promise<AsyncIterable<Uint8Array>> {
  const elements = await segment.elements(Id.Cues);
  if (elements.every((cues) => readCues(cues, (number) => number === track.number).next().done)) {
    throw new MkvxError("not-found", `${segment.name}: there are no cues for track ${track.id}`);
  }
  return formatCues(segment, elements, track);
}

async function* formatCues(segment: Segment, elements: Element[], track: TrackHeader): AsyncGenerator<Uint8Array> {
  const time = (ticks: bigint | undefined): string =>
    ticks === undefined ? ABSENT : formatTime(ticks * segment.info.timestampScale, 9);
  let cluster: { position: number; headerLength: number } | undefined;
  let lines: string[] = [];
  for (const cues of elements) {
    for (
      const { ticks, durationTicks, clusterOffset, blockOffset } of readCues(cues, (number) => number === track.number)
    ) {
      const position = clusterOffset === undefined ? undefined : dataStartOf(segment.head.segment) + clusterOffset;
      // The line gives a block's place from the cluster's ID, where the cue gives it from the cluster's data.
      if (position !== undefined && blockOffset !== undefined && position !== cluster?.position) {
        cluster = { position, headerLength: await headerLengthAt(segment, position) };
      }
      const relative = blockOffset === undefined
        ? ABSENT
        : blockOffset + (position === undefined ? 0 : cluster!.headerLength);
      lines.push(
        `timestamp=${time(ticks)} duration=${time(durationTicks)} cluster_position=${position ?? ABSENT} ` +
          `relative_position=${relative}\n`,
      );
      if (lines.length < LINES_PER_CHUNK) continue;
      yield encodeUtf8(lines.join(""));
      lines = [];
    }
  }
  yield encodeUtf8(lines.join(""));
}

async function headerLengthAt({ reader }: Segment, position: number): Promise<number> {
  const header = await locate(reader, position);
  return header?.id === Id.Cluster ? header.length : 0;
}
