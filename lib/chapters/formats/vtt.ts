import { numberedLines, oneLine } from "../../text/lines.ts";
import { formatTime } from "../../time/clock.ts";
import type { Chapter, Edition } from "../model.ts";
import { quote, type Report } from "../report.ts";
import type { TextFormat, WriteContext } from "./format.ts";
import { ChapterList, clockOnLine, namesOf } from "./list-reader.ts";
import { listEntries } from "./list-writer.ts";

const SIGNATURE = /^WEBVTT(\s|$)/i;
const ARROW = "-->";
const TIMING = /^[\d:]{3,16}[.,]\d+\s*-->\s*\d+:\d/;
const OTHER_BLOCK = /^(NOTE(\s|$)|STYLE$|REGION$)/i;
const CHARACTERS = new Map(
  Object.entries({ amp: "&", lt: "<", gt: ">", quot: '"', apos: "'", nbsp: "\xa0", lrm: "\u200e", rlm: "\u200f" }),
);
const LAST_CODE_POINT = 0x10ffff;

function plainText(cueText: string): string {
  return cueText.replace(/<\/?(?:(?:[cibuv]|ruby|rt|lang)(?:[. ][^<>]*)?|[\d:.]+)>/gi, "").replace(
    /&(#?\w{1,8});/g,
    (reference, name) => {
      const code = name.startsWith("#") ? Number(`0${name.slice(1)}`) : 0;
      return code > 0 && code <= LAST_CODE_POINT
        ? String.fromCodePoint(code)
        : CHARACTERS.get(name.toLowerCase()) ?? reference;
    },
  );
}

function escapeCueText(text: string): string {
  return text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");
}

function read(text: string, report: Report): Edition[] {
  const list = new ChapterList(report);
  const payloads = new Map<Chapter, string[]>();
  let payload: string[] | undefined;
  /** What has been read of a block that has no timing line so far. */
  let pending: { line: number; first: string; count: number } | undefined;
  const endBlock = (): void => {
    if (pending && payloads.size > 0 && !OTHER_BLOCK.test(pending.first)) {
      throw report.invalid(pending.line, `${quote(pending.first)} is in no cue: expected START --> END here or below`);
    }
    payload = pending = undefined;
  };

  for (const [line, content] of numberedLines(text)) {
    if (content === "") endBlock();
    else if (content.includes(ARROW) && !(pending && OTHER_BLOCK.test(pending.first) && !TIMING.test(content))) {
      const [start, rest] = content.split(ARROW, 2);
      const chapter = list.add(clockOnLine(start.trim(), line, report));
      chapter.end = clockOnLine(rest.trim().split(/\s/, 1)[0], line, report);
      // An identifier that only counts the cues says nothing.
      if (pending?.count === 1 && !SIGNATURE.test(pending.first) && !/^\d+$/.test(pending.first)) {
        chapter.stringUid = pending.first;
      }
      payloads.set(chapter, payload = []);
      pending = undefined;
    } else if (payload) payload.push(content);
    else if (/^[\d:]{3,16}[.,]\d+\W+\d+:\d/.test(content)) {
      throw report.invalid(line, "expected --> between the two times");
    } else (pending ??= { line, first: content, count: 0 }).count++;
  }
  endBlock();
  for (const [chapter, lines] of payloads) chapter.names = namesOf(plainText(lines.join("\n")));
  return list.editions;
}

function write(editions: readonly Edition[], context: WriteContext): string {
  const entries = listEntries(editions, { name: "vtt", ends: true, sorted: true }, context);
  const cues = entries.map(({ start, end, title, chapter }, index) => {
    const own = oneLine(chapter.stringUid ?? "").trim();
    const id = own === "" || own.includes(ARROW) || OTHER_BLOCK.test(own) ? index + 1 : own;
    return `\n${id}\n${formatTime(start)} ${ARROW} ${formatTime(end)}\n${title && `${escapeCueText(title)}\n`}`;
  });
  return `WEBVTT\n${cues.join("")}`;
}

/** WebVTT, with one cue for each chapter. */
export const vtt: TextFormat = {
  extensions: ["vtt"],
  claims: (line) => SIGNATURE.test(line) || TIMING.test(line),
  read,
  write,
};
