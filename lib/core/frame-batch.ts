import { FrameField, FrameFlag } from "../../core-as/layouts/scanner.ts";
import { Element } from "../ebml/element.ts";
import { Id } from "../ebml/schema.ts";
import { damageMessage, type WarningHandler } from "../errors.ts";
import { formatTime, type Nanoseconds } from "../time/clock.ts";
import type { Core } from "./core.ts";
import type { Pointer } from "./kernels.ts";

/** Data that a block carries beside its frame, such as an alpha channel or WavPack's correction. */
export interface BlockAddition {
  /** Its BlockAddID. 1 means that the codec defines it. */
  id: number;
  /** Its bytes. */
  data: Uint8Array;
}

/** What the batches of one pass share. */
export interface BatchOrigin {
  core: Core;
  fileName: string;
  warn: WarningHandler;
}

/**
 * Frames in the core's memory, in file order, valid until the pass reads on. Kernels take `pointer` and `count`; the
 * methods, which take a frame's index, are for tracks with few frames. The bytes they give are views: copy to keep.
 */
export class FrameBatch {
  readonly core: Core;
  readonly origin: BatchOrigin;
  readonly pointer: Pointer;
  readonly count: number;

  constructor(origin: BatchOrigin, pointer: Pointer, count: number) {
    this.core = origin.core;
    this.origin = origin;
    this.pointer = pointer;
    this.count = count;
  }

  slice(start: number, end: number = this.count): FrameBatch {
    return new FrameBatch(this.origin, this.record(start), end - start);
  }

  record(index: number): Pointer {
    return this.pointer + index * FrameField.RecordSize;
  }

  /** The bytes of all its frames. */
  totalSize(): number {
    return this.core.kernels.totalFrameSize(this.pointer, this.count);
  }

  trackId(index: number): number {
    return this.core.view.getUint16(this.record(index) + FrameField.Track, true);
  }

  /** The frame's place in its block, from 0. */
  laceIndex(index: number): number {
    return this.core.view.getUint16(this.record(index) + FrameField.LaceIndex, true);
  }

  size(index: number): number {
    return this.#uint32(index, FrameField.Size);
  }

  data(index: number): Uint8Array {
    const start = this.#uint32(index, FrameField.Data);
    return this.core.bytes.subarray(start, start + this.size(index));
  }

  time(index: number): Nanoseconds {
    return this.core.view.getBigInt64(this.record(index) + FrameField.Time, true);
  }

  /** Its share of the BlockDuration (see `FrameFlag.HasDuration`), else the track's default duration, else 0. */
  duration(index: number): Nanoseconds {
    return this.core.view.getBigInt64(this.record(index) + FrameField.Duration, true);
  }

  has(index: number, flag: FrameFlag): boolean {
    return (this.core.view.getUint16(this.record(index) + FrameField.Flags, true) & flag) !== 0;
  }

  /** Where its SimpleBlock or BlockGroup starts in the file. */
  position(index: number): number {
    return this.core.view.getFloat64(this.record(index) + FrameField.Position, true);
  }

  clusterPosition(index: number): number {
    return this.core.view.getFloat64(this.record(index) + FrameField.ClusterPosition, true);
  }

  /** How much of its decoded audio is not to be played: at its end or, if negative, at its start. */
  discardPadding(index: number): Nanoseconds {
    if (!this.has(index, FrameFlag.HasDiscardPadding)) return 0n;
    return this.core.view.getBigInt64(this.record(index) + FrameField.DiscardPadding, true);
  }

  /** The codec's new private data, where it changes at this frame. */
  codecState(index: number): Uint8Array | undefined {
    return this.has(index, FrameFlag.HasCodecState) ? this.#groupChild(index, FrameField.CodecState).data : undefined;
  }

  /** Malformed additions end the list. */
  additions(index: number): BlockAddition[] {
    const additions: BlockAddition[] = [];
    if (!this.has(index, FrameFlag.HasAdditions)) return additions;
    try {
      for (const more of this.#groupChild(index, FrameField.Additions).children(Id.BlockMore)) {
        const data = more.child(Id.BlockAdditional)?.data;
        if (data) additions.push({ id: more.child(Id.BlockAddID)?.number ?? 1, data });
      }
    } catch (error) {
      this.origin.warn({ code: "damaged", message: damageMessage(error) });
    }
    return additions;
  }

  /** Warns of a fault in one frame; `fault` continues "the frame at …". */
  warnDamaged(index: number, fault: string): void {
    const place = `${formatTime(this.time(index))} (track ${this.trackId(index)}, byte ${this.position(index)})`;
    this.origin.warn({ code: "damaged", message: `${this.origin.fileName}: the frame at ${place} ${fault}` });
  }

  #groupChild(index: number, field: FrameField): Element {
    const position = this.position(index) - this.#uint32(index, FrameField.Block);
    return new Element(
      { fileName: this.origin.fileName, position, bytes: this.core.bytes },
      this.#uint32(index, field),
    );
  }

  #uint32(index: number, field: FrameField): number {
    return this.core.view.getUint32(this.record(index) + field, true);
  }
}
