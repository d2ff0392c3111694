// `npm run bench -- [PART...]`: prints the tables of docs/performance.md. Needs Linux with ffmpeg, MKVToolNix,
// hyperfine and GNU time.
import { damage } from "./damage.ts";
import { makeInputs } from "./inputs.ts";
import { cleanUp } from "./measure.ts";
import { coldCache, latency, overHttp } from "./reading.ts";
import { folder, growth, speed } from "./speed.ts";

const PARTS: Record<string, () => void | Promise<void>> = {
  speed,
  growth,
  folder,
  latency,
  coldCache,
  overHttp,
  damage,
};

const unknown = Deno.args.find((name) => !Object.hasOwn(PARTS, name));
if (unknown) {
  console.error(`no part "${unknown}" (there are ${Object.keys(PARTS).join(", ")})`);
  Deno.exit(2);
}
try {
  makeInputs();
  for (const name of Deno.args.length > 0 ? Deno.args : Object.keys(PARTS)) {
    console.log(`\n## ${name}\n`);
    await PARTS[name]();
  }
} finally {
  cleanUp();
}
