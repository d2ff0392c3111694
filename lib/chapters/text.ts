import { MkvxError } from "../errors.ts";
import { decodeText } from "../text/decode.ts";
import { numberedLines } from "../text/lines.ts";
import type { Nanoseconds } from "../time/clock.ts";
import type { Ratio } from "../time/frame-rate.ts";
import { type ChapterFormat, FORMATS } from "./formats/table.ts";
import type { Edition } from "./model.ts";
import { Report, type ReportOptions } from "./report.ts";
import { checkTimes } from "./timeline.ts";

/** Options of {@link parseChapters}. */
export interface ParseChaptersOptions extends ReportOptions {
  /** The format. Default: what the content shows. */
  format?: ChapterFormat;
  /** The charset of bytes that have no byte-order mark. Default: UTF-8 if they are valid, or else a guess. */
  charset?: string;
}

/** The content of a chapter file. */
export interface ParsedChapters {
  /** Its editions; none if it has no chapters. */
  editions: Edition[];
  /** The format it was read as. */
  format: ChapterFormat;
}

/** Options of {@link formatChapters}. */
export interface FormatChaptersOptions extends ReportOptions {
  /** The length of the media, which ends the last chapter in `vtt` and `ffmetadata`. */
  duration?: Nanoseconds;
  /** The frame rate, which `qpfile` needs. */
  frameRate?: Ratio;
  /** The file that a `cue` sheet names. Default: `audio.wav`. */
  mediaName?: string;
}

/** Each format, with the file name extensions that stand for it. */
export function chapterFormats(): { name: ChapterFormat; extensions: readonly string[] }[] {
  return Object.entries(FORMATS).map(([name, { extensions }]) => ({ name: name as ChapterFormat, extensions }));
}

function checkFormat(format: ChapterFormat): void {
  if (Object.hasOwn(FORMATS, format)) return;
  throw new MkvxError(
    "invalid-argument",
    `unknown chapter format "${format}" (use ${Object.keys(FORMATS).join(", ")})`,
  );
}

function detectFormat(text: string): ChapterFormat | undefined {
  const names = Object.keys(FORMATS) as ChapterFormat[];
  for (const [, content] of numberedLines(text)) {
    const name = content && names.find((name) => FORMATS[name].claims?.(content));
    if (name) return name;
  }
  return undefined;
}

/** Reads a chapter file from its text or its bytes. */
export async function parseChapters(
  input: string | Uint8Array,
  options: ParseChaptersOptions = {},
): Promise<ParsedChapters> {
  const report = new Report(options);
  const text = typeof input === "string" ? input : await decodeText(input, { ...options, name: report.name });
  const known = options.format ?? detectFormat(text);
  const format = known ?? "youtube";
  checkFormat(format);
  const editions = await FORMATS[format].read?.(text, report);
  if (!editions) throw report.error("unsupported", `${format} can be written but not read`);
  if (!known && editions.length === 0) {
    const readable = Object.entries(FORMATS).filter(([, { read }]) => read).map(([name]) => name).join(", ");
    throw report.error(
      "invalid-text",
      text.trim() ? `found no chapters in any known format (${readable})` : "the file is empty",
    );
  }
  checkTimes(editions, report);
  return { editions, format };
}

/** Writes editions as the text of a chapter file, to be saved as UTF-8. A warning says what the format cannot hold. */
export function formatChapters(
  editions: readonly Edition[],
  format: ChapterFormat,
  options: FormatChaptersOptions = {},
): string {
  const report = new Report(options);
  checkFormat(format);
  checkTimes(editions, report);
  return FORMATS[format].write(editions, { ...options, report });
}
