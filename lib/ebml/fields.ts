import type { Element } from "./element.ts";
import { binaryElement, textElement, unsignedElement } from "./encode.ts";

type Value = string | number | bigint | boolean | Uint8Array;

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
