import type { Codec } from "../format.ts";
import { OGG_KATE } from "../ogg/kate.ts";
import { convertible } from "./convert.ts";
import { DVB } from "./dvb.ts";
import { PGS } from "./pgs.ts";
import { SRT } from "./srt.ts";
import { ssa } from "./ssa.ts";
import { srtSpans, ssaSpans, textStSpans, usfSpans, vttSpans } from "./styled-text.ts";
import { TEXTST } from "./textst.ts";
import { USF } from "./usf.ts";
import { VOBSUB } from "./vobsub.ts";
import { WEBVTT } from "./webvtt.ts";

export const SUBTITLE_CODECS: readonly Codec[] = [
  { ids: ["S_TEXT/UTF8", "S_TEXT/ASCII"], name: "SubRip/SRT", format: convertible(SRT, srtSpans) },
  { ids: ["S_TEXT/SSA", "S_SSA"], name: "SubStationAlpha", format: convertible(ssa("ssa"), ssaSpans) },
  { ids: ["S_TEXT/ASS", "S_ASS"], name: "SubStationAlpha", format: convertible(ssa("ass"), ssaSpans) },
  { ids: ["S_TEXT/WEBVTT"], name: "WebVTT", format: convertible(WEBVTT, vttSpans) },
  { ids: ["D_WEBVTT/*"], name: ({ codecId }) => codecId, format: convertible(WEBVTT, vttSpans) },
  { ids: ["S_TEXT/USF"], name: "UniversalSubtitleFormat", format: convertible(USF, usfSpans) },
  { ids: ["S_HDMV/TEXTST"], name: "HDMV TextST", format: convertible(TEXTST, textStSpans) },
  { ids: ["S_HDMV/PGS"], name: "HDMV PGS", format: PGS },
  { ids: ["S_VOBSUB"], name: "VobSub", format: VOBSUB },
  { ids: ["S_DVBSUB"], name: "DVBSUB", format: DVB },
  { ids: ["S_KATE"], name: "Kate", format: OGG_KATE },
];
