/** The ID and size that start every element (RFC 8794, sections 4 to 6). */
export interface ElementHeader {
  id: number;
  /** Bytes of data after the header; `Infinity` for an unknown size. */
  size: number;
  /** Bytes of the header itself. */
  length: number;
}

const MAX_ID_LENGTH = 4;
const MAX_SIZE_LENGTH = 8;
export const MAX_HEADER_LENGTH: number = MAX_ID_LENGTH + MAX_SIZE_LENGTH;

/** The length of the variable-size integer that starts with `first`; 9 if none can. */
export function vintLength(first: number): number {
  return Math.clz32(first) - 23;
}

/** Gives `undefined` where the bytes from `at` to `end` are no header, or only part of one. */
export function readHeader(bytes: Uint8Array, at = 0, end: number = bytes.length): ElementHeader | undefined {
  if (at >= end) return undefined;
  const sizeAt = at + vintLength(bytes[at]);
  if (sizeAt - at > MAX_ID_LENGTH || sizeAt >= end) return undefined;
  const sizeLength = vintLength(bytes[sizeAt]);
  const dataAt = sizeAt + sizeLength;
  if (sizeLength > MAX_SIZE_LENGTH || dataAt > end) return undefined;

  let id = 0;
  for (let index = at; index < sizeAt; index++) id = id * 256 + bytes[index];
  const valueBits = 0xff >> sizeLength;
  let size = bytes[sizeAt] & valueBits;
  let allOnes = size === valueBits;
  for (let index = sizeAt + 1; index < dataAt; index++) {
    size = size * 256 + bytes[index];
    allOnes &&= bytes[index] === 0xff;
  }
  return { id, size: allOnes ? Infinity : size, length: dataAt - at };
}
