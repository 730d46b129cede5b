// The parts that lead the mesh to where the equations are narrow, or not smooth.
import { symbol } from "../../expression/build.js";
import { type Expr, findAll } from "../../expression/tree.js";
import { enclosedTerms, inSpans } from "../../problem/enclosure.js";
import { featuresOf } from "../../problem/features.js";
import { isInVariableAlone } from "../../problem/structure.js";
import { type TableUse, tableUses } from "../../problem/tables.js";
import type { Statement } from "../code/nodes.js";
import { define, returning } from "../code/statements.js";
import { type Operand, arrow, invoke, list, member, named, runtime } from "../code/values.js";
import { TABLES } from "../names.js";
import { type PartContext, listing, ofTerms, part, toNumber } from "./part-code.js";

/** A narrow guess must be seen by the first mesh too. */
export function features(context: PartContext): Expr[] {
  const {
    problemCode: { problem },
    separated,
    linearisation,
  } = context;
  const guesses = linearisation.nonlinearSlots > 0 ? problem.guess.values() : [];
  const items = featuresOf(problem, [...separated.equations, ...guesses]).centred.map(
    ({ centre, argument, relative }) => [
      context.problemCode.at(centre),
      arrow(["x"], context.problemCode.at(argument)),
      relative,
    ],
  );
  return listing("features", items);
}

export function searchedTerms(context: PartContext): Expr[] {
  const {
    problemCode: { problem },
    features: { searched },
    switches,
  } = context;
  const item = (term: Expr, highest: 1 | 2, flag: boolean): Operand => [
    arrow(["x"], enclosureCode(context, enclosedTerms(problem, term, highest))),
    arrow(["x"], context.problemCode.at(term)),
    flag,
  ];
  return [
    ...listing(
      "searchedBreakpoints",
      switches.searched.map(({ test, jumps }) => item(test, 1, jumps)),
    ),
    ...listing(
      "searchedFeatures",
      searched.map(({ argument, relative }) => item(argument, 2, relative)),
    ),
  ];
}

export function steepTerms(context: PartContext): Expr[] {
  const { features, linearisation } = context;
  const terms = features.onUnknowns.filter(({ argument }) => linearisation.isInIterate(argument));
  const relative = terms.filter((term) => term.relative).length;
  return ofTerms(
    context,
    "steepTerms",
    terms.map(({ argument }) => argument),
    relative,
  );
}

export function switches(context: PartContext): Expr[] {
  return ofTerms(
    context,
    "switches",
    context.switches.onUnknowns.map(({ test }) => test),
  );
}

export function hiddenJumps(context: PartContext): Expr[] {
  return part("hiddenJumps", context.problemCode.problem.generic !== undefined);
}

export function tableKnots(context: PartContext): Expr[] {
  const { problemCode, separated } = context;
  const uses = tableUses(separated.equations);
  const tableOf = ({ table }: TableUse): Expr => member(TABLES, table.name);
  const fixed = uses.filter(({ argument }) => isInVariableAlone(problemCode.problem, argument));
  const moving = uses.filter(({ argument }) => findAll("unknown", argument).length > 0);
  return [
    ...listing(
      "tableKnots",
      fixed.map((use) => [tableOf(use), arrow(["x"], problemCode.at(use.argument))]),
    ),
    ...ofTerms(
      context,
      "movingKnots",
      moving.map(({ argument }) => argument),
      arrow([], list(moving.map(tableOf))),
    ),
  ];
}

/** The body of an `Enclosure`. */
function enclosureCode({ big, problemCode }: PartContext, terms: readonly Expr[]): Statement[] {
  const spans = runtime("spans");
  const steps: Statement[] = [];
  const translate = inSpans(
    problemCode.problem,
    symbol("x"),
    (e) => invoke(member(spans, "of"), big ? toNumber(problemCode.at(e)) : problemCode.at(e)),
    (operation, operands) => {
      const name = `s${steps.length + 1}`;
      steps.push(define(name, invoke(member(spans, operation), ...operands)));
      return named(name);
    },
  );
  const results = terms.map(translate);
  return [...steps, returning(results)];
}
