import { noFileSystem } from "../lib/io/file-system.ts";
import type { Host } from "./host.ts";

/** The host for Node and for Bun, which needs nothing of its own. */
export async function nodeHost(): Promise<Host> {
  // An import makes Bun load all that the module could need, which doubles the start-up time.
  const { process } = globalThis;
  if (process.getBuiltinModule) {
    return { fs: process.getBuiltinModule("node:fs"), path: process.getBuiltinModule("node:path") };
  }
  // Node before 20.16. The `try` and the comments tell bundlers for browsers to leave these imports alone.
  try {
    return {
      fs: await import(/* webpackIgnore: true */ /* @vite-ignore */ "node:fs"),
      path: await import(/* webpackIgnore: true */ /* @vite-ignore */ "node:path"),
    };
  } catch {
    throw noFileSystem();
  }
}
