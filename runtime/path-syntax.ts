/** The few things that are needed of `node:path`, which Deno takes 30 ms to load. */
export interface PathSyntax {
  readonly separator: "/" | "\\";
  dirname(path: string): string;
  basename(path: string): string;
  /** Also takes out `.`, `..` and spare separators. */
  join(first: string, ...rest: string[]): string;
  /** Where `target` leads from the absolute `folder`. Any `..` stays, since a link may come before it. */
  follow(folder: string, target: string): string;
}

/** A network share (plain or after `\\?\UNC`), a drive (plain or after `\\?\`), or the top of the current drive. */
const WINDOWS_ROOT = /^(?:[\\/]{2}(?:[?.][\\/]UNC[\\/])?[^\\/]+[\\/]+[^\\/]+|[a-z]:)?[\\/]?/i;

export function pathSyntax(isWindows: boolean): PathSyntax {
  const separator = isWindows ? "\\" : "/";
  const separators = isWindows ? /[\\/]/ : /\//;

  function split(path: string): { root: string; names: string[] } {
    const [root] = (isWindows ? WINDOWS_ROOT : /^\/?/).exec(path)!;
    return { root: root.replaceAll("/", separator), names: path.slice(root.length).split(separators).filter(Boolean) };
  }

  return {
    separator,
    dirname(path: string): string {
      const { root, names } = split(path);
      return root + names.slice(0, -1).join(separator) || ".";
    },
    basename: (path) => split(path).names.at(-1) ?? "",
    join(first: string, ...rest: string[]): string {
      const { root, names } = split(
        [first.endsWith(separator) && rest.length ? first.slice(0, -1) : first, ...rest].join(separator),
      );
      const kept: string[] = [];
      for (const name of names) {
        if (name === ".." && kept.length > 0 && kept.at(-1) !== "..") kept.pop();
        else if (name === ".." ? !root.endsWith(separator) : name !== ".") kept.push(name);
      }
      return root + kept.join(separator) || ".";
    },
    follow(folder: string, target: string): string {
      const { root } = split(target);
      if (root === "") return folder.endsWith(separator) ? folder + target : folder + separator + target;
      return root === "\\" ? split(folder).root.replace(/\\$/, "") + target : target;
    },
  };
}
