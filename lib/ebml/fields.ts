import type { Element } from "./element.ts";
import { binaryElement, textElement, unsignedElement } from "./encode.ts";
import { limitExceeded, LIMITS } from "../limits.ts";

type Value = string | number | bigint | boolean | Uint8Array;

/** `fields` without those that are `undefined`, so that equal data compares equal. */
export function stated<T extends object>(fields: T): T {
  const kept: Partial<T> = {};
  for (const key in fields) if (fields[key] !== undefined) kept[key] = fields[key];
  return kept as T;
}

/** The children of `parent` with this ID, each passed through `read`; `undefined` if there is none. */
export function readList<T>(parent: Element, id: number, read: (child: Element) => T): T[] | undefined {
  const list = Array.from(parent.children(id), (child) => read(child));
  return list.length > 0 ? list : undefined;
}

/** One element for each value that is not `undefined`, of the type that fits it. */
export function encodeField(id: number, values: Value | readonly Value[] | undefined): Uint8Array[] {
  if (values === undefined) return [];
  if (typeof values === "string") return [textElement(id, values)];
  if (typeof values !== "object") return [unsignedElement(id, BigInt(values))];
  if (values instanceof Uint8Array) return [binaryElement(id, values)];
  return values.flatMap((value) => encodeField(id, value));
}

/** A function to call for each chapter or tag of a file, with its depth from 1. It throws once past a limit. */
export function treeGuard(fileName: string, kind: "chapters" | "tags"): (depth: number) => void {
  let count = 0;
  return (depth) => {
    if (depth > LIMITS.nesting) throw limitExceeded(`${fileName}: the nesting of ${kind}`, LIMITS.nesting);
    if (++count > LIMITS[kind]) throw limitExceeded(`${fileName}: the number of ${kind}`, LIMITS[kind]);
  };
}

/** Checks the limits on `root` before anything is built from it, so that a refusal costs no memory. */
export function checkTree(root: Element, kind: "chapters" | "tags", groupId: number, nodeId: number): void {
  const [countGroup, countNode] = [treeGuard(root.fileName, kind), treeGuard(root.fileName, kind)];
  const visit = (parent: Element, depth: number): void => {
    for (const node of parent.children(nodeId)) {
      countNode(depth);
      visit(node, depth + 1);
    }
  };
  for (const group of root.children(groupId)) {
    countGroup(1);
    visit(group, 1);
  }
}
