// Each export is compiled in an article that loads no package.

import { execFileSync, spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { expect, test } from "./support/app.js";

test.skip(!process.env.GTBR_LATEX, "scripts/latex runs these");

const ARTICLE = String.raw`\documentclass{article}\pagestyle{empty}
\begin{document}\listoftables\input{export}\bibliographystyle{plain}\end{document}`;
const UTILITY = "Information utility";

/** The text of the PDF. Nothing may stick out of its page. */
function compile(tex, preamble = "") {
  const cwd = test.info().outputPath();
  writeFileSync(`${cwd}/export.tex`, tex);
  writeFileSync(`${cwd}/article.tex`, ARTICLE.replace("\n", preamble));
  // The second run reads the captions back into the list of tables.
  for (let run = 0; run < 2; run++) {
    const { status } = spawnSync("pdflatex", ["-interaction=batchmode", "article"], { cwd });
    const log = readFileSync(`${cwd}/article.log`, "latin1");
    expect(log.match(/^(!|Overfull|Missing character|.*too large).*/gm)).toBeNull();
    expect(status).toBe(0);
  }
  const text = execFileSync("pdftotext", ["-layout", "article.pdf", "-"], { cwd });
  return String(text).normalize();
}

async function exported(app, keys, name) {
  await app.open(keys);
  await app.settle();
  return compile(await app.saved(`Save as LaTeX: ${name}`));
}

const titled = (title) => `n=4&r=3&b=6&title=${encodeURIComponent(title)}`;

for (const [title, printed] of [
  ["Grüße, Dvořák: λ ≤ 3", /Grüße, Dvořák: λ ≤ 3/],
  ["令牌桶 Ведро 🪣 «þę»", /\(U\+4EE4\).*\(U\+1FAA3\)/s],
  [String.raw`\input{x} $5% [a] #1 ~^ & \end{table}`, /\\input\{x\} \$5% \[a\] #1/],
  ["A very long title. ".repeat(400), /very long .* \. \. \. .*title\.:\s+Information\s+utility/s],
]) {
  test(`the title ${title.slice(0, 20)} prints`, async ({ app }) => {
    expect(await exported(app, titled(title), UTILITY)).toMatch(printed);
  });
}

test("no character of the first 12,288 stops LaTeX", async ({ app }) => {
  const tables = [];
  for (let first = 0x20; first < 0x3000; first += 256) {
    const title = String.fromCodePoint(...Array.from({ length: 256 }, (_, index) => first + index));
    await app.open(titled(title.replace(/.{8}/gs, "$& ")));
    await app.settle();
    tables.push(await app.saved(`Save as LaTeX: ${UTILITY}`));
  }
  expect(compile(tables.join("\\clearpage\n")).match(/20\.035466/g)).toHaveLength(tables.length);
});

for (const [keys, name, printed] of [
  ["view=paper&n2=2", "Table I recomputed", /20\.9172/],
  ["view=paper&n2=2", "The paper's observations", /Proposition/],
  ["n=24&r=8&b=24&view=optimize", "Optimal regulator", /\(24, 8, 24\)/],
  ["n=2&r=1&b=2&view=curves&bfrom=1&bto=47", "Utility curves", /continued.* 47 /s],
  ["view=shaper", "Leak", /Sizes alone/],
  ["view=shaper&padding=1", "Best padding", /Bytes added/],
  ["view=shaper&slotmodel=1", "Shaper", /Burst/],
  ["view=trace", "Trace", /Least depth/],
  ["view=trace&against=shaper", "Trace against a shaper", /Least burst/],
  ["view=trace&fit=1", "Fitted regulators", /Generalized/],
  ["view=watch", "Entropy of each sender", /Greedy/],
  ["view=message", "Bits carried", /This code/],
]) {
  test(`${name} fits the page`, async ({ app }) => {
    expect(await exported(app, keys, name)).toMatch(printed);
  });
}

test("Table I is one table, with each optimum on one line", async ({ app }) => {
  const text = await exported(app, "view=paper&n2=2", "Table I recomputed");
  expect(text).not.toContain("continued");
  expect(text).toMatch(
    /\(5, 3, 15\) +15, 0, 0, 0, 0 +15, 15, 15, 15 +25\.\d{4} +27\.\d{4} +6\.\d+/,
  );
  expect(text).toMatch(/\(6, 3, 6\) +6, 3, 3, 3, 3, 0 +6, 6, 6, 6, 6 /);
});

test("the optimum of (256, 8, 24) takes one page, and loses no slot", async ({ app }) => {
  const text = await exported(app, "n=256&r=8&b=24&view=optimize&limit=100", "Optimal regulator");
  expect(text.match(/\f/g)).toHaveLength(1);
  const [, list] = text.match(/^ *r\*(?:, tie 1)? +([\dx,\s]+)/m);
  const runs = list.split(",").map((run) => run.split("x").map(Number));
  const sum = (part) => runs.reduce((sum, [value, times = 1]) => sum + part(value) * times, 0);
  expect([sum(() => 1), sum((value) => value)]).toEqual([256, 256 * 8]);
});

test("a long list without repeats goes on over many pages", async ({ app }) => {
  const text = await exported(app, `r=${"7,8,".repeat(2000)}0&b=1`, UTILITY);
  expect(text.match(/ 7,(?=\s)/g)).toHaveLength(2000);
});

test("a huge count keeps every digit", async ({ app }) => {
  await app.open("n=2000&r=15&b=0");
  await app.button("Count the flows exactly").click();
  await expect(app.text("Exact number of flows")).toBeVisible();
  const text = compile(await app.saved(`Save as LaTeX: ${UTILITY}`));
  const table = text.slice(text.indexOf("Conforming flows")).replace(/List of Tables\n.*/, "");
  const lines = table.match(/\d+$/gm);
  expect(lines.join("")).toBe(String(65535n ** 2000n));
});

for (const [keys, printed] of [
  ["r=6,3,3,0&b=6x3&w=8&title=5%25+%7B", /r = 6, 3, 3, 0; B = 6x3; w = 8/],
  ["view=shaper&shaper=tbf+rate+1mbit+burst+5kb+%23+%7B+%24_%25", /tbf rate 1mbit burst 5kb/],
]) {
  test(`the citation of ${keys} prints its inputs and its link`, async ({ app, page }) => {
    await app.open(keys);
    await app.button("Cite").click();
    const cwd = test.info().outputPath();
    writeFileSync(`${cwd}/cited.bib`, await app.text("BibTeX").inputValue());
    const cite = () =>
      compile(String.raw`\raggedright\nocite{*}\bibliography{cited}`, "\\usepackage{url}");
    cite();
    expect(String(execFileSync("bibtex", ["article"], { cwd }))).not.toMatch(/Warning/);
    const text = cite().replace(/\s+/g, " ");
    expect(text).toMatch(/Karandikar.*contributors.*version \d/);
    expect(text).toMatch(printed);
    const [link] = text.replaceAll(" ", "").match(/#v=1.*(?=,2026)/);
    await page.goto(app.site.url + link);
    await app.expectKeys(Object.fromEntries(new URLSearchParams(keys)));
  });
}
