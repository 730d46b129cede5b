// Formulas as authors print them. A right one is never called wrong, and a wrong one is mended in place.
import { expect, test } from "vitest";
import { audit } from "../../src/index.js";

const { raw } = String;
/** Before a | stands the text that comes before the display. */
const documentOf = (entry) =>
  entry.replace(/^(?:(.*) \| )?(.*)/s, (_, text = "", display) => `${text}\n\\[\n${display}\n\\]`);
const lastOf = (text) => audit({ text, name: "paper.tex" }).formulas.at(-1);
const SECOND = "u_{i-1} - 2u_i + u_{i+1}";
const SLOPES = raw`\left(\frac{u_{i+1} - u_i}{h_{i+1}} - \frac{u_i - u_{i-1}}{h_i}\right)`;

test.each([
  [raw`${SECOND} = h^2u''_i + \frac{h^4}{12}u^{\mathrm{iv}}(\xi_i)`, 4, "1/12"],
  [raw`\text{Forward: } g'(a) \simeq [g(a + \epsilon) - g(a)]/\epsilon + O(\epsilon)`, 1, "-1/2"],
  [raw`u'_i = (u_{i+1} - u_{i-1})/2h + O(h)^2`, 2, "-1/6"],
  [raw`u(x + h) = u + h\frac{du}{dx} + \frac{h^2}{2!}\frac{d^2u}{dx^2} + \cdots`, 3, "1/6"],
  [
    raw`\left.\frac{\partial u}{\partial y}\right|_{i,j} = \frac{u_{i,j} - u_{i,j-1}}{\Delta y} + O(\Delta y)`,
    1,
    "1/2",
  ],
  [raw`\dot x^{n+1} \approx \frac{3x^{n+1} - 4x^n + x^{n-1}}{2\Delta t}`, 2, "1/3"],
  ["δ²uᵢ = h²u″ᵢ", 4, "1/12"],
  [raw`\hat u_{i+1/2} = \mu u_{i+1/2} - \frac{h}{8}\delta u'_{i+1/2}`, 4, "1/384"],
  [raw`hD = \Delta - \frac{\Delta^2}{2} + \frac{\Delta^3}{3} - \dots`, 4, "-1/4"],
  [raw`(E - 2 + E^{-1})u_i = h^2D^2u_i`, 4, "1/12"],
  [raw`y_{n+1} = y_n + h(1 + \tfrac12\nabla)y'_n`, 3, "5/12"],
  [raw`u''_i = \frac{1}{h^2}\frac{\delta^2}{1 + \delta^2/12}u_i + O(h^4)`, 4, "1/240"],
  [raw`$\delta u_j = (u_{j+1} - u_{j-1})/(2h)$ | \delta u_i = u'(x_i) + O(h^2)`, 2, "1/6"],
  [raw`u(x + h) = \sum_{k=0}^{2} \frac{h^k}{k!}u^{(k)}(x) + O(h^3)`, 3, "1/6"],
  // What letters mean
  [raw`-u_{i-1} + 2u_i - u_{i+1} = h^2f_i`, 4, "-1/12"],
  [raw`$m_i = s'(x_i)$, $M_i = s''(x_i)$ | m_{i+1} - m_i = \frac h2(M_i + M_{i+1})`, 3, "-1/12"],
  [raw`w_{n+1} = w_n + \frac k2[f(t_n, w_n) + f(t_{n+1}, w_{n+1})]`, 3, "-1/12"],
  [raw`$y' = f(t, y)$ | y^{n+1} = y^n + \tau[\theta f^{n+1} + (1 - \theta)f^n]`, 2, "1/2 - θ"],
  [raw`f'(x_n) = \frac1h(\nabla y_n + \frac12\nabla^2y_n)`, 2, "1/3"],
  [raw`$L[u](x) = u(x + h) - u(x)$ | L[u](x) = hu'(x) + O(h^2)`, 2, "1/2"],
  [raw`$d_i = (y_{i+1} - y_i)/h$ | M_{i-1} + 4M_i + M_{i+1} = 6(d_i - d_{i-1})/h`, 2, "1/2"],
  [raw`y^{(1)}_{n+1} = y_n + hf_n + \Theta(|h|^2)`, 2, "1/2"],
  // Rows of an equation
  [
    raw`$g'' + v(x)g = 0$ | (1 + \tfrac{h^2}{12}v(x + h))g(x + h) + (1 + \tfrac{h^2}{12}v(x - h))g(x - h) = (2 - \tfrac{5h^2}{6}v(x))g(x)`,
    6,
    "-1/240",
  ],
  [raw`$\psi'' = (x^2 - E)\psi$ | \psi_{j+1} = [2 + h^2(x_j^2 - E)]\psi_j - \psi_{j-1}`, 4, "1/12"],
  [
    raw`$y'' + c(x)y = S(x)$, $b_n = 1 + h^2c_n/12$ | b_{n+1}y_{n+1} + (10b_n - 12)y_n + b_{n-1}y_{n-1} = \frac{h^2}{12}(S_{n+1} + 10S_n + S_{n-1})`,
    6,
    "-1/240",
  ],
  [raw`$y' = \lambda y$ | y_{n+1} = \frac{2 + h\lambda}{2 - h\lambda}y_n`, 3, "-1/12"],
  [raw`$\epsilon u'' = u'$ | \epsilon\frac{${SECOND}}{h^2} = \frac{u_i - u_{i-1}}{h}`, 1, "1/2"],
  // Unequal steps
  [
    raw`$D^+U_i = (U_{i+1} - U_i)/h_{i+1}$, $\delta^2U_i = 2(D^+U_i - (U_i - U_{i-1})/h_i)/(h_i + h_{i+1})$ | \delta^2u_i = u''_i + O(h_i)`,
    1,
    "(h_{i+1} - h_i)/3",
  ],
  [raw`(h_i + h_{i+1})u''_i = 2${SLOPES}`, 2, "-(h_{i+1}^2 - h_i^2)/3"],
  [raw`u'_i \approx \frac{u_{i+1} - u_{i-1}}{h_{i-1} + h_i}`, 1, "(h_{i-1} - h_i)/2"],
  [raw`u'(x_j) \approx \frac{u_{j+1} - u_{j-1}}{x_{j+1} - x_{j-1}}`, 1, "-(h_{j+1} - h_j)/2"],
  [raw`u'(x) \approx \frac{u(x + h_2) - u(x - h_1)}{h_1 + h_2}`, 1, "-(h_2 - h_1)/2"],
  [
    raw`h_+h_-(h_+ + h_-)u'_i = h_-^2(u_{i+1} - u_i) + h_+^2(u_i - u_{i-1})`,
    5,
    "-(h_+^2*h_-^3 + h_+^3*h_-^2)/6",
  ],
  [
    raw`u_{i+1} - (1 + r)u_i + ru_{i-1} = \frac{r(1 + r)}{2}h_i^2u''_i`,
    3,
    "(h_i^3*r^3 - h_i^3*r)/6",
  ],
])("%s holds", (entry, leadingPower, leadingConstant) => {
  expect(lastOf(documentOf(entry))).toMatchObject({
    verdict: "holds",
    leadingPower,
    leadingConstant,
  });
});

test.each([
  [raw`u'_i = \frac{u_{i+1} - u_{i-1}}{2h} «+|-» \frac{h^2}{6}u'''(\xi)`],
  [raw`u_{i\pm1} = u_i «\mp|\pm» hu'_i + O(h^2)`],
  [raw`u'_i \approx \frac{{u}_{i+1} - {u}_{i«+|-»1}}{2h}`],
  [raw`u''_i \approx \frac{u_{i+1} - «|2»u_i + u_{i-1}}{h^2}`],
  [raw`u''_i \approx \frac{${SECOND}}{h«|^2»}`],
  [raw`\delta^2u_i = h^2(1 + \frac1«8|{12}»\delta^2)u''_i + O(h^6)`],
  [
    raw`\def\half{\frac12} | u(x + h) = u + hu' + \half h^2u'' + «\half|\frac{1}{6}» h^3u''' + \dots`,
  ],
  [raw`y_{n+1} = y_n + «\frac h2|h» y'_n`],
  [raw`u'_i = \frac{u_{i+1} - u_i}{h} + O(h«^2|»)`],
  [raw`${SECOND} = \frac{h^2}{12}(f_{i-1} + «8|10»f_i + f_{i+1})`],
  [
    raw`${SECOND} = h^2(«\frac17|\frac{1}{12}» u''_{i-1} + «\frac35|\frac{5}{6}» u''_i + «\frac19|\frac{1}{12}» u''_{i+1}) + O(h^6)`,
  ],
  [
    raw`$u'' = gu$ | (1 - \frac{h^2}{12}g_{i+1})u_{i+1} + (1 - \frac{h^2}{12}g_{i-1})u_{i-1} = (2 «-|+» \frac{5h^2}{6}g_i)u_i`,
  ],
  [
    raw`$h_i = x_i - x_{i-1}$ | h_iu''_{i-1} + «(h_i + 3h_{i+1})|2(h_{i+1} + h_i)»u''_i + h_{i+1}u''_{i+1} = 6${SLOPES}`,
  ],
  [raw`$h_i = x_{i+1} - x_i$ | u'_i \approx \frac{u_i - u_{i-1}}{h_«i|{i-1}»}`],
])("%s is mended in place", (entry) => {
  const [wrong, right] = ["$1", "$2"].map((part) =>
    documentOf(entry.replace(/«(.*?)\|(.*?)»/g, part)),
  );
  const { verdict, printed, repairsInLatex } = lastOf(wrong);
  expect(verdict).toBe("wrong");
  expect(wrong.replace(printed, () => repairsInLatex[0]).replaceAll(" ", "")).toBe(
    right.replaceAll(" ", ""),
  );
  expect(lastOf(right).verdict).toBe("holds");
});

test.each([
  ["x_{n+1} = x_n - f(x_n)/f'(x_n)"],
  ["F_{n+1} = F_n + F_{n-1}"],
  ["$h_i = x_i - x_{i-1}$, $D U_i = (U_{i+1} - U_i)/h_{i+1}$ | D u_{i-1} = u'_i + O(h_i)"],
  ["y'(x_0) - y(x_1) = 0"],
  ["u_0 = u_N, \\quad u_{-1} = u_1"],
  ["P'_{n+1} - P'_{n-1} = (2n + 1)P_n"],
  ["e_{i+1} - 2e_i + e_{i-1} = O(h^4)"],
  [`${SECOND} = 2h^2g_i`],
  [raw`c_{i-1} + 4c_i + c_{i+1} = 3(${SECOND})/h^2`],
  [raw`M_0 + 4M_1 + M_2 = 6(y_0 - 2y_1 + y_2)`],
  [raw`\delta^2 u_i = (${SECOND})/(4h^2)`],
  [raw`${SECOND} + h^2u_i = 0`],
  [raw`\frac{u_j^{n+1} - u_j^n}{\Delta t} = \frac{u_{j+1}^n - u_j^n}{\Delta x}`],
  [raw`\frac{du_j}{dt} = -\frac{u_j - u_{j-1}}{h}`],
  [raw`$u_t = u_{xx}$ | u'_i = (${SECOND})/h^2`],
  [raw`\frac{u^{n+1} - u^n}{\tau} = (u'')^{n+1}`],
  [raw`$v = x'$, $a = x''$ | x_{n+1} = x_n + v_n\Delta t + a_n\Delta t^2`],
  [raw`y_{n+1} = y_n + \frac h6(k_1 + 2k_2 + 2k_3 + k_4) \quad (\text{order } 4)`],
  [raw`y_{n+1} = y(t_n) + hy'(t_n) + h^2y''(t_n) + O(h^3)`],
  [raw`y(t_{n+1}) - y_{n+1} = \frac{h^2}{2}y''(t_n)`],
  [raw`$M_i = s''(x_i)$ | y''_i = (M_{i-1} + 10M_i + M_{i+1})/12 + O(h^4)`],
  [raw`u_{i+1/2} = (-u_{i-1} + 5u_i + 2u_{i+1})/6 + O(h^3)`],
  [raw`f(x^* + h) \approx f(x^*) + \frac{h^2}{2}f''(x^*)`],
  [raw`y_{n+1} = y_n + \frac h2(y'_{n+0.2113} + y'_{n+0.7887}) + O(h^5)`],
  [raw`\int_a^b f(x)\,dx \approx \frac h2(f_0 + f_1)`],
])("%s is skipped", (entry) => {
  expect(lastOf(documentOf(entry)).verdict).toBe("skipped");
});

test("a letter that makes one formula hold has that meaning in the others", () => {
  const slipped = raw`\[ M_{i-1} + 4M_i + M_{i+1} = 5(${SECOND})/h^2 \]`;
  expect(lastOf(slipped).verdict).toBe("skipped");
  expect(lastOf(raw`\[ ${SECOND} = h^2M_i \] and ${slipped}`).verdict).toBe("wrong");
});

test("of a formula and its stated error, the one with the slip is wrong", () => {
  const verdicts = (weight, constant) =>
    audit({
      text: raw`\[ ${SECOND} = \frac{h^2}{12}(u''_{i-1} + 10u''_i + u''_{${weight}}) + T_i \] with \[ T_i = ${constant}h^6u^{(6)}_i + O(h^8) \]`,
      name: "a.tex",
    }).formulas.map(({ verdict }) => verdict);
  expect(verdicts("i+1", raw`-\frac1{240}`)).toEqual(["holds", "holds"]);
  expect(verdicts("i+1", raw`\frac1{240}`)).toEqual(["holds", "wrong"]);
  expect(verdicts("i+2", raw`-\frac1{240}`)).toEqual(["wrong", "skipped"]);
});

test("an error may be stated in the sentence after its formula", () => {
  const text = raw`\[ ${SECOND} = h^2u''_i + T_i, \] where $T_i = \frac{h^4}{24}u^{(4)}(\xi)$.`;
  expect(lastOf(text).repairsInLatex[0]).toBe(raw`T_i = \frac{h^4}{12}u^{(4)}(\xi)`);
});

test("an error that is stated for all parameters must be right for all", () => {
  const stated = (sign) =>
    lastOf(
      raw`\[ ${SECOND} = h^2(au''_{i-1} + bu''_i + au''_{i+1}) + t_i \] so \[ t_i = (1 - 2a - b)h^2u''_i + (\frac1{12} ${sign} a)h^4u^{(4)}_i + O(h^6) \]`,
    );
  expect(["-", "+"].map((sign) => stated(sign).verdict)).toEqual(["holds", "wrong"]);
});

test("on unequal steps, the error of an interpolant's slope is the product of the distances to the other nodes", () => {
  // u' − p' = u^(n)/n! × Π(x_i − x_j), whatever the steps. The weights are Lagrange's, in terms of the nodes.
  const node = (j) => `x_{i${j < 0 ? "" : "+"}${j}}`;
  for (const [others, constant] of [
    [[-1, 1], "-h_i*h_{i+1}/6"],
    [[1, 2], "(h_{i+1}^2 + h_{i+1}*h_{i+2})/6"],
    [[-1, 1, 2], "(h_i*h_{i+1}^2 + h_i*h_{i+1}*h_{i+2})/24"],
  ]) {
    const terms = others.map((j) => {
      const factors = others
        .filter((k) => k !== j)
        .map((k) => raw`\frac{x_i - ${node(k)}}{${node(j)} - ${node(k)}}`);
      return raw`${factors.join("")}\frac{u(${node(j)}) - u(x_i)}{${node(j)} - x_i}`;
    });
    const { leadingPower, leadingConstant } = lastOf(documentOf(`u'(x_i) = ${terms.join(" + ")}`));
    const sorted = (text) => text.match(/^-|[^-+() ]+(?:\+\d[^-+() ]*)*/g).sort();
    expect([leadingPower, sorted(leadingConstant)]).toEqual([others.length, sorted(constant)]);
  }
});
