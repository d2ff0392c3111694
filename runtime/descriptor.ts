// Calls on a file descriptor that may block, so they run off the main thread and signals are still handled.
import { systemCode } from "./failures.ts";
import type { Host } from "./host.ts";

export const STANDARD_INPUT = 0;
export const STANDARD_OUTPUT = 1;
const RETRY_MILLISECONDS = 1;

type Callback = (error: Error | null, result: number) => void;

/** A descriptor that another process set to non-blocking answers EAGAIN when it is not ready. */
function whenReady(call: (callback: Callback) => void): Promise<number> {
  return new Promise((resolve, reject) => {
    const attempt = (): void =>
      call((error, result) => {
        if (systemCode(error) === "EAGAIN") setTimeout(attempt, RETRY_MILLISECONDS);
        else if (error) reject(error);
        else resolve(result);
      });
    attempt();
  });
}

export function openLater({ fs }: Host, path: string, flags: string): Promise<number> {
  return whenReady((callback) => fs.open(path, flags, callback));
}

export function readLater({ fs }: Host, fd: number, into: Uint8Array, position: number | null): Promise<number> {
  return whenReady((callback) => fs.read(fd, into, 0, into.length, position, callback));
}

export async function writeLater({ fs }: Host, fd: number, bytes: Uint8Array): Promise<void> {
  for (let done = 0; done < bytes.length;) {
    done += await whenReady((callback) => fs.write(fd, bytes, done, bytes.length - done, null, callback));
  }
}
