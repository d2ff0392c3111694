// FILE ID...: writes each track's blocks, with their lacing not undone, through the ebml package.
import { createReadStream } from "node:fs";
import { createRequire } from "node:module";
import process from "node:process";
import { frameWriter } from "./frame-writer.ts";

const ONE_BYTE_NUMBER = 0x80;
const BLOCK_HEADER_SIZE = 4;

const { Decoder } = createRequire(import.meta.url)("ebml");
const [path, ...ids] = process.argv.slice(2);
const writers = new Map(ids.map((id) => [ONE_BYTE_NUMBER + Number(id) + 1, frameWriter(id)]));
createReadStream(path, { highWaterMark: 1 << 20 }).pipe(new Decoder())
  .on("data", ([, { name, data }]: [string, { name: string; data: Uint8Array }]) => {
    if (name === "SimpleBlock" || name === "Block") writers.get(data[0])?.write(data.subarray(BLOCK_HEADER_SIZE));
  })
  .on("end", () => writers.forEach((writer) => writer.flush()));
