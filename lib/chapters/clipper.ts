import { firstIndexWhere } from "../binary-search.ts";
import { limitExceeded, LIMITS } from "../limits.ts";
import type { Nanoseconds } from "../time/clock.ts";
import { clampTime, type TimeRange } from "../time/range.ts";
import { allChapters, type Chapter, type Edition } from "./model.ts";
import { effectiveEnds, playsOtherSegment } from "./timeline.ts";

/** Chapters by the index of their range. */
type Pieces = Map<number, Chapter[]>;

/** Deals the chapters of editions out to ranges, at a cost that grows only with the number of pieces. */
export class Clipper {
  /** The chapters that touched no range. */
  readonly dropped: Chapter[] = [];
  readonly #ranges: readonly TimeRange[];
  readonly #link: boolean;
  #ordered = false;
  /** The last moment played so far. A chapter of another segment has no place here, and goes where that moment goes. */
  #playhead = 0n;
  #count = 0;

  constructor(ranges: readonly TimeRange[], link: boolean) {
    this.#ranges = ranges;
    this.#link = link;
  }

  clip(edition: Edition): Pieces {
    this.#ordered = edition.ordered ?? false;
    const isLocalLeaf = (chapter: Chapter): boolean => chapter.children.length === 0 && !chapter.segmentUid;
    this.#playhead = allChapters(edition.chapters).find(isLocalLeaf)?.start ?? 0n;
    return this.#clipSiblings(edition.chapters, undefined);
  }

  #clipSiblings(siblings: readonly Chapter[], limit: Nanoseconds | undefined): Pieces {
    const pieces: Pieces = new Map();
    const ends = effectiveEnds(siblings, limit);
    siblings.forEach((chapter, index) => {
      const clipped = this.#clipChapter(chapter, ends[index]);
      if (clipped.length === 0) this.dropped.push(chapter);
      if ((this.#count += clipped.length) > LIMITS.chapterPieces) {
        throw limitExceeded("the number of chapters in all parts together", LIMITS.chapterPieces);
      }
      for (const [part, piece] of clipped) {
        if (!pieces.has(part)) pieces.set(part, []);
        pieces.get(part)?.push(piece);
      }
    });
    return pieces;
  }

  #clipChapter(chapter: Chapter, end: Nanoseconds | undefined): [part: number, piece: Chapter][] {
    if (playsOtherSegment(chapter, this.#ordered)) {
      // Re-timing can push the playhead below zero, which is no reason to lose this chapter.
      const moment = clampTime(this.#playhead, { start: 0n });
      return this.#partsTouching(moment, moment).map((part) => [part, chapter]);
    }
    const isLeaf = chapter.children.length === 0;
    const children: Pieces = isLeaf ? new Map() : this.#clipSiblings(chapter.children, this.#ordered ? undefined : end);
    if (isLeaf) this.#playhead = end !== undefined && end > chapter.start ? end - 1n : chapter.start;
    // In an ordered edition a parent has no time of its own.
    const own = isLeaf || !this.#ordered ? this.#partsTouching(chapter.start, end) : [];
    return Array.from(new Set([...own, ...children.keys()]), (part) => {
      const range = this.#ranges[part];
      const move = (time: Nanoseconds): Nanoseconds => clampTime(time, range) - (this.#link ? 0n : range.start);
      return [part, moveChapter(chapter, move, children.get(part) ?? [], this.#ordered)];
    });
  }

  /** A chapter of no length belongs to the one range that holds its start. */
  #partsTouching(start: Nanoseconds, end: Nanoseconds | undefined): number[] {
    const first = firstIndexWhere(this.#ranges, (range) => range.end === undefined || range.end > start);
    const after = firstIndexWhere(
      this.#ranges,
      (range) => end !== undefined && range.start >= end && range.start > start,
    );
    return Array.from({ length: after - first }, (_, index) => first + index);
  }
}

/** `chapter` with its own times passed through `move`, and with new children. */
export function moveChapter(
  chapter: Chapter,
  move: (time: Nanoseconds) => Nanoseconds,
  children: Chapter[],
  ordered: boolean | undefined,
): Chapter {
  const moved = { ...chapter, start: move(chapter.start), children };
  if (chapter.end !== undefined) moved.end = move(chapter.end);
  if (!ordered) return moved;
  // Chapters of other segments do not move, and their parents must not overtake them.
  for (const inner of allChapters(children)) {
    if (playsOtherSegment(inner, ordered) && inner.start < moved.start) moved.start = inner.start;
  }
  return moved;
}
