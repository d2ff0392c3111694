import {
  createRetiming,
  MkvxError,
  parseTime,
  type Retiming,
  type RetimingOptions,
  type SyncPoint,
} from "../../mod.ts";
import type { Option } from "../command.ts";
import { splitTimeList } from "./time-list.ts";

export const RETIMING_OPTIONS: readonly Option[] = [
  { flags: "--offset <time>", description: "add this to every time, after any scaling: -1.5s, 250ms, +00:01:02.500" },
  { flags: "--fps <from:to>", description: "scale the times from one frame rate to another, as in 25:23.976" },
  { flags: "--sync <a=b,c=d>", description: "move time a to b and time c to d, and the others in proportion" },
];

/** The values of {@link RETIMING_OPTIONS}. */
export interface RetimingFlags {
  offset?: string;
  fps?: string;
  sync?: string;
}

/** What the options ask for; nothing if none is given. */
export function retimingOf({ offset, fps, sync }: RetimingFlags): Retiming | undefined {
  if (offset === undefined && fps === undefined && sync === undefined) return undefined;
  return createRetiming({
    offset: offset === undefined ? undefined : parseTime(offset),
    fps: fps === undefined ? undefined : parseRates(fps),
    sync: sync === undefined ? undefined : parseSync(sync),
  });
}

function parseRates(text: string): RetimingOptions["fps"] {
  const [from, to, ...rest] = text.split(":");
  if (!to || rest.length > 0) {
    throw new MkvxError("invalid-argument", `--fps ${text}: give two frame rates, as in 25:23.976`);
  }
  return { from, to };
}

function parseSync(text: string): [SyncPoint, SyncPoint] {
  const pairs = splitTimeList("--sync", text).map((item) => item.split("="));
  if (pairs.length !== 2 || pairs.some((pair) => pair.length !== 2)) {
    throw new MkvxError("invalid-argument", `--sync ${text}: give two pairs of times, as in 1:00=1:02,80:00=83:27`);
  }
  const [first, second] = pairs.map(([from, to]) => ({ from: parseTime(from), to: parseTime(to) }));
  return [first, second];
}
