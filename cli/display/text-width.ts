import { eastAsianWidth } from "get-east-asian-width";

const ELLIPSIS = "…";

function isPlain(text: string): boolean {
  return /^[ -~]*$/.test(text);
}

function widthOfCharacter(character: string): number {
  // Marks, joiners and the vowels and finals of decomposed Hangul go into the cell before them.
  if (/[\p{Mn}\p{Me}\p{Cf}\u1160-\u11ff]/u.test(character)) return 0;
  return eastAsianWidth(character.codePointAt(0)!);
}

/** The cells that printable text takes on a terminal. */
export function widthOf(text: string): number {
  if (isPlain(text)) return text.length;
  let width = 0;
  for (const character of text) width += widthOfCharacter(character);
  return width;
}

/** As much of printable text as fits into `width` cells, with an ellipsis where it is cut. */
export function clip(text: string, width: number): string {
  if (widthOf(text) <= width) return text;
  let kept = "";
  let room = width - ELLIPSIS.length;
  for (const character of text) {
    room -= widthOfCharacter(character);
    if (room < 0) break;
    kept += character;
  }
  return width > 0 ? kept + ELLIPSIS : "";
}
