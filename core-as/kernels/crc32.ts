// The CRC-32 of EBML (RFC 8794, section 11.3.1), eight bytes at a step.

const REFLECTED_POLYNOMIAL: u32 = 0xedb88320;
const TABLE_SIZE: usize = 256 * 4;
const tables = memory.data(8 * 256 * 4, 4);
let hasTables = false;

function lookUp(table: usize, byte: u32): u32 {
  return load<u32>(tables + table * TABLE_SIZE + 4 * (byte & 0xff));
}

function fillTables(): void {
  for (let byte: u32 = 0; byte < 256; byte++) {
    let crc = byte;
    for (let table: usize = 0; table < 8; table++) {
      for (let bit = 0; bit < 8; bit++) crc = crc >>> 1 ^ (crc & 1 ? REFLECTED_POLYNOMIAL : 0);
      store<u32>(tables + table * TABLE_SIZE + 4 * byte, crc);
    }
  }
  hasTables = true;
}

/** Continues the checksum `previous`, which is 0 at the start. */
export function crc32(previous: u32, at: usize, length: u32): u32 {
  if (!hasTables) fillTables();
  const end = at + length;
  let crc = ~previous;
  for (; at + 8 <= end; at += 8) {
    const low = load<u32>(at) ^ crc;
    const high = load<u32>(at, 4);
    crc = lookUp(7, low) ^ lookUp(6, low >>> 8) ^ lookUp(5, low >>> 16) ^ lookUp(4, low >>> 24) ^
      lookUp(3, high) ^ lookUp(2, high >>> 8) ^ lookUp(1, high >>> 16) ^ lookUp(0, high >>> 24);
  }
  for (; at < end; at++) crc = crc >>> 8 ^ lookUp(0, crc ^ load<u8>(at));
  return ~crc;
}
