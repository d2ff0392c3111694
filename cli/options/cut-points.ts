import { MkvxError, type Nanoseconds, parseTime, type TimeRange } from "../../mod.ts";
import type { Option } from "../command.ts";
import { splitTimeList } from "./time-list.ts";

export const CUT_OPTIONS: readonly Option[] = [
  { flags: "--at <times>", description: "cut at these times, as in 10s,20s or 10:00,20:00", repeatable: true },
  { flags: "--every <time>", description: "cut into parts of this length, as in 5m" },
  { flags: "--ranges <ranges>", description: "keep these ranges, each as a part, as in 0-10s,20s-", repeatable: true },
];

/** The values of {@link CUT_OPTIONS}. */
export interface CutFlags {
  at?: string[];
  every?: string;
  ranges?: string[];
}

/** Where to cut: the parts themselves, or their length. */
export type Cuts = { ranges: TimeRange[] } | { every: Nanoseconds };

/** More than this is a slip, such as `5ms` for `5m`. */
const MAX_PARTS = 10_000n;

export function parseCuts({ at, every, ranges }: CutFlags): Cuts {
  if ([at, every, ranges].filter((value) => value !== undefined).length === 1) {
    if (at !== undefined) {
      return {
        ranges: rangesBetween(at.flatMap((list) => splitTimeList("--at", list)).map((time) => cutTime("--at", time))),
      };
    }
    if (ranges !== undefined) {
      return { ranges: ranges.flatMap((list) => splitTimeList("--ranges", list)).map(parseRange) };
    }
    const length = cutTime("--every", every ?? "");
    if (length === 0n) throw new MkvxError("invalid-argument", `--every ${every}: a part must have a length`);
    return { every: length };
  }
  throw new MkvxError("invalid-argument", "say where to cut, with exactly one of --at, --every and --ranges");
}

/** The parts of something that lasts `length`. Unless they were given as ranges, the last has no end. */
export function rangesOf(cuts: Cuts, length: Nanoseconds): TimeRange[] {
  if ("ranges" in cuts) return cuts.ranges;
  const count = (length + cuts.every - 1n) / cuts.every;
  if (count > MAX_PARTS) {
    throw new MkvxError("limit-exceeded", `--every would make ${count} parts, which is over the limit of ${MAX_PARTS}`);
  }
  return rangesBetween(Array.from({ length: Number(count) }, (_, index) => BigInt(index) * cuts.every));
}

/** The parts that cuts at `times` leave. A cut at zero or a repeated one makes no empty part. */
function rangesBetween(times: readonly Nanoseconds[]): TimeRange[] {
  const starts = [...new Set([0n, ...times])].sort((a, b) => Number(a - b));
  return starts.map((start, index) => ({ start, end: starts.at(index + 1) }));
}

function cutTime(option: string, text: string): Nanoseconds {
  const time = parseTime(text);
  if (time < 0n) throw new MkvxError("invalid-argument", `${option} ${text}: the time cannot be negative`);
  return time;
}

function parseRange(text: string): TimeRange {
  const [start, end, ...rest] = text.split("-").map((time) => time.trim());
  if (end === undefined || rest.length > 0) {
    throw new MkvxError("invalid-argument", `--ranges ${text}: write a range like 10s-20s, or 20s- for the rest`);
  }
  return { start: start === "" ? 0n : parseTime(start), end: end === "" ? undefined : parseTime(end) };
}
