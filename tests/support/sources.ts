/** A source over `bytes` that gives no more than `limit()` bytes a read. Without a size it is a pipe. */
export function choppedSource(bytes, limit, { pipe = false } = {}) {
  return {
    name: "chopped",
    size: pipe ? undefined : bytes.length,
    read(into, position) {
      const part = bytes.subarray(position, position + Math.min(into.length, limit()));
      into.set(part);
      return part.length;
    },
  };
}

/** A source that lists the ranges read from it in `reads`, and can wait before each answer. */
export function watchedSource(bytes, { delay = 0 } = {}) {
  const source = choppedSource(bytes, () => Infinity);
  const reads = [];
  function read(into, position) {
    const length = source.read(into, position);
    reads.push({ position, length });
    return delay ? new Promise((resolve) => setTimeout(resolve, delay, length)) : length;
  }
  return { ...source, name: "watched", read, reads, total: () => reads.reduce((sum, { length }) => sum + length, 0) };
}
