import fc from "fast-check";
import { Element } from "../../lib/ebml/element.ts";
import { type Chapter, type Edition, formatTime, type Warning } from "../../mod.ts";

export const seconds = (amount: number): bigint => BigInt(Math.round(amount * 1000)) * 1_000_000n;

/** A chapter as text formats give it. Times are in seconds. */
export function chapter(title: string, start: number, end?: number, more: Partial<Chapter> = {}): Chapter {
  const names = title === "" ? [] : [{ text: title, languages: ["und"] }];
  return { start: seconds(start), ...end === undefined ? {} : { end: seconds(end) }, names, children: [], ...more };
}

/** `A 0-5 [B 1], C 7`. */
export function outline(editions: readonly Edition[]): string {
  const time = (value: bigint): number => Number(value) / 1e9;
  const list = (chapters: readonly Chapter[]): string =>
    chapters.map(({ names, start, end, children }) =>
      `${names[0]?.text ?? ""} ${time(start)}${end === undefined ? "" : `-${time(end)}`}` +
      (children.length > 0 ? ` [${list(children)}]` : "")
    ).join(", ");
  return editions.map(({ chapters }) => list(chapters)).join(" | ");
}

/** Options that collect the messages of an operation. */
export function listener(): {
  name: string;
  warnings: string[];
  notes: string[];
  onWarning: (warning: Warning) => void;
  onNote: (message: string) => void;
} {
  const [warnings, notes]: string[][] = [[], []];
  return {
    name: "in",
    warnings,
    notes,
    onWarning: ({ message }) => warnings.push(message),
    onNote: (note) => notes.push(note),
  };
}

const uid = fc.bigInt(1n, 2n ** 64n - 1n);
const bytes = fc.uint8Array({ maxLength: 4 });
const someOf = <T>(item: fc.Arbitrary<T>): fc.Arbitrary<T[]> => fc.array(item, { minLength: 1, maxLength: 2 });

/** Text made of what the formats give a meaning to. */
export const awkwardText: fc.Arbitrary<string> = fc.array(
  fc.constantFrom(
    ...`"'<>&=;#\\-|: \t\n\raé語😀`,
    ...[
      "]]>",
      "-->",
      "&amp;",
      "<i>",
      "[CHAPTER]",
      "\nCHAPTER09=00:09:00.000\n",
      "\n9:00 x",
      "\n\n00:09.000 --> 00:10.000\n",
    ],
    ...["\n  TRACK 09 AUDIO\n", "\n00:09:00.000 x"],
  ),
  { maxLength: 6 },
).map((pieces) => pieces.join(""));

function anyChapter(depth: number): fc.Arbitrary<Chapter> {
  const time = fc.bigInt(0n, 2n ** 64n - 1n);
  const codes = someOf(fc.constantFrom("de", "eng", "pt-BR"));
  const name = fc.record({ text: awkwardText, languages: codes, languageTags: codes, countries: codes }, {
    requiredKeys: ["text"],
    noNullPrototype: true,
  });
  const command = fc.record({ time: fc.nat(2), data: bytes }, { noNullPrototype: true });
  return fc.record({
    uid,
    stringUid: awkwardText,
    start: time,
    end: time,
    hidden: fc.boolean(),
    enabled: fc.boolean(),
    segmentUid: fc.uint8Array({ minLength: 16, maxLength: 16 }),
    segmentEditionUid: uid,
    skipType: fc.nat(6),
    physicalEquivalent: fc.nat(70),
    trackUids: someOf(uid),
    names: fc.array(name, { maxLength: 2 }),
    processes: someOf(
      fc.record({ codecId: fc.nat(1), private: bytes, commands: fc.array(command, { maxLength: 2 }) }, {
        requiredKeys: ["commands"],
        noNullPrototype: true,
      }),
    ),
    children: depth === 0 ? fc.constant([]) : fc.array(anyChapter(depth - 1), { maxLength: 2 }),
  }, { requiredKeys: ["start", "names", "children"], noNullPrototype: true });
}

/** Editions that use every field of the model. They need not keep the rules. */
export const anyEditions: fc.Arbitrary<Edition[]> = someOf(fc.record({
  uid,
  hidden: fc.boolean(),
  default: fc.boolean(),
  ordered: fc.boolean(),
  names: someOf(
    fc.record({ text: awkwardText, languageTags: someOf(fc.constant("de")) }, {
      requiredKeys: ["text"],
      noNullPrototype: true,
    }),
  ),
  chapters: someOf(anyChapter(2)),
}, { requiredKeys: ["chapters"], noNullPrototype: true }));

interface Shape {
  delay: number;
  length: number | undefined;
  linked: boolean;
  children: Shape[];
}

function shapes(depth: number, minLength: number): fc.Arbitrary<Shape[]> {
  const shape = fc.record({
    delay: fc.nat(12),
    length: fc.option(fc.nat(8), { nil: undefined, freq: 3 }),
    linked: fc.nat(5).map((roll) => roll === 0),
    children: depth === 0 ? fc.constant<Shape[]>([]) : shapes(depth - 1, 0),
  });
  return fc.array(shape, { minLength, maxLength: 3 });
}

/** Editions that keep the rules: unsorted, overlapping and nested, in whole seconds, so that times often coincide. */
export const validEditions: fc.Arbitrary<Edition[]> = someOf(fc.tuple(fc.boolean(), shapes(2, 1))).map((editions) => {
  let lastUid = 0n;
  return editions.map(([ordered, top]) => {
    const build = ({ delay, length, linked, children }: Shape, earliest: number, latest: number): Chapter => {
      const start = Math.min(earliest + delay, latest);
      const end = length === undefined && !(ordered && children.length === 0) ? undefined : start + (length ?? 0);
      return chapter(formatTime(seconds(start)), start, end, {
        uid: ++lastUid,
        ...linked && children.length === 0 ? { segmentUid: new Uint8Array(16) } : {},
        children: children.map((child) => build(child, start, ordered ? Infinity : end ?? Infinity)),
      });
    };
    return { ordered, chapters: top.map((shape) => build(shape, 0, Infinity)) };
  });
});

export function elementOf(bytes: Uint8Array): Element {
  return new Element({ fileName: "in.mkv", position: 0, bytes });
}
