import type { Host } from "./host.ts";

interface WithBuiltins {
  process: { getBuiltinModule?(name: string): unknown };
}

/** No static import names a built-in module, so that bundlers for browsers need not resolve any. */
export async function builtin<Module>(name: string): Promise<Module> {
  const { process } = globalThis as unknown as WithBuiltins;
  // Node has getBuiltinModule only since 20.16.
  return (process.getBuiltinModule?.(name) ??
    await import(/* @vite-ignore */ /* webpackIgnore: true */ name)) as Module;
}

export async function nodeHost(): Promise<Host> {
  return { fs: await builtin("node:fs"), path: await builtin("node:path") };
}
