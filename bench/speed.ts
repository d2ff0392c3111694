// Whole commands beside their peers, on a warm cache.
import { writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { barChart } from "./chart.ts";
import { CLIP_COUNT, input } from "./inputs.ts";
import {
  BINARY,
  BUN,
  type Command,
  FFMPEG,
  formatSeconds,
  peakMemory,
  printTable,
  race,
  SCRATCH,
  words,
} from "./measure.ts";

interface Job {
  name: string;
  args: string[];
  peers: Record<string, Command>;
}

const RUNTIMES: Record<string, Command> = { Bun: [BUN], Node: ["node"], Deno: [Deno.execPath(), "run", "--allow-all"] };
const PEERS = ["MKVToolNix", "ffmpeg", "Mediabunny", "ebml"];

/** `extensions` has the tracks to write, by ID. Mediabunny reads neither subtitles nor TrueHD. */
function trackJob(name: string, file: string, extensions: Record<number, string>): Job {
  const tracks = Object.entries(extensions);
  const args = [input(file), "-q", "tracks", ...tracks.map(([id, extension]) => `${id}:out.${extension}`)];
  const maps = tracks.flatMap(([id, extension]) => words(`-map 0:${id} -c copy out.${extension}`));
  const script = (
    peer: string,
    ids: string[],
  ): Command => [BUN, resolve(`bench/peers/${peer}.ts`), input(file), ...ids];
  const readable = tracks.filter(([, extension]) => !["srt", "ass", "thd"].includes(extension)).map(([id]) => id);
  const peers = {
    MKVToolNix: ["mkvextract", ...args],
    ffmpeg: [...FFMPEG, "-i", input(file), ...maps],
    ...readable.length > 0 && { Mediabunny: script("mediabunny", readable) },
    ebml: script("ebml", Object.keys(extensions)),
  };
  return { name, args, peers };
}

function jobs(suffix = ""): Job[] {
  const chapters = [input("clip.mkv"), "chapters", "out.xml"];
  const film = `film${suffix}.mkv`;
  return [
    trackJob("five tracks of the film", film, ["h264", "ac3", "aac", "srt", "ass"]),
    trackJob("its AC-3 track", film, { 1: "ac3" }),
    trackJob("its SRT track", film, { 3: "srt" }),
    trackJob("Opus to Ogg", `book${suffix}.mka`, ["opus"]),
    trackJob("TrueHD", `truehd${suffix}.mka`, ["thd"]),
    {
      name: "the film split at chapters",
      args: ["split", input(film), "--at-chapters", "-o", "out{n}.mkv"],
      peers: { MKVToolNix: [...words("mkvmerge -q -o out.mkv --split chapters:all"), input(film)] },
    },
    ...suffix ? [] : [
      trackJob("an SRT track with no cues", "no-cues.mkv", { 3: "srt" }),
      { name: "chapters of a clip", args: chapters, peers: { MKVToolNix: ["mkvextract", ...chapters] } },
    ],
  ];
}

export function speed(): void {
  const runtimes = Object.values(RUNTIMES);
  writeFileSync(join(SCRATCH, "empty.mjs"), "");
  const idle = race(runtimes.map((runtime) => [...runtime, "empty.mjs"]), { rounds: 21 });
  const results = jobs().map(({ name, args, peers }) => {
    const ours = [[BINARY, ...args], ...runtimes.map((runtime) => [...runtime, resolve("dist/cli.js"), ...args])];
    const [binary, ...others] = race([...ours, ...Object.values(peers)]);
    const peerTimes = others.splice(runtimes.length);
    const byPeer = new Map(Object.keys(peers).map((peer, index) => [peer, peerTimes[index]]));
    return { name, binary, byPeer, ratio: Math.min(...peerTimes) / binary, others, memory: ours.map(peakMemory) };
  });

  printTable(
    ["job", "mkvx", ...PEERS, "times faster", "peak memory"],
    results.map(({ name, binary, byPeer, ratio, memory }) => [
      name,
      ...[binary, ...PEERS.map((peer) => byPeer.get(peer))].map(formatSeconds),
      ratio.toFixed(1),
      `${memory[0]} MB`,
    ]),
  );
  printTable(["job, less an empty start-up", ...Object.keys(RUNTIMES)], [
    ["(an empty start-up)", ...idle.map(formatSeconds)],
    ...results.map(({ name, others, memory }) => [
      name,
      ...others.map((time, index) => `${formatSeconds(time - idle[index])}, ${memory[index + 1]} MB`),
    ]),
  ]);
  writeFileSync("docs/performance.svg", barChart(results));
}

/** How time and memory grow from a tenth of each input to the whole. */
export function growth(): void {
  const whole = jobs();
  printTable(
    ["job", "time, a tenth", "time, whole", "memory, a tenth", "memory, whole"],
    jobs("-tenth").map(({ name, args }, index) => {
      const commands = [args, whole[index].args].map((each) => [BINARY, ...each]);
      return [name, ...race(commands).map(formatSeconds), ...commands.map((command) => `${peakMemory(command)} MB`)];
    }),
  );
}

export function folder(): void {
  const loop =
    'mkdir out; for f in "$0"/*; do n=out/${f##*/}; mkvextract "$f" -q tracks "0:$n.h264" "1:$n.aac" "2:$n.srt"; done';
  const [ours, theirs] = race([
    [BINARY, "extract", input("clips"), ...words("--video --audio --subs -o out/")],
    ["sh", "-c", loop, input("clips")],
  ], { rounds: 3 });
  printTable(["job", "mkvx extract", "a shell loop over mkvextract", "times faster"], [
    [`three tracks of ${CLIP_COUNT} clips`, formatSeconds(ours), formatSeconds(theirs), (theirs / ours).toFixed(1)],
  ]);
}
