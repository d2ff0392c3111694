/** Up to this size a loop beats the call that `memory.copy` compiles to. */
const SMALL_COPY: u32 = 256;

/** Copies between ranges that do not overlap. May read and write up to 32 bytes past them: see `Capacity.Slack`. */
export function copyBytes(to: usize, from: usize, size: u32): void {
  if (size > SMALL_COPY) {
    memory.copy(to, from, size);
    return;
  }
  let at: u32 = 0;
  do {
    v128.store(to + at, v128.load(from + at));
    v128.store(to + at, v128.load(from + at, 16), 16);
    at += 32;
  } while (at < size);
}
