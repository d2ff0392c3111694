import { MkvxError } from "../errors.ts";
import type { Source } from "./source.ts";

export function bytesSource(bytes: Uint8Array, name: string): Source {
  return {
    name,
    size: bytes.length,
    read(into: Uint8Array, position: number): number {
      const part = bytes.subarray(position, position + into.length);
      into.set(part);
      return part.length;
    },
  };
}

export function blobSource(blob: Blob, name: string): Source {
  return {
    name,
    size: blob.size,
    async read(into: Uint8Array, position: number): Promise<number> {
      const part = new Uint8Array(await blob.slice(position, position + into.length).arrayBuffer());
      into.set(part);
      return part.length;
    },
  };
}

export function streamSource(stream: ReadableStream<Uint8Array>, name: string): Source {
  if (stream.locked) throw new MkvxError("invalid-argument", `${name}: the stream is already being read`);
  const reader = stream.getReader();
  let rest: Uint8Array = new Uint8Array();
  return {
    name,
    size: undefined,
    async read(into: Uint8Array): Promise<number> {
      while (rest.length === 0) {
        const { value, done } = await reader.read();
        if (done) return 0;
        if (!(value instanceof Uint8Array)) throw new MkvxError("invalid-argument", `${name}: not a stream of bytes`);
        rest = value;
      }
      const part = rest.subarray(0, into.length);
      into.set(part);
      rest = rest.subarray(part.length);
      return part.length;
    },
    close: (): Promise<void> => reader.cancel().catch(() => {}),
  };
}
