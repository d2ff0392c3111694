import type { Core } from "./core.ts";
import type { Pointer } from "./kernels.ts";

/** A buffer in the core's memory that grows on demand, by moving. */
export class Region {
  pointer: Pointer = 0;
  capacity = 0;
  readonly #core: Core;

  constructor(core: Core) {
    this.#core = core;
  }

  /** Makes room for `size` bytes, of which the first `keep` stay as they are. May empty views, as `allocate` does. */
  reserve(size: number, keep = 0): Pointer {
    if (size <= this.capacity) return this.pointer;
    const capacity = 2 ** Math.ceil(Math.log2(size));
    const pointer = this.#core.allocate(capacity);
    this.#core.bytes.copyWithin(pointer, this.pointer, this.pointer + keep);
    this.free();
    this.capacity = capacity;
    return this.pointer = pointer;
  }

  free(): void {
    if (this.capacity > 0) this.#core.free(this.pointer, this.capacity);
    this.capacity = 0;
  }
}
