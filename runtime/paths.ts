import { STANDARD_STREAM } from "../lib/io/file-system.ts";
import { failure, systemCode } from "./failures.ts";
import type { FileStatus, Host, Use } from "./host.ts";

const MAX_LINKS = 40;

/** The file that writing to `path` would change or create: the end of its chain of symbolic links. */
export function followLinks(host: Host, path: string): string {
  for (let links = 0;; links++) {
    const target = host.linkTarget(path);
    if (target === undefined) return path;
    if (links === MAX_LINKS) throw { code: "ELOOP" };
    path = host.path.follow(host.realPath(host.path.dirname(path)), target);
  }
}

/** See `FileSystem.identify`. */
export function identify(host: Host, path: string, use: Use): string | undefined {
  try {
    if (path === STANDARD_STREAM) {
      const { kind, id } = host.standardStatus(use);
      return kind === "file" && id ? id : `${use}:${path}`;
    }
    const status = host.status(path);
    if (status?.kind === "device") return undefined;
    if (use === "write" && (status?.kind === "folder" || /[\\/]$/.test(path))) throw { code: "EISDIR" };
    return identityOf(host, path, status);
  } catch (error) {
    // Deno may be allowed to write where it may not read, and so where no source can be.
    if (use === "write" && host.explain?.(error, use)) return host.path.join(path);
    throw failure(host, error, use, path);
  }
}

/** A file that does not exist yet is known by its folder and its name. */
function identityOf(host: Host, path: string, status: FileStatus | undefined): string {
  if (status) return status.id ?? host.realPath(path);
  const { basename, dirname, join } = host.path;
  const missing: string[] = [];
  let folder = followLinks(host, path);
  while (!status && dirname(folder) !== folder) {
    missing.unshift(basename(folder));
    status = host.status(folder = dirname(folder));
  }
  if (!status) throw { code: "ENOENT" };
  if (!missing.includes("..")) return join(identityOf(host, folder, status), ...missing);
  // Once its missing folder is created, `missing/../file` leads to a file that may exist now.
  const direct = join(host.realPath(folder), ...missing);
  return identityOf(host, direct, host.status(direct));
}

/** Creates the missing folders of `folder`, and gives them, innermost first. */
export function createFolders(host: Host, folder: string): string[] {
  try {
    host.createFolder(folder);
    return [folder];
  } catch (error) {
    if (systemCode(error) === "EEXIST") return [];
    const parent = host.path.dirname(folder);
    if (systemCode(error) !== "ENOENT" || parent === folder) throw error;
    const parents = createFolders(host, parent);
    if (parents.length === 0 && !host.status(folder)) throw error;
    return [...createFolders(host, folder), ...parents];
  }
}
