// A scheme file's parameters, mesh, functions and operator, for given settings and a problem.
import { THETA } from "../derive/taylor.js";
import { mul, substitute, symbol } from "../expression/build.js";
import { RESERVED_NAMES } from "../expression/parse.js";
import { tokenize } from "../expression/tokens.js";
import { type Expr, findAll } from "../expression/tree.js";
import { InputError, type Snippet } from "../input-error.js";
import { LIMITS } from "../limits.js";
import { range } from "../lists.js";
import { type Settings, settingSnippet } from "../options.js";
import { approximate, sameValue } from "../problem/constants.js";
import type { Definition, Problem } from "../problem/problem.js";
import { partialName, partialOrder, plainContext, problemSymbol } from "../weights/context.js";
import { Probe } from "../weights/probe.js";
import { checkMesh, parseWithAnyNames, refuseDependence, resolved } from "../weights/read.js";
import type { Context } from "../weights/rule.js";
import { independence } from "../weights/spaces.js";
import { type SchemeFile, rowsOf } from "./read.js";

const OF_MESH = ["n", "h"];

/** Files without these keys know no built-in name but h, so that x, n or pi can be coefficients. */
export function hasBuiltInNames(file: SchemeFile, context: Context): boolean {
  const hasWhere = rowsOf(file).some(({ where }) => where.length > 0);
  return Boolean(context.mesh || file.exactFor || file.parameters.length > 0 || hasWhere);
}

/** Every name in the rows and their lines. */
export function namesInRows(file: SchemeFile): string[] {
  return rowsOf(file)
    .flatMap(({ place, where }) => [place, ...where].flatMap(tokenize))
    .flatMap(({ kind, text }) => (kind === "name" ? [text] : []));
}

/** The names that the file uses outside its rows and does not define: the problem's, or for --set. */
export function foreignNames(file: SchemeFile): string[] {
  const { solves, parameters, mesh, exactFor = [], spline } = file;
  const namesOf = (...roots: readonly Expr[]): string[] =>
    findAll("symbol", ...roots).map(({ name }) => name);
  const inText = (snippet: Snippet): string[] => namesOf(parseWithAnyNames(snippet, solves));
  const used = [
    ...[...parameters.map(({ value }) => value), ...exactFor].flatMap(inText),
    ...(mesh ? inText(mesh).filter((name) => name !== "t") : []),
    ...namesOf(
      ...(solves.operator ?? []),
      ...(spline?.space.wavenumber ? [spline.space.wavenumber] : []),
    ),
  ];
  const defined = [...builtInNames(file), THETA, ...parameters.map(({ name }) => name.text)];
  return [...new Set(used)].filter((name) => !defined.includes(name));
}

function builtInNames({ solves }: SchemeFile): string[] {
  return [...OF_MESH, "x", ...range(0, solves.m - 1).map(partialName)];
}

/** `mesh` is the file's, or the setting that replaces it. */
export function contextOf(
  file: SchemeFile,
  settings: Settings,
  mesh: Snippet | undefined,
  problem: Problem,
): Context {
  const { solves, spline } = file;
  const own = file.parameters.map(({ name }) => name.text);
  const splineRate = spline?.space.wavenumber;
  const rates = (file.exactFor ?? []).flatMap((snippet) =>
    wavenumbersIn(parseWithAnyNames(snippet, solves)),
  );
  const wavenumber = own.includes("k") ? symbol("k") : (splineRate ?? rates[0]);
  const rateNames = findAll("symbol", ...rates, ...(splineRate ? [splineRate] : [])).map(
    ({ name }) => name,
  );
  const parameters: Definition[] = [];
  const read = (written: Expr, snippet: Snippet, local: readonly string[] = []): Expr => {
    const defined = parameters.map(({ name }) => name);
    const early = findAll("symbol", written).find(
      ({ name }) =>
        (own.includes(name) || (name === THETA && wavenumber)) &&
        !defined.includes(name) &&
        !problem.parameters.some((other) => other.name === name),
    );
    if (early)
      throw new InputError(
        `${early.name} is used before its definition. Move ${early.name === THETA && !own.includes(THETA) ? "k" : early.name} up.`,
        snippet,
        early.offset,
      );
    return resolved(written, snippet, {
      known: [...local, ...defined, ...builtInNames(file)],
      problem,
      mayStayOpen: (name) =>
        name !== THETA && (problem.generic !== undefined || rateNames.includes(name)),
    });
  };
  const define = (name: string, snippet: Snippet): void => {
    const value = read(parseWithAnyNames(snippet, solves), snippet);
    if (findAll("symbol", value).length === 0 && !Number.isFinite(approximate([], value)))
      throw new InputError("This must be a finite constant, such as 2 or pi/4.", snippet);
    parameters.push({ name, value: linked(name, value, file, problem) });
  };
  const defineTheta = (): void => {
    if (!wavenumber || own.includes(THETA)) return;
    parameters.push({ name: THETA, value: mul(wavenumber, symbol("h")) });
  };
  const given = (name: string): Snippet | undefined =>
    Object.hasOwn(settings, name) ? settingSnippet(name, settings[name]) : undefined;

  for (const name of foreignNames(file)) {
    const setting = given(name);
    if (setting) define(name, setting);
    else if (
      !splineRate &&
      rateNames.includes(name) &&
      problem.parameters.some((other) => other.name === name)
    )
      parameters.push({ name, value: problemSymbol(name) });
  }
  const rateParameter =
    wavenumber?.kind === "symbol" && own.includes(wavenumber.name) ? wavenumber.name : undefined;
  if (!rateParameter) defineTheta();
  if (file.parameters.length > LIMITS.parameters)
    throw new InputError(`The limit is ${LIMITS.parameters} parameters.`, file.place);
  for (const { name, value } of file.parameters) {
    checkName(name, file);
    define(name.text, given(name.text) ?? value);
    if (name.text === rateParameter) defineTheta();
  }

  const taken = [...namesInRows(file), ...parameters.map(({ name }) => name)];
  const stem = (choices: readonly string[]): string =>
    choices.find((choice) => !taken.some((name) => name.replace(/\d+$/, "") === choice)) ??
    `${choices[0]}_`;
  const context: Context = {
    ...plainContext(solves.m, file.grid),
    parameters,
    wavenumber: wavenumber ?? symbol("k"),
    ratioStems: [stem(["s", "sigma", "eta"]), stem(["r", "rho", "zeta"])],
    mesh: mesh && read(parseWithAnyNames(mesh, solves), mesh, ["t"]),
    functions: file.exactFor?.map((snippet) => read(parseWithAnyNames(snippet, solves), snippet)),
    operator: solves.operator?.map((coefficient) => read(coefficient, solves.place)),
  };
  checkDependence(context, file, mesh);
  if (mesh) checkMesh(context, mesh, problem);
  checkFunctions(context, file.exactFor ?? []);
  return context;
}

/** The names in the arguments of a function's exponentials and waves, as the k of exp(k*x). */
function wavenumbersIn(shape: Expr): Expr[] {
  return findAll("symbol", ...findAll("call", shape).map(({ argument }) => argument))
    .filter(({ name }) => name !== "x")
    .map(({ name }) => symbol(name));
}

/** The operator must stay the problem's own, so a constant that both share follows the problem. */
function linked(name: string, value: Expr, { solves }: SchemeFile, problem: Problem): Expr {
  const isShared =
    findAll("symbol", ...(solves.operator ?? [])).some((e) => e.name === name) &&
    problem.parameters.some((other) => other.name === name) &&
    findAll("symbol", value).length === 0;
  return isShared && sameValue(problem.parameters, symbol(name), value)
    ? problemSymbol(name)
    : value;
}

function checkName(name: Snippet, file: SchemeFile): void {
  const { unknown, rightSide } = file.solves;
  const kept = [
    ...builtInNames(file),
    ...RESERVED_NAMES,
    "e",
    "t",
    "mesh",
    "order",
    unknown,
    rightSide,
  ];
  if (!/^[A-Za-z]\w*$/.test(name.text))
    throw new InputError("A parameter's name is a letter, followed by letters, digits or _.", name);
  if (kept.includes(name.text))
    throw new InputError(
      `"${name.text}" has a meaning already. Name the parameter otherwise.`,
      name,
    );
}

function checkDependence(context: Context, file: SchemeFile, mesh: Snippet | undefined): void {
  const isPartial = (name: string): boolean => partialOrder(name, context) !== undefined;
  if (mesh && context.mesh)
    refuseDependence(
      context.mesh,
      context,
      mesh,
      "The mesh",
      (name) => name === "x" || isPartial(name),
    );
  // In an operator, x is the running point; in a parameter it is that of one row.
  const inParameters = (e: Expr): Expr =>
    substitute(e, (part) =>
      part.kind === "symbol" && part.name === "x" ? symbol("t") : undefined,
    );
  for (const coefficient of context.operator ?? []) {
    refuseDependence(
      inParameters(coefficient),
      context,
      file.solves.place,
      "A parameter of the operator",
      (name) => name === "x" || OF_MESH.includes(name) || isPartial(name),
    );
  }
}

function checkFunctions(context: Context, places: readonly Snippet[]): void {
  const { functions = [] } = context;
  if (functions.length > LIMITS.fittedFunctions)
    throw new InputError(`The limit is ${LIMITS.fittedFunctions} functions.`, places[0]);
  const isNew = independence(context, functions.length);
  const probe = new Probe(context, {}, { halvings: 0, grading: "smooth", digits: 30 });
  functions.forEach((shape, i) => {
    const hasCorner =
      findAll("choice", shape).length > 0 ||
      findAll("call", shape).some(({ name }) => name === "abs");
    const fault =
      hasCorner || probe.evaluate(shape).isUndefined
        ? "it must be smooth, and have a value for x between 1/2 and 1"
        : isNew(shape)
          ? undefined
          : "it is a combination of the functions before it";
    if (fault)
      throw new InputError(
        `This function cannot be fitted: ${fault}. Remove it, or write another.`,
        places[i],
      );
  });
}
