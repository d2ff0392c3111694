// These two small tables load at start-up; the full one of language.ts does not.
import { iso6392BTo1 } from "iso-639-2/2b-to-1.js";
import { iso6392TTo1 } from "iso-639-2/2t-to-1.js";

/** The BCP 47 tag for a Matroska language code, which may have a country: `ger-at` gives `de-AT`. */
export function tagOfCode(code: string): string {
  const [language, ...rest] = code.trim().split("-");
  const lower = language.toLowerCase();
  const short = lower.length === 3 ? iso6392BTo1[lower] ?? iso6392TTo1[lower] : undefined;
  return [short ?? lower, ...rest.map((part) => part.length === 2 ? part.toUpperCase() : part)].join("-");
}
