// The things that can be extracted, with their template fields, and the request that writes them.
import {
  type Attachment,
  chapterFormats,
  defaultEdition,
  type Edition,
  type ExtractRequest,
  type Nanoseconds,
  type Track,
  type TrackOptions,
} from "../../mod.ts";
import { milliseconds } from "../display/amounts.ts";
import { splitPath } from "../files/paths.ts";
import { safeFileName } from "../files/safe-names.ts";
import { partNumber } from "../options/part-names.ts";
import type { ExtractFlags } from "./flags.ts";

export const FIELDS = ["dir", "stem", "id", "type", "lang", "name", "codec", "flags", "delay", "ext"] as const;
export const PART_FIELDS = ["n", "title"] as const;

export interface Item {
  kind: "track" | "timestamps" | "attachment" | "chapters" | "tags";
  id?: number;
  fields: Partial<Record<typeof FIELDS[number] | typeof PART_FIELDS[number], string | number>>;
  /** What goes into its name when another output has that name. */
  mark: string;
  /** Set for one chapter of a track. */
  start?: Nanoseconds;
  convertible?: boolean;
  options?: TrackOptions;
  editions?: readonly Edition[];
  /** Set once it has a name and is to be written. */
  to?: string;
}

export function trackItem(track: Track, { subFormat, raw }: ExtractFlags = {}, delay: Nanoseconds = 0n): Item {
  const { id, type, language: lang, name, codec, convertible } = track;
  const subtitleFormat = convertible ? subFormat : undefined;
  // The two that Plex and Jellyfin read from a name.
  const flags = [track.forced && "forced", track.hearingImpaired && "sdh"].filter(Boolean).join(".");
  const ext = raw ? "raw" : subtitleFormat ?? track.extension;
  const fields = { id, type, lang, name, codec: codec.split("/")[0], flags, delay: milliseconds(delay), ext };
  return { kind: "track", id, fields, mark: String(id), convertible, options: { subtitleFormat, raw } };
}

/** One item for each top-level chapter that players list. */
export function partItems(whole: Item, editions: readonly Edition[]): Item[] {
  const chapters = (defaultEdition(editions)?.chapters ?? []).filter(({ hidden, enabled }) =>
    !hidden && enabled !== false
  );
  return chapters.sort((a, b) => Number(a.start - b.start)).map(({ start, names }, index) => ({
    ...whole,
    start,
    fields: { ...whole.fields, n: partNumber(index, chapters.length), title: names[0]?.text },
  }));
}

export function timestampsItem(track: Track): Item {
  const fields = { ...trackItem(track).fields, type: "timestamps", ext: "txt" };
  return { kind: "timestamps", id: track.id, fields, mark: String(track.id) };
}

export function attachmentItem({ id, name }: Attachment): Item {
  const { stem, extension } = splitPath(safeFileName(name || `attachment${id}`));
  const fields = { id, type: "attachment", name: stem, ext: extension.slice(1) };
  return { kind: "attachment", id, fields, mark: String(id) };
}

export function xmlItem(kind: "chapters" | "tags", editions?: readonly Edition[]): Item {
  return { kind, fields: { type: kind, ext: "xml" }, mark: kind, editions };
}

/** What to tell a user who may expect a name such as `film.srt` to choose the format. */
export function formatMismatch(
  { kind, fields: { ext }, convertible, options }: Item,
  path: string,
): string | undefined {
  const named = splitPath(path).extension.slice(1).toLowerCase();
  if (named === ext || options?.raw) return undefined;
  if (kind === "chapters" && chapterFormats().some(({ extensions }) => extensions.includes(named))) {
    return `${path} gets XML, whatever its name says; "mkvx convert" writes the other chapter formats`;
  }
  if (kind !== "track" || (named !== "srt" && named !== "vtt")) return undefined;
  const advice = convertible ? `; --sub-format ${named} converts it` : "";
  return `${path} gets a .${ext} track, whatever its name says${advice}`;
}

/** The request for those of `items` that have a destination. */
export function requestOf(items: readonly Item[]): ExtractRequest {
  const named = (kind: Item["kind"]): (Item & { to: string })[] =>
    items.filter((item): item is Item & { to: string } => item.kind === kind && item.to !== undefined);
  const inParts = new Set(named("track").filter(({ start }) => start !== undefined).map(({ id }) => id!));
  return {
    tracks: named("track").filter(({ id }) => !inParts.has(id!))
      .map(({ id, to, options }) => ({ ...options, track: id!, to })),
    trackParts: Array.from(inParts, (track) => ({
      ...named("track").find(({ id }) => id === track)!.options,
      track,
      parts: items.filter(({ kind, id }) => kind === "track" && id === track).map(({ start, to }) => ({
        start: start!,
        to,
      })),
    })),
    timestamps: named("timestamps").map(({ id, to }) => ({ track: id!, to })),
    attachments: named("attachment").map(({ id, to }) => ({ attachment: id!, to })),
    chapters: named("chapters").map(({ to, editions }) => ({ to, editions }))[0],
    tags: named("tags").map(({ to }) => ({ to }))[0],
  };
}
