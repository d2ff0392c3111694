import { openSync, writeSync } from "node:fs";

/** Buffers frames, so that a peer is not charged a system call for each. */
export function frameWriter(id: string): { write(frame: Uint8Array): void; flush(): void } {
  const fd = openSync(`out-${id}.raw`, "w");
  const buffer = new Uint8Array(1 << 20);
  let size = 0;
  function flush(): void {
    writeSync(fd, buffer, 0, size);
    size = 0;
  }
  return {
    flush,
    write(frame: Uint8Array): void {
      if (size + frame.length > buffer.length) flush();
      buffer.set(frame, size);
      size += frame.length;
    },
  };
}
