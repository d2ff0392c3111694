import assert from "node:assert/strict";
import { fixture, mkvx } from "../../support/cli.ts";

Deno.test("check exits with 0 for legal chapters", () => {
  const { code, stdout } = mkvx(["check", "-"], { input: "0:09 B\n0:01-0:01 A" });
  assert.deepEqual([code, stdout], [0, "standard input: 2 chapters, 0 broken rules\n"]);
});

Deno.test("check names each faulty chapter, without its control characters, and exits with 1", () => {
  const { code, stdout } = mkvx(["check", "-"], { input: "0:09-0:08 A\x1b[2J\x9b" });
  assert.equal(code, 1);
  assert.equal(
    stdout.split("\n")[0],
    'standard input: "A\\u001b[2J\\u009b" at 00:00:09.000 ends at 00:00:08.000, before it starts',
  );
});

Deno.test("check goes on after an input that it cannot read", () => {
  const { code, stdout, stderr } = mkvx(["check", "none.mkv", fixture("sample.mkv")]);
  assert.equal(code, 2);
  assert.match(stderr, /none.mkv: cannot read/);
  assert.match(stdout, /^No damage found.\n.*sample.mkv: 3 chapters, 0 broken rules\n$/);
});
