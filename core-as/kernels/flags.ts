import { FrameField } from "../layouts/scanner";

/** The index of the first frame from `start` on that has any of `flags`; `count` if none has. */
export function findFlagged(frames: usize, start: u32, count: u32, flags: u32): u32 {
  while (start < count && !(load<u16>(frames + start * FrameField.RecordSize, FrameField.Flags) & flags)) start++;
  return start;
}
