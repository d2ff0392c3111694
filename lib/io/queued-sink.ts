import { MkvxError } from "../errors.ts";
import type { Sink } from "./sink.ts";

/** A destination that takes bytes at its own pace. */
export interface SlowDestination {
  write(bytes: Uint8Array): Promise<void>;
  close(): void | Promise<void>;
  abort(reason: unknown): void;
  /** Set if it has no more use for the bytes once `write` has resolved. A stream may keep them. */
  releasesBytes?: boolean;
}

/** Queues copies of what is written, and holds the writer back through `drain`. */
export function queuedSink(name: string, destination: SlowDestination): Sink {
  let queue: Promise<void> | undefined;
  let ended = false;
  // New copies would pile up faster than they are collected.
  const spareBuffers: ArrayBuffer[] = [];

  function copyOf(bytes: Uint8Array): Uint8Array<ArrayBuffer> {
    if (!destination.releasesBytes) return new Uint8Array(bytes);
    let buffer = spareBuffers.pop();
    if (!buffer || buffer.byteLength < bytes.length) buffer = new ArrayBuffer(2 * bytes.length);
    const copy = new Uint8Array(buffer, 0, bytes.length);
    copy.set(bytes);
    return copy;
  }

  async function send(copy: Uint8Array<ArrayBuffer>): Promise<void> {
    if (!ended) await destination.write(copy);
    if (destination.releasesBytes) spareBuffers.push(copy.buffer);
  }

  function drain(): Promise<void> | undefined {
    const pending = queue;
    return pending?.then(() => {
      if (queue === pending) queue = undefined;
    });
  }

  return {
    name,
    write(bytes: Uint8Array): void {
      const copy = copyOf(bytes);
      queue = (queue ?? Promise.resolve()).then(() => send(copy));
      // A failure is reported by the next drain.
      queue.catch(() => {});
    },
    drain,
    close: async (): Promise<void> => await drain(),
    async commit(): Promise<void> {
      ended = true;
      await destination.close();
    },
    discard(reason: unknown): void {
      if (!ended) destination.abort(reason);
      ended = true;
    },
  };
}

export function streamSink(stream: WritableStream<Uint8Array>): Sink {
  const name = "the output stream";
  if (stream.locked) throw new MkvxError("output-conflict", `${name} is already being written to`);
  const writer = stream.getWriter();
  const fail = (cause: unknown): never => {
    throw new MkvxError("write-failed", `${name} failed: ${cause instanceof Error ? cause.message : cause}`, { cause });
  };
  return queuedSink(name, {
    write: (bytes) => writer.write(bytes).catch(fail),
    close: () => writer.close().catch(fail),
    abort: (reason) => void writer.abort(reason).catch(() => {}),
  });
}
