import { concat } from "../../lib/bytes.ts";
import { bytesOf } from "../support/matroska.ts";
import { noise, randomNumbers } from "../support/random.ts";

const EDGE_BYTES = [0, 1, 0x10, 0x40, 0x7f, 0x80, 0x81, 0xa0, 0xa3, 0xfe, 0xff];
const TEXTS = [
  "\n",
  "\r",
  "\0",
  '"',
  "<",
  "&#",
  "\\",
  "=",
  ":",
  "-",
  "-->",
  "[",
  "{",
  "9".repeat(30),
  "1e999",
  "\ufeff",
  "\u2028",
];
/** Where the headers of the fixtures lie. */
const HEAD_SIZE = 6000;

/** A changed copy of `original`, the same for the same `seed`. */
export function mutate(original, seed) {
  const random = randomNumbers(seed);
  const pick = (list) => list[random(list.length)];
  let bytes = original.slice();
  const splice = (at, removed, added = new Uint8Array()) =>
    bytes = concat([bytes.subarray(0, at), added, bytes.subarray(at + removed)]);
  const inPlace = [
    (at) => bytes[at] ^= 1 << random(8),
    (at) => bytes[at] = pick(EDGE_BYTES),
    (at) => bytes[at] += pick([1, -1]),
    (at) => bytes.fill(pick([0, 0xff]), at, at + 1 + random(pick([8, 500]))),
    (at) => bytes.set(noise(Math.min(1 + random(pick([8, 500])), bytes.length - at), seed), at),
  ];
  const moving = [
    (at) => splice(at, 1 + random(40)),
    (at) => splice(at, 0, bytes.subarray(random(at), at).subarray(0, 1 + random(300))),
    (at) => splice(at, 0, bytesOf(pick(TEXTS))),
    (at) => splice(at, bytes.length),
  ];
  for (let count = 1 + random(pick([1, 4, 16])); count > 0 && bytes.length > 0; count--) {
    const span = random(2) ? Math.min(HEAD_SIZE, bytes.length) : bytes.length;
    let at = random(span);
    // Muxers leave kilobytes of zeros in the head, where a change would test nothing.
    for (let tries = 0; tries < 20 && bytes[at] === 0 && bytes[at + 16] === 0; tries++) at = random(span);
    pick(random(4) ? inPlace : moving)(at);
  }
  return bytes;
}
