import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { fixture, mkvx } from "../../support/cli.ts";
import { block, cluster, matroska } from "../../support/matroska.ts";
import { scratch } from "../../support/scratch.ts";

const SAMPLE = fixture("sample.mkv");

Deno.test("the table lists tracks, chapters and attachments, with no colour in a pipe", () => {
  const { code, stdout } = mkvx(["info", SAMPLE]);
  assert.equal(code, 0);
  assert.match(
    stdout,
    /2 {2}audio +AAC +ja +日本語 +2 ch 48 kHz +0 ms\n[^]*00:00:02\.000 {2}Bars & Tones[^]*font\.ttf/,
  );
  assert.ok(!stdout.includes("\x1b"));
});

Deno.test("--json has a line for each source, also for one that fails", () => {
  const { code, stdout } = mkvx(["info", "--json", "none.mkv", SAMPLE, "-"], { input: readFileSync(SAMPLE) });
  const [missing, file, pipe] = stdout.trim().split("\n").map((line) => JSON.parse(line));
  assert.deepEqual([code, missing.source], [2, "none.mkv"]);
  assert.deepEqual(file.tracks[4].flags, ["forced"]);
  assert.equal(file.editions[0].chapters[2].startMs, 4000);
  assert.deepEqual({ ...pipe, source: file.source, size: file.size }, file);
});

Deno.test("a delay is shown, and control characters are not", () => {
  const tracks = [{ CodecID: "A_AC3", Name: "a\x1b[2J\x9b" }];
  const input = matroska({ tracks, body: [cluster(80, [block({ data: "a" })])] });
  assert.match(mkvx(["info", "-"], { input }).stdout, /a\\u001b\[2J\\u009b .* 80 ms/);
  assert.match(mkvx(["info", "-", "--json"], { input }).stdout, /"a\\u001b\[2J\\u009b".*"delayMs":80/);
});

Deno.test("an XCHP file overrides the chapters unless --embedded is given", () => {
  using folder = scratch();
  const film = folder.write("film.mkv", readFileSync(SAMPLE));
  folder.write("film.xchp", "00:00:01.000 Mine\n");
  assert.match(mkvx(["info", film]).stdout, /Mine/);
  assert.match(mkvx(["info", film, "--embedded"]).stdout, /Finale/);
});

Deno.test("a folder is searched", () => {
  using folder = scratch();
  const path = folder.write("film.mkv", readFileSync(SAMPLE));
  assert.equal(JSON.parse(mkvx(["info", "--json", folder.dir]).stdout).source, path);
});
