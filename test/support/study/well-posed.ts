// Families of problems with one solution each, which samples alone would get wrong. By kind.
import { problem, solvedBy, valueOf } from "./draw.js";

/** The solution of a first- or second-order equation on [0, length]. */
function onInterval({ oneOf }, shape, length, more) {
  const [form, ...conditions] = oneOf(
    [(U) => U(1), [0, 0]],
    [(U) => `${U(1)} + ${U(0)}`, [0, 0]],
    [(U) => `${U(2)} - ${U(0)}`, [0, 0], [0, length]],
    [(U) => `${U(2)} - ${U(0)}^3`, [0, 0], [0, length]],
  );
  return solvedBy(shape, form, [0, length], conditions, more);
}

const pulses = {
  "a train of steps": (draw) => {
    const [sharp, rate, phase] = [draw.power(1, 4.5), draw.power(0, 1.5), draw.between(0.1, 3)];
    const step = draw.oneOf("erf", "tanh", "atan");
    return onInterval(draw, `${step}(${sharp}*sin(${rate}*x + ${phase}))`, 3, {});
  },
  "a train of pulses": (draw) => {
    const [sharp, rate, first] = [draw.power(2, 7), draw.power(0, 1.7), draw.between(0.05, 0.9)];
    const at = [0, 1, 2, 5, 11].map((i) => first + (2 * Math.PI * i) / rate).filter((x) => x < 4);
    const phase = `${rate}*(x - ${first})`;
    const shape = draw.oneOf(
      `exp(${sharp}*(cos(${phase}) - 1))`,
      `cos(${phase}/2)^${2 * Math.ceil(sharp)}`,
    );
    return onInterval(draw, `x + ${shape}`, 4, { at });
  },
  "a lone source": (draw) => {
    const [width, c] = [draw.power(-11, -2), draw.between(0.05, 0.95)];
    const [source, integral] = draw.oneOf(
      [`exp(-((x - ${c})/${width})^2)*2/sqrt(pi)`, `erf((x - ${c})/${width})`],
      [`1/(1 + ((x - ${c})/${width})^2)`, `atan((x - ${c})/${width})`],
      [`3*x^2*exp(-((x^3 - ${c})/${width})^2)*2/sqrt(pi)`, `erf((x^3 - ${c})/${width})`],
      [
        `exp(-abs(x - ${c})/${width})`,
        `piecewise(x < ${c}, exp((x - ${c})/${width}), 2 - exp((${c} - x)/${width}))`,
      ],
      [`exp(-x/${width})`, `-exp(-x/${width})`],
    );
    return problem(
      [0, 1],
      `u' = ${source}/${width}`,
      `u(0) = ${valueOf(integral, 0, 0)}`,
      integral,
    );
  },
  "a pulse in the unknown": (draw) => {
    const [width, c, height] = [draw.power(-5, -2), draw.between(0.1, 0.9), draw.between(0.2, 2)];
    // v runs with x, so u gains the whole pulse.
    return problem(
      [0, 1],
      ["v' = 1", `u' = ${height}*exp(-((v - ${c})/${width})^2)*2/sqrt(pi)/${width}`],
      "v(0) = 0, u(0) = 0",
      { v: "x", u: `${height}*(erf((x - ${c})/${width}) + erf(${c}/${width}))` },
    );
  },
};

const switches = {
  "a test on x": (draw) => {
    const c = draw.between(0.02, 0.8);
    const [test, point] = draw.oneOf(
      [`x^3 < ${c}`, `${c}^(1/3)`],
      [`sin(x) < ${c}`, `asin(${c})`],
      [`exp(-x) > 1 - ${c}/2`, `-log(1 - ${c}/2)`],
      [`sqrt(x) <= ${c}`, `${c}^2`],
    );
    const order = draw.whole(1, 2);
    return problem(
      [0, 1],
      `u^(${order}) = piecewise(${test}, 0, ${order})`,
      ["u(0) = 0", "u'(0) = 0"].slice(0, order),
      `piecewise(${test}, 0, (x - (${point}))^${order})`,
    );
  },
  "narrow windows": (draw) => {
    const [width, c, count] = [draw.power(-9, -2), draw.between(0.1, 0.9), draw.whole(1, 9)];
    const test = draw.oneOf(
      `abs(sin(pi*(x - ${c}))) < sin(pi*${width})`,
      `cos(2*pi*(x - ${c})) > cos(2*pi*${width})`,
    );
    const ramps = Array.from(
      { length: count },
      (_, i) =>
        `piecewise(x < ${i} + ${c} - ${width}, 0, x < ${i} + ${c} + ${width}, (x - ${i} - ${c})/${width} + 1, 2)`,
    );
    return problem(
      [0, count],
      `u' = piecewise(${test}, 1/${width}, 0)`,
      "u(0) = 0",
      ramps.join(" + "),
    );
  },
  "a test on u, from the start": (draw) => {
    const [c, before, after] = [draw.between(0.05, 0.9), draw.power(0, 1), draw.power(-1, 1)];
    return problem(
      [0, 1],
      `u' = piecewise(u < ${c}, ${before}, ${after})`,
      "u(0) = 0",
      `piecewise(x < ${c}/${before}, ${before}*x, ${c} + ${after}*(x - ${c}/${before}))`,
    );
  },
  "a test on u, between two ends": (draw) => {
    const [point, below, above] = [
      draw.between(0.05, 0.95),
      -draw.power(-1, 1.5),
      draw.power(-1, 1.5),
    ];
    const slope = draw.power(-0.5, 1);
    const exact = `1 + ${slope}*(x - ${point}) + piecewise(x < ${point}, ${below}, ${above})*(x - ${point})^2/2`;
    return problem(
      [0, 1],
      `u'' = piecewise(u < 1, ${below}, ${above})`,
      [0, 1].map((x) => `u(${x}) = ${valueOf(exact, 0, x)}`),
      exact,
    );
  },
  "dry friction": (draw) => {
    const [drag, swings] = [draw.between(0.01, 0.08), draw.whole(2, 6)];
    const pieces = Array.from(
      { length: swings },
      (_, i) => `x < ${i + 1}*pi, (1 - ${2 * i + 1}*${drag})*cos(x) + ${(-1) ** i}*${drag}`,
    );
    const exact = `piecewise(${pieces.join(", ")}, 0)`;
    return problem(
      [0.5, `${swings}*pi - 0.5`],
      `u'' + u = piecewise(u' < 0, ${drag}, -${drag})`,
      [0, 1].map((d) => `u^(${d})(0.5) = ${valueOf(exact, d, 0.5)}`),
      exact,
    );
  },
  "an absolute value": (draw) => {
    const [point, rate] = [draw.between(0.05, 0.95), draw.between(0.5, 6)];
    const [equation, exact, order] = draw.oneOf(
      [
        `u' = 1 + ${rate}*abs(u)`,
        `piecewise(x < ${point}, 1 - exp(${rate}*(${point} - x)), exp(${rate}*(x - ${point})) - 1)/${rate}`,
        1,
      ],
      [
        `u'' = ${rate}^2*(u + abs(u))/2`,
        `piecewise(x < ${point}, x - ${point}, sinh(${rate}*(x - ${point}))/${rate})`,
        2,
      ],
      [
        `u'' = ${rate}*(1 + abs(u'))`,
        `(exp(${rate}*abs(x - ${point})) - 1)/${rate} - abs(x - ${point})`,
        2,
      ],
    );
    return problem(
      [0, 1],
      equation,
      [0, 1].slice(0, order).map((x) => `u(${x}) = ${valueOf(exact, 0, x)}`),
      exact,
    );
  },
};

const tails = {
  "decay at any rate": (draw) => {
    const [rate, d] = [draw.power(-9, 6), draw.whole(0, 1)];
    return problem(
      [0, "inf"],
      `u'' = ${rate}^2*u`,
      `u(0) = 1, u^(${d})(inf) = 0`,
      `exp(-${rate}*x)`,
      { at: [0.1 / rate, 1 / rate, 5 / rate] },
    );
  },
  "a faint, far source": (draw) => {
    const [length, height] = [draw.power(1, 8), draw.power(-7, -1)];
    const bump = draw.oneOf(
      `exp(-x/${length}) - exp(-2*x/${length})`,
      `(x/${length})^2*exp(-x/${length})`,
      `exp(-(10*(x/${length} - 1))^2)`,
    );
    const form = draw.oneOf(
      (U) => `${U(2)} - ${U(0)}`,
      (U) => `${U(2)} - ${U(0)} - ${U(0)}^3`,
    );
    return solvedBy(
      `exp(-x) + ${height}*(${bump})`,
      form,
      [0, "inf"],
      [
        [0, 0],
        [0, "inf", 0],
      ],
      { at: [0.7 * length, length, 2 * length] },
    );
  },
  "decay like a power": (draw) => {
    const [power, length] = [draw.between(0.3, 4), draw.power(-2, 3)];
    const equation = draw.oneOf(
      `u'' + (${power} + 1)*u'/(x + ${length}) = 0`,
      `u'' = ${power}*(${power} + 1)*u/(x + ${length})^2`,
    );
    return problem([0, "inf"], equation, "u(0) = 1, u(inf) = 0", `(1 + x/${length})^(-${power})`, {
      at: [length, 1e3 * length, 1e9 * length],
    });
  },
  "a front": (draw) => {
    const width = draw.power(-6, 5);
    const [equation, conditions, exact] = draw.oneOf(
      [`${width}^2*u'' + 2*u*(1 - u^2) = 0`, "u(0) = 0, u(inf) = 1", `tanh(x/${width})`],
      [`${width}^2*u'' + 2*x*u' = 0`, "u(0) = 0, u(inf) = 1", `erf(x/${width})`],
      [
        `${width}*u''' + u*u'' - u'^2 = 0`,
        `u(0) = 0, u'(0) = 1/${width}, u'(inf) = 0`,
        `1 - exp(-x/${width})`,
      ],
    );
    return problem([0, "inf"], equation, conditions, exact, {
      at: [0.3 * width, width, 4 * width],
    });
  },
};

const nearlySingular = {
  "near a resonance": (draw) => {
    const [mode, gap] = [draw.whole(1, 20), draw.power(-9, -2)];
    const rate = `(${mode}*pi + ${gap})`;
    return problem(
      [0, 1],
      `u'' + ${rate}^2*u = ${rate}^2*x`,
      `u(0) = 0, u(1) = 1 + sin(${rate})`,
      `x + sin(${rate}*x)`,
    );
  },
  "a mean that is barely fixed": (draw) => {
    const [small, waves, phase] = [draw.power(-10, -2), draw.whole(1, 5), draw.between(0, 3)];
    const wave = `${2 * waves}*pi`;
    const periodic = draw.oneOf(true, false);
    const shape = periodic ? `sin(${wave}*x + ${phase})` : `cos(${wave}*x)`;
    return problem(
      [0, 1],
      `-u'' + ${small}*u = ((${wave})^2 + ${small})*${shape}`,
      periodic ? "u(0) = u(1), u'(0) = u'(1)" : "u'(0) = u'(1) = 0",
      shape,
    );
  },
  "an unstable state": (draw) => {
    const [rate, seed] = [draw.whole(5, 45), draw.power(-20, -6)];
    const base = draw.oneOf("1", "cos(x)");
    return problem(
      [0, 1],
      `u' = ${rate}*(u - ${base}) + ${valueOf(base, 1, "x")}`,
      `u(0) = 1 + ${seed}`,
      `${base} + ${seed}*exp(${rate}*x)`,
    );
  },
  "terms that cancel": (draw) => {
    const [small, far] = [draw.power(-14, -4), draw.between(3, 6.5)];
    const [slope, exact] = draw.oneOf(
      ["(exp(a) - 1)/a", "x*(exp(a) - 1)/a"],
      ["(exp(a*x) - 1)/a", "((exp(a*x) - 1)/a - x)/a"],
      ["(sqrt(1 + a*x) - 1)/a", "(2*((1 + a*x)^(3/2) - 1)/(3*a) - x)/a"],
      [`exp(${far}^2)*(1 - erf(${far}))`, `x*exp(${far}^2)*(1 - erf(${far}))`],
    );
    return problem([0, 1], `u' = ${slope}`, "u(0) = 0", exact, { parameters: { a: small } });
  },
};

const units = {
  "any units": (draw) => {
    const [size, length, weight] = [draw.power(-35, 35), draw.power(-10, 10), draw.power(-30, 30)];
    const [shape, order] = [
      draw.oneOf("2 + sin(5*x)", "x*exp(x)", "cos(9*x)", "exp(-40*x)"),
      draw.oneOf(1, 2, 2, 4),
    ];
    const unknown = (d) => `(u^(${d})*${length}^${d}/${size})`;
    const form = draw.oneOf(
      (U) => `${U(order)} + ${order === 2 ? -1 : 1}*${U(0)}`,
      (U) => `${U(order)} + ${order === 2 ? -1 : 1}*${U(0)}^3`,
    );
    const scaled = (d) => valueOf(shape, d, `x/${length}`);
    const given = [
      [0, 0],
      [0, 1],
      [1, 0],
      [1, 1],
    ].slice(0, order);
    return problem(
      [0, length],
      `${weight}*(${form(unknown)}) = ${weight}*(${form(scaled)})`,
      given.map(
        ([d, end]) =>
          `u^(${d})(${end}*${length}) = ${size}*${valueOf(shape, d, end)}/${length}^${d}`,
      ),
      `${size}*${scaled(0)}`,
    );
  },
  "unknowns of unlike size": (draw) => {
    const [first, second, rate] = [draw.power(-25, 25), draw.power(-25, 25), draw.between(3, 60)];
    return problem(
      [0, 1],
      [
        `u'' = u + ${first}*(v/${second} - 2 - sin(${rate}*x))/100`,
        `v' = ${second}*${rate}*cos(${rate}*x)*u/(${first}*exp(x))`,
      ],
      `u(0) = ${first}, u(1) = ${first}*e, v(0) = 2*${second}`,
      { u: `${first}*exp(x)`, v: `${second}*(2 + sin(${rate}*x))` },
    );
  },
  "far from the origin": (draw) => {
    const start = `${draw.power(2, 11)} + 0.1`;
    return problem(
      [start, `${start} + 1`],
      "u'' = u",
      `u(${start}) = 1, u(${start} + 1) = e`,
      `exp(x - (${start}))`,
    );
  },
};

const singularEnds = {
  "a bounded centre": (draw) => {
    const [gamma, centre] = [draw.oneOf(0.5, 1, 2, 3), draw.oneOf(0, 0, 1, -1, 0.3)];
    const r = `(x - ${centre})`;
    const shape = draw.oneOf(`exp(-${r}^2)`, `1/(1 + ${r}^2)`, `cos(3*${r})`);
    const form = draw.oneOf(
      (U) => `${U(2)} + ${gamma}*${U(1)}/${r} - ${U(0)}`,
      (U) => `${r}*(${U(2)} - ${U(0)}^3) + ${gamma}*${U(1)}`,
    );
    return solvedBy(
      shape,
      form,
      [centre, centre + 1],
      [
        [draw.whole(0, 1), centre],
        [0, centre + 1],
      ],
    );
  },
  "one mode that vanishes": (draw) => {
    const [rising, falling] = [draw.between(0.5, 4), draw.between(0.2, 3)];
    return problem(
      [0, 1],
      `x^2*u'' + (1 - ${rising} + ${falling})*x*u' - ${rising}*${falling}*u = 0`,
      "u(0) = 0, u(1) = 1",
      `x^${rising}`,
      { at: [1e-9, 1e-4] },
    );
  },
};

export const WELL_POSED = {
  pulses,
  switches,
  tails,
  "near-singular": nearlySingular,
  units,
  "singular ends": singularEnds,
};
