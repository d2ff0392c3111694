import type { Nanoseconds } from "../../time/clock.ts";
import type { Ratio } from "../../time/frame-rate.ts";
import type { Edition } from "../model.ts";
import type { Report } from "../report.ts";

/** What a writer may need besides the chapters. */
export interface WriteContext {
  report: Report;
  duration?: Nanoseconds;
  frameRate?: Ratio;
  mediaName?: string;
}

/** A text format for chapters. table.ts lists them all. */
export interface TextFormat {
  /** Whether a file is in this format, if no format claims an earlier line than this one, which comes trimmed. */
  claims?(line: string): boolean;
  /** What occurs once for each chapter. Counting it refuses most oversized files before anything is built. */
  marker?: RegExp;
  read?(text: string, report: Report): Edition[] | Promise<Edition[]>;
  write(editions: readonly Edition[], context: WriteContext): string;
}
