import { allChapters, type Edition, type Nanoseconds, splitChapters } from "../../mod.ts";
import {
  CHAPTER_INPUT,
  readableFormats,
  READING_OPTIONS,
  type ReadingFlags,
  readSelectedChapters,
  SELECTING_OPTIONS,
  type SelectingFlags,
} from "../chapter-input.ts";
import {
  durationOf,
  readableOutputFormat,
  writeChapters,
  type WritingFlags,
  writingOptions,
} from "../chapter-output.ts";
import type { Command, Session } from "../command.ts";
import { CUT_OPTIONS, type CutFlags, parseCuts, rangesOf } from "../cut-points.ts";
import { partNames } from "../part-names.ts";

interface Flags extends ReadingFlags, SelectingFlags, WritingFlags, CutFlags {
  output: string;
  link?: boolean;
}

/** The shortest length that holds every chapter of this segment. */
function lengthOf(editions: readonly Edition[]): Nanoseconds {
  let length = 0n;
  for (const { ordered, chapters } of editions) {
    for (const { start, end = 0n, segmentUid, children } of allChapters(chapters)) {
      if (ordered && (segmentUid || children.length > 0)) continue;
      const reach = end > start ? end : start + 1n;
      if (reach > length) length = reach;
    }
  }
  return length;
}

async function splitToChapterFiles(input: string, flags: Flags, session: Session): Promise<void> {
  const cuts = parseCuts(flags);
  const loaded = await readSelectedChapters(input, flags, session);
  const format = readableOutputFormat(flags.output, flags, loaded);
  const duration = durationOf(flags, loaded);
  const ranges = rangesOf(cuts, duration ?? lengthOf(loaded.editions));
  const names = partNames(flags.output, ranges.length, input);
  const outputs = splitChapters(loaded.editions, ranges, { link: flags.link }).map((editions, index) => {
    const { start, end = duration } = ranges[index];
    if (editions.length === 0) session.warn({ message: `${names[index]}: no chapter touches this part` });
    return { to: names[index], format, editions, duration: end && end - (flags.link ? 0n : start) };
  });
  await writeChapters(outputs, loaded, session);
}

export const split: Command<Flags> = {
  name: "split",
  summary: "Split chapters into parts by time",
  operands: [CHAPTER_INPUT],
  options: [
    {
      flags: "-o, --output <pattern>",
      description: "the parts' names, with {n} for the number and {stem} for the input's name",
      required: true,
    },
    ...CUT_OPTIONS,
    { flags: "--link", description: "let the times run on instead of starting at zero in each part" },
    ...writingOptions(readableFormats()),
    ...SELECTING_OPTIONS,
    ...READING_OPTIONS,
  ],
  examples: [
    "mkvx split chapters.txt --at 10s,20s -o 'part{n}.txt'",
    "mkvx split chapters.xml --every 5m --link -o '{stem}-{n}.xml'",
  ],
  run: ([input], flags, session) => splitToChapterFiles(input, flags, session),
};
