import { allChapters, checkChapters, type LoadedChapters } from "../../mod.ts";
import { counted } from "../amounts.ts";
import { CHAPTER_INPUT, readChapters, READING_OPTIONS, type ReadingFlags } from "../chapter-input.ts";
import type { Command, Session } from "../command.ts";
import { EXIT_WARNINGS } from "../outcome.ts";
import { printable } from "../terminal.ts";

function reportChapters({ editions, name }: LoadedChapters, session: Session): void {
  const faults = checkChapters(editions);
  if (faults.length > 0) session.exitCode = Math.max(session.exitCode, EXIT_WARNINGS);
  for (const { message } of faults) session.print(printable(`${name}: ${message}`));
  const count = editions.reduce((sum, { chapters }) => sum + allChapters(chapters).length, 0);
  session.print(printable(`${name}: ${counted(count, "chapter")}, ${counted(faults.length, "broken rule")}`));
}

export const check: Command<ReadingFlags> = {
  name: "check",
  summary: "Report the rules that chapters break, and exit with 1 if there is one",
  operands: [CHAPTER_INPUT],
  options: READING_OPTIONS,
  examples: ["mkvx check chapters.xml", "mkvx check film.mkv --embedded"],

  async run([input], flags, session): Promise<void> {
    reportChapters(await readChapters(input, flags, session), session);
  },
};
