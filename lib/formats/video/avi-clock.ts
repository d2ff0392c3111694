import type { Nanoseconds } from "../../time/clock.ts";
import type { WriterContext } from "../format.ts";
import { ASSUMED_RATE, type FrameRate, frameRateOf } from "./frame-rate.ts";

/** Empty frames are rationed, so that a wild timestamp cannot make a gigantic file. */
const FIRST_ALLOWANCE = 100_000;
const ALLOWANCE_PER_FRAME = 64;
/** Reordering never puts a frame further back than this, so beyond it the clock has jumped. */
const MAX_REORDERING = 32;

/** Fits frames to AVI's constant rate, in which empty frames stand for time that passes. */
export class AviClock {
  /** The rate of the track's default duration. */
  readonly statedRate: FrameRate | undefined;
  readonly #context: WriterContext;
  #allowance = FIRST_ALLOWANCE;
  #hasWarned = false;
  /** A frame's time and its place in the file, from which those of the next frames are reckoned. */
  #anchor: { time: Nanoseconds; slot: number } | undefined;
  #latest: Nanoseconds = 0n;
  #slots = 0;

  constructor(context: WriterContext) {
    this.#context = context;
    this.statedRate = frameRateOf(context.track.defaultDuration);
  }

  /** The stated rate, else the mean rate so far. */
  get rate(): FrameRate {
    if (this.statedRate || this.#slots < 2) return this.statedRate ?? ASSUMED_RATE;
    const intervals = BigInt(this.#slots - 1);
    const error = this.#context.info.timestampScale / intervals;
    return frameRateOf((this.#latest - this.#anchor!.time) / intervals, error) ?? ASSUMED_RATE;
  }

  /** Counts a frame, and returns how many empty ones must go before it. */
  place(time: Nanoseconds): number {
    const anchor = this.#anchor ??= { time, slot: 0 };
    if (time > this.#latest) this.#latest = time;
    let gap = 0;
    if (this.statedRate) {
      const { rate, scale } = this.statedRate;
      gap = anchor.slot + Math.round(Number(time - anchor.time) * rate / scale / 1e9) - this.#slots;
    }
    if (gap > this.#allowance && !this.#hasWarned) {
      this.#context.warn("lossy", "has a gap in time too long for AVI to fill; the frames after it come early");
      this.#hasWarned = true;
    }
    if (gap > this.#allowance || gap < -MAX_REORDERING) {
      this.#anchor = { time, slot: this.#slots };
      gap = 0;
    }
    gap = Math.max(gap, 0);
    this.#allowance += ALLOWANCE_PER_FRAME - gap;
    this.#slots += gap + 1;
    return gap;
  }
}
