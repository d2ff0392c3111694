// The lines of a timestamp file, version 2: milliseconds, with as many decimals as they need.
import { FrameField } from "../layouts/scanner";

const NANOSECONDS_PER_MILLISECOND: u64 = 1_000_000;
const ZERO: u32 = 0x30;
const MINUS: u32 = 0x2d;
const POINT: u32 = 0x2e;
const LINE_FEED: u32 = 0x0a;

/** Copies the frames' i64 times to `to`. Returns the index of the latest frame, the last of equals. */
export function collectTimes(frames: usize, count: u32, to: usize): u32 {
  let latest: u32 = 0;
  for (let index: u32 = 0; index < count; index++) {
    const time = load<i64>(frames + index * FrameField.RecordSize, FrameField.Time);
    store<i64>(to + 8 * index, time);
    if (time >= load<i64>(to + 8 * latest)) latest = index;
  }
  return latest;
}

/** Writes a line for each of the i64 `times`. Returns the bytes written. */
export function formatTimes(times: usize, count: u32, to: usize): u32 {
  const start = to;
  for (let index: u32 = 0; index < count; index++) {
    const time = load<i64>(times + 8 * index);
    if (time < 0) store<u8>(to++, MINUS);
    const magnitude = <u64> abs(time);
    to = writeDigits(to, magnitude / NANOSECONDS_PER_MILLISECOND, 1);
    const fraction = magnitude % NANOSECONDS_PER_MILLISECOND;
    if (fraction != 0) {
      store<u8>(to++, POINT);
      to = writeDigits(to, fraction, 6);
      while (load<u8>(to - 1) == ZERO) to--;
    }
    store<u8>(to++, LINE_FEED);
  }
  return <u32> (to - start);
}

function writeDigits(to: usize, value: u64, atLeast: u32): usize {
  let digits: u32 = 0;
  for (let rest = value; rest != 0; rest /= 10) digits++;
  const end = to + max(digits, atLeast);
  for (let at = end; at > to; value /= 10) store<u8>(--at, ZERO + <u32> (value % 10));
  return end;
}
