// FILE ID...: writes each track's frames, with nothing around them, through Mediabunny.
import process from "node:process";
import { EncodedPacketSink, FilePathSource, Input, MATROSKA } from "mediabunny";
import { frameWriter } from "./frame-writer.ts";

const [path, ...ids] = process.argv.slice(2);
const tracks = await new Input({ source: new FilePathSource(path), formats: [MATROSKA] }).getTracks();
await Promise.all(ids.map(async (id) => {
  const writer = frameWriter(id);
  for await (const { data } of new EncodedPacketSink(tracks[Number(id)]).packets()) writer.write(data);
  writer.flush();
}));
