// Paths as the user gave them, taken apart and put together as text.
import { isWindows, process } from "../system.ts";

/** The name of standard input or output. */
export const STANDARD_STREAM = "-";
const STDIN = 0;
const EXTENSION = /(?<=.)\.[^. ]{1,16}$/su;

export function isUrl(source: string): boolean {
  return /^https?:\/\//i.test(source);
}

export function separators(): RegExp {
  return isWindows ? /[\\/]/ : /\//;
}

/** A path's folder with its separator, its name without the extension, and the extension with its dot. */
export function splitPath(path: string): { folder: string; stem: string; extension: string } {
  const name = path.split(separators()).at(-1)!;
  const extension = EXTENSION.exec(name)?.[0] ?? "";
  const folder = path.slice(0, path.length - name.length);
  return { folder, stem: name.slice(0, name.length - extension.length), extension };
}

/** `name` inside `folder`. Nothing is resolved, so that `link/..` keeps its meaning. */
export function inFolder(folder: string, name: string): string {
  return folder === "" || separators().test(folder.at(-1)!) ? folder + name : `${folder}/${name}`;
}

export function isStandardOutput(path: string): boolean {
  return path === STANDARD_STREAM || path === "/dev/stdout" || path === "/dev/fd/1";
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

export function hasMatroskaExtension(path: string): boolean {
  return /\.(mkv|mka|mks|mk3d|webm|weba)$/i.test(path);
}
