import type { Codec } from "../format.ts";
import { OGG_THEORA } from "../ogg/theora.ts";
import { REALMEDIA } from "../realmedia/writer.ts";
import { elementaryStream } from "../raw.ts";
import { AVC } from "./avc.ts";
import { avi } from "./avi.ts";
import { vfwName } from "./four-cc.ts";
import { HEVC } from "./hevc.ts";
import { ivf } from "./ivf.ts";
import { MPEG_1_2, MPEG_4 } from "./mpeg.ts";
import { PRORES, QUICKTIME } from "./quicktime.ts";

export const VIDEO_CODECS: readonly Codec[] = [
  { ids: ["V_MPEG4/ISO/AVC"], name: "AVC/H.264/MPEG-4p10", format: AVC },
  { ids: ["V_MPEGH/ISO/HEVC"], name: "HEVC/H.265/MPEG-H", format: HEVC },
  { ids: ["V_THEORA"], name: "Theora", format: OGG_THEORA },
  { ids: ["V_REAL/*"], name: "RealVideo", format: REALMEDIA },
  { ids: ["V_VP8"], name: "VP8", format: ivf("VP80") },
  { ids: ["V_VP9"], name: "VP9", format: ivf("VP90") },
  { ids: ["V_AV1"], name: "AV1", format: ivf("AV01") },
  { ids: ["V_MPEG1"], name: "MPEG-1/2", format: { ...MPEG_1_2, extension: "m1v" } },
  { ids: ["V_MPEG2"], name: "MPEG-1/2", format: MPEG_1_2 },
  { ids: ["V_MPEG4/ISO/SP", "V_MPEG4/ISO/ASP", "V_MPEG4/ISO/AP"], name: "MPEG-4p2", format: MPEG_4 },
  { ids: ["V_MS/VFW/FOURCC"], name: vfwName, format: avi() },
  { ids: ["V_FFV1"], name: "V_FFV1", format: avi("FFV1") },
  { ids: ["V_MJPEG"], name: "V_MJPEG", format: avi("MJPG") },
  { ids: ["V_MPEG4/MS/V3"], name: "V_MPEG4/MS/V3", format: avi("MP43") },
  { ids: ["V_PRORES"], name: "ProRes", format: PRORES },
  { ids: ["V_QUICKTIME"], name: "V_QUICKTIME", format: QUICKTIME },
  { ids: ["V_DIRAC"], name: "Dirac", format: elementaryStream("Dirac elementary stream", "drc") },
];
