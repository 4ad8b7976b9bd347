import { execFileSync, spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { delimiter, resolve } from "node:path";
import { expect, test } from "@playwright/test";

test("the worked example in Python prints what the manual says", () => {
  const hasPandas = spawnSync("python3", ["-c", "import pandas"]).status === 0;
  test.skip(!hasPandas, "scripts/test installs pandas");
  const manual = readFileSync("docs/examples.md", "utf8");
  const [, program, printed] = manual.match(/```python\n(.*?)```\s*```text\n(.*?)```/s);
  const env = { ...process.env, PATH: resolve("target/debug") + delimiter + process.env.PATH };
  expect(String(execFileSync("python3", ["-W", "error", "-c", program], { env }))).toBe(printed);
});
