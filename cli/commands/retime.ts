import { MkvxError, retimeChapters, retimeTime } from "../../mod.ts";
import {
  CHAPTER_INPUT,
  readableFormats,
  READING_OPTIONS,
  type ReadingFlags,
  readSelectedChapters,
  reportTo,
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
import type { Command } from "../command.ts";
import { RETIMING_OPTIONS, type RetimingFlags, retimingOf } from "../retiming-options.ts";

interface Flags extends ReadingFlags, SelectingFlags, WritingFlags, RetimingFlags {
  output: string;
}

export const retime: Command<Flags> = {
  name: "retime",
  summary: "Shift or stretch the times of chapters",
  operands: [CHAPTER_INPUT],
  options: [
    { flags: "-o, --output <path>", description: "the file to write; - is standard output", required: true },
    ...RETIMING_OPTIONS,
    ...writingOptions(readableFormats()),
    ...SELECTING_OPTIONS,
    ...READING_OPTIONS,
  ],
  examples: [
    "mkvx retime chapters.txt --offset -1.5s -o earlier.txt",
    "mkvx retime pal.xml --fps 25:23.976 -o ntsc.xml",
    "mkvx retime film.mkv --sync 1:00=1:02,80:00=83:27 -o film.xchp",
  ],

  async run([input], flags, session): Promise<void> {
    const retiming = retimingOf(flags);
    if (!retiming) {
      throw new MkvxError("invalid-argument", "say how to change the times, with --offset, --fps or --sync");
    }
    const loaded = await readSelectedChapters(input, flags, session);
    const format = readableOutputFormat(flags.output, flags, loaded);
    const editions = retimeChapters(loaded.editions, retiming, reportTo(session, loaded.name));
    const duration = durationOf(flags, loaded);
    await writeChapters(
      [{ to: flags.output, format, editions, duration: duration && retimeTime(duration, retiming) }],
      loaded,
      session,
    );
  },
};
