import { firstIndexWhere } from "../binary-search.ts";
import type { Nanoseconds } from "../time/clock.ts";
import { compareTimes, LATEST_TIME } from "../time/range.ts";
import { allChapters, type Chapter, type Edition } from "./model.ts";
import { describeChapter, type Report } from "./report.ts";

/**
 * Where each of `siblings` ends: at its own end, or else at the next later start among them or at `limit`, whichever
 * is first. `undefined` means that it runs on to the end. No chapter ends before it starts.
 */
export function effectiveEnds(siblings: readonly Chapter[], limit?: Nanoseconds): (Nanoseconds | undefined)[] {
  const starts = siblings.map(({ start }) => start).sort(compareTimes);
  return siblings.map(({ start, end }) => {
    if (end === undefined) {
      end = starts.at(firstIndexWhere(starts, (other) => other > start));
      if (end === undefined || (limit !== undefined && limit < end)) end = limit;
    }
    return end !== undefined && end < start ? start : end;
  });
}

/** Whether the chapter's times are those of another segment. Only ordered editions follow links. */
export function playsOtherSegment(chapter: Chapter, ordered: boolean | undefined): boolean {
  return ordered === true && chapter.segmentUid !== undefined;
}

/** Throws if a time is one that Matroska cannot store. */
export function checkTimes(editions: readonly Edition[], report: Report): void {
  const outside = (time = 0n): boolean => time < 0n || time > LATEST_TIME;
  for (const { chapters } of editions) {
    const chapter = allChapters(chapters).find(({ start, end }) => outside(start) || outside(end));
    if (chapter) throw report.error("unsupported", `${describeChapter(chapter)} has a time outside 0 to 584 years`);
  }
}
