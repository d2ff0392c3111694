import type { BigIntStats } from "node:fs";
import { STANDARD_STREAM } from "../lib/io/file-system.ts";
import { STANDARD_INPUT, STANDARD_OUTPUT } from "./descriptor.ts";
import { failure, systemCode } from "./failures.ts";
import type { Host } from "./host.ts";

const MAX_LINKS = 40;

export function statIfPresent({ fs }: Host, path: string): BigIntStats | undefined {
  return fs.statSync(path, { bigint: true, throwIfNoEntry: false });
}

/** The file that writing to `path` would change or create: the end of its chain of symbolic links. */
export function followLinks(host: Host, path: string): string {
  const { fs, path: { dirname, resolve } } = host;
  for (let links = 0; fs.lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink(); links++) {
    if (links === MAX_LINKS) throw { code: "ELOOP" };
    path = resolve(fs.realpathSync(dirname(path)), fs.readlinkSync(path));
  }
  return path;
}

/** See `FileSystem.identify`. */
export function identify(host: Host, path: string, use: "read" | "write"): string | undefined {
  try {
    if (path === STANDARD_STREAM) {
      const stats = host.fs.fstatSync(use === "read" ? STANDARD_INPUT : STANDARD_OUTPUT, { bigint: true });
      return stats.isFile() ? `${stats.dev}:${stats.ino}` : `${use}:${path}`;
    }
    const stats = statIfPresent(host, path);
    if (stats?.isCharacterDevice()) return undefined;
    if (use === "write" && (stats?.isDirectory() || /[\\/]$/.test(path))) throw { code: "EISDIR" };
    return identityOf(host, path, stats);
  } catch (error) {
    // Deno may be allowed to write where it may not read, and so where no source can be.
    if (use === "write" && host.explain?.(error, use)) return host.path.normalize(path);
    throw failure(host, error, use, path);
  }
}

/** A file that does not exist yet is known by its folder and its name. */
function identityOf(host: Host, path: string, stats: BigIntStats | undefined): string {
  // Some network file systems give every file the number 0.
  if (stats) return stats.ino === 0n ? host.fs.realpathSync(path) : `${stats.dev}:${stats.ino}`;
  const { basename, dirname, join } = host.path;
  const missing: string[] = [];
  let folder = followLinks(host, path);
  while (!stats && dirname(folder) !== folder) {
    missing.unshift(basename(folder));
    stats = statIfPresent(host, folder = dirname(folder));
  }
  if (!missing.includes("..")) {
    return join(identityOf(host, folder, stats ?? host.fs.statSync(folder, { bigint: true })), ...missing);
  }
  // Once its missing folder is created, `missing/../file` leads to a file that may exist now.
  const direct = join(host.fs.realpathSync(folder), ...missing);
  return identityOf(host, direct, statIfPresent(host, direct));
}

/** Creates the missing folders of `folder`, and gives them, innermost first. */
export function createFolders(host: Host, folder: string): string[] {
  try {
    host.fs.mkdirSync(folder);
    return [folder];
  } catch (error) {
    if (systemCode(error) === "EEXIST") return [];
    const parent = host.path.dirname(folder);
    if (systemCode(error) !== "ENOENT" || parent === folder) throw error;
    const parents = createFolders(host, parent);
    if (parents.length === 0 && !statIfPresent(host, folder)) throw error;
    return [...createFolders(host, folder), ...parents];
  }
}
