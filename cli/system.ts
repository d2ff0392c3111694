// An `import` of a built-in module makes Bun load all that the module could need, which doubles the start-up time.
import type * as NodeFs from "node:fs";

export const process: NodeJS.Process = globalThis.process;

export function fileSystem(): typeof NodeFs {
  return process.getBuiltinModule("node:fs");
}

/** A variable of the environment. Deno may be forbidden to read it, and it then counts as unset. */
export function environment(name: string): string | undefined {
  const { Deno: deno } = globalThis as { Deno?: { permissions: { querySync(what: object): { state: string } } } };
  if (deno && deno.permissions.querySync({ name: "env", variable: name }).state !== "granted") return undefined;
  return process.env[name];
}
