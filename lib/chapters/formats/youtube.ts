import { headOf, numberedLines } from "../../text/lines.ts";
import { formatTime, SECOND } from "../../time/clock.ts";
import type { Edition } from "../model.ts";
import type { Report } from "../report.ts";
import type { TextFormat, WriteContext } from "./format.ts";
import { ChapterList, clockOnLine } from "./list-reader.ts";
import { listEntries } from "./list-writer.ts";

const TIME = String.raw`\d{1,7}(?::\d\d){1,2}(?:[.,]\d{1,9})?`;
const SPAN = String.raw`[[(]?(?<start>${TIME})(?: ?[-–—] ?(?<end>${TIME}))?[\])]?`;
const BULLET = String.raw`(?:[-–—*•►▶]|\d{1,4}[.)])\s{1,4}`;
/** `1:23 Title`, also as `2. [1:23] - Title` or `1:23-4:56 Title`. */
const TIME_FIRST = new RegExp(String.raw`^(?:${BULLET})?${SPAN}(?:\s{1,4}[-–—|:](?=\s)|:(?!\d)|(?![\d:]))`);
/** `Title 1:23`, also as `Title - (1:23)`. */
const TIME_LAST = new RegExp(String.raw`(?:\s[-–—|]|:)?\s${SPAN}$`);

function countLines(text: string, pattern: RegExp): number {
  let count = 0;
  for (const [, content] of numberedLines(text)) if (pattern.test(content)) count++;
  return count;
}

/** A file keeps to one layout, so a time at the other end of a line is part of a title or of prose. */
function layoutOf(text: string): RegExp {
  return countLines(text, TIME_LAST) > Math.max(1, countLines(text, TIME_FIRST)) ? TIME_LAST : TIME_FIRST;
}

function read(text: string, report: Report): Edition[] {
  const list = new ChapterList(report);
  const layout = layoutOf(headOf(text));
  for (const [line, content] of numberedLines(text)) {
    const { start, end } = layout.exec(content)?.groups ?? {};
    if (start === undefined) {
      if (layout === TIME_FIRST && /^\d+:\d/.test(content)) {
        throw report.invalid(line, "expected a time like 1:23 or 1:02:03, and then the title");
      }
      continue;
    }
    const chapter = list.add(clockOnLine(start, line, report), content.replace(layout, "").trim());
    if (end !== undefined) chapter.end = clockOnLine(end, line, report);
  }
  return list.editions;
}

function write(editions: readonly Edition[], context: WriteContext): string {
  const entries = listEntries(editions, { name: "youtube", storedTime: (time) => time - time % SECOND }, context);
  return entries.map(({ start, title }) => {
    const time = formatTime(start, 0).replace(/^(00:)?0?/, "");
    // A title that begins like a separator gets a real one, so that it is read back whole.
    const separator = /^[-–—|:]/.test(title) ? " | " : " ";
    return title === "" ? `${time}\n` : `${time}${separator}${title}\n`;
  }).join("");
}

/** The lines with a time in a video's description. It claims no line: it is what remains when no other format does. */
export const youtube: TextFormat = { marker: /^\d+:\d/m, read, write };
