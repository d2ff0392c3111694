import assert from "node:assert/strict";
import { mkvx } from "../../support/cli.ts";
import { scratch } from "../../support/scratch.ts";

const edition = (flags: object, ...chapters: object[]): object => ({ ...flags, chapters });
const named = (start: string, end: string, text: string): object => ({
  start,
  end,
  names: [{ text }, { text: `${text}-de`, languageTags: ["de"] }],
});
const TWO_EDITIONS = JSON.stringify({
  editions: [
    edition({ ordered: true }, named("0:50", "1:00", "late"), named("0:10", "0:15", "early")),
    edition({ ordered: true }, { ...named("0:00", "0:05", "linked"), segmentUid: "ab".repeat(16) }),
  ],
});

for (const runtime of ["deno", "bun", "node"]) {
  Deno.test(`convert takes a code page to XML and back on ${runtime}`, () => {
    using folder = scratch();
    folder.write("in.dat", Uint8Array.from("00:00:01.500 Café\r\n", (character) => character.charCodeAt(0)));
    const first = mkvx(["convert", "in.dat", "out.XML", "--lang", "fre"], { runtime, cwd: folder.dir });
    assert.equal(first.code, 1);
    assert.match(first.stderr, /^Warning: in.dat: .*windows-1252.*--charset/);
    assert.match(folder.text("out.XML"), /<ChapLanguageIETF>fr</);
    const second = mkvx(["convert", "-", "-", "--to", "ogm"], { runtime, input: folder.bytes("out.XML") });
    assert.deepEqual([second.code, second.stdout], [0, "CHAPTER01=00:00:01.500\nCHAPTER01NAME=Café\n"]);
  });
}

Deno.test("convert flattens the chosen edition in the chosen language", () => {
  const convert = (...args: string[]) =>
    mkvx(["convert", "-", "-", "--to", "xchp", "--flatten", ...args], { input: TWO_EDITIONS });
  const chosen = convert("--edition", "1", "--lang", "ger");
  assert.deepEqual([chosen.code, chosen.stdout], [0, "00:00:00.000 late-de\n00:00:10.000 early-de\n"]);
  assert.match(convert().stderr, /^Warning: .*several editions.*several languages/);
  assert.match(convert("--edition", "2").stderr, /^Error: .*"linked".*links to another segment/);
  assert.match(convert("--edition", "3").stderr, /no edition 3 \(the file has 1 to 2\)/);
});

Deno.test("convert writes a qpfile at the given frame rate", () => {
  assert.equal(
    mkvx(["convert", "-", "-", "--to", "qpfile", "--fps", "23.976"], { input: "0:00\n16:41" }).stdout,
    "0 I\n24000 I\n",
  );
});

Deno.test("convert writes nothing over its source or under an unknown extension", () => {
  using folder = scratch();
  folder.write("in.txt", "0:00 A\n");
  for (
    const [output, message] of [["./in.txt", /is the source file/], [
      "out.doc",
      /no chapter format has this extension/,
    ]] as const
  ) {
    const { code, stderr } = mkvx(["convert", "in.txt", output], { cwd: folder.dir });
    assert.equal(code, 2);
    assert.match(stderr, message);
  }
  assert.deepEqual([folder.list(), folder.text("in.txt")], [["in.txt"], "0:00 A\n"]);
});
