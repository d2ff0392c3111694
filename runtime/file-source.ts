import { STANDARD_STREAM } from "../lib/io/file-system.ts";
import type { LocalSource, Source } from "../lib/io/source.ts";
import { openLater, readLater, STANDARD_INPUT } from "./descriptor.ts";
import { failure, systemCode } from "./failures.ts";
import type { Host } from "./host.ts";

/** A read is slow, as on a network share, past this many milliseconds and one more per megabyte. */
const SLOW_READ = 0.5;
const SLOW_READS_IN_A_ROW = 2;

export async function openFileSource(host: Host, path: string): Promise<Source> {
  const { fs } = host;
  const isStandard = path === STANDARD_STREAM;
  const name = isStandard ? "standard input" : path;
  try {
    const stats = isStandard ? fs.fstatSync(STANDARD_INPUT) : fs.statSync(path);
    if (stats.isDirectory()) throw { code: "EISDIR" };
    if (isStandard && !stats.isFile()) return pipeSource(host, STANDARD_INPUT, name);
    if (!stats.isFile()) return pipeSource(host, await openLater(host, path, "r"), name);
    return fileSource(host, isStandard ? STANDARD_INPUT : fs.openSync(path, "r"), name, stats.size);
  } catch (error) {
    throw failure(host, error, "read", name);
  }
}

function close({ fs }: Host, fd: number): void {
  if (fd !== STANDARD_INPUT) fs.closeSync(fd);
}

function pipeSource(host: Host, fd: number, name: string): Source {
  return {
    name,
    size: undefined,
    read: (into, position) =>
      readLater(host, fd, into, null).catch((error) => {
        // Windows reports the end of a pipe as an error.
        if (systemCode(error) === "EOF") return 0;
        throw failure(host, error, "read", name, position);
      }),
    close: () => close(host, fd),
  };
}

/** Reads in place while that is quick, and off the main thread, where reads can overlap, while it is slow. */
function fileSource(host: Host, fd: number, name: string, size: number): LocalSource {
  const { readSync } = host.fs;
  let slowReads = 0;

  function readAtOnce(memory: Uint8Array, offset: number, length: number, position: number): number {
    try {
      return readSync(fd, memory, offset, length, position);
    } catch (error) {
      throw failure(host, error, "read", name, position);
    }
  }

  function timed(length: number, started: number): number {
    slowReads = performance.now() - started > SLOW_READ + length / 1e6 ? slowReads + 1 : 0;
    return length;
  }

  return {
    name,
    size,
    read(into: Uint8Array, position: number): number | Promise<number> {
      const started = performance.now();
      if (slowReads >= SLOW_READS_IN_A_ROW) {
        return readLater(host, fd, into, position).then((length) => timed(length, started), (error) => {
          throw failure(host, error, "read", name, position);
        });
      }
      return timed(readAtOnce(into, 0, into.length, position), started);
    },
    readAtOnce,
    close: () => close(host, fd),
  };
}
