// The ways of reading on sources that are not in memory.
import { once } from "node:events";
import { closeSync, createReadStream, openSync, readSync, statSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { open, type ReadMode, type ReadReport, type Source } from "../mod.ts";
import { input } from "./inputs.ts";
import { BINARY, formatSeconds, median, printTable, race, SCRATCH } from "./measure.ts";

const TRACKS = { "AC-3": 1, SRT: 3 };

async function timeTrack(
  source: Source | string,
  track: number,
  read: ReadMode,
): Promise<ReadReport & { seconds: number }> {
  const started = performance.now();
  await using file = await open(source);
  const result = await file.extract({ tracks: [{ track, to: `${SCRATCH}/out.track` }], read });
  return { ...result.read, seconds: (performance.now() - started) / 1000 };
}

function delayed(path: string, milliseconds: number): Source {
  const fd = openSync(path, "r");
  return {
    name: path,
    size: statSync(path).size,
    async read(into: Uint8Array, position: number): Promise<number> {
      if (milliseconds > 0) await sleep(milliseconds);
      return readSync(fd, into, 0, into.length, position);
    },
    close: () => closeSync(fd),
  };
}

const percentOf = (path: string, bytes: number): string => `${(100 * bytes / statSync(path).size).toFixed(2)}%`;

export async function latency(): Promise<void> {
  const rows: string[][] = [];
  for (const [file, tracks] of [["film.mkv", TRACKS], ["no-cues.mkv", { SRT: TRACKS.SRT }]] as const) {
    for (const [name, track] of Object.entries(tracks)) {
      for (const delay of [0, 1, 20]) {
        const rounds = [];
        for (let round = 0; round < 3; round++) {
          const time = (read: ReadMode): ReturnType<typeof timeTrack> =>
            timeTrack(delayed(input(file), delay), track, read);
          rounds.push({ auto: await time("auto"), sequential: await time("sequential") });
        }
        const auto = median(rounds.map((round) => round.auto.seconds));
        const sequential = median(rounds.map((round) => round.sequential.seconds));
        const { way, bytes } = rounds.at(-1)!.auto;
        const times = [formatSeconds(auto), formatSeconds(sequential), (auto / sequential).toFixed(2)];
        rows.push([`${name} of ${file}`, `${delay} ms`, way, percentOf(input(file), bytes), ...times]);
      }
    }
  }
  printTable(["track", "added to each read", "way chosen", "read", "auto", "sequential", "ratio"], rows);
}

export function coldCache(): void {
  const film = input("film.mkv");
  // This drops the file's pages, and needs no privilege.
  const before = `sync '${film}'; dd if='${film}' iflag=nocache count=0`;
  const modes = ["auto", "sequential", "skip"];
  printTable(
    ["track", ...modes, "mkvextract"],
    Object.entries(TRACKS).map(([name, track]) => {
      const args = [film, "-q", "tracks", `${track}:out`];
      const commands = [...modes.map((mode) => [BINARY, ...args, "--read", mode]), ["mkvextract", ...args]];
      return [name, ...race(commands, { rounds: 3, before }).map(formatSeconds)];
    }),
  );
}

export async function overHttp(): Promise<void> {
  const film = input("film.mkv");
  const { size } = statSync(film);
  let [sent, requests, delay] = [0, 0, 0];
  const server = createServer(async (request, response) => {
    const [, first, last] = /(\d+)-(\d*)/.exec(request.headers.range ?? "0-")!;
    const [start, end] = [Number(first), Math.min(Number(last || Infinity), size - 1)];
    requests++;
    if (delay > 0) await sleep(delay);
    response.writeHead(206, { "content-range": `bytes ${start}-${end}/${size}`, "content-length": end - start + 1 });
    createReadStream(film, { start, end }).on("data", (chunk) => sent += chunk.length).pipe(response);
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  const rows: (string | number)[][] = [];
  for (delay of [0, 20]) {
    sent = requests = 0;
    const { seconds } = await timeTrack(
      `http://127.0.0.1:${(server.address() as AddressInfo).port}/`,
      TRACKS.SRT,
      "auto",
    );
    rows.push([`${delay} ms`, requests, percentOf(film, sent), formatSeconds(seconds)]);
  }
  server.closeAllConnections();
  server.close();
  printTable(["SRT track, added to each request", "requests", "sent", "time"], rows);
}
