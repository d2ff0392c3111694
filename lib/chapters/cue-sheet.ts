import type { SimpleTag, Tag } from "../tags/model.ts";
import { BOM } from "../text/charset.ts";
import { cueString, cueWord, formatCueTime, twoDigits } from "./cue-syntax.ts";
import type { Chapter, Edition } from "./model.ts";

export interface CueSheetInput {
  editions: readonly Edition[];
  tags: readonly Tag[];
  /** What the FILE line names. */
  fileName: string;
  /** Leaves out the tags of other tracks. */
  trackUid?: bigint;
}

type Field = [tagName: string, command: string, format: (value: string) => string];

const TITLE: Field = ["TITLE", "TITLE", cueString];
const PERFORMER: Field = ["ARTIST", "PERFORMER", cueString];
const DATES: Field[] = [["DATE", "REM DATE", cueString], ["DATE_RELEASED", "REM DATE", cueString]];
const DISC_FIELDS: Field[] = [
  ["CATALOG", "CATALOG", cueWord],
  ["CATALOG_NUMBER", "CATALOG", cueWord],
  PERFORMER,
  TITLE,
  ...DATES,
  ["DISCID", "REM DISCID", cueWord],
];
const TRACK_FIELDS: Field[] = [TITLE, PERFORMER, ["ISRC", "ISRC", cueWord], ["CDAUDIO_TRACK_FLAGS", "FLAGS", cueWord]];
const TRACK_REMARKS: Field[] = [...DATES, ["GENRE", "REM GENRE", cueString]];

/**
 * mkvextract's cue sheet; "" if there are no chapters or no tags. Each top-level chapter is a track, and has details
 * only if a tag names both its UID and, as PART_NUMBER, its place. The first tag of no chapter describes the disc.
 */
export function cueSheetOf({ editions, tags, fileName, trackUid }: CueSheetInput): string {
  const chapters = editions.flatMap((edition) => edition.chapters);
  if (chapters.length === 0 || tags.length === 0) return "";

  const relevant = tags.filter((tag) => trackUid === undefined || appliesTo(tag, trackUid));
  const disc = relevant.find((tag) => tag.targets.chapterUids.length === 0);
  const parts = new Map<string, Tag>();
  for (const tag of relevant.toReversed()) {
    parts.set(`${tag.targets.chapterUids[0]} ${valueOf(tag.simpleTags, "PART_NUMBER")}`, tag);
  }

  const tracks = chapters.flatMap((chapter, index) => {
    const tag = parts.get(`${chapter.uid} ${index + 1}`);
    const details = tag
      ? [
        ...linesOf(tag, TRACK_FIELDS, disc),
        ...indexLines(chapter),
        ...linesOf(tag, TRACK_REMARKS, disc),
        ...comments(tag),
      ]
      : [];
    return [`  TRACK ${twoDigits(index + 1)} AUDIO`, ...details.map((line) => `    ${line}`)];
  });
  const lines = [
    ...disc ? [...linesOf(disc, DISC_FIELDS), ...comments(disc)] : [],
    `FILE ${cueString(fileName)} WAVE`,
    ...tracks,
  ];
  return `${BOM}${lines.join("\n")}\n`;
}

function appliesTo({ targets: { trackUids } }: Tag, trackUid: bigint): boolean {
  // In the tags that mkvmerge v74 makes from a cue sheet, the UID is cut to a signed 32-bit number.
  const truncated = BigInt.asUintN(64, BigInt.asIntN(32, trackUid));
  return trackUids.length === 0 || trackUids.some((uid) => uid === 0n || uid === trackUid || uid === truncated);
}

function valueOf(tags: readonly SimpleTag[], name: string): string | undefined {
  for (const tag of tags) {
    const value = tag.name === name ? tag.text ?? "" : valueOf(tag.children, name);
    if (value !== undefined) return value;
  }
  return undefined;
}

/** A track does not repeat what the disc says. */
function linesOf(tag: Tag, fields: readonly Field[], disc?: Tag): string[] {
  return fields.flatMap(([tagName, command, format]) => {
    const value = valueOf(tag.simpleTags, tagName);
    return !value || value === valueOf(disc?.simpleTags ?? [], tagName) ? [] : [`${command} ${format(value)}`];
  });
}

function comments({ simpleTags }: Tag): string[] {
  return simpleTags.filter(({ name }) => name === "COMMENT" || name === "COMMENTS")
    .map(({ text = "" }) => `REM ${cueString(text)}`);
}

/** mkvmerge keeps a track's index points as nested chapters named `INDEX 00` to `INDEX 99`. */
function indexLines(chapter: Chapter): string[] {
  const points = new Map<string, bigint>();
  for (const { names, start } of chapter.children) {
    const name = names[0]?.text ?? "";
    if (/^INDEX \d\d$/.test(name) && !points.has(name)) points.set(name, start);
  }
  return Array.from(points, ([name, start]) => `${name} ${formatCueTime(start)}`).sort();
}
