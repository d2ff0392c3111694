// ADTS frames (ISO/IEC 14496-3, section 1.A.2.2).
import { FrameField } from "../layouts/scanner";
import { copyBytes } from "./copy";

const HEADER_SIZE: u32 = 7;
/** The place of aac_frame_length in a header read as the high bytes of a big-endian u64. */
const LENGTH_SHIFT: u64 = 21;
const LENGTH_MASK: u64 = 0x1fff;
/** The sync word and the layer. */
const SYNC_MASK: u64 = 0xfff6;
const SYNC: u64 = 0xfff0;

/** How many frames come before the first that is larger than `maxSize`. */
export function countFramesUpTo(frames: usize, count: u32, maxSize: u32): u32 {
  let index: u32 = 0;
  while (index < count && load<u32>(frames + index * FrameField.RecordSize, FrameField.Size) <= maxSize) index++;
  return index;
}

/** Some muxers leave the headers in. */
function isAdts(data: usize, size: u32): bool {
  const header = bswap<u64>(load<u64>(data));
  return size >= HEADER_SIZE && (header >> 48 & SYNC_MASK) == SYNC && (header >> LENGTH_SHIFT & LENGTH_MASK) == size;
}

/** Copies each frame to `to` behind the `headSize` bytes at `head`, a header with no length. Returns the bytes written. */
export function writeAdts(frames: usize, count: u32, head: usize, headSize: u32, to: usize): u32 {
  const start = to;
  for (const end = frames + count * FrameField.RecordSize; frames < end; frames += FrameField.RecordSize) {
    const data: usize = load<u32>(frames, FrameField.Data);
    const size = load<u32>(frames, FrameField.Size);
    if (!isAdts(data, size)) {
      copyBytes(to, head, headSize);
      store<u64>(to, load<u64>(head) | bswap<u64>(<u64> (headSize + size) << LENGTH_SHIFT));
      to += headSize;
    }
    copyBytes(to, data, size);
    to += size;
  }
  return <u32> (to - start);
}
