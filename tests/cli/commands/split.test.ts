import assert from "node:assert/strict";
import { mkvx } from "../../support/cli.ts";
import { scratch } from "../../support/scratch.ts";

/** The exit code, the messages, and each file written with its lines joined. */
function split(...args: string[]): { code: number | null; stderr: string; parts: string[] } {
  using folder = scratch();
  const input = "0:00 A\n0:07 B\n0:15 C\n0:20 D\n";
  const { code, stderr } = mkvx(["split", "-", "--to", "youtube", ...args], { cwd: folder.dir, input });
  return {
    code,
    stderr,
    parts: folder.list().map((name) => `${name}: ${folder.text(name).trim().replaceAll("\n", ", ")}`),
  };
}

Deno.test("split cuts at times, with or without links", () => {
  assert.deepEqual(split("--at", "20s,10s", "-o", "p{n}").parts, [
    "p1: 0:00 A, 0:07 B",
    "p2: 0:00 B, 0:05 C",
    "p3: 0:00 D",
  ]);
  assert.deepEqual(split("--at", "10s,20s", "--link", "-o", "p{n}").parts, [
    "p1: 0:00 A, 0:07 B",
    "p2: 0:10 B, 0:15 C",
    "p3: 0:20 D",
  ]);
});

Deno.test("split keeps only the given ranges", () => {
  assert.deepEqual(split("--ranges", "0-10s,20s-", "-o", "p{n}").parts, ["p1: 0:00 A, 0:07 B", "p2: 0:00 D"]);
});

Deno.test("split --every reaches the last chapter or the duration, and pads the numbers", () => {
  const { parts } = split("--every", "2s", "-o", "p{n}");
  assert.deepEqual([parts.length, parts[0], parts[10]], [11, "p01: 0:00 A", "p11: 0:00 D"]);
  assert.equal(split("--every", "10s", "--duration", "50s", "-o", "p{n}").parts.length, 5);
});

Deno.test("split writes nothing when its options are at fault", () => {
  const faults: [string[], RegExp][] = [
    [["-o", "p{n}"], /exactly one of/],
    [["--at", "5s", "-o", "p"], /need \{n\}/],
    [["--at", "0:10,500", "-o", "p{n}"], /point before milliseconds/],
    [["--every", "1ms", "-o", "p{n}"], /over the limit/],
    [["--ranges", "0-10s,5s-", "-o", "p{n}"], /starts before the range/],
  ];
  for (const [args, message] of faults) {
    const { code, stderr, parts } = split(...args);
    assert.deepEqual([code, parts], [2, []]);
    assert.match(stderr, message);
  }
});
