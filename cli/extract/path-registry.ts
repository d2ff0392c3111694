import type { BigIntStats } from "node:fs";
import { inFolder, splitPath, STANDARD_STREAM } from "../files/paths.ts";
import { statOf } from "../files/status.ts";
import { fileSystem, process } from "../system.ts";

function realPathOf(path: string): string | undefined {
  try {
    return fileSystem().realpathSync(path);
  } catch {
    return undefined;
  }
}

export interface Place {
  path: string;
  state: "free" | "file" | "input";
}

/** The paths of a whole run: those that are read, and those that outputs have taken. */
export class PathRegistry {
  readonly #inputs = new Set<string | undefined>();
  readonly #taken = new Set<string>();
  readonly #uses = new Map<string, number>();
  readonly #hasXchp = new Map<string, boolean>();
  readonly #folders = new Map<string, string>();

  protect(path: string, stats: BigIntStats | undefined = statOf(path)): void {
    if (stats?.isFile()) this.#inputs.add(this.#identityOf(path, stats));
  }

  /** What is there now. A pipe or a device counts as free, since writing to it replaces nothing. */
  lookAt(path: string): Place {
    const stats = path === STANDARD_STREAM ? undefined : statOf(path);
    if (!stats?.isFile()) return { path, state: "free" };
    return { path, state: this.#inputs.has(this.#identityOf(path, stats)) ? "input" : "file" };
  }

  /** Takes all of `places`, or none if an output has one already. */
  take(places: readonly Place[]): boolean {
    const keys = places.map(({ path, state }) => this.#keyOf((state !== "free" && realPathOf(path)) || path));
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

  /** Whether an XCHP file may lie beside `path`. It saves listing a large folder once for each file in it. */
  mayHaveXchp(path: string): boolean {
    const folder = splitPath(path).folder || ".";
    try {
      if (!this.#hasXchp.has(folder)) {
        this.#hasXchp.set(folder, fileSystem().readdirSync(folder).some((name) => /\.xchp$/i.test(name)));
      }
    } catch {
      // The chapters' loader makes its own try.
    }
    return this.#hasXchp.get(folder) ?? true;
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
