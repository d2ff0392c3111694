const HEAD_LENGTH = 128 * 1024;

/** Splits at LF, CRLF or CR. */
export function splitLines(text: string): string[] {
  return text.split(/\r\n?|\n/);
}

/** Turns each run of line breaks and other control characters, tabs apart, into one space. */
export function oneLine(text: string): string {
  // deno-lint-ignore no-control-regex
  return text.replace(/[\x00-\x08\x0a-\x1f\x85\u2028\u2029]+/g, " ");
}

/** Each line with its number from 1, trimmed and as it is. One at a time, so that a limit stops the reading early. */
export function* numberedLines(text: string): Generator<[line: number, trimmed: string, raw: string, offset: number]> {
  const lineBreak = /\r\n?|\n/g;
  for (let line = 1, offset = 0; offset < text.length; line++) {
    const found = lineBreak.exec(text);
    const raw = text.slice(offset, found?.index);
    yield [line, raw.trim(), raw, offset];
    offset = found ? lineBreak.lastIndex : text.length;
  }
}

/** The start of a text: enough to tell its kind by, at a cost that does not grow with the file. */
export function headOf(text: string): string {
  return text.slice(0, HEAD_LENGTH);
}

/** Where the first line that passes `test`, once trimmed, starts; 0 if none does. */
export function offsetOfLine(text: string, test: (line: string) => boolean): number {
  for (const [, trimmed, , offset] of numberedLines(text)) if (test(trimmed)) return offset;
  return 0;
}

/** The number of the line that holds `offset`. */
export function lineAt(text: string, offset: number): number {
  let last = 1;
  for (const [line, , , start] of numberedLines(text)) {
    if (start > offset) break;
    last = line;
  }
  return last;
}
