// NAL units behind lengths (ISO/IEC 14496-15) to NAL units behind start codes (ITU-T H.264 and H.265, annex B).
import { FrameField, FrameFlag } from "../layouts/scanner";
import { copyBytes } from "./copy";
import { HevcFlag, HevcNal, NalCursor, NalStop } from "../layouts/video";

const LONG_START_CODE: u32 = 4;
const SHORT_START_CODE: u32 = 3;
const HEVC_HEADER_SIZE: u32 = 2;
/** The bits of nuh_layer_id in an HEVC NAL unit header that is read as a little-endian u16. */
const LAYER_BITS: u32 = 0xf801;
const FIRST_SLICE_BIT: u32 = 0x80;

/** Moves the cursor past the next NAL unit that is not empty. Where there is none, it stores why. */
function nextUnit(cursor: usize, frames: usize, count: u32): bool {
  const lengthSize = load<u32>(cursor, NalCursor.LengthSize);
  let index = load<u32>(cursor, NalCursor.Frame);
  let offset = load<u32>(cursor, NalCursor.Offset);
  while (index < count) {
    const record = frames + index * FrameField.RecordSize;
    const frameSize = load<u32>(record, FrameField.Size);
    const left = frameSize - offset;
    if (left == 0) {
      index++;
      offset = 0;
      store<u32>(cursor, load<u32>(cursor, NalCursor.Flags) & ~HevcFlag.FrameHasPicture, NalCursor.Flags);
      continue;
    }
    const at = load<u32>(record, FrameField.Data) + offset;
    const size = bswap<u32>(load<u32>(at)) >> (32 - 8 * lengthSize);
    store<u32>(cursor, index, NalCursor.Frame);
    if (left < lengthSize || size > left - lengthSize) {
      store<u32>(cursor, frameSize, NalCursor.Offset);
      store<u32>(cursor, NalStop.BadLength, NalCursor.Stop);
      return false;
    }
    offset += lengthSize + size;
    if (size == 0) continue;
    store<u32>(cursor, offset, NalCursor.Offset);
    store<u32>(cursor, at + lengthSize, NalCursor.Unit);
    store<u32>(cursor, size, NalCursor.UnitSize);
    return true;
  }
  store<u32>(cursor, NalStop.Done, NalCursor.Stop);
  return false;
}

/** Copies the cursor's unit to `to` behind a start code. Returns how many bytes that is. */
function putUnit(cursor: usize, to: usize, startCodeSize: u32): u32 {
  const size = load<u32>(cursor, NalCursor.UnitSize);
  store<u32>(to, 1 << (8 * (startCodeSize - 1)));
  copyBytes(to + startCodeSize, load<u32>(cursor, NalCursor.Unit), size);
  return startCodeSize + size;
}

/** Converts from the cursor up to the next `NalStop`. Returns the bytes written. */
export function avcToAnnexB(cursor: usize, frames: usize, count: u32, to: usize): u32 {
  let written: u32 = 0;
  while (nextUnit(cursor, frames, count)) written += putUnit(cursor, to + written, LONG_START_CODE);
  return written;
}

/** Whether a unit of this type belongs to the picture after it (ITU-T H.265, section 7.4.2.4.4). */
function precedesPicture(type: i32): bool {
  return (type >= HevcNal.VideoParameterSet && type <= HevcNal.Delimiter) || type == HevcNal.PrefixSei ||
    (type >= HevcNal.FirstReservedPrefix && type <= HevcNal.LastReservedPrefix) ||
    (type >= HevcNal.FirstUnspecifiedPrefix && type <= HevcNal.LastUnspecifiedPrefix);
}

function startsKeyPicture(cursor: usize, frames: usize, type: i32, flags: u32): bool {
  if (load<u16>(load<u32>(cursor, NalCursor.Unit)) & LAYER_BITS) return false;
  if (type >= HevcNal.IdrWithLeading && type <= HevcNal.CleanRandomAccess) return true;
  const record = frames + load<u32>(cursor, NalCursor.Frame) * FrameField.RecordSize;
  return !(flags & HevcFlag.FrameHasPicture) && (load<u16>(record, FrameField.Flags) & FrameFlag.Key) != 0;
}

/**
 * Converts from the cursor up to the next `NalStop`, and returns the bytes written. The units that precede a picture
 * wait in `held`, so that the host can put parameter sets before them.
 */
export function hevcToAnnexB(cursor: usize, frames: usize, count: u32, to: usize, held: usize): u32 {
  let written: u32 = 0;
  while (nextUnit(cursor, frames, count)) {
    const unit = load<u32>(cursor, NalCursor.Unit);
    const size = load<u32>(cursor, NalCursor.UnitSize);
    const heldSize = load<u32>(cursor, NalCursor.HeldSize);
    const type = <i32> (load<u8>(unit) >> 1 & 0x3f);
    const isSlice = type < HevcNal.VideoParameterSet;
    let flags = load<u32>(cursor, NalCursor.Flags);
    if (type == HevcNal.Filler || type == HevcNal.EndOfBitstream) continue;

    if (precedesPicture(type) || (!isSlice && !(flags & HevcFlag.InPicture))) {
      const isParameterSet = type <= HevcNal.PictureParameterSet;
      if (isParameterSet) flags |= HevcFlag.HoldsVps << (type - HevcNal.VideoParameterSet);
      store<u32>(cursor, flags & ~HevcFlag.InPicture, NalCursor.Flags);
      if (isParameterSet) {
        store<u32>(cursor, NalStop.ParameterSet, NalCursor.Stop);
        break;
      }
      store<u32>(cursor, heldSize + putUnit(cursor, held + heldSize, SHORT_START_CODE), NalCursor.HeldSize);
      continue;
    }

    if (isSlice && size > HEVC_HEADER_SIZE && load<u8>(unit, HEVC_HEADER_SIZE) & FIRST_SLICE_BIT) {
      if (!(flags & HevcFlag.Announced) && startsKeyPicture(cursor, frames, type, flags)) {
        const unread = size + load<u32>(cursor, NalCursor.LengthSize);
        store<u32>(cursor, load<u32>(cursor, NalCursor.Offset) - unread, NalCursor.Offset);
        store<u32>(cursor, flags | HevcFlag.Announced | HevcFlag.Started, NalCursor.Flags);
        store<u32>(cursor, NalStop.KeyPicture, NalCursor.Stop);
        break;
      }
      flags = flags & ~HevcFlag.Announced | HevcFlag.FrameHasPicture;
    }
    if (flags & HevcFlag.Started) {
      copyBytes(to + written, held, heldSize);
      written += heldSize + putUnit(cursor, to + written + heldSize, SHORT_START_CODE);
    } else flags |= HevcFlag.Dropped;
    store<u32>(cursor, 0, NalCursor.HeldSize);
    store<u32>(cursor, flags & ~HevcFlag.HoldsAllSets | HevcFlag.InPicture, NalCursor.Flags);
  }
  return written;
}
