import { limitExceeded, LIMITS } from "../limits.ts";
import type { Element } from "./element.ts";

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
