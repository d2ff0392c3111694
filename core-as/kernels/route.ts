// Finds where a split must look at a frame: everywhere else, frames follow those before them.
import { FrameField, FrameFlag } from "../layouts/scanner";
import { isEntry } from "./entry";
import { RouteField } from "../layouts/remux";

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
