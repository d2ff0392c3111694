import { decodeUtf8, viewOf } from "../bytes.ts";
import { MkvxError } from "../errors.ts";
import { readHeader } from "./header.ts";
import { elementName, Id } from "./schema.ts";

/** Bytes of a file, held in memory, with what an error needs to name their place. */
export interface Excerpt {
  fileName: string;
  /** Where `bytes` start in the file. */
  position: number;
  bytes: Uint8Array;
}

const MAX_INTEGER_LENGTH = 8;

/** An element in memory. Children are parsed when asked for, and a malformed one throws a `damaged` error. */
export class Element {
  readonly id: number;
  readonly #excerpt: Excerpt;
  readonly #start: number;
  readonly #dataStart: number;
  readonly #end: number;

  /** The element that starts at `start` of the excerpt and ends by `limit`. */
  constructor(excerpt: Excerpt, start = 0, limit: number = excerpt.bytes.length) {
    this.#excerpt = excerpt;
    this.#start = start;
    const header = readHeader(excerpt.bytes, start, limit);
    if (!header) throw new MkvxError("damaged", `${excerpt.fileName}: no valid element at byte ${this.position}`);
    this.id = header.id;
    this.#dataStart = start + header.length;
    this.#end = this.#dataStart + header.size;
    if (this.#end > limit) throw this.damaged("is larger than the element that holds it");
  }

  get fileName(): string {
    return this.#excerpt.fileName;
  }

  /** Where its header starts in the file. */
  get position(): number {
    return this.#excerpt.position + this.#start;
  }

  /** The whole element, header included. */
  get encoded(): Uint8Array {
    return this.#excerpt.bytes.subarray(this.#start, this.#end);
  }

  get data(): Uint8Array {
    return this.#excerpt.bytes.subarray(this.#dataStart, this.#end);
  }

  /** The children with this ID or, given none, all but Void and CRC-32. */
  *children(id?: number): Generator<Element, void> {
    for (let child = this.#next(this.#dataStart, id); child; child = this.#next(child.#end, id)) yield child;
  }

  /** The first child with this ID. */
  child(id: number): Element | undefined {
    return this.#next(this.#dataStart, id);
  }

  #next(from: number, id: number | undefined): Element | undefined {
    for (let at = from; at < this.#end;) {
      const child = new Element(this.#excerpt, at, this.#end);
      if (id === undefined ? child.id !== Id.Void && child.id !== Id.CRC32 : child.id === id) return child;
      at = child.#end;
    }
    return undefined;
  }

  /** An unsigned integer, exact up to 2^53. */
  get number(): number {
    const { bytes } = this.#excerpt;
    if (this.#end - this.#dataStart > MAX_INTEGER_LENGTH) throw this.damaged("is too long for an integer");
    let value = 0;
    for (let at = this.#dataStart; at < this.#end; at++) value = value * 256 + bytes[at];
    return value;
  }

  /** An unsigned integer, exact over 64 bits. */
  get bigint(): bigint {
    const value = this.number;
    if (value <= Number.MAX_SAFE_INTEGER) return BigInt(value);
    return this.data.reduce((exact, byte) => exact << 8n | BigInt(byte), 0n);
  }

  get signed(): bigint {
    return BigInt.asIntN(8 * (this.#end - this.#dataStart), this.bigint);
  }

  get flag(): boolean {
    return this.number !== 0;
  }

  get float(): number {
    const { data } = this;
    if (data.length === 0) return 0;
    if (data.length === 4) return viewOf(data).getFloat32(0);
    if (data.length === 8) return viewOf(data).getFloat64(0);
    throw this.damaged("has the wrong length for a floating-point number");
  }

  /** A string ends at its first zero byte (RFC 8794, section 13). */
  get text(): string {
    const { data } = this;
    const zero = data.indexOf(0);
    return decodeUtf8(zero < 0 ? data : data.subarray(0, zero));
  }

  /** An error about this element; `fault` continues "… at byte N". */
  damaged(fault: string): MkvxError {
    return new MkvxError("damaged", `${this.fileName}: ${elementName(this.id)} at byte ${this.position} ${fault}`);
  }
}
