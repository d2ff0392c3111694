// Completion scripts, made from the commands' own data. Whatever they do not know is completed as a file.
import type { Command, Option } from "./command.ts";

export const SHELLS = ["bash", "zsh", "fish"] as const;
export type Shell = typeof SHELLS[number];

const HELP: Option = { flags: "-h, --help", description: "show the help" };
const MODES = "tracks attachments chapters tags cuesheet timestamps_v2 cues";

interface ParsedOption extends Option {
  names: string[];
  /** The name of its value, unless it has none or may go without. */
  value: string | undefined;
}

function optionsOf({ options }: Command): ParsedOption[] {
  return [...options, HELP].map((option) => ({
    ...option,
    names: option.flags.split(/[ ,]+/).filter((word) => word.startsWith("-")),
    value: /<(.+)>/.exec(option.flags)?.[1],
  }));
}

/** The words that a command's operand can be, where it is not a file. */
function wordsOf({ name }: Command): string | undefined {
  return name === "completions" ? SHELLS.join(" ") : undefined;
}

function bash(commands: readonly Command[]): string {
  const values = commands.flatMap((command) =>
    optionsOf(command).filter(({ value }) => value).map(({ names, choices = [] }) =>
      `    ${names.map((name) => `${command.name}:${name}`).join("|")}) words='${choices.join(" ")}' ;;`
    )
  );
  const names = commands.map((command) =>
    `      ${command.name}:-*) words='${optionsOf(command).flatMap(({ names }) => names).join(" ")}' ;;\n` +
    `      ${command.name}:*) words='${wordsOf(command) ?? ""}' ;;`
  );
  return `_mkvx() {
  local current=\${COMP_WORDS[COMP_CWORD]} words=
  if ((COMP_CWORD == 1)); then
    COMPREPLY=($(compgen -W '${commands.map(({ name }) => name).join(" ")}' -- "$current"))
    if ((\${#COMPREPLY[@]})); then
      compopt -o filenames 2>/dev/null
      while IFS= read -r words; do COMPREPLY+=("$words"); done < <(compgen -f -- "$current")
    fi
    return
  fi
  case \${COMP_WORDS[1]}:\${COMP_WORDS[COMP_CWORD-1]} in
${values.join("\n")}
    *) case \${COMP_WORDS[1]}:$current in
${names.join("\n")}
      *) ((COMP_CWORD == 2)) && [[ -f \${COMP_WORDS[1]} ]] && words='${MODES}' ;;
    esac ;;
  esac
  COMPREPLY=($(compgen -W "$words" -- "$current"))
}
complete -o default -F _mkvx mkvx`;
}

function zsh(commands: readonly Command[]): string {
  const quote = (text: string): string => `'${text.replaceAll("'", "'\\''")}'`;
  const escape = (text: string): string => text.replace(/[[\]:\\]/g, "\\$&");
  const cases = commands.map((command) => {
    const specs = optionsOf(command).flatMap(({ names, value, choices, description, repeatable }) => {
      const argument = value ? `:${escape(value)}:${choices ? `(${choices.join(" ")})` : "_files"}` : "";
      return names.map((name) => `${repeatable ? "*" : ""}${name}[${escape(description)}]${argument}`);
    });
    const operand = wordsOf(command) ? `1:word:(${wordsOf(command)})` : "*:file:_files";
    return `    ${command.name}) _arguments ${[...specs, operand].map(quote).join(" \\\n      ")} ;;`;
  });
  return `#compdef mkvx
_mkvx() {
  local -a described=(${commands.map(({ name, summary }) => quote(`${name}:${summary}`)).join("\n    ")})
  if ((CURRENT == 2)); then
    _describe command described
    _files
    return
  fi
  shift words
  ((CURRENT--))
  case $words[1] in
${cases.join("\n")}
    *) if ((CURRENT == 2)) && [[ -f \${(Q)words[1]} ]]; then compadd ${MODES}; else _files; fi ;;
  esac
}
if [[ $funcstack[1] == _mkvx ]]; then _mkvx "$@"; else compdef _mkvx mkvx; fi`;
}

function fish(commands: readonly Command[]): string {
  const quote = (text: string): string => `'${text.replace(/['\\]/g, "\\$&")}'`;
  const lines = commands.flatMap((command) => {
    const start = `complete -c mkvx -n '__mkvx_is ${command.name}'`;
    return [
      `complete -c mkvx -n __fish_is_first_arg -a ${command.name} -d ${quote(command.summary)}`,
      ...wordsOf(command) ? [`${start} -f -a '${wordsOf(command)}'`] : [],
      ...optionsOf(command).map(({ names, value, choices, description }) => {
        const spellings = names.map((name) => name.replace(/^--?/, (dashes) => dashes === "-" ? "-s " : "-l "));
        const argument = choices ? ` -x -a '${choices.join(" ")}'` : value ? " -r" : "";
        return `${start} ${spellings.join(" ")}${argument} -d ${quote(description)}`;
      }),
    ];
  });
  return `function __mkvx_is
  set -l words (commandline -opc)
  test "$words[2]" = $argv[1]
end
function __mkvx_is_after_file
  set -l words (commandline -opc)
  test (count $words) = 2 -a -f "$words[2]"
end
complete -c mkvx -n __mkvx_is_after_file -f -a '${MODES}'
${lines.join("\n")}`;
}

export function completionScript(shell: Shell, commands: readonly Command[]): string {
  return { bash, zsh, fish }[shell](commands);
}
