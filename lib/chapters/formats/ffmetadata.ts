import { numberedLines, oneLine, splitLines } from "../../text/lines.ts";
import { divideRounded, MILLISECOND, type Nanoseconds, SECOND } from "../../time/clock.ts";
import type { Chapter, Edition } from "../model.ts";
import { quote, type Report } from "../report.ts";
import type { TextFormat, WriteContext } from "./format.ts";
import { ChapterList, namesOf } from "./list-reader.ts";
import { listEntries } from "./list-writer.ts";

interface Section {
  line: number;
  chapter: Chapter;
  fields: Map<string, { line: number; value: string }>;
}

function endsInEscape(text: string): boolean {
  let backslashes = 0;
  while (text[text.length - 1 - backslashes] === "\\") backslashes++;
  return backslashes % 2 === 1;
}

/** Lines, with those that end in a backslash joined to the next. */
function* logicalLines(text: string): Generator<[line: number, content: string]> {
  let pieces: string[] = [];
  let last = 0;
  for (const [line, , raw] of numberedLines(text)) {
    pieces.push(raw);
    last = line;
    if (endsInEscape(raw)) continue;
    yield [line + 1 - pieces.length, pieces.join("\n").trimStart()];
    pieces = [];
  }
  if (pieces.length > 0) yield [last + 1 - pieces.length, pieces.join("\n").trimStart()];
}

function fillChapter({ line, chapter, fields }: Section, report: Report): void {
  const timebase = fields.get("timebase") ?? { line, value: `1/${SECOND}` };
  const [numerator, denominator] = /^(\d{1,18}) ?\/ ?(\d{1,18})$/.exec(timebase.value)?.slice(1).map(BigInt) ?? [];
  if (!numerator || !denominator) {
    throw report.invalid(timebase.line, `${quote(timebase.value)} is not a time base like 1/1000`);
  }
  const timeOf = (field: { line: number; value: string }): Nanoseconds => {
    if (!/^\d{1,19}$/.test(field.value)) {
      throw report.invalid(field.line, `${quote(field.value)} is not a whole number of TIMEBASE units`);
    }
    return divideRounded(BigInt(field.value) * numerator * SECOND, denominator);
  };
  const [start, end] = [fields.get("start"), fields.get("end")];
  if (!start) throw report.invalid(line, "this chapter has no START");
  chapter.start = timeOf(start);
  if (end) chapter.end = timeOf(end);
  chapter.names = namesOf(fields.get("title")?.value ?? "");
}

function read(text: string, report: Report): Edition[] {
  const list = new ChapterList(report);
  let section: Section | undefined;
  for (const [line, content] of logicalLines(text)) {
    if (/^\[\w+\]\s*$/.test(content)) {
      if (section) fillChapter(section, report);
      section = /^\[CHAPTER\]/i.test(content) ? { line, chapter: list.add(0n), fields: new Map() } : undefined;
    } else if (section && !/^([;#]|$)/.test(content)) {
      const equals = content.indexOf("=");
      if (equals < 0) throw report.invalid(line, `expected KEY=VALUE, but found ${quote(content)}`);
      const key = content.slice(0, equals).trim().toLowerCase();
      if (key === "start" && section.fields.has(key)) {
        throw report.invalid(line, "a second START: is a [CHAPTER] line missing?");
      }
      section.fields.set(key, { line, value: content.slice(equals + 1).replace(/\\(.)/gs, "$1").trim() });
    }
  }
  if (section) fillChapter(section, report);
  return list.editions;
}

function write(editions: readonly Edition[], context: WriteContext): string {
  const storedTitle = (title: string): string => splitLines(title).map(oneLine).join("\n");
  const entries = listEntries(editions, { name: "ffmetadata", ends: true, storedTitle }, context);
  const unit = entries.every(({ start, end }) => start % MILLISECOND + end % MILLISECOND === 0n) ? MILLISECOND : 1n;
  const sections = entries.map(({ start, end, title }) => {
    // FFmpeg 5 takes the line break after an escaped backslash for escaped too; a space keeps the two apart.
    const value = title.replace(/[=;#\\\n]/g, "\\$&").replace(/\\$/, "\\ ");
    return `\n[CHAPTER]\nTIMEBASE=1/${SECOND / unit}\nSTART=${start / unit}\nEND=${end / unit}\n${
      value && `title=${value}\n`
    }`;
  });
  return `;FFMETADATA1\n${sections.join("")}`;
}

/** FFmpeg's metadata file, as the "Metadata" chapter of ffmpeg-formats(1) describes it. */
export const ffmetadata: TextFormat = {
  claims: (line) => /^(;FFMETADATA|\[CHAPTER\]$)/i.test(line),
  marker: /^\[CHAPTER\]/im,
  read,
  write,
};
