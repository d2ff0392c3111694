// The sizes of the frames in a laced block (RFC 9559, section 10.3).
import { vintLength, vintValue } from "./ebml";

export const enum Lacing {
  None,
  Xiph,
  Fixed,
  Ebml,
}

export const MAX_LACE_COUNT: i32 = 256;
const BAD_LACE: usize = 0;

/** u32 sizes, valid after `readLace`. */
export const laceSizes = memory.data(MAX_LACE_COUNT * 4, 4);
export let laceCount: u32 = 0;
export let laceData: usize = 0;

/** Reads the lace at `at` of a block that ends at `end`, whose bytes are present up to `present`. */
export function readLace(lacing: Lacing, at: usize, end: usize, present: usize): bool {
  if (at >= present) return false;
  laceCount = <u32> load<u8>(at) + 1;
  if (lacing == Lacing.Xiph) laceData = readXiphSizes(at + 1, present);
  else if (lacing == Lacing.Ebml) laceData = readEbmlSizes(at + 1, end, present);
  else laceData = divideEvenly(at + 1, end);
  if (laceData == BAD_LACE) return false;

  let rest = <i64> (end - laceData);
  for (let index: u32 = 0; index < laceCount - 1; index++) rest -= load<u32>(laceSizes + 4 * index);
  store<u32>(laceSizes + 4 * (laceCount - 1), <u32> rest);
  return rest >= 0;
}

function readXiphSizes(at: usize, present: usize): usize {
  for (let index: u32 = 0; index < laceCount - 1; index++) {
    let size: u64 = 0;
    let part: u32 = 255;
    while (part == 255) {
      if (at >= present || size > <u64> i32.MAX_VALUE) return BAD_LACE;
      part = load<u8>(at++);
      size += part;
    }
    store<u32>(laceSizes + 4 * index, <u32> size);
  }
  return at;
}

/** The first size is unsigned, and each later one a signed difference. */
function readEbmlSizes(at: usize, end: usize, present: usize): usize {
  let size: i64 = 0;
  for (let index: u32 = 0; index < laceCount - 1; index++) {
    const length = vintLength(at);
    if (length > 8 || at + length > present) return BAD_LACE;
    size += vintValue(at, length);
    if (index > 0) size -= (<i64> 1 << (7 * length - 1)) - 1;
    if (size < 0 || size > <i64> (end - at)) return BAD_LACE;
    store<u32>(laceSizes + 4 * index, <u32> size);
    at += length;
  }
  return at;
}

function divideEvenly(at: usize, end: usize): usize {
  const size = <u32> (end - at) / laceCount;
  if (size * laceCount != <u32> (end - at)) return BAD_LACE;
  for (let index: u32 = 0; index < laceCount; index++) store<u32>(laceSizes + 4 * index, size);
  return at;
}
