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
export type { TimeRange } from "./lib/time/range.ts";
export type { ReportOptions } from "./lib/chapters/report.ts";
export { allChapters } from "./lib/chapters/model.ts";
export { defaultEdition, selectLanguage } from "./lib/chapters/select.ts";
export { type ChapterFault, type ChapterRule, checkChapters } from "./lib/chapters/rules.ts";
export { flattenEdition, type FlattenOptions } from "./lib/chapters/flatten.ts";
export { retimeChapters } from "./lib/chapters/retime.ts";
export { splitChapters, type SplitChaptersOptions } from "./lib/chapters/split.ts";
export type { ChapterFormat } from "./lib/chapters/formats/table.ts";
export {
  chapterFormats,
  formatChapters,
  type FormatChaptersOptions,
  parseChapters,
  type ParseChaptersOptions,
  type ParsedChapters,
} from "./lib/chapters/text.ts";
