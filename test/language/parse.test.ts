import { describe, expect, it } from "vitest";
import { parseFormula } from "../../src/language/formula.js";
import { parseExpression, parseItems, parseReference } from "../../src/language/parse.js";
import { errorOf, shape, spanOf } from "./support.js";

const raw = String.raw;

describe("expressions", () => {
  it.each([
    ["nu/2 (a - b)", "((nu / 2) * (a - b))"],
    ["dt/dx(a - b)", "((dt / dx) * (a - b))"],
    ["a/2dx^2", "(a / (2 * (dx ^ 2)))"],
    ["a/2 dx", "((a / 2) * dx)"],
    ["-a^2 b", "(-((a ^ 2) * b))"],
    ["2^-3^2", "(2 ^ (-(3 ^ 2)))"],
    ["a^b(c + d)", "((a ^ b) * (c + d))"],
    ["0.1 + 1e-3 + 2.5d0", "((1/10 + 1/1000) + 5/2)"],
    ["f(u) + g(t, y) + blend(3/4)", "((f<u> + g<t, y>) + blend<(3 / 4)>)"],
    ["u_xx + u_{xy} + c_s + k_1", "((({u; xx} + {u; xy}) + c_s) + k_1)"],
    ["(u^2/2)_x", "{((u ^ 2) / 2); x}"],
    ["f'(u) y''", "({f<u>; '} * {y; ''})"],
    ["∂²u/∂x∂y", "{u; xy}"],
    [raw`\frac{\partial}{\partial x}\left(a \partial_x^2 u\right)`, "{(a * {u; xx}); x}"],
    [raw`\sin^2 \pi x \cos y`, "((sin<(pi * x)> ^ 2) * cos<y>)"],
    [raw`\sin 2\pi (x - t)`, "sin<((2 * pi) * (x - t))>"],
    [raw`\cos\theta\, u_x`, "(cos<theta> * {u; x})"],
    [raw`\sin \pi x\, e^{-t}`, "(sin<(pi * x)> * exp<(-t)>)"],
    ["e^-2t + u^2v", "(exp<((-2) * t)> + ((u ^ 2) * v))"],
    ["sech^2(x) + log10(x)", "(((1 / cosh<x>) ^ 2) + (log<x> / log<10>))"],
    ["||a| - |b|| c", "(abs<(abs<a> - abs<b>)> * c)"],
    ["np.sin(x)**2 + pow(fabs(a), 3) + ln(x)", "(((sin<x> ^ 2) + (abs<a> ^ 3)) + log<x>)"],
    ["e^-x + e", "(exp<(-x)> + e)"],
    [raw`√3 ν − ½ \sqrt[3]{x}`, "((sqrt<3> * nu) - ((1 / 2) * (x ^ (1 / 3))))"],
    ["x⁻¹·ρ₀ × 𝑎", "(((x ^ (-1)) * rho_0) * a)"],
    ["0 < s ≤ 1 and a > 0 or b != 0", "((0 < s <= 1 and a > 0) or b != 0)"],
    ["x in [0, 2 pi]", "x in [0, (2 * pi)]"],
    ["[[1, 2], [3]]", "[[1, 2], [3]]"],
    ["a [b + c]", "(a * (b + c))"],
    ["if(t<1,a,b)", "if<t < 1, a, b>"],
    ["euler(gamma = 1.4)", "euler<gamma = 7/5>"],
    ["u_t[j+1/2]", "{u; t}[(j + (1 / 2))]"],
  ])("reads %s", (text, expected) => expect(shape(parseExpression(spanOf(text)))).toBe(expected));

  it("lets the context tell calls from products, and derivatives from names", () => {
    const context = { functions: new Set(["f"]), parameters: new Set(["a"]), unknowns: new Set(["u"]) };
    expect(shape(parseExpression(spanOf("f(u + 1) a(u) r_x u_x"), context))).toBe(
      "((((f<(u + 1)> * a) * u) * r_x) * {u; x})",
    );
  });

  it("keeps a hyphenated catalogue name whole", () => {
    expect(parseReference(spanOf("navier–stokes(Re = 10)"))).toMatchObject({ kind: "call", name: "navier-stokes" });
    expect(parseReference(spanOf("a - b"))).toBeUndefined();
  });

  it("reads every name( of a formula as a call, and keeps subscripts in names", () => {
    expect(shape(parseFormula("f_u(u + 1)*kh_x*u_xx"))).toBe("((f_u<(u + 1)> * kh_x) * u_xx)");
  });

  it.each([
    ["nu = 0,5", "decimal comma", 6],
    ["sin(0,5 x)", "decimal comma", 5],
    ["max(0,5, x)", "decimal comma", 5],
    ["sin k (x - t)", "may end after", 5],
    ["sin x/2", "may end after", 5],
    ["(x - t) % 1", 'unexpected "%"', 9],
    ["2½", "two numbers", 2],
    ["a (b + c", "never closed", 3],
    ["a + b)", "closes no bracket", 6],
    ["a +", 'must follow "+"', 3],
    ["1 000", "side by side", 3],
    ["if(a, b)", "takes 3 arguments", 1],
    [raw`a \sum b`, raw`unknown LaTeX command "\sum"`, 3],
    ["∂²u/∂x", "orders above and below differ", 1],
    ["1e99999", "limit", 1],
    ["x^99999", "limit", 3],
  ])("refuses %s", (text, reason, column) => {
    const error = errorOf(() => parseItems(spanOf(text)));
    expect(error.reason).toContain(reason);
    expect(error.place?.column).toBe(column);
  });

  it.each(["(", "-", "a^", "2^", "a+", "sin ", "sin^", "|", "∂_x ", raw`\bar `, "(a)'", "a[j]^2[j]"])(
    "meets a limit, not the end of the stack, on a long run of %s",
    (piece) => expect(errorOf(() => parseExpression(spanOf(`${piece.repeat(5000)}a`))).place).toBeDefined(),
  );
});

it("reads nested arguments without brackets once each", () => {
  const nested = `${"sin a (".repeat(30)}u_x${")".repeat(30)}`;
  expect(parseExpression(spanOf(nested))).toMatchObject({ kind: "binary", operator: "*" });
});
