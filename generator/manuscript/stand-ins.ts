// Names that are not what they seem: the error, a difference that is defined elsewhere, an iterate.
import { type Name, type Node, isMarked, namesIn, withNames } from "../latex/syntax.js";
import type { Token } from "../latex/tokens.js";
import type { Choices } from "./choices.js";
import { type Context, cited, isGiven } from "./notation.js";
import { coordinatesOf } from "./places.js";
import { errorName, functionNames, shown } from "./roles.js";

/** T_i may be the error or a derivative. t_i and τ_i are the error. */
export function droppedError(
  sides: readonly Node[],
  context: Context,
  choices: Choices,
): Name | undefined {
  const name = errorName(sides);
  if (!name) return undefined;
  const isSure = /^(?:t|\\tau|\\text)$/.test(name.letter);
  const stated = context.about("relation", name.letter);
  const options = stated.some(isGiven)
    ? [false]
    : stated.length > 0
      ? [false, true]
      : isSure
        ? [true]
        : [true, false];
  if (!choices.choose("error", () => options)) return undefined;
  choices.assumed.add(
    `${name.letter === "\\text" ? "the word" : shown(name.letter)} names the error`,
  );
  if (!isSure)
    choices.caution("a striking slip", `${shown(name.letter)} may be more than an error`);
  return name;
}

/** The d_i of "d_i = (y_{i+1} - y_i)/h_i", written out. In another reading, d is a derivative. */
export function writtenOut(name: Name, context: Context, choices: Choices): Node {
  const isDifference = (value: Node): boolean => functionNames([value]).filter(isMarked).length > 1;
  const fact =
    name.order === 0 &&
    name.indices.length === 1 &&
    context.about("weight", name.letter).find(({ value }) => isDifference(value));
  if (
    !fact ||
    context.about("relation", name.letter).length > 0 ||
    namesIn(fact.value).some(({ args }) => args.length > 1)
  )
    return name;
  const [[here], [there]] = [name, fact.name].map((each) => coordinatesOf(each));
  if (
    here.axis !== there?.axis ||
    !choices.choose(`${name.letter} is written out`, () => [true, false])
  )
    return name;
  choices.assumed.add(cited(fact));
  choices.caution("one slip", `${shown(name.letter)} is defined elsewhere`);
  return {
    kind: "definition",
    inner: fact.value,
    shift: here.index.sub(there.index),
    start: name.start,
    end: name.end,
  };
}

/** In y^{(1)}_{n+1} = y_n + h f_n, the raised number counts iterations. It is tried as a derivative first. */
export function withIterates(
  sides: readonly Node[],
  tokens: readonly Token[],
  choices: Choices,
): readonly Node[] {
  const derived = namesIn(...sides).filter(({ order }) => order > 0);
  const mayCount = ({ order, orderAt }: Name): boolean =>
    order <= 3 && !!orderAt && tokens[orderAt.start + 2]?.text === "(";
  if (
    derived.length === 0 ||
    !derived.every(mayCount) ||
    !choices.choose("iterates", () => [false, true])
  )
    return sides;
  choices.assumed.add("a raised number in brackets counts iterations");
  choices.caution("nothing will do", "its raised numbers may be derivatives or iterations");
  const iterate = (name: Name): Name =>
    name.order > 0 ? { ...name, order: 0, orderAt: undefined, accent: `^${name.order}` } : name;
  return sides.map((side) => withNames(side, iterate));
}
