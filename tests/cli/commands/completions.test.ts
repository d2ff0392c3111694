import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkvx } from "../../support/cli.ts";

Deno.test("bash completes commands, options and their values", { ignore: Deno.build.os === "windows" }, () => {
  const script = mkvx(["completions", "bash"]).stdout;
  function complete(line) {
    const call = `COMP_WORDS=(${line}); COMP_CWORD=${line.split(" ").length - 1}; _mkvx; echo "\${COMPREPLY[*]}"`;
    return spawnSync("bash", ["-c", `${script}\n${call}`], { encoding: "utf8" }).stdout.trim();
  }
  assert.equal(complete("mkvx extr"), "extract");
  assert.equal(complete("mkvx extract --su"), "--subs --sub-format");
  assert.equal(complete("mkvx extract --read s"), "skip sequential");
});

Deno.test("zsh and fish are told each option's values, and another shell is refused", () => {
  assert.match(mkvx(["completions", "zsh"]).stdout, /'--sub-format\[convert text subtitles\]:format:\(srt vtt\)'/);
  assert.match(mkvx(["completions", "fish"]).stdout, /'__mkvx_is extract' -l sub-format -x -a 'srt vtt'/);
  assert.equal(mkvx(["completions", "csh"]).code, 2);
});
