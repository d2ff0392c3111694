import { numberedLines } from "../../text/lines.ts";
import { type Nanoseconds, SECOND } from "../../time/clock.ts";
import { CD_FRAME_RATE, cueString, cueWord, formatCueTime, nearestCdFrame, twoDigits } from "../cue-syntax.ts";
import type { Chapter, Edition } from "../model.ts";
import { quote, type Report } from "../report.ts";
import type { TextFormat, WriteContext } from "./format.ts";
import { ChapterList, namesOf } from "./list-reader.ts";
import { listEntries } from "./list-writer.ts";

const TRACK = /^TRACK\s+\d+\s+(AUDIO|CDG|MODE\d\/\d+|CDI\/\d+)$/i;
const MAX_TRACKS = 99;

function readTime(text: string, line: number, report: Report): Nanoseconds {
  const [minutes, seconds, frames] = /^(\d{1,8}):(\d\d?):(\d\d?)$/.exec(text)?.slice(1).map(BigInt) ?? [];
  if (minutes === undefined || seconds >= 60n || frames >= CD_FRAME_RATE) {
    throw report.invalid(line, `${quote(text)} is not a cue sheet's time (MM:SS:FF, with frames from 00 to 74)`);
  }
  return (minutes * 60n + seconds) * SECOND + frames * SECOND / CD_FRAME_RATE;
}

function unquote(value: string): string {
  return /^["“„].*["”“]$/s.test(value) ? value.slice(1, -1).trim() : value;
}

function read(text: string, report: Report): Edition[] {
  const list = new ChapterList(report);
  let track: { chapter: Chapter; line: number; started?: boolean } | undefined;
  let file: string | undefined;
  let timedFile: string | undefined;
  let hasPerformers = false;
  const finishTrack = (): void => {
    if (track && !track.started) throw report.invalid(track.line, "this track has no INDEX 01, which gives its start");
  };

  for (const [line, content] of numberedLines(text)) {
    const [word] = content.split(/\s/, 1);
    const command = word.toUpperCase();
    const value = content.slice(word.length).trim();
    // Before the first track, a line such as "Track list" is a title.
    if (command === "TRACK" && (track || TRACK.test(content))) {
      finishTrack();
      track = { chapter: list.add(0n), line };
    } else if (command === "FILE") file = value;
    else if (command === "TITLE" && track) track.chapter.names = namesOf(unquote(value));
    else if (command === "PERFORMER" && track) hasPerformers = true;
    else if (command === "INDEX" && /^0?1(\s|$)/.test(value)) {
      if (!track || track.started) throw report.invalid(line, "this INDEX 01 has no TRACK line of its own before it");
      if ((timedFile ??= file) !== file) {
        throw report.invalid(line, "the tracks lie in several files, each timed from zero; use a sheet for one file");
      }
      track.chapter.start = readTime(value.replace(/^\d+\s*/, ""), line, report);
      track.started = true;
    }
  }
  finishTrack();
  if (hasPerformers) report.note("chapters are named by each track's TITLE, without its PERFORMER");
  return list.editions;
}

function write(editions: readonly Edition[], context: WriteContext): string {
  const storedTime = (time: Nanoseconds): Nanoseconds => nearestCdFrame(time) * SECOND / CD_FRAME_RATE;
  const entries = listEntries(editions, { name: "cue", sorted: true, storedTime, storedTitle: cueWord }, context);
  if (entries.length > MAX_TRACKS) {
    context.report.warn("lossy", `wrote ${entries.length} tracks, but many programs read no more than ${MAX_TRACKS}`);
  }
  const tracks = entries.map(({ start, title }, index) =>
    `  TRACK ${twoDigits(index + 1)} AUDIO\n${title && `    TITLE ${cueString(title)}\n`}    INDEX 01 ${
      formatCueTime(start)
    }\n`
  );
  return `FILE ${cueString(context.mediaName ?? "audio.wav")} WAVE\n${tracks.join("")}`;
}

/** A cue sheet for one audio file. Each track is a chapter that starts at its INDEX 01. */
export const cue: TextFormat = {
  claims: (line) => TRACK.test(line) || /^FILE\s+".*"\s(WAVE|MP3|AIFF|BINARY)$/i.test(line),
  marker: /INDEX 01 /i,
  read,
  write,
};
