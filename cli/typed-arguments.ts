import { fileSystem } from "./system.ts";

/** The process's whole command line before the runtime decoded it and resolved links. Only Linux tells. */
export function typedArguments(): Uint8Array[] | undefined {
  try {
    const line = fileSystem().readFileSync("/proc/self/cmdline", "latin1");
    return line.split("\0").slice(0, -1).map((word) => Uint8Array.from(word, (byte) => byte.charCodeAt(0)));
  } catch {
    return undefined;
  }
}
