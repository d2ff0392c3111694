import assert from "node:assert/strict";
import { toHex } from "../../../lib/bytes.ts";
import { textEncoder } from "../../../lib/text/charset.ts";

Deno.test("iconv's names give iconv's bytes", async () => {
  const expected = {
    "ISO8859-1": "e9",
    "cp1250": "e9",
    "MS-ANSI": "e9",
    "UTF-16": "fffee900",
    "utf-16be": "00e9",
    "utf8": "c3a9",
  };
  for (const [name, hex] of Object.entries(expected)) {
    const { bom, encode } = await textEncoder(name);
    assert.equal(toHex(bom) + toHex(encode("é")), hex, name);
  }
});

Deno.test("the characters that a charset lacks are listed once", async () => {
  assert.deepEqual((await textEncoder("ISO8859-1")).missing("é?ő😀ő"), ["ő", "😀"]);
});

Deno.test("a name that is no charset is refused", async () => {
  for (const name of ["klingon", "base64", "", "constructor"]) {
    await assert.rejects(textEncoder(name), { code: "invalid-argument" });
  }
});
