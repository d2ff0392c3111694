import assert from "node:assert/strict";
import { mkvx } from "../../support/cli.ts";

const retime = (...args: string[]) =>
  mkvx(["retime", "-", "-o", "-", ...args], { input: "00:00:00.000 A\n00:00:05.000 B\n00:16:00.000 C\n" });

Deno.test("retime scales and then shifts, and warns of what it drops", () => {
  const { code, stdout, stderr } = retime("--fps", "25:23.976", "--offset", "-6s");
  assert.deepEqual([code, stdout], [1, "00:00:00.000 B\n00:16:35.000 C\n"]);
  assert.match(stderr, /dropped.*"A"/);
});

Deno.test("retime draws a line through two sync points", () => {
  assert.equal(retime("--sync", "0=1s,5s=11s").stdout, "00:00:01.000 A\n00:00:11.000 B\n00:32:01.000 C\n");
});

Deno.test("retime refuses options that say nothing or too little", () => {
  for (const args of [[], ["--fps", "25"], ["--sync", "1=2"], ["--offset", "soon"]]) {
    const { code, stdout, stderr } = retime(...args);
    assert.deepEqual([code, stdout], [2, ""]);
    assert.match(stderr, /^Error: (say how|--fps|--sync|"soon")/);
  }
});
