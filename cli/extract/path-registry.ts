import type { BigIntStats } from "node:fs";
import { inFolder } from "../file-names.ts";
import { fileSystem, process } from "../system.ts";
import { statOf } from "./sources.ts";

function realPathOf(path: string): string | undefined {
  try {
    return fileSystem().realpathSync(path);
  } catch {
    return undefined;
  }
}

/** The paths of a whole run: those that are read, and those that outputs have taken. */
export class PathRegistry {
  readonly #inputs = new Set<string | undefined>();
  readonly #taken = new Set<string>();
  readonly #uses = new Map<string, number>();
  readonly #folders = new Map<string, string>();

  protect(path: string, stats: BigIntStats | undefined = statOf(path)): void {
    if (stats?.isFile()) this.#inputs.add(this.#identityOf(path, stats));
  }

  /** What is there now. A pipe or a device counts as free, since writing to it replaces nothing. */
  stateOf(path: string): "free" | "file" | "input" {
    const stats = path === "-" ? undefined : statOf(path);
    if (!stats?.isFile()) return "free";
    return this.#inputs.has(this.#identityOf(path, stats)) ? "input" : "file";
  }

  /** Takes all of `paths`, or none if an output has one already. */
  take(paths: readonly string[]): boolean {
    const keys = paths.map((path) => this.#keyOf((statOf(path) && realPathOf(path)) ?? path));
    if (keys.some((key) => this.#taken.has(key))) return false;
    for (const key of keys) this.#taken.add(key);
    return true;
  }

  /** How often it has been called for this path, with this call. */
  countUse(path: string): number {
    const key = this.#keyOf(path);
    this.#uses.set(key, (this.#uses.get(key) ?? 0) + 1);
    return this.#uses.get(key)!;
  }

  /** Some network file systems give every file the number 0. */
  #identityOf(path: string, { dev, ino }: BigIntStats): string | undefined {
    return ino === 0n ? realPathOf(path) : `${dev}:${ino}`;
  }

  /** Equal for paths that any file system takes for one, since outputs get copied to others. */
  #keyOf(path: string): string {
    const { basename, dirname } = process.getBuiltinModule("node:path");
    return inFolder(this.#realFolder(dirname(path)), basename(path)).normalize().toUpperCase();
  }

  /** The folder need not exist yet. */
  #realFolder(folder: string): string {
    const { basename, dirname, join } = process.getBuiltinModule("node:path");
    const parent = dirname(folder);
    const real = this.#folders.get(folder) ?? realPathOf(folder) ??
      (parent === folder ? folder : join(this.#realFolder(parent), basename(folder)));
    this.#folders.set(folder, real);
    return real;
  }
}
