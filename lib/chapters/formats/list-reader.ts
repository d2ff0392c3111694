import { treeGuard } from "../../ebml/tree-limits.ts";
import type { Nanoseconds } from "../../time/clock.ts";
import { readClock } from "../../time/parse.ts";
import { type Chapter, type ChapterName, type Edition, UNDETERMINED } from "../model.ts";
import { quote, type Report } from "../report.ts";

/** The names for a title from a format that knows no languages. */
export function namesOf(title: string): ChapterName[] {
  return title === "" ? [] : [{ text: title, languages: [UNDETERMINED] }];
}

/** Reads `[H:]MM:SS[.fraction]`, or throws an error that names the line. */
export function clockOnLine(text: string, line: number, report: Report): Nanoseconds {
  const time = readClock(text);
  if (time === undefined) throw report.invalid(line, `${quote(text)} is not a time (write it like 01:02:03.500)`);
  return time;
}

/** Collects the chapters of a format that is a plain list. */
export class ChapterList {
  readonly #chapters: Chapter[] = [];
  readonly #count: (depth: number) => void;

  constructor(report: Report) {
    this.#count = treeGuard(report.name, "chapters");
  }

  add(start: Nanoseconds, title = ""): Chapter {
    this.#count(1);
    const chapter = { start, names: namesOf(title), children: [] };
    this.#chapters.push(chapter);
    return chapter;
  }

  get editions(): Edition[] {
    return this.#chapters.length === 0 ? [] : [{ chapters: this.#chapters }];
  }
}
