import { type MatroskaFile, open, type OpenOptions } from "../../mod.ts";
import { parseHeaders } from "../options/source.ts";
import { process } from "../system.ts";
import { STANDARD_STREAM } from "./grammar.ts";
import { has, type Token, valuesOf } from "./options.ts";

const STDIN = 0;

/** Opens the source with the options of the command line. */
export function openSource(source: string, tokens: readonly Token[], options: OpenOptions): Promise<MatroskaFile> {
  const headers = parseHeaders(valuesOf(tokens, "--header"));
  return open(source, { ...options, headers, parseFully: has(tokens, "--parse-fully") });
}

/** The path or descriptor that the source is read from. */
export function sourceFile(source: string): string | number {
  if (source === STANDARD_STREAM) return STDIN;
  if (!/^file:\/\//i.test(source)) return source;
  try {
    return process.getBuiltinModule("node:url").fileURLToPath(source);
  } catch {
    // Opening it gives the error.
    return source;
  }
}
