import { type FileSystem, noFileSystem } from "../lib/io/file-system.ts";
import { denoHost } from "./deno.ts";
import { failure } from "./failures.ts";
import { createFileSink } from "./file-sink.ts";
import { openFileSource } from "./file-source.ts";
import type { Host } from "./host.ts";
import { nodeHost } from "./node.ts";
import { identify } from "./paths.ts";

let loaded: Promise<FileSystem> | undefined;

/** The file system of the runtime that is running. */
export function loadFileSystem(): Promise<FileSystem> {
  return loaded ??= chooseHost().then(fileSystemOf);
}

function chooseHost(): Promise<Host> {
  const { Deno, process } = globalThis as { Deno?: unknown; process?: { versions?: { node?: string } } };
  if (Deno) return denoHost();
  // Bun answers to this too.
  return process?.versions?.node ? nodeHost() : Promise.reject(noFileSystem());
}

function fileSystemOf(host: Host): FileSystem {
  return {
    openSource: (path) => openFileSource(host, path),
    createSink: (path, { flush = false }) => createFileSink(host, path, flush),
    identify: (path, use) => identify(host, path, use),
    list(folder: string): string[] {
      try {
        return host.fs.readdirSync(folder);
      } catch (error) {
        throw failure(host, error, "read", folder);
      }
    },
    pathOf(url: URL): string {
      const path = decodeURIComponent(url.pathname);
      if (host.path.sep === "/") return path;
      return (url.host ? `//${url.host}${path}` : path.slice(1)).replaceAll("/", "\\");
    },
  };
}
