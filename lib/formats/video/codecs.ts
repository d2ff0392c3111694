import type { Codec } from "../format.ts";

export const VIDEO_CODECS: readonly Codec[] = [];
