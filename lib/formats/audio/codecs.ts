import type { Codec } from "../format.ts";
import { elementaryStream } from "../raw.ts";

export const AUDIO_CODECS: readonly Codec[] = [
  { ids: ["A_AC3", "A_AC3/*"], name: "AC-3", format: elementaryStream("Dolby Digital (AC-3)", "ac3") },
  { ids: ["A_TRUEHD"], name: "TrueHD", format: elementaryStream("TrueHD", "thd") },
];
