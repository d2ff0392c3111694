import type { Nanoseconds } from "../../mod.ts";

const SIZE_UNITS = ["B", "kB", "MB", "GB", "TB"];

/** Such as `512 B` or `1.25 GB`. */
export function formatSize(bytes: number): string {
  let unit = 0;
  for (; bytes >= 999.5 && unit < SIZE_UNITS.length - 1; unit++) bytes /= 1000;
  return `${unit === 0 ? Math.round(bytes) : bytes.toPrecision(3)} ${SIZE_UNITS[unit]}`;
}

/** The nearest whole number of milliseconds. */
export function milliseconds(time: Nanoseconds): number {
  return Number((time + (time < 0n ? -500_000n : 500_000n)) / 1_000_000n);
}

/** Such as `1 file` or `2 files`. */
export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}
