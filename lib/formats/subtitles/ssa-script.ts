// The parts of a SubStation Alpha script as Matroska stores them.
import type { FrameBatch } from "../../core/frame-batch.ts";
import type { TrackHeader } from "../../matroska/tracks.ts";
import { textOf } from "./text.ts";

/** A script without its dialogue. */
export interface Script {
  /** What goes before the dialogue. */
  head: string;
  /** The sections that follow it. */
  tail: string;
  /** The names in the Format line of [Events], in lower case. */
  columns: string[];
}

/** One dialogue line. */
export interface SsaEvent {
  /** Its place in the original script. */
  readOrder: number;
  /** The value of each of the script's columns, the times apart. */
  values: Map<string, string>;
}

/** What a frame holds after its ReadOrder, by the Matroska codec specification. */
const STORED_COLUMNS = ["layer", "style", "name", "marginl", "marginr", "marginv", "effect", "text"];
const SYNONYMS = new Map([["marked", "layer"], ["actor", "name"]]);
const SSA_FORMAT = "Format: Marked, Start, End, Style, Name, MarginL, MarginR, MarginV, Effect, Text";
const ASS_FORMAT = "Format: Layer, Start, End, Style, Actor, MarginL, MarginR, MarginV, Effect, Text";

export function isFormatLine(line: string): boolean {
  return /^\s*format:/i.test(line);
}

export function columnsOf(formatLine: string): string[] {
  return formatLine.slice(formatLine.indexOf(":") + 1).split(",").map((name) => name.trim().toLowerCase());
}

/** Splits the private data where the dialogue belongs, and supplies [Events] and its Format line if need be. */
export function readScript({ codecId, codecPrivate }: TrackHeader): Script {
  const usualFormat = codecId.endsWith("SSA") ? SSA_FORMAT : ASS_FORMAT;
  const text = textOf(codecPrivate).replaceAll("\r", "") || "[Script Info]\n";
  const lines = text.split("\n");
  let events = lines.findIndex((line) => line.trim().toLowerCase() === "[events]");
  if (events < 0) events = lines.push("[Events]") - 1;
  const next = lines.findIndex((line, index) => index > events && line.startsWith("["));
  const tail = next < 0 ? "" : `\n${lines.splice(next).join("\n").trimEnd()}\n`;
  let format = lines.slice(events).find(isFormatLine);
  if (!format) lines.splice(events + 1, 0, format = usualFormat);
  const head = lines.join("\n");
  return { head: `${tail ? head : head.trimEnd()}\n`, tail, columns: columnsOf(format) };
}

/** Splits at commas into `count` fields, of which the last keeps its commas. */
function splitFields(text: string, count: number): string[] {
  const fields = text.split(",", count - 1);
  return [...fields, text.slice(fields.join(",").length + Math.min(fields.length, 1))];
}

/** Makes the reader of a script's frames. It gives nothing, with a warning, for a frame that is no event. */
export function eventReader(script: Script): (frames: FrameBatch, index: number) => SsaEvent | undefined {
  const columns = script.columns.filter((column) => column !== "start" && column !== "end");
  const places = columns.map((column) => STORED_COLUMNS.indexOf(SYNONYMS.get(column) ?? column));
  return (frames, index) => {
    const text = textOf(frames.data(index)).replaceAll("\r", "");
    if (text === "") return undefined;
    const [readOrder, rest] = splitFields(text, 2);
    if (!/^[-+]?\d+$/.test(readOrder)) {
      frames.warnDamaged(index, "is no SSA/ASS event, as it does not start with a number; it is left out");
      return undefined;
    }
    // Some muxers store a script's own columns. Then a field for which it has no column would hold something.
    const stored = splitFields(rest, STORED_COLUMNS.length);
    const isUsual = stored.length === STORED_COLUMNS.length && !places.includes(-1) &&
      stored.every((field, place) => places.includes(place) || /^0*$/.test(field));
    const fields = isUsual ? places.map((place) => stored[place]) : splitFields(rest, Math.max(columns.length, 1));
    return { readOrder: Number(readOrder), values: new Map(columns.map((column, at) => [column, fields[at] ?? ""])) };
  };
}
