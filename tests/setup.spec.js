// scripts/lib/setup.sh, on a machine made of stand-in commands that print how they were called.

import { execFileSync, spawnSync } from "node:child_process";
import { mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { test as base, expect } from "@playwright/test";

const REAL = "bash cat chmod cut dirname grep head ln mkdir sed sort tr".split(" ");
const USUAL = {
  cargo: 'echo "cargo $* CFLAGS=$CFLAGS"',
  cc: "echo 12",
  node: "echo v20.1.0",
  npm: "",
  rustc: 'echo "rustc 1.100.0 (stand-in)"',
};

const test = base.extend({
  /** Runs `script` after the set-up's own, where a command that is `null` is missing. */
  // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from it.
  run: ({}, use, info) => {
    let machines = 0;
    return use((script, commands = {}, variables = {}) => {
      const home = info.outputPath(`${machines++}`);
      mkdirSync(`${home}/cache/bin`, { recursive: true });
      for (const name of REAL) {
        const path = execFileSync("sh", ["-c", `command -v ${name}`], { encoding: "utf8" });
        symlinkSync(path.trim(), `${home}/${name}`);
      }
      for (const [name, body] of Object.entries({ ...USUAL, ...commands })) {
        if (body !== null) writeFileSync(`${home}/${name}`, `#!/bin/sh\n${body}`, { mode: 0o755 });
      }
      const { status, stdout, stderr } = spawnSync(
        `${home}/bash`,
        ["--norc", "-euo", "pipefail", "-c", `source scripts/lib/setup.sh; ${script}`],
        {
          encoding: "utf8",
          env: { PATH: home, HOME: home, GTBR_CACHE: `${home}/cache`, ...variables },
        },
      );
      return { status, said: stderr + stdout };
    });
  },
});

test("a missing or old Rust or Node.js is named before anything is installed", ({ run }) => {
  for (const [commands, advice] of [
    [{ rustc: null, cargo: null }, /has none\. Install rustup/],
    [{ rustc: "echo rustc 1.9.0", rustup: "" }, /has 1\.9\.0\. Run: rustup/],
    [{ node: "echo v18.19.0" }, /Node\.js 20 or later .* has v18\.19\.0/],
    [{ node: null, npm: null }, /has none\. .* brew install node/],
  ]) {
    expect(run("plan site chromium", commands)).toEqual({
      status: 1,
      said: expect.stringMatching(advice),
    });
  }
  expect(run("setup_wasm").said).toContain("rustup target add wasm32");
  expect(run("plan test; setup_rust", { node: null }).status).toBe(0);
});

test("the plan lists only what is missing, with its time", ({ run }) => {
  const plan = 'plan site tool@1.0:2 "build (5 minutes)"';
  const { status, said } = run(plan, { trunk: "echo trunk 0.21.14" });
  expect(status).toBe(0);
  expect(said).toMatch(/- compile tool \(2 minutes.*\n {2}- build \(5 minutes\)\n$/);
  expect(said).not.toContain("trunk");
});

test("a tool is downloaded if it can be, and else compiled", ({ run }) => {
  const install = "cargo_tool tool 1.0 crate";
  const tool = "$GTBR_CACHE/bin/tool";
  const downloads = (body) => ({
    "cargo-binstall": "",
    cargo: `echo "cargo $1"; printf '#!/bin/sh\\n${body}' > "${tool}"; chmod +x "${tool}"`,
  });
  expect(run(install, downloads("echo tool 1.0")).said).toMatch(/cargo binstall\n$/);
  expect(run(install, downloads("exit 1")).said).toMatch(/cargo binstall\ncargo install\n$/);
  expect(run(install).said).toMatch(/cargo install .* CFLAGS=\n$/);
  expect(run(install, { cc: "echo 16" }).said).toContain("-D__EVEX512__");
});

test("trunk comes from conda-forge where micromamba is, unless that fails", ({ run }) => {
  const install = "cargo_tool trunk 1.0 trunk";
  const bin = "$GTBR_CACHE/conda/trunk/bin";
  const micromamba = `mkdir -p ${bin}; printf '#!/bin/sh\\necho trunk 1.0' > ${bin}/trunk; chmod +x ${bin}/*`;
  expect(run(install, { micromamba }).said).toMatch(/from conda-forge\n$/);
  expect(run(install, { micromamba: "exit 1" }).said).toContain("cargo install");
});

test("NO_COLOR reaches trunk in a form that it accepts", ({ run }) => {
  const seen = (NO_COLOR) => run('echo "${NO_COLOR-unset}"', {}, { NO_COLOR }).said;
  expect(["1", ""].map(seen)).toEqual(["true\n", "unset\n"]);
});
