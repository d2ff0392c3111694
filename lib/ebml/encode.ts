import { concat, encodeUtf8, viewOf } from "../bytes.ts";

/** The bytes that a number needs. */
function lengthOf(value: number): number {
  let length = 1;
  for (let rest = value; rest > 0xff; rest = Math.floor(rest / 256)) length++;
  return length;
}

function putNumber(bytes: Uint8Array, start: number, end: number, value: number): void {
  for (let at = end - 1, rest = value; at >= start; at--, rest = Math.floor(rest / 256)) bytes[at] = rest % 256;
}

/** `value` in `length` big-endian bytes, or in as few as hold it. */
export function encodeUnsigned(value: number | bigint, length?: number): Uint8Array {
  let rest = BigInt(value);
  const bytes = new Uint8Array(length ?? Math.ceil(rest.toString(16).length / 2));
  for (let at = bytes.length - 1; at >= 0; at--, rest >>= 8n) bytes[at] = Number(rest & 0xffn);
  return bytes;
}

/** An ID and a data size (RFC 8794, sections 4 to 6). A fixed `sizeLength` lets the size be patched later. */
export function encodeHeader(id: number, size: number, sizeLength = 1): Uint8Array {
  return headerWithRoom(id, size, sizeLength, 0);
}

function headerWithRoom(id: number, size: number, sizeLength: number, room: number): Uint8Array {
  // A size of all ones would mean "unknown".
  while (size >= 2 ** (7 * sizeLength) - 1) sizeLength++;
  const idLength = lengthOf(id);
  const bytes = new Uint8Array(idLength + sizeLength + room);
  putNumber(bytes, 0, idLength, id);
  putNumber(bytes, idLength, idLength + sizeLength, size);
  bytes[idLength] |= 0x100 >> sizeLength;
  return bytes;
}

export function binaryElement(id: number, data: Uint8Array): Uint8Array {
  const bytes = headerWithRoom(id, data.length, 1, data.length);
  bytes.set(data, bytes.length - data.length);
  return bytes;
}

/** Children that are `undefined` are left out. */
export function masterElement(id: number, children: readonly (Uint8Array | undefined)[]): Uint8Array {
  return binaryElement(id, concat(children.filter((child) => child !== undefined)));
}

export function unsignedElement(id: number, value: number | bigint, length?: number): Uint8Array {
  return binaryElement(id, encodeUnsigned(value, length));
}

export function floatElement(id: number, value: number): Uint8Array {
  const data = new Uint8Array(8);
  viewOf(data).setFloat64(0, value);
  return binaryElement(id, data);
}

export function textElement(id: number, text: string): Uint8Array {
  return binaryElement(id, encodeUtf8(text));
}
