import { concat } from "../../lib/bytes.ts";
import { open } from "../../mod.ts";

export async function readAll(stream) {
  return concat(await Array.fromAsync(stream));
}

/** A stream to write to, whose `bytes()` are all that it was given. */
export function collector() {
  const chunks = [];
  return Object.assign(new WritableStream({ write: (chunk) => void chunks.push(chunk) }), {
    bytes: () => concat(chunks),
  });
}

/** A file's frames, and the warnings that reading them gave. */
export async function framesOf(input, tracks, options = {}) {
  const warnings = [];
  await using file = await open(input, { ...options, onWarning: (warning) => warnings.push(warning) });
  return { frames: await Array.fromAsync(file.frames(tracks, options)), warnings };
}
