import assert from "node:assert/strict";
import { progressLine } from "../../../cli/display/progress.ts";
import { widthOf } from "../../../cli/display/text-width.ts";

Deno.test("the line has the share, the rate and the time left", () => {
  const line = progressLine("film.mkv", { position: 250e6, size: 1e9 }, 25, 55);
  assert.equal(line, "film.mkv ████░░░░░░░░░░░░░░░  25%  10.0 MB/s  1:15 left");
});

Deno.test("a pipe shows what has been read", () => {
  assert.equal(progressLine("input", { position: 5e6, size: undefined }, 2, 80), "input 5.00 MB  2.50 MB/s");
});

Deno.test("the line fits every width", () => {
  for (let width = 0; width < 200; width++) {
    assert.ok(widthOf(progressLine("映画".repeat(20), { position: 1, size: 1e9 }, 9, width)) <= width);
  }
});
