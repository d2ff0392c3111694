import { MkvxError } from "../errors.ts";
import { formatTime, type Nanoseconds } from "./clock.ts";

/** A stretch of time. */
export interface TimeRange {
  /** Its first moment. */
  start: Nanoseconds;
  /** The first moment after it. Without one it runs to the end. */
  end?: Nanoseconds;
}

/** The latest time that Matroska can store: 64 bits, about 584 years. */
export const LATEST_TIME: Nanoseconds = 0xffff_ffff_ffff_ffffn;

export function compareTimes(a: Nanoseconds, b: Nanoseconds): number {
  return a < b ? -1 : a > b ? 1 : 0;
}

/** The time within `range` that is nearest to `time`; the range's end counts as within. */
export function clampTime(time: Nanoseconds, { start, end }: TimeRange): Nanoseconds {
  return time < start ? start : end !== undefined && time > end ? end : time;
}

/** Throws unless the ranges are in order, have a length, and do not overlap. */
export function checkRanges(ranges: readonly TimeRange[]): void {
  let earliest: Nanoseconds | undefined = 0n;
  for (const { start, end } of ranges) {
    const refuse = (fault: string): MkvxError =>
      new MkvxError(
        "invalid-argument",
        `the range ${formatTime(start)}-${end === undefined ? "" : formatTime(end)} ${fault}`,
      );
    if (start < 0n) throw refuse("starts before zero");
    if (end !== undefined && end <= start) throw refuse("must end after it starts");
    if (earliest === undefined || start < earliest) throw refuse("starts before the range in front of it has ended");
    earliest = end;
  }
}
