// Whole documents: where their formulas are, what their letters mean, and what is shown of them.
import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { audit } from "../../src/index.js";
import { run, scratch } from "../support/cli.js";

const { raw } = String;
const BEAM = "test/inputs/manuscript/beam.tex";
const RIGHT = "u_{i+1} - u_i = hu'_i";
const WRONG = "u_{i+1} + u_i = hu'_i";
const inTex = (text, options) => audit({ text, name: "paper.tex" }, options);
const verdictsOf = (result) => result.formulas.map(({ verdict }) => verdict).join(" ");

describe("a paper in several files", () => {
  test("has a verdict for each display, with its file, line and label", () => {
    const { formulas, warnings } = audit(BEAM);
    expect(
      formulas.map((each) =>
        `${each.file.split("/").at(-1)}:${each.line} ${each.label} ${each.verdict} ${each.leadingConstant ?? ""}`.trim(),
      ),
    ).toEqual([
      "beam.tex:7 beam skipped",
      "beam.tex:11 quintic holds -1/12",
      "beam.tex:13 family holds 1/6 - a",
      "beam.tex:17 A wrong 1/24",
      "beam.tex:24 row holds -1/720",
      "ends.tex:3 hinge holds -241/60480",
      "ends.tex:8 hinge-error wrong -241/60480",
      "ends.tex:12 slope holds 1/3",
      "ends.tex:12 slope holds 1/3",
      "ends.tex:16 bound unreadable",
    ]);
    expect(formulas[2]).toMatchObject({
      provided: ["2*a + b = 1"],
      higherOrders: [{ power: 8, provided: ["a = 1/6"] }],
    });
    expect(warnings).toBeUndefined();
  });

  test("is printed as lines that an editor can jump to, and as a page with the slips boxed", async () => {
    const page = scratch()("audit.html");
    const { out, status } = await run("audit", BEAM, "--report", page);
    expect(out).toContain(`${BEAM}:17: wrong [A]: The error is O(h^6), not O(h^8).`);
    expect(out).toContain(
      raw`    \delta^4 w_j = h^4\Bigl(1 + \tfrac{1}{6}\delta^2\Bigr)F_j + \order{h^8}. \tag{A}`,
    );
    expect(out).toContain("F_j = s^{(4)}(x_j) (line 9)");
    expect([status, out.trimEnd().split("\n").at(-1)]).toEqual([
      2,
      "Of 10 formulas: 6 hold, 2 wrong, 1 unreadable, 1 skipped.",
    ]);
    const html = readFileSync(page, "utf8");
    expect(
      html.match(/<menclose notation="box"|border:\s*1px solid/g).length,
    ).toBeGreaterThanOrEqual(2);
    expect(html).toContain(raw`-\frac{241}{60480}h^8`);
  });
});

test.each([
  [
    raw`\begin{alignat}{2} u_{i+1} - u_i &= hu'_i &\qquad u_i + u_{i-1} &= hu'_i \end{alignat}`,
    "holds wrong",
  ],
  [
    raw`\begin{equation}\begin{split} u_{i+1} &= u_i \\[2pt] &\quad + hu'_i \end{split}\end{equation}`,
    "holds",
  ],
  [
    raw`\begin{align} u_{i+1} &= u_i + \\ &+ hu'_i \\ -u_i &= hu'_i - u_{i+1} \end{align}`,
    "holds holds",
  ],
  [raw`\[\left\{\begin{array}{ll} ${RIGHT}, & i > 0 \\ u_0 = 1 \end{array}\right.\]`, "holds"],
  [raw`$$u_{i+1} - 2u_i$$ $$+ u_{i-1} = h^2u''_i \eqno(3)$$`, "holds"],
  [
    raw`\[ \frac{u_{i+1} - u_{i-1}}{2h} = u'_i + \frac{h^2}{6}u'''_i + \dots = u'_i + O(h^2) \]`,
    "holds",
  ],
  [
    raw`\let\old\left \def\left{\mathopen{}\old} \renewenvironment{equation}{\linenomath}{} \begin{equation} u_{i+1} - u_i = h\left(u'_i\right) \end{equation}`,
    "holds",
  ],
  [
    raw`\[ u'_i = \frac{u_{i+1} - u_i}{h} - \frac h2u''_i + O(h^2) \approx \frac{u_{i+1} - u_i}{h} \]`,
    "holds",
  ],
  [raw`\newenvironment{eq}{\[}{\]} \begin{eq} ${WRONG} \end{eq}`, "wrong"],
  [raw`\def\D(#1,#2){u_{#1} - u_{#2}} \let\step h \[ \D(i+1,i) = \step u'_i \]`, "holds"],
  [raw`\newcommand{\at}[2][i]{u_{#1#2}} \[ \at[j]{+1} - \at[j]{} = h \dv{u_j}{x} \]`, "holds"],
  [raw`\iffalse \[ ${WRONG} \] \fi 5\% \verb|$$| \[ ${RIGHT} % + u_i` + "\n" + raw`\]`, "holds"],
  [raw`\begin{comment} \[ ${WRONG} \] \end{comment} $${WRONG}$ \[ ${RIGHT} \]`, "holds"],
  [raw`\[ ${RIGHT} \] \begin{equation} ${RIGHT}`, "holds unreadable"],
])("%s: %s", (text, verdicts) => {
  expect(verdictsOf(inTex(text))).toBe(verdicts);
});

test("Markdown has displays in dollars and in fences, and none in its code", () => {
  const text = [
    "# Notes",
    "It costs $5 or so, 10% less.",
    "> $$",
    `> ${RIGHT}`,
    "> $$",
    "```tex",
    `$$${WRONG}$$`,
    "```",
    `<!-- $$${WRONG}$$ --> \`$$\``,
    "```{math}",
    ":label: back",
    WRONG,
    "```",
  ];
  const { formulas } = audit({ text: text.join("\r\n"), name: "notes.md" });
  expect(formulas).toMatchObject([
    { line: 4, verdict: "holds" },
    { line: 12, verdict: "wrong", label: "back" },
  ]);
});

test("a .tex file with a bare formula on each line is still a file of formulas", () => {
  expect(verdictsOf(inTex(`${RIGHT}\n${WRONG}\n`))).toBe("holds wrong");
});

test("--let overrules the text", () => {
  const text = raw`With $y'' = f$, \[ -y_{i-1} + 2y_i - y_{i+1} = h^2 f_i \]`;
  expect(verdictsOf(inTex(text))).toBe("wrong");
  expect(inTex(text, { let: ["f = -u''"] }).formulas[0]).toMatchObject({
    verdict: "holds",
    assumed: ["f = -u'' (--let)"],
  });
  expect(() => inTex(text, { let: ["f"] })).toThrow("Write it as");
});

test("\\input reads nothing outside the folder, and says what it left out", () => {
  const path = scratch({ "outside.tex": raw`\[ ${WRONG} \]` });
  mkdirSync(path("paper"));
  symlinkSync(path("outside.tex"), path("paper/link.tex"));
  writeFileSync(path("paper/loop.tex"), raw`\[ ${RIGHT} \] \input loop`);
  writeFileSync(
    path("paper/main.tex"),
    raw`\input{../outside} \input{link} \input{absent} \input{loop}`,
  );
  const result = audit(path("paper/main.tex"));
  expect(verdictsOf(result)).toBe("holds");
  expect(
    result.warnings.map((text) => /outside the folder|no such file|includes itself/.exec(text)[0]),
  ).toEqual(["outside the folder", "outside the folder", "no such file", "includes itself"]);
});

test.each([[raw`\def\a{\a\a}`], [raw`\def\a{\b x} \def\b{\a}`], [raw`\newcommand\a[1]{\a{#1#1}}`]])(
  "%s spoils only the formula that uses it",
  (macros) => {
    const result = inTex(raw`${macros} \[ u_{i+1} - u_i = \a{h}u'_i \] So \[ ${RIGHT} \]`);
    expect([verdictsOf(result), result.warnings]).toEqual([
      "unreadable holds",
      [expect.stringContaining("calls itself")],
    ]);
  },
);

test("an author's text stays text in the page and in LaTeX", async () => {
  const path = scratch({
    "a.tex": raw`\begin{equation} \label{<b>} ${WRONG} \quad \text{<script>} \write18{x} \end{equation}`,
  });
  const { out } = await run(
    "audit",
    path("a.tex"),
    "--format",
    "latex",
    "--report",
    path("a.html"),
  );
  expect(out).toContain(raw`\textbackslash{}write18`);
  expect(out).not.toContain(raw`\write18`);
  expect(readFileSync(path("a.html"), "utf8")).not.toMatch(/<script|<b>/);
});
