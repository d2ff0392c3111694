import type { Codec } from "../format.ts";

export const SUBTITLE_CODECS: readonly Codec[] = [];
