import { concat } from "../bytes.ts";
import { textDecoder } from "./charset.ts";

/** A word in Latin letters, given a language's letters beyond ASCII. Four of those in a row are another script. */
const latin = (letters: string): RegExp => new RegExp(`^(?!.*[^a-z]{4})[a-z${letters}]+$`, "iu");

const CENTRAL_EUROPEAN = ["áčďéěíňóřšťúůýžäĺľôŕ", "ąćęłńóśźż", "áéíóöőúüű", "čćđšž", "ăâîşţ"].map(latin);
const CYRILLIC = [/^[а-яёіїєґў]+$/iu, /^[а-шђјљњћџѓќѕ]+$/iu];
const JAPANESE = [/^[a-z\u3040-\u30ff\u4e00-\u9fff々]+$/iu];
const CHINESE = [/^[a-z\u4e00-\u9fff]+$/iu];

/** The code pages that are tried, commonest first, each with the words of its languages. */
const CODE_PAGES: [charset: string, languages: RegExp[]][] = [
  ["windows-1252", ["àâçéèêëîïôœùûüäöß", "áéíñóúüàâãçêôõèìòùºª", "åäöæøéü", "áðéíóúýþæö"].map(latin)],
  ["windows-1250", CENTRAL_EUROPEAN],
  ["ISO-8859-2", CENTRAL_EUROPEAN],
  ["windows-1254", [latin("çğıİöşüâî")]],
  ["windows-1257", ["ąčęėįšųūž", "āčēģīķļņšūž", "äöõüšž"].map(latin)],
  ["windows-1251", CYRILLIC],
  ["KOI8-R", CYRILLIC],
  ["windows-1253", [/^\p{Script=Greek}+$/u]],
  ["windows-1255", [/^(?!.*[ךםןףץ].)[א-ת]+$/u]],
  ["windows-1256", [/^\p{Script=Arabic}+$/u]],
  ["Shift_JIS", JAPANESE],
  ["EUC-KR", [/^[a-z가-힣]+$/iu]],
  ["GB18030", CHINESE],
  ["Big5", CHINESE],
  ["EUC-JP", JAPANESE],
];

const SAMPLE_SIZE = 4096;
const SPACE = 0x20;
/** No byte below this is a letter, or the second byte of a character. */
const FIRST_WORD_BYTE = 0x40;
const FIRST_HIGH_BYTE = 0x80;
/** Both are in the unit of chardet's confidence, which runs to 100. */
const PLAUSIBILITY_WEIGHT = 400;
const RANK_WEIGHT = 60;
/** chardet gives the ISO name where the text has none of the characters that Windows added. */
const ALIASES: Record<string, string | undefined> = {
  "ISO-8859-1": "windows-1252",
  "ISO-8859-7": "windows-1253",
  "ISO-8859-8": "windows-1255",
  "ISO-8859-9": "windows-1254",
};
/** What is not part of a word: ASCII but its letters, and the punctuation that real text has. */
const BETWEEN_WORDS = /[ -@[-`{-~\xa0‘’“”„«»–—…•€°\u3000-\u3003\u3008-\u3011\uff01-\uff5e]+|(?<!\p{L})[¿¡£©½×№]|®|™/u;

/** The words with a byte beyond ASCII. Among the times and keywords of a chapter file, they would count for nothing. */
function sampleOf(bytes: Uint8Array): Uint8Array {
  const words: Uint8Array[] = [];
  for (let at = 0, start = 0, size = 0, wanted = false; at <= bytes.length && size < SAMPLE_SIZE; at++) {
    wanted ||= bytes[at] >= FIRST_HIGH_BYTE;
    if (bytes[at] >= FIRST_WORD_BYTE) continue;
    if (wanted) {
      words.push(bytes.subarray(start, Math.min(at, start + SAMPLE_SIZE)), Uint8Array.of(SPACE));
      size += at - start;
    }
    start = at + 1;
    wanted = false;
  }
  return concat(words);
}

/** The share of the words beyond ASCII that are spelled as one of the languages could spell them. */
function plausibility(text: string, languages: readonly RegExp[]): number {
  const words = text.split(BETWEEN_WORDS).filter((word) => /\P{ASCII}/u.test(word));
  const wellCased = words.filter((word) => !/\p{Ll}\p{Lu}|\p{Lu}{2}\p{Ll}/u.test(word));
  const fits = languages.map((language) => wellCased.filter((word) => language.test(word)).length);
  return words.length === 0 ? 1 : Math.max(...fits) / words.length;
}

/**
 * The likeliest code page of text that is not Unicode. chardet's statistics need more than a few names, so they only
 * decide between the code pages that give the most plausible words.
 */
export async function guessCodePage(bytes: Uint8Array): Promise<string> {
  const { analyse } = await import("chardet");
  const sample = sampleOf(bytes);
  const confidences = new Map(analyse(sample).map(({ name, confidence }) => [ALIASES[name] ?? name, confidence]));
  let best = { charset: "", score: -Infinity };
  for (const [rank, [charset, languages]] of CODE_PAGES.entries()) {
    const share = plausibility((await textDecoder(charset))(sample), languages);
    const score = share * PLAUSIBILITY_WEIGHT + (confidences.get(charset) ?? 0) + RANK_WEIGHT / (rank + 1);
    if (score > best.score) best = { charset, score };
  }
  return best.charset;
}
