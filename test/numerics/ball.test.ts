import { describe, expect, it } from "vitest";
import { Rational } from "../../src/algebra/rational.js";
import { parseFormula } from "../../src/language/formula.js";
import { lower } from "../../src/model/lower.js";
import { Ball, encloser, PrecisionError } from "../../src/numerics/ball.js";
import { certifiedRoots } from "../../src/numerics/certified-roots.js";

const enclose = (text: string, bits: number): Ball => encloser(bits)(lower(parseFormula(text)));
const holds = (ball: Ball, decimal: string): boolean => {
  const { numerator, denominator } = Rational.parse(decimal);
  return ball.sub(Ball.ring(ball.bits).of(numerator, denominator)).mayBeZero();
};

describe("balls", () => {
  // The digits are from PARI/GP.
  it.each([
    ["pi", "3.141592653589793238462643383279502884197169399375105820974944592307816"],
    ["exp(30)", "10686474581524.46214699046865074140165002449500547305499022291149210845"],
    ["sin(100)", "-0.5063656411097587936565576104597854320650327212906573234433924735943579"],
    ["log(7)/sqrt(2)", "1.375966261976737503132263592808714562622189657688002451972379836866675"],
    ["atan(3) + acos(1/3)", "2.480005189739029107964846255529077498788169413484991558110217570461144"],
    ["(-2)^(1/3)*tanh(2)", "-1.214598640816737119458998639021908114139020314795526509283008173141345"],
  ])("enclose %s tightly", (formula, digits) => {
    for (const bits of [48, 150]) {
      const ball = enclose(formula, bits);
      expect(holds(ball, digits)).toBe(true);
      expect(ball.radius * 2n ** BigInt(bits - 20)).toBeLessThan(ball.size);
    }
  });

  it("refuse a divisor that may be zero", () => {
    expect(() => enclose("1/(sin(1)^2 + cos(1)^2 - 1)", 100)).toThrow(PrecisionError);
  });
});

describe("certified roots", () => {
  const rootsOf = (coefficients: string[], bits: number): Ball[] =>
    certifiedRoots(coefficients.map((each) => enclose(each, bits)));

  it("separate 1 ± 1e-30 from 1 ± 1e-30 i, given the bits", () => {
    const [real, complex] = [
      ["1 - 1e-60", "-2", "1"],
      ["1 + 1e-60", "-2", "1"],
    ];
    expect(rootsOf(real, 400).map(({ im }) => im)).toEqual([0n, 0n]);
    expect(rootsOf(real, 400).filter((root) => holds(root, `1.${"0".repeat(29)}1`))).toHaveLength(1);
    expect(rootsOf(complex, 400).map((root) => Math.abs(root.toComplex().im))).toEqual([1e-30, 1e-30]);
    expect(() => rootsOf(real, 128)).toThrow(PrecisionError);
  });

  it("find Wilkinson's twenty", () => {
    let product = [1n];
    for (let k = 1n; k <= 20n; k++) product = [0n, ...product].map((value, j) => value - k * (product[j] ?? 0n));
    const roots = rootsOf(product.map(String), 128);
    for (let k = 1; k <= 20; k++) expect(roots.filter((root) => holds(root, `${k}`))).toHaveLength(1);
  });
});
