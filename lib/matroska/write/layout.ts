// The elements that hold a file together: its header, the Segment's, SeekHead and Void.
import { concat } from "../../bytes.ts";
import type { Element } from "../../ebml/element.ts";
import { binaryElement, encodeHeader, encodeUnsigned, masterElement, unsignedElement } from "../../ebml/encode.ts";
import { Id } from "../../ebml/schema.ts";

/** A top-level element, and where it starts from the start of the segment's data. */
export interface SeekEntry {
  id: number;
  offset: number;
}

const SIZE_LENGTH = 8;
const UNKNOWN_SIZE = [0x01, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff];
/** Its ID, and a size of one byte. */
export const MIN_VOID_LENGTH = 2;
const MAX_ONE_BYTE_SIZE = 126;
/** CueRelativePosition needs version 4, and to read a SimpleBlock version 2. */
const LEAST_VERSIONS = new Map<number, number>([[Id.DocTypeVersion, 4], [Id.DocTypeReadVersion, 2], [
  Id.EBMLMaxSizeLength,
  8,
]]);

/** The source's EBML header, raised to allow for what the writer adds. */
export function encodeEbmlHeader(source: Element): Uint8Array {
  return masterElement(Id.EBML, [
    ...[...source.children()].filter(({ id }) => !LEAST_VERSIONS.has(id))
      .map(({ encoded }) => encoded),
    ...[...LEAST_VERSIONS].map(([id, least]) => unsignedElement(id, Math.max(least, source.child(id)?.number ?? 0))),
  ]);
}

/** Always of the same length. `Infinity` is an unknown size. */
export function encodeSegmentHeader(size: number): Uint8Array {
  if (size < Infinity) return encodeHeader(Id.Segment, size, SIZE_LENGTH);
  return concat([encodeUnsigned(Id.Segment), Uint8Array.from(UNKNOWN_SIZE)]);
}

/** Its length depends only on the number of entries and on `offsetLength`, the bytes that each offset takes. */
export function encodeSeekHead(entries: readonly SeekEntry[], offsetLength: number): Uint8Array {
  return masterElement(
    Id.SeekHead,
    entries.map(({ id, offset }) =>
      masterElement(Id.Seek, [
        binaryElement(Id.SeekID, encodeUnsigned(id)),
        unsignedElement(Id.SeekPosition, offset, offsetLength),
      ])
    ),
  );
}

/** A Void of `length` bytes in all; nothing for 0. */
export function encodeVoid(length: number): Uint8Array {
  const bytes = new Uint8Array(length);
  const sizeLength = length - MIN_VOID_LENGTH > MAX_ONE_BYTE_SIZE ? SIZE_LENGTH : 1;
  if (length > 0) bytes.set(encodeHeader(Id.Void, length - 1 - sizeLength, sizeLength));
  return bytes;
}
