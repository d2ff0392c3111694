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

/** A text format for chapters: one row of the table in table.ts. */
export interface TextFormat {
  /** The file name extensions that choose it for output, in lower case. */
  extensions: readonly string[];
  /** Whether a file is in this format, if no format claims an earlier line than this one, which comes trimmed. */
  claims?(line: string): boolean;
  read?(text: string, report: Report): Edition[] | Promise<Edition[]>;
  write(editions: readonly Edition[], context: WriteContext): string;
}
