// Changes one weight, sign or partial derivative of a module at a time, and sees what notices.
import { leastSize } from "../../generator/emit/module.js";
import { approximate } from "../../generator/problem/constants.js";
import { isAdaptive } from "../../generator/scheme/scheme.js";
import * as numerics from "../../numerics/index.js";
import { checkModule } from "../../src/commands/generate/checks/check-module.js";
import { hasTwin } from "../../src/commands/generate/checks/claims.js";
import { runTest } from "../../src/commands/generate/checks/module-test.js";
import { Witnesses } from "../../src/commands/generate/checks/witnesses.js";
import { Unfit } from "../../src/commands/generate/subject.js";
import { moduleText } from "../../src/compile/module-text.js";
import { compiled, typescript } from "../../src/compile/project.js";
import { forEachNode } from "../../src/compile/references.js";
import { arithmeticFor, loadModule } from "../../src/compile/solver.js";
import { deriveScheme, loadMethod, loadProblemFor } from "../../src/input/load.js";

const SPECIFIER = "./module.js";
/** Layouts and requests are shapes, and the tests of loops count; none of them is a formula. */
const NOT_FORMULAS = /^(layout|checks|constantsOf|parts)$/;

export function subjectFor({
  scheme: name = "gauss-collocation",
  set = {},
  problem: source,
  digits,
}) {
  const method = loadMethod(name);
  const problem = loadProblemFor(method, set, source);
  const scheme = deriveScheme(method, set, problem, digits);
  const subject = { method, settings: set, problem, scheme, digits };
  return { witnesses: new Witnesses(subject), text: moduleText(scheme, problem, digits) };
}

/** Each is { kind, start, end, text }. */
function mutationsOf(text) {
  const ts = typescript();
  const { file, program } = compiled(text);
  // This gives each node its parent.
  program.getTypeChecker();
  const found = [];
  const change = (kind, node, replacement) =>
    found.push({ kind, start: node.getStart(), end: node.end, text: replacement });
  const isCounting = (node) =>
    ts.findAncestor(
      node,
      (each) =>
        each.parent &&
        (each.parent.argumentExpression === each ||
          (ts.isForStatement(each.parent) && each.parent.statement !== each) ||
          /^(row\d+|offset|from|to|at|slots)$/.test(
            each.parent.name?.text ?? each.parent.left?.text,
          )),
    );
  const formulas = file.statements.filter(
    (each) => !NOT_FORMULAS.test((each.declarationList?.declarations[0] ?? each).name?.text),
  );
  for (const statement of formulas) {
    forEachNode(statement, (node) => {
      if (isCounting(node)) return;
      const operator = ts.isBinaryExpression(node) && node.operatorToken.getText();
      const isFactor = ["*", "/"].includes(node.parent.operatorToken?.getText());
      if (ts.isNumericLiteral(node) && (isFactor || node.text.includes(".")))
        change("weight", node, `(1.01 * ${node.text})`);
      if (ts.isStringLiteral(node) && /^-?\d*\.\d+/.test(node.text))
        change("weight", node, `"${1.01 * Number(node.text)}"`);
      if (ts.isBigIntLiteral(node)) change("weight", node, `(${node.text} + 1n)`);
      if (operator === "+" || operator === "-")
        change("sign", node.operatorToken, operator === "+" ? "-" : "+");
      if (/^real\.(add|sub)$/.test(ts.isPropertyAccessExpression(node) && node.getText()))
        change("sign", node.name, node.name.text === "add" ? "sub" : "add");
      if (operator === "=" && /^(entries|out|df\w*)\[/.test(node.left.getText())) {
        const value = node.right.getText();
        change("partial", node.right, `real.mul(real.from(0.9), ${value})`);
      }
    });
  }
  return found.sort((p, q) => p.start - q.start);
}

/** On other meshes, and at other points, than any check uses. A callback gets another problem too. */
function resultsOf(text, { subject: { scheme, problem, digits }, example }) {
  const real = arithmeticFor(digits);
  const { solve } = loadModule(text, { "splinegen/numerics": numerics });
  const { generic } = problem;
  const callback = generic && {
    interval: [0.5, 1.25],
    f: (...all) => real.div(real.cos(all.reduce(real.add)), real.from(3)),
    left: generic.left.map((order) => 0.3 + order),
    right: generic.right.map((order) => 0.7 - order),
  };
  const [a, b] =
    callback?.interval ??
    example.problem.interval.map((end) => approximate(problem.parameters, end));
  const least = leastSize(scheme, problem);
  return [least + 2, 2 * least + 5].flatMap((n) => {
    const outcome = solve({ ...callback, n, check: false });
    if (outcome.status === "failed") return NaN;
    return problem.unknowns.flatMap(({ name, order }) =>
      Array.from({ length: 20 * (order + 1) }, (_, i) => {
        const x = a + ((b - a) * ((i % 20) + 0.4)) / 20;
        return real.toNumber(outcome.evaluate(name, x, Math.floor(i / 20)));
      }),
    );
  });
}

function throws(run, kind = Error) {
  try {
    run();
    return false;
  } catch (error) {
    if (error instanceof kind) return true;
    throw error;
  }
}

/** Draws `count` mutations. Counts those that alter a result, and lists those of them that are missed. */
export function mutationScore(options, count, seed) {
  const { witnesses, text } = subjectFor(options);
  const { test } = checkModule(text, witnesses, SPECIFIER);
  const original = resultsOf(text, witnesses);
  if (original.some(Number.isNaN)) throw new Error("The module itself gives no results.");
  const mutations = mutationsOf(text);
  const score = { altering: 0, missed: [] };
  for (let drawn = 0, state = seed; drawn < count && mutations.length > 0; drawn++) {
    state = (state * 48271) % 2147483647;
    const [{ kind, start, end, text: replacement }] = mutations.splice(state % mutations.length, 1);
    const mutant = text.slice(0, start) + replacement + text.slice(end);
    let results = [];
    throws(() => (results = resultsOf(mutant, witnesses)));
    const isSame = (value, i) => Math.abs(value - results[i]) <= 1e-10 * (1 + Math.abs(value));
    if (original.every(isSame)) continue;
    score.altering++;
    const emittedTest = () =>
      runTest(test, SPECIFIER, loadModule(mutant, { "splinegen/numerics": numerics }));
    const ownChecks = () => checkModule(mutant, witnesses, SPECIFIER);
    // Without a twin, an adaptive module's test is slow to fail: it refines until its work is spent.
    const isSlow = isAdaptive(witnesses.subject.scheme) && !hasTwin(witnesses.subject);
    const order = isSlow ? [ownChecks, emittedTest] : [emittedTest, ownChecks];
    if (!order.some((run) => throws(run, Unfit)))
      score.missed.push(`${kind}: ${mutant.slice(Math.max(0, start - 40), start + 40)}`);
  }
  return score;
}
