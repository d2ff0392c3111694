/** Splits at LF, CRLF or CR. */
export function splitLines(text: string): string[] {
  return text.split(/\r\n?|\n/);
}

/** Turns each run of line breaks and other control characters, tabs apart, into one space. */
export function oneLine(text: string): string {
  // deno-lint-ignore no-control-regex
  return text.replace(/[\x00-\x08\x0a-\x1f\x85\u2028\u2029]+/g, " ");
}
