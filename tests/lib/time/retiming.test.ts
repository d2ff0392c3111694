import assert from "node:assert/strict";
import { createRetiming, parseFrameRate, retimeTime } from "../../../mod.ts";
import { seconds } from "../../support/chapters.ts";

Deno.test("the short forms of NTSC rates are exact, and other rates are as written", () => {
  const rates = {
    "23.976": "24000/1001",
    "23.98": "24000/1001",
    "29.970": "30000/1001",
    "59.94": "60000/1001",
    "24.000": "24000/1000",
    "23.9": "239/10",
    "25/2": "25/2",
  };
  for (const [text, expected] of Object.entries(rates)) {
    assert.equal(Object.values(parseFrameRate(text)).join("/"), expected);
  }
  for (const text of ["0", "25/0", "-25", "fast", ""]) {
    assert.throws(() => parseFrameRate(text), { code: "invalid-argument" });
  }
});

Deno.test("scaling comes before the offset, and is exact past 2^53", () => {
  const retiming = createRetiming({ fps: { from: "25", to: "23.976" }, offset: seconds(-1) });
  assert.equal(retimeTime(seconds(960), retiming), seconds(1000));
  assert.equal(retimeTime(960n * (10n ** 15n + 1n), retiming), 1001n * (10n ** 15n + 1n) - seconds(1));
});

Deno.test("a sync line passes exactly through both points, in either order", () => {
  const points = [{ from: seconds(3600.001), to: seconds(3700) }, { from: seconds(10), to: seconds(7) }] as const;
  for (const { from, to } of points) assert.equal(retimeTime(from, createRetiming({ sync: points })), to);
});

Deno.test("sync points that coincide or reverse time are refused, as is sync with a frame rate", () => {
  const first = { from: 1n, to: 5n };
  for (const second of [{ from: 1n, to: 2n }, { from: 1n, to: 9n }, { from: 2n, to: 4n }]) {
    assert.throws(() => createRetiming({ sync: [first, second] }), { code: "invalid-argument" });
  }
  assert.throws(
    () => createRetiming({ sync: [first, { from: 2n, to: 9n }], fps: { from: "24", to: "25" } }),
    /only one/,
  );
});
