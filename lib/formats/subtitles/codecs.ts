import type { Codec } from "../format.ts";
import { OGG_KATE } from "../ogg/kate.ts";
import { PGS } from "./pgs.ts";
import { SRT } from "./srt.ts";
import { ssa } from "./ssa.ts";
import { WEBVTT } from "./webvtt.ts";

export const SUBTITLE_CODECS: readonly Codec[] = [
  { ids: ["S_TEXT/UTF8", "S_TEXT/ASCII"], name: "SubRip/SRT", format: SRT },
  { ids: ["S_KATE"], name: "Kate", format: OGG_KATE },
  { ids: ["S_TEXT/SSA", "S_SSA"], name: "SubStationAlpha", format: ssa("ssa") },
  { ids: ["S_TEXT/ASS", "S_ASS"], name: "SubStationAlpha", format: ssa("ass") },
  { ids: ["S_TEXT/WEBVTT", "D_WEBVTT/*"], name: "WebVTT", format: WEBVTT },
  { ids: ["S_HDMV/PGS"], name: "HDMV PGS", format: PGS },
];
