import type { Element } from "../ebml/element.ts";
import { Id } from "../ebml/schema.ts";

/** One CueTrackPositions, with its point's time (RFC 9559, section 5.1.5). Times are in ticks. */
export interface Cue {
  ticks: bigint;
  trackNumber: number;
  durationTicks?: bigint;
  /** From the start of the segment's data. */
  clusterOffset?: number;
  /** From the start of the cluster's data. */
  blockOffset?: number;
}

/** The cues in stored order, one at a time since there may be millions. */
export function* readCues(cues: Element, wanted: (trackNumber: number) => boolean = () => true): Generator<Cue, void> {
  for (const point of cues.children(Id.CuePoint)) {
    for (const positions of point.children(Id.CueTrackPositions)) {
      const trackNumber = positions.child(Id.CueTrack)?.number;
      if (trackNumber === undefined || !wanted(trackNumber)) continue;
      const ticks = point.child(Id.CueTime)?.bigint;
      if (ticks === undefined) break;
      const cue: Cue = { ticks, trackNumber };
      for (const field of positions.children()) {
        if (field.id === Id.CueClusterPosition) cue.clusterOffset = field.number;
        else if (field.id === Id.CueRelativePosition) cue.blockOffset = field.number;
        else if (field.id === Id.CueDuration) cue.durationTicks = field.bigint;
      }
      yield cue;
    }
  }
}
