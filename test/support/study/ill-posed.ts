// Families of problems with no solution, and with infinitely many.
import { problem } from "./draw.js";

const none = {
  "forced at a resonance": (draw) => {
    const mode = draw.whole(1, 25);
    const source = draw.oneOf(`sin(${mode}*pi*x)`, "x", `${draw.power(-3, 3)}*exp(x)`);
    return problem([0, 1], `u'' + (${mode}*pi)^2*u = ${source}`, "u(0) = u(1) = 0");
  },
  "a flux through the centre": (draw) => {
    const [gamma, flux, centre] = [
      draw.oneOf(0.5, 1, 2, 3),
      draw.power(-2, 2),
      draw.oneOf(0, 0, 2),
    ];
    const source = draw.oneOf("1", "u", "u^3");
    return problem(
      [centre, centre + 1],
      `u'' + ${gamma}*u'/(x - ${centre}) = ${source}`,
      `u'(${centre}) = ${flux}, u(${centre + 1}) = 1`,
    );
  },
  "a limit that is no rest": (draw) => {
    const [rate, limit] = [draw.power(-3, 3), draw.power(-2, 1)];
    const [equation, d] = draw.oneOf(
      [`u'' = ${rate}*u`, 0],
      [`u'' = ${rate}*u`, 1],
      [`u'' = ${rate}*(u + u^3)`, 0],
      [`u'' + u' = ${rate}`, 0],
    );
    return problem([0, "inf"], equation, `u(0) = 1, u^(${d})(inf) = ${limit}`);
  },
  "no decay": (draw) => {
    const rate = draw.power(-2, 2);
    const equation = draw.oneOf(
      `u'' + ${rate}*u = 0`,
      `u'' + u'/(x + ${rate}) = 0`,
      `u'' = ${rate}*u'`,
    );
    return problem([0, "inf"], equation, "u(0) = 1, u(inf) = 0");
  },
  "beyond a fold or a blow-up": (draw) => {
    const factor = draw.between(1.05, 5);
    const [equation, conditions] = draw.oneOf(
      [`u'' + 3.514*${factor}*exp(u) = 0`, "u(0) = u(1) = 0"],
      [`u' = ${factor}*u^2`, "u(0) = 1"],
      [`(x - 1/(1 + ${factor}))*u'' + u' = 0`, "u(0) = 0, u(1) = 1"],
    );
    return problem([0, 1], equation, conditions);
  },
  "stuck at a switch": (draw) => {
    const [level, back] = [draw.between(0.1, 0.9), draw.power(-1, 1)];
    return problem([0, 1], `u' = piecewise(u < ${level}, 1, -${back})`, "u(0) = 0");
  },
};

const many = {
  "a mode that can be added": (draw) => {
    const [mode, slope] = [draw.whole(1, 60), draw.oneOf(0, 1, 1e6)];
    const [equation, conditions] = draw.oneOf(
      [`u'' + (${mode}*pi)^2*(u - ${slope}*x) = 0`, `u(0) = 0, u(1) = ${slope}`],
      [`u'' + (2*${mode}*pi)^2*(u - ${slope}) = 0`, "u(0) = u(1), u'(0) = u'(1)"],
      [`u^(4) = (${mode}*pi)^4*(u - ${slope})`, `u(0) = u(1) = ${slope}, u''(0) = u''(1) = 0`],
      [[`u' = ${mode}*pi*v`, `v' = ${mode}*pi*(${slope} - u)`], `u(0) = u(1) = ${slope}`],
    );
    return problem([0, 1], equation, conditions);
  },
  "two modes that vanish at an end": (draw) => {
    const [low, high] = [draw.between(0.3, 2), draw.oneOf(draw.between(2, 5), draw.whole(2, 6))];
    const [r, conditions] = draw.oneOf(
      ["x", "u(0) = 0, u(1) = 1"],
      ["(x - 1)", "u(0) = 1, u(1) = 0"],
    );
    return problem(
      [0, 1],
      `${r}^2*u'' + (1 - ${low} - ${high})*${r}*u' + ${low}*${high}*u = 0`,
      conditions,
    );
  },
  "two modes that decay": (draw) => {
    const [slow, fast] = [draw.power(-3, 1), draw.power(-1, 2)];
    const [low, high] = [draw.between(0.5, 2), draw.between(2, 4)];
    const [equation, d] = draw.oneOf(
      [`u'' + (${slow} + ${fast})*u' + ${slow}*${fast}*u = 0`, 0],
      [`u'' + ${fast}*u' = 0`, 1],
      [`u'' + ${fast}*u' + ${fast}^2*u = 0`, 0],
      [`u'' + ${2 + fast}*u' + u*(1 - u/2) = 0`, 0],
      [`(1 + x)^2*u'' + (1 + ${low} + ${high})*(1 + x)*u' + ${low}*${high}*u = 0`, 0],
    );
    return problem([0, "inf"], equation, `u(0) = 1, u^(${d})(inf) = 0`);
  },
};

export const ILL_POSED = { "no solution": none, "many solutions": many };
