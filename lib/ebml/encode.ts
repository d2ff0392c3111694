import { concat, encodeUtf8, viewOf } from "../bytes.ts";

/** `value` in `length` big-endian bytes, or in as few as hold it. */
export function encodeUnsigned(value: number | bigint, length?: number): Uint8Array {
  let rest = BigInt(value);
  const bytes = new Uint8Array(length ?? Math.ceil(rest.toString(16).length / 2));
  for (let at = bytes.length - 1; at >= 0; at--, rest >>= 8n) bytes[at] = Number(rest & 0xffn);
  return bytes;
}

/** An ID and a data size (RFC 8794, sections 4 to 6). A fixed `sizeLength` lets the size be patched later. */
export function encodeHeader(id: number, size: number, sizeLength?: number): Uint8Array {
  let length = sizeLength ?? 1;
  // A size of all ones would mean "unknown".
  while (size >= 2 ** (7 * length) - 1) length++;
  const sizeBytes = encodeUnsigned(size, length);
  sizeBytes[0] |= 0x100 >> length;
  return concat([encodeUnsigned(id), sizeBytes]);
}

export function binaryElement(id: number, data: Uint8Array): Uint8Array {
  return concat([encodeHeader(id, data.length), data]);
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
