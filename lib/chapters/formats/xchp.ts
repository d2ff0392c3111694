import { numberedLines } from "../../text/lines.ts";
import { formatTime } from "../../time/clock.ts";
import { readClock } from "../../time/parse.ts";
import type { Edition } from "../model.ts";
import { describeChapter, type Report } from "../report.ts";
import type { TextFormat, WriteContext } from "./format.ts";
import { ChapterList } from "./list-reader.ts";
import { listEntries } from "./list-writer.ts";

const TIME = /^\d\d:\d\d:\d\d[.,]\d\d\d/;
const TIME_LENGTH = "HH:MM:SS.DDD".length;

function read(text: string, report: Report): Edition[] {
  const list = new ChapterList(report);
  let firstMisspelt: number | undefined;
  for (const [line, content] of numberedLines(text)) {
    const start = TIME.test(content) ? readClock(content.slice(0, TIME_LENGTH)) : undefined;
    if (start !== undefined) list.add(start, content.slice(TIME_LENGTH).trim());
    else if (/^\d+:\d/.test(content)) firstMisspelt ??= line;
  }
  if (firstMisspelt) report.note(`line ${firstMisspelt}: XCHP ignores lines whose time is not HH:MM:SS.DDD`);
  return list.editions;
}

function write(editions: readonly Edition[], context: WriteContext): string {
  return listEntries(editions, { name: "xchp" }, context).map(({ start, title, chapter }) => {
    const time = formatTime(start);
    if (time.length > TIME_LENGTH) {
      throw context.report.error(
        "unsupported",
        `xchp stops short of 100 hours, so it cannot hold ${describeChapter(chapter)}`,
      );
    }
    return title === "" ? `${time}\n` : `${time} ${title}\n`;
  }).join("");
}

/** MPC-HC's external chapters: a time of twelve characters, and the rest of the line as the name. */
export const xchp: TextFormat = {
  // More decimals would be taken for the start of the name.
  claims: (line) => TIME.test(line) && !/^\d+(\s|$)/.test(line.slice(TIME_LENGTH)),
  marker: /^\d\d:\d\d:/m,
  read,
  write,
};
