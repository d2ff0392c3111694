// From the operands and --files-from to the list of files.
import type { BigIntStats, Dirent } from "node:fs";
import { MkvxError } from "../../mod.ts";
import type { Session } from "../command.ts";
import { cannotRead } from "../files/failures.ts";
import { hasMatroskaExtension, inFolder, isUrl, sourceFile, STANDARD_STREAM } from "../files/paths.ts";
import { statOf } from "../files/status.ts";
import { fileSystem, process } from "../system.ts";
import type { ExtractFlags } from "./flags.ts";
import { readList } from "./source-list.ts";

export interface ListedSource {
  /** A path, a URL or `-`. */
  input: string;
  /** Its folder below the one that was searched, which an output folder repeats. */
  subfolder: string;
  stats?: BigIntStats;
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
    // A name that starts with `._` is macOS's record of another file's attributes.
    const isMatroska = hasMatroskaExtension(entry.name) && !entry.name.startsWith("._");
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
  if (filesFrom === STANDARD_STREAM && operands.includes(STANDARD_STREAM)) {
    throw new MkvxError("invalid-argument", "standard input cannot be both a source and the list of --files-from");
  }
  const listed = filesFrom === undefined ? [] : await readList(filesFrom, charset, session);
  if (operands.length + listed.length === 0) session.warn({ message: `${filesFrom}: the list names no file` });

  const { normalize } = process.getBuiltinModule("node:path");
  const sources = new Map<string, ListedSource>();
  for (const given of [...operands, ...listed]) {
    const input = /^file:\/\/\//i.test(given) ? String(sourceFile(given)) : given;
    const stats = input === STANDARD_STREAM || isUrl(input) ? undefined : statOf(input);
    const found = stats?.isDirectory() ? [...search(input, "", [], session)] : [{ input, subfolder: "", stats }];
    if (found.length === 0) {
      session.warn({ message: `${input}: found no .mkv, .mka, .mks, .mk3d, .webm or .weba file in it` });
    }
    for (const source of found) {
      const key = source.stats ? `${source.stats.ino} ${normalize(source.input)}` : source.input;
      if (!sources.has(key)) sources.set(key, source);
    }
  }
  return [...sources.values()];
}
