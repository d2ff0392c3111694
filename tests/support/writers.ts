// Runs the writers of the track formats on small tracks.
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { readFileSync } from "node:fs";
import { open } from "../../mod.ts";
import { collector } from "./extract.ts";
import { block, cluster, matroska } from "./matroska.ts";
import { scratch } from "./scratch.ts";

export const hex = (text) => Buffer.from(text.replace(/\s/g, ""), "hex");
export const codecFixture = (name) => readFileSync(new URL(`../../fixtures/codecs/${name}.mkv`, import.meta.url));

/** A file of one track, or of a list of them, with these blocks. */
export function trackFile(tracks, blocks, info = {}) {
  return matroska({ tracks: [tracks].flat(), info, body: [cluster(0, blocks.map(block))] });
}

/** The header and the frames of a fixture's first track. */
export async function fixtureTrack(name) {
  await using file = await open(codecFixture(name));
  return { track: file.tracks[0], frames: await Array.fromAsync(file.frames(0)) };
}

/** Carries out the request that `requestIn` makes of a folder's paths, and gives the folder's files by name. */
export async function extractFiles(input, requestIn) {
  using folder = scratch();
  const warnings = [];
  await using file = await open(input, { onWarning: ({ message }) => warnings.push(message) });
  await file.extract(requestIn(folder.path));
  return { files: Object.fromEntries(folder.list().map((name) => [name, Buffer.from(folder.bytes(name))])), warnings };
}

export async function toFile(input, { name = "out", ...options } = {}) {
  const result = await extractFiles(input, (path) => ({ tracks: [{ track: 0, to: path(name), ...options }] }));
  return { ...result, bytes: result.files[name] };
}

export async function toStream(input, options = {}) {
  const to = collector();
  const { warnings } = await extractFiles(input, () => ({ tracks: [{ track: 0, to, ...options }] }));
  return { bytes: Buffer.from(to.bytes()), warnings };
}

/** The two files of a track that is cut at `milliseconds`. */
export async function toParts(input, milliseconds, options = {}) {
  const { files } = await extractFiles(input, (path) => {
    const parts = [{ start: 0n, to: path("1") }, { start: BigInt(milliseconds) * 1_000_000n, to: path("2") }];
    return { trackParts: [{ track: 0, parts, ...options }] };
  });
  return [files[1], files[2]];
}

/** A CRC that starts at zero and takes high bits first, computed a bit at a time. */
export function bitwiseCrc(bytes, polynomial, bits) {
  const top = polynomial << 32 - bits;
  let crc = 0;
  for (const byte of bytes) {
    crc ^= byte << 24;
    for (let bit = 0; bit < 8; bit++) crc = crc << 1 ^ (crc < 0 ? top : 0);
  }
  return crc >>> 32 - bits;
}

/** An Ogg stream's pages and packets. Asserts all that RFC 3533 asks of its framing. */
export function readOgg(bytes) {
  const pages = [];
  const packets = [];
  let pieces = [];
  for (let at = 0; at < bytes.length;) {
    const lacing = bytes.subarray(at + 27, at + 27 + bytes[at + 26]);
    const page = Buffer.from(bytes.subarray(at, at += lacing.reduce((sum, size) => sum + size, 27 + lacing.length)));
    assert.equal(page.toString("latin1", 0, 5), "OggS\0");
    assert.equal(page[5], (pieces.length > 0 ? 1 : 0) | (pages.length === 0 ? 2 : 0) | (at === bytes.length ? 4 : 0));
    assert.equal(page.readUint32LE(14), bytes.readUint32LE(14));
    assert.equal(page.readUint32LE(18), pages.length);
    assert.equal(page.readUint32LE(22), bitwiseCrc(page.fill(0, 22, 26), 0x04c11db7, 32));
    let body = 27 + lacing.length;
    for (const size of lacing) {
      pieces.push(page.subarray(body, body += size));
      if (size === 255) continue;
      packets.push(Buffer.concat(pieces));
      pieces = [];
    }
    pages.push({ granule: Number(page.readBigInt64LE(6)), size: page.length, packetsSoFar: packets.length });
  }
  assert.deepEqual(pieces, []);
  return { pages, packets, end: pages.at(-1).granule };
}
