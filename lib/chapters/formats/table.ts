import { cue } from "./cue.ts";
import { ffmetadata } from "./ffmetadata.ts";
import type { TextFormat } from "./format.ts";
import { json } from "./json.ts";
import { ogm } from "./ogm.ts";
import { qpfile } from "./qpfile.ts";
import { vtt } from "./vtt.ts";
import { xchp } from "./xchp.ts";
import { xml } from "./xml.ts";
import { youtube } from "./youtube.ts";

/** A text format for chapters. `qpfile` can only be written. */
export type ChapterFormat = "xml" | "ogm" | "vtt" | "xchp" | "cue" | "ffmetadata" | "youtube" | "json" | "qpfile";

/** Where two formats claim one line, the earlier has it: a WebVTT timing starts like a line of XCHP. */
export const FORMATS: Record<ChapterFormat, TextFormat> = {
  xml,
  ogm,
  vtt,
  xchp,
  cue,
  ffmetadata,
  youtube,
  json,
  qpfile,
};
