/**
 * Takes Matroska and WebM files apart and edits their chapters.
 *
 * @module
 */

export { type ErrorCode, MkvxError, type Warning, type WarningCode, type WarningHandler } from "./lib/errors.ts";
export { formatTime, type Nanoseconds } from "./lib/time/clock.ts";
export { parseTime } from "./lib/time/parse.ts";
export { parseFrameRate, type Ratio } from "./lib/time/frame-rate.ts";
export {
  createRetiming,
  retimeTime,
  type Retiming,
  type RetimingOptions,
  type SyncPoint,
} from "./lib/time/retiming.ts";
export type {
  Chapter,
  ChapterCommand,
  ChapterName,
  ChapterProcess,
  Edition,
  EditionName,
} from "./lib/chapters/model.ts";
export type { SimpleTag, Tag, TagTargets } from "./lib/tags/model.ts";
