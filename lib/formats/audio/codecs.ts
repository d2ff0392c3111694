import type { Codec } from "../format.ts";
import { OGG_OPUS } from "../ogg/opus.ts";
import { OGG_VORBIS } from "../ogg/vorbis.ts";
import { elementaryStream } from "../raw.ts";
import { REALMEDIA } from "../realmedia/writer.ts";
import { ADTS } from "./adts.ts";
import { CAF } from "./caf.ts";
import { flacFormat } from "./flac.ts";
import { TTA } from "./tta.ts";
import { acmName, WAV } from "./wav.ts";
import { WAVPACK } from "./wavpack.ts";

const MPEG_AUDIO = "MPEG-1 Audio Layer 2/3";

export const AUDIO_CODECS: readonly Codec[] = [
  { ids: ["A_AAC", "A_AAC/*"], name: "AAC", format: ADTS },
  { ids: ["A_AC3", "A_AC3/*"], name: "AC-3", format: elementaryStream("Dolby Digital (AC-3)", "ac3") },
  { ids: ["A_EAC3"], name: "E-AC-3", format: elementaryStream("Dolby Digital Plus (E-AC-3)", "eac3") },
  { ids: ["A_DTS", "A_DTS/*"], name: "DTS", format: elementaryStream("Digital Theater System (DTS)", "dts") },
  { ids: ["A_TRUEHD"], name: "TrueHD", format: elementaryStream("TrueHD", "thd") },
  { ids: ["A_MLP"], name: "MLP", format: elementaryStream("MLP", "mlp") },
  { ids: ["A_MPEG/L1"], name: "MP1", format: elementaryStream(MPEG_AUDIO, "mp1") },
  { ids: ["A_MPEG/L2"], name: "MP2", format: elementaryStream(MPEG_AUDIO, "mp2") },
  { ids: ["A_MPEG/L3"], name: "MP3", format: elementaryStream(MPEG_AUDIO, "mp3") },
  { ids: ["A_FLAC"], name: "FLAC", format: flacFormat },
  { ids: ["A_OPUS", "A_OPUS/EXPERIMENTAL"], name: "Opus", format: OGG_OPUS },
  { ids: ["A_VORBIS"], name: "Vorbis", format: OGG_VORBIS },
  { ids: ["A_PCM/INT/LIT", "A_PCM/INT/BIG", "A_PCM/FLOAT/IEEE"], name: "PCM", format: WAV },
  { ids: ["A_MS/ACM"], name: acmName, format: WAV },
  { ids: ["A_ALAC"], name: "ALAC", format: CAF },
  { ids: ["A_TTA1"], name: "TrueAudio", format: TTA },
  { ids: ["A_WAVPACK4"], name: "WavPack4", format: WAVPACK },
  { ids: ["A_REAL/14_4", "A_REAL/LPCJ"], name: "VSELP", format: REALMEDIA },
  { ids: ["A_REAL/28_8"], name: "LD-CELP", format: REALMEDIA },
  { ids: ["A_REAL/ATRC"], name: "ATRAC3", format: REALMEDIA },
  { ids: ["A_REAL/COOK"], name: "G2/Cook", format: REALMEDIA },
  { ids: ["A_REAL/RALF"], name: "RealAudio-Lossless", format: REALMEDIA },
  { ids: ["A_REAL/SIPR"], name: "Sipro/ACELP-NET", format: REALMEDIA },
  { ids: ["A_REAL/*"], name: "RealAudio", format: REALMEDIA },
];
