// Element headers and integers (RFC 8794, sections 4 to 7). Results are globals, since a function has only one.

export const enum Id {
  EBML = 0x1a45dfa3,
  Segment = 0x18538067,
  SeekHead = 0x114d9b74,
  Info = 0x1549a966,
  Tracks = 0x1654ae6b,
  Cluster = 0x1f43b675,
  Cues = 0x1c53bb6b,
  Attachments = 0x1941a469,
  Chapters = 0x1043a770,
  Tags = 0x1254c367,
  Void = 0xec,
  CRC32 = 0xbf,
  Timestamp = 0xe7,
  SilentTracks = 0x5854,
  Position = 0xa7,
  PrevSize = 0xab,
  SimpleBlock = 0xa3,
  BlockGroup = 0xa0,
  Block = 0xa1,
  BlockAdditions = 0x75a1,
  BlockDuration = 0x9b,
  ReferenceBlock = 0xfb,
  CodecState = 0xa4,
  DiscardPadding = 0x75a2,
}

/** Far past any file, yet safe to add a position to. */
export const UNKNOWN_SIZE: i64 = 1 << 60;
export const MAX_INTEGER_LENGTH: i64 = 8;

export let elementId: i32 = 0;
export let elementSize: i64 = 0;
export let elementData: usize = 0;

/** The length of the variable-size integer at `at`; 9 if there is none. */
export function vintLength(at: usize): u32 {
  return clz<u32>(load<u8>(at)) - 23;
}

/** Its value, without the length marker. Loads eight bytes whatever its length. */
export function vintValue(at: usize, length: u32): i64 {
  if (length == 1) return load<u8>(at) & 0x7f;
  return <i64> ((bswap<u64>(load<u64>(at)) << length) >>> (64 - 7 * length));
}

/** Sets the `element` globals. False if the bytes from `at` to `end` hold no whole header. */
export function readHeader(at: usize, end: usize): bool {
  const idLength = vintLength(at);
  if (idLength > 4) return false;
  const sizeAt = at + idLength;
  const sizeLength = vintLength(sizeAt);
  if (sizeLength > 8 || sizeAt + sizeLength > end) return false;
  elementId = idLength == 1 ? load<u8>(at) : <i32> (bswap<u32>(load<u32>(at)) >>> (32 - 8 * idLength));
  const size = vintValue(sizeAt, sizeLength);
  elementSize = size == (<i64> 1 << (7 * sizeLength)) - 1 ? UNKNOWN_SIZE : size;
  elementData = sizeAt + sizeLength;
  return true;
}

/** The last element read, as an unsigned integer of up to eight bytes. */
export function elementUnsigned(): i64 {
  return elementSize == 0 ? 0 : <i64> (bswap<u64>(load<u64>(elementData)) >>> <u64> (64 - 8 * elementSize));
}

export function elementSigned(): i64 {
  return elementSize == 0 ? 0 : <i64> bswap<u64>(load<u64>(elementData)) >> (64 - 8 * elementSize);
}

/** Whether the ID is a segment's child, or starts a new document. */
export function isTopLevel(id: i32): bool {
  return id == Id.Cluster || id == Id.Cues || id == Id.Tags || id == Id.SeekHead || id == Id.Info ||
    id == Id.Tracks || id == Id.Chapters || id == Id.Attachments || id == Id.EBML || id == Id.Segment;
}

/** Whether the last element read is one of a cluster's small children, of a size that it can have. */
export function isClusterField(): bool {
  if (elementId == Id.CRC32) return elementSize == 4;
  return (elementId == Id.Timestamp || elementId == Id.Position || elementId == Id.PrevSize) &&
    elementSize <= MAX_INTEGER_LENGTH;
}
