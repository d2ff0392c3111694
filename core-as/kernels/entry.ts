import { FrameField, FrameFlag } from "../layouts/scanner";
import { EntryRule } from "../layouts/remux";

/** An access unit's format_sync follows its four-byte header: F8726FBA for TrueHD, F8726FBB for MLP. */
const FORMAT_SYNC_OFFSET: u32 = 4;
const FORMAT_SYNC: u32 = 0xf8726fba;

/** In the first byte of a frame (RFC 6386, section 9.1). */
const VP8_INTER_FRAME: u8 = 0x01;

/** In the first byte of the uncompressed header (VP9 Bitstream Specification, section 6.2). */
const enum Vp9Bit {
  Profile = 0x30,
  ShowExistingFrame = 0x08,
  NonKeyFrame = 0x04,
}

/** Whether a decoder can start at this frame. */
export function isEntry(frame: usize, rule: EntryRule): bool {
  if (rule == EntryRule.Any) return true;
  const data = load<u32>(frame, FrameField.Data);
  const size = load<u32>(frame, FrameField.Size);
  if (rule == EntryRule.MajorSync) {
    return size >= FORMAT_SYNC_OFFSET + 4 && (bswap<u32>(load<u32>(data + FORMAT_SYNC_OFFSET)) & ~1) == FORMAT_SYNC;
  }
  // The frames of a lace share one flag, which is then sure only for the first.
  if (!(load<u16>(frame, FrameField.Flags) & FrameFlag.Key) || load<u16>(frame, FrameField.LaceIndex) > 0) return false;
  if (rule == EntryRule.KeyFrame) return true;
  if (size == 0) return false;
  const first = <i32> load<u8>(data);
  if (rule == EntryRule.Vp8KeyFrame) return (first & VP8_INTER_FRAME) == 0;
  // Profile 3 has a reserved bit before the rest.
  const reserved = (first & Vp9Bit.Profile) == Vp9Bit.Profile ? 1 : 0;
  return (first << reserved & (Vp9Bit.ShowExistingFrame | Vp9Bit.NonKeyFrame)) == 0;
}
