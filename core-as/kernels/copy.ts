/** Up to this size a loop beats the call that `memory.copy` compiles to. */
const SMALL_COPY: u32 = 256;

/** Copies between ranges that do not overlap. May read and write up to 32 bytes past them: see `Capacity.Slack`. */
export function copyBytes(to: usize, from: usize, size: u32): void {
  if (size > SMALL_COPY) {
    memory.copy(to, from, size);
    return;
  }
  // Bun's compiler does not optimise a function that uses vectors, and this one is inlined into most kernels.
  const end = from + size;
  do {
    store<u64>(to, load<u64>(from));
    store<u64>(to, load<u64>(from, 8), 8);
    store<u64>(to, load<u64>(from, 16), 16);
    store<u64>(to, load<u64>(from, 24), 24);
    from += 32;
    to += 32;
  } while (from < end);
}
