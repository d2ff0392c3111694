import type { Core } from "../../core/core.ts";
import type { Pointer } from "../../core/kernels.ts";
import { Region } from "../../core/region.ts";
import type { Reader } from "../../io/reader.ts";

const MIN_CAPACITY = 1024 * 1024;

/**
 * The part of the file that lies in the core's memory. Reads are appended, so that the frames found in earlier ones
 * stay in place, even across a skip, until `recycle`.
 */
export class Window {
  /** The file position that the scanner has reached. */
  position: number;
  /** The bytes present from there. */
  length = 0;
  readonly #core: Core;
  readonly #reader: Reader;
  readonly #region: Region;
  /** Where `position` lies in the region. */
  #offset = 0;

  constructor(core: Core, reader: Reader, position: number) {
    this.#core = core;
    this.#reader = reader;
    this.#region = new Region(core);
    this.position = position;
  }

  get pointer(): Pointer {
    return this.#region.pointer + this.#offset;
  }

  /** The bytes before `position` that have not been recycled. */
  get used(): number {
    return this.#offset;
  }

  get bytes(): Uint8Array {
    return this.#core.bytes.subarray(this.pointer, this.pointer + this.length);
  }

  moveTo(position: number): void {
    const passed = Math.min(position - this.position, this.length);
    this.#offset += passed;
    this.length -= passed;
    this.position = position;
  }

  hasRoom(size: number): boolean {
    return this.#offset + this.length + size <= this.#region.capacity;
  }

  /** Makes room to read `size` more bytes, giving up all before `position`. */
  recycle(size: number): void {
    // Moving only when as much has been used as would be moved keeps the cost linear.
    if (this.#offset < this.length && this.hasRoom(size)) return;
    this.#core.bytes.copyWithin(this.#region.pointer, this.pointer, this.pointer + this.length);
    const isCrowded = this.#offset > 0 && this.#offset < this.length;
    this.#offset = 0;
    this.#region.reserve(Math.max(this.length * (isCrowded ? 2 : 1) + size, MIN_CAPACITY), this.length);
  }

  /** Reads up to `size` more bytes, for which there is room, and gives how many it got. */
  read(size: number): number | Promise<number> {
    const start = this.pointer + this.length;
    const read = this.#reader.read(this.#core.bytes.subarray(start, start + size), this.position + this.length);
    if (typeof read !== "number") return read.then((length) => (this.length += length, length));
    this.length += read;
    return read;
  }

  /** Reads until `size` bytes are present or the file ends. Frames found so far become invalid. */
  async fill(size: number): Promise<void> {
    if (this.length < size) this.recycle(size - this.length);
    while (this.length < size && await this.read(size - this.length) > 0);
  }
}
