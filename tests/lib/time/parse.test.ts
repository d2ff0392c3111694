import assert from "node:assert/strict";
import { parseTime } from "../../../mod.ts";
import { seconds } from "../../support/chapters.ts";

Deno.test("times are read as people type them", () => {
  const typed = {
    "-1.5s": -1.5,
    "250ms": 0.25,
    "5m": 300,
    "10:00": 600,
    "+00:01:02.500": 62.5,
    "1:02,5": 62.5,
    "1h30min": 5400,
    "90:00": 5400,
    "7": 7,
    ".5S": 0.5,
  };
  for (const [text, expected] of Object.entries(typed)) assert.equal(parseTime(text), seconds(expected), text);
  assert.equal(parseTime("18446744073709551615ns"), 2n ** 64n - 1n);
});

Deno.test("what is not a time is refused", () => {
  for (const text of ["", "-", "s", "1x", "1:60", "1:60:00", "1.2.3", "1e3", "--1s", "1m30", "1:2:3:4"]) {
    assert.throws(() => parseTime(text), { code: "invalid-argument" }, text);
  }
});
