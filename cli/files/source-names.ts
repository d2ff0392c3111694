import { process } from "../system.ts";
import { isUrl, splitPath, STANDARD_STREAM } from "./paths.ts";
import { safeFileName } from "./safe-names.ts";

/** What messages call a source. A URL loses its user, password and query, which may be secret. */
export function sourceName(source: string): string {
  if (source === STANDARD_STREAM) return "standard input";
  return isUrl(source) ? source.replace(/\/\/[^/]*@/, "//").split(/[?#]/)[0] : source;
}

/** The `{dir}` and `{stem}` of a path, a URL or `-`. */
export function sourceFields(source: string): { dir: string; stem: string } {
  if (source === STANDARD_STREAM) return { dir: ".", stem: "stdin" };
  if (!isUrl(source)) {
    const { folder, stem } = splitPath(source);
    return { dir: folder.length > 1 ? folder.slice(0, -1) : folder || ".", stem };
  }
  const { unescape } = process.getBuiltinModule("node:querystring");
  const name = unescape(source.split(/[?#]/)[0].split("/").slice(3).at(-1) ?? "");
  return { dir: ".", stem: splitPath(safeFileName(name || "download")).stem };
}
