import { MkvxError } from "../lib/errors.ts";
import { STANDARD_STREAM } from "../lib/io/file-system.ts";
import { nameOf } from "../lib/io/output-set.ts";
import { queuedSink } from "../lib/io/queued-sink.ts";
import type { Sink } from "../lib/io/sink.ts";
import { openLater, STANDARD_OUTPUT, writeLater } from "./descriptor.ts";
import { failure, systemCode } from "./failures.ts";
import type { Host } from "./host.ts";
import { createFolders, followLinks, statIfPresent } from "./paths.ts";

/** Names for an open descriptor: replacing the file behind one would cut off whoever holds it. */
const DESCRIPTOR_PATH = /^\/(?:dev\/(?:stdout|stderr|fd\/\d+)|proc\/self\/fd\/\d+)$/;
/** In UTF-16 units, so that a temporary name stays within 255 bytes. */
const MAX_NAME_IN_TEMPORARY = 75;
const PERMISSION_BITS = 0o777n;

/** The same throughout a process, so that two names which a file system takes for one collide at once. */
let processToken: string | undefined;
let shortenedNames = 0;

export async function createFileSink(host: Host, path: string, flush: boolean): Promise<Sink> {
  try {
    if (path === STANDARD_STREAM || path === "/dev/stdout") return descriptorSink(host, STANDARD_OUTPUT, nameOf(path));
    const existing = unlessForbidden(host, () => statIfPresent(host, path));
    if (DESCRIPTOR_PATH.test(path) || (existing && !existing.isFile())) {
      return descriptorSink(host, await openLater(host, path, "a"), path);
    }
    // A rename would replace a read-only file too. `access` would ask Deno's user for one more permission.
    if (existing) host.fs.closeSync(host.fs.openSync(path, host.fs.constants.O_WRONLY));
    return temporarySink(host, path, flush, existing && Number(existing.mode & PERMISSION_BITS));
  } catch (error) {
    throw failure(host, error, "write", path);
  }
}

/** Deno may be allowed to write where it may not read. */
function unlessForbidden<Result>(host: Host, look: () => Result): Result | undefined {
  try {
    return look();
  } catch (error) {
    if (host.explain?.(error, "read")) return undefined;
    throw error;
  }
}

/** Writes straight to a pipe or a device. */
function descriptorSink(host: Host, fd: number, name: string): Sink {
  const close = (): void => fd === STANDARD_OUTPUT ? undefined : host.fs.close(fd, () => {});
  return queuedSink(name, {
    write: (bytes) =>
      writeLater(host, fd, bytes).catch((error) => {
        throw failure(host, error, "write", name);
      }),
    close,
    abort: close,
  });
}

/** `open` takes the umask off a mode. */
function keepMode({ fs }: Host, fd: number, mode: number): void {
  try {
    fs.fchmodSync(fd, mode);
  } catch {
    // Some file systems have no modes.
  }
}

function temporaryPath({ path }: Host, target: string): string {
  processToken ??= Math.random().toString(36).slice(2, 10);
  const name = path.basename(target);
  const short = name.length > MAX_NAME_IN_TEMPORARY ? `mkvx-${shortenedNames++}` : name;
  return `${target.slice(0, -name.length)}.${short}.${processToken}.part`;
}

/** Writes beside the destination under a temporary name, and renames when it is complete. */
function temporarySink(host: Host, path: string, flush: boolean, mode: number | undefined): Sink {
  const { fs } = host;
  const readable = unlessForbidden(host, () => followLinks(host, path));
  const target = readable ?? path;
  const flags = readable ? "wx+" : "wx";
  const temporary = temporaryPath(host, target);
  let folders: string[] = [];
  let fd: number | undefined;
  let size = 0;
  let settled = false;

  function create(): number {
    try {
      return fs.openSync(temporary, flags, mode);
    } catch (error) {
      if (systemCode(error) === "EEXIST") {
        throw new MkvxError("output-conflict", `${path} is named for two outputs; give each its own`);
      }
      if (systemCode(error) !== "ENOENT") throw error;
      folders = createFolders(host, host.path.dirname(target));
      return fs.openSync(temporary, flags, mode);
    }
  }

  function attempt(action: (open: number) => void): void {
    if (settled) throw new MkvxError("write-failed", `${path}: the output was discarded`);
    try {
      action(fd!);
    } catch (error) {
      throw failure(host, error, "write", path);
    }
  }

  function writeAt(bytes: Uint8Array, position: number): void {
    attempt((open) => {
      for (let done = 0; done < bytes.length;) {
        done += fs.writeSync(open, bytes, done, bytes.length - done, position + done);
      }
    });
    size = Math.max(size, position + bytes.length);
  }

  function readAt(into: Uint8Array, position: number): void {
    attempt((open) => {
      for (let done = 0; done < into.length;) {
        const length = fs.readSync(open, into, done, into.length - done, position + done);
        if (length === 0) throw new Error("another program has shortened it");
        done += length;
      }
    });
  }

  function closeDescriptor(): void {
    const open = fd;
    fd = undefined;
    if (open !== undefined) fs.closeSync(open);
  }

  fd = create();
  if (mode !== undefined) keepMode(host, fd, mode);
  return {
    name: path,
    write: (bytes) => writeAt(bytes, size),
    randomAccess: { readAt, writeAt },
    drain: () => undefined,
    close: () =>
      attempt((open) => {
        if (flush) fs.fsyncSync(open);
        closeDescriptor();
      }),
    commit(): void {
      attempt(() => fs.renameSync(temporary, target));
      settled = true;
    },
    discard(): void {
      if (settled) return;
      settled = true;
      const removals = folders.map((folder) => () => fs.rmdirSync(folder));
      for (const step of [closeDescriptor, () => fs.unlinkSync(temporary), ...removals]) {
        try {
          step();
        } catch {
          // The failure that led here is the one to report.
        }
      }
    },
  };
}
