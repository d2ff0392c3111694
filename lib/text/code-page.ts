import { analyse } from "chardet";

/** The likeliest code page of text that is not Unicode. */
export function guessCodePage(bytes: Uint8Array): Promise<string> {
  return Promise.resolve(
    analyse(bytes.subarray(0, 65536)).find(({ name }) => /^(windows|ISO-8859)/.test(name))?.name ?? "windows-1252",
  );
}
