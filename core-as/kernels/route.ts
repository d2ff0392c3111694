// Finds where a split must look at a frame: everywhere else, frames follow those before them.
import { FrameField, FrameFlag } from "../layout";
import { EntryRule, RouteField } from "./remux-layout";

/** An access unit's format_sync follows its four-byte header: F8726FBA for TrueHD, F8726FBB for MLP. */
const FORMAT_SYNC_OFFSET: u32 = 4;
const FORMAT_SYNC: u32 = 0xf8726fba;

/** Whether a decoder can start at this frame. */
export function isEntry(frame: usize, rule: EntryRule): bool {
  if (rule == EntryRule.Any) return true;
  if (rule == EntryRule.KeyFrame) {
    // The frames of a lace share one flag, which is then sure only for the first.
    return (load<u16>(frame, FrameField.Flags) & FrameFlag.Key) != 0 && load<u16>(frame, FrameField.LaceIndex) == 0;
  }
  return load<u32>(frame, FrameField.Size) >= FORMAT_SYNC_OFFSET + 4 &&
    (bswap<u32>(load<u32>(load<u32>(frame, FrameField.Data) + FORMAT_SYNC_OFFSET)) & ~1) == FORMAT_SYNC;
}

/** Counts the frames of the leading blocks that are whole, and that stay in `slot` by their tracks' `routes`. */
export function countInSlot(frames: usize, count: u32, routes: usize, slot: u32): u32 {
  for (let index: u32 = 0; index < count; index++, frames += FrameField.RecordSize) {
    const route = routes + <usize> load<u16>(frames, FrameField.Track) * RouteField.RecordSize;
    const time = load<i64>(frames, FrameField.Time);
    const isOutside = time >= load<i64>(route, RouteField.Until) || time < load<i64>(route, RouteField.From);
    if (
      load<u32>(route, RouteField.Slot) != slot || load<u16>(frames, FrameField.Flags) & FrameFlag.PartialBlock ||
      (isOutside && isEntry(frames, load<u32>(route, RouteField.Rule)))
    ) {
      return index - min<u32>(index, load<u16>(frames, FrameField.LaceIndex));
    }
  }
  return count;
}
