// From the operands and --files-from to the list of files.
import type { BigIntStats, Dirent } from "node:fs";
import { decodeText, MkvxError } from "../../mod.ts";
import type { Session } from "../command.ts";
import { inFolder, isUrl } from "../file-names.ts";
import { sourceFile } from "../mkvextract/source.ts";
import { fileSystem, process } from "../system.ts";
import type { ExtractFlags } from "./flags.ts";

export interface ListedSource {
  /** A path, a URL or `-`. */
  input: string;
  /** Its folder below the one that was searched, which an output folder repeats. */
  subfolder: string;
  stats?: BigIntStats;
}

/** A name that starts with `._` is macOS's record of another file's attributes. */
const MATROSKA_NAME = /^(?!\._).*\.(mkv|mka|mks|mk3d|webm)$/is;
/** One past what the library takes as text. */
const MAX_LIST_SIZE = 64 * 1024 * 1024 + 1;

/** Nothing where it fails: the library says why, once the path is used. */
export function statOf(path: string): BigIntStats | undefined {
  try {
    return fileSystem().statSync(path, { bigint: true, throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

function cannotRead(path: string, cause: unknown): MkvxError {
  const reason = (cause as Error).message.replace(/^\w+: ([^,]*),.*/s, "$1");
  return new MkvxError("read-failed", `${path}: cannot read: ${reason}`, { cause });
}

async function readBytes(path: string): Promise<Uint8Array> {
  const chunks: Uint8Array<ArrayBuffer>[] = [];
  let size = 0;
  try {
    for await (const chunk of path === "-" ? process.stdin : fileSystem().createReadStream(path)) {
      chunks.push(chunk);
      if ((size += chunk.length) >= MAX_LIST_SIZE) break;
    }
  } catch (cause) {
    throw cannotRead(path, cause);
  }
  return new Uint8Array(await new Blob(chunks).arrayBuffer());
}

/** As `find -print0` writes it. UTF-16 may end in a zero too, but has one in each letter of an extension. */
function isZeroSeparated(bytes: Uint8Array): boolean {
  return bytes.at(-1) === 0 && bytes.at(-2) !== 0 && bytes.at(-3) !== 0 && bytes.at(-2) !== "\n".charCodeAt(0);
}

async function readList(path: string, charset: string | undefined, session: Session): Promise<string[]> {
  const bytes = await readBytes(path);
  if (isZeroSeparated(bytes)) return new TextDecoder().decode(bytes).split("\0").filter(Boolean);
  const name = path === "-" ? "standard input" : path;
  const text = await decodeText(bytes, { name, charset, onWarning: session.warn });
  // A name may really have spaces or quotes around it, or start as a comment does.
  return text.split(/\r\n?|\n/).map((line) =>
    statOf(line) ? line : line.trim().replace(/^(["'])(.*)\1$/, "$2").replace(/^#.*/, "")
  ).filter(Boolean);
}

function* search(
  folder: string,
  subfolder: string,
  above: readonly string[],
  session: Session,
): Generator<ListedSource> {
  let entries: Dirent[];
  let real: string;
  try {
    real = fileSystem().realpathSync(folder);
    entries = above.includes(real) ? [] : fileSystem().readdirSync(folder, { withFileTypes: true });
  } catch (cause) {
    return session.fail(cannotRead(folder, cause));
  }
  for (const entry of entries.sort((a, b) => a.name < b.name ? -1 : 1)) {
    const isMatroska = MATROSKA_NAME.test(entry.name);
    if (entry.isFile() && !isMatroska) continue;
    const input = inFolder(folder, entry.name);
    const stats = statOf(input);
    if (stats?.isDirectory()) yield* search(input, inFolder(subfolder, entry.name), [...above, real], session);
    // Opening a FIFO would wait for ever.
    else if (isMatroska && (stats?.isFile() ?? true)) yield { input, subfolder, stats };
  }
}

/** Each source once, with folders replaced by the Matroska files in them, sorted by name. */
export async function listSources(
  operands: readonly string[],
  { filesFrom, charset }: ExtractFlags,
  session: Session,
): Promise<ListedSource[]> {
  if (operands.length === 0 && filesFrom === undefined) {
    throw new MkvxError("invalid-argument", 'name a source, or a list with --files-from (see "mkvx extract --help")');
  }
  if (filesFrom === "-" && operands.includes("-")) {
    throw new MkvxError("invalid-argument", "standard input cannot be both a source and the list of --files-from");
  }
  const listed = filesFrom === undefined ? [] : await readList(filesFrom, charset, session);
  if (operands.length + listed.length === 0) session.warn({ message: `${filesFrom}: the list names no file` });

  const { normalize } = process.getBuiltinModule("node:path");
  const sources = new Map<string, ListedSource>();
  for (const given of [...operands, ...listed]) {
    const input = /^file:\/\/\//i.test(given) ? String(sourceFile(given)) : given;
    const stats = input === "-" || isUrl(input) ? undefined : statOf(input);
    const found = stats?.isDirectory() ? [...search(input, "", [], session)] : [{ input, subfolder: "", stats }];
    if (found.length === 0) session.warn({ message: `${input}: found no .mkv, .mka, .mks, .mk3d or .webm file in it` });
    for (const source of found) {
      const key = source.stats ? `${source.stats.ino} ${normalize(source.input)}` : source.input;
      if (!sources.has(key)) sources.set(key, source);
    }
  }
  return [...sources.values()];
}
