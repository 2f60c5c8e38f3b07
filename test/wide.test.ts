import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { replyOf } from "../src/formats/requests/reply.ts";
import { parseDecimal } from "../src/numeric/decimal.ts";
import { bigFloats } from "../src/numeric/wide/big-float.ts";
import { complex } from "../src/numeric/wide/complex.ts";
import { doubles } from "../src/numeric/wide/double.ts";
import { doubleDoubles } from "../src/numeric/wide/double-double.ts";
import { ein, scaledUpperGamma } from "../src/numeric/wide/incomplete-gamma.ts";
import { goodBits, withRisingPrecision } from "../src/numeric/wide/rising.ts";
import { inProject } from "./support/files.ts";
import { faultOf } from "./support/single/digits.ts";

const references = JSON.parse(readFileSync(inProject("test/cases/wide-references.json"), "utf8"));

/** The operations on exact fractions. */
const EXACT = {
  add: ([a, b], [c, d]) => [a * d + c * b, b * d],
  sub: ([a, b], [c, d]) => [a * d - c * b, b * d],
  mul: ([a, b], [c, d]) => [a * c, b * d],
  div: ([a, b], [c, d]) => [a * d, b * c],
};

function log2(n) {
  const hex = (n < 0n ? -n : n).toString(16);
  return Math.log2(Number.parseInt(hex.slice(0, 12), 16)) + 4 * Math.max(0, hex.length - 12);
}

describe.each([doubles, doubleDoubles, bigFloats(128), bigFloats(1216)])("arithmetic of $bits bits", (F) => {
  test("the error bound holds against exact fractions", () => {
    const number = fc.tuple(fc.bigInt(1n, 10n ** 40n), fc.constantFrom(1n, -1n), fc.integer({ min: 0, max: 60 }));
    const step = fc.tuple(fc.constantFrom(...Object.keys(EXACT)), fc.nat(), fc.nat());
    const property = fc.property(
      fc.array(number, { minLength: 2 }),
      fc.array(step, { maxLength: 12 }),
      (inputs, steps) => {
        const wide = inputs.map(([m, sign, e]) => F.decimal(parseDecimal(`${sign * m}e-${e}`)));
        const exact = inputs.map(([m, sign, e]) => [sign * m, 10n ** BigInt(e)]);
        for (const [operation, i, j] of steps) {
          const [a, b] = [i % wide.length, j % wide.length];
          const x = wide[a][operation](wide[b]);
          if (x.errorSize() === Infinity) continue;
          const fraction = EXACT[operation](exact[a], exact[b]);
          const [m, e] = x.toBinary();
          const [gap, below] = EXACT.sub(fraction, e < 0 ? [m, 1n << BigInt(-e)] : [m << BigInt(e), 1n]);
          expect(log2(gap) - log2(below)).toBeLessThanOrEqual(x.errorSize() + 1e-6);
          wide.push(x);
          exact.push(fraction);
        }
      },
    );
    fc.assert(property, { seed: 3, numRuns: 400 });
  });

  test("exp, log and sqrt undo each other and keep nearly every bit", () => {
    for (const text of ["1e-30", "0.37", "2", "123456.789"]) {
      const x = F.decimal(parseDecimal(text));
      for (const y of [x.log().exp(), x.sqrt().mul(x.sqrt())]) {
        expect(goodBits(y.sub(x))).toBeLessThanOrEqual(0);
        expect(goodBits(y)).toBeGreaterThan(F.bits - 22);
      }
    }
  });
});

test("precision rises until Rump's expression has its digits", () => {
  const value = withRisingPrecision(20, (F) => {
    const [a, b] = [F.of(77617), F.of(33096)];
    const [a2, b2] = [a.mul(a), b.mul(b)];
    const [b4, b6] = [b2.mul(b2), b2.mul(b2).mul(b2)];
    const inner = a2.mul(b2).times(11).sub(b6).sub(b4.times(121)).sub(F.of(2));
    return b6.times(333.75).add(a2.mul(inner)).add(b4.mul(b4).times(5.5)).add(a.div(b).over(2));
  });
  // −54767/66192
  expect(
    faultOf(replyOf(value, 20, false), { value: "-0.827396059946821368141165095479816", digits: 32 }, 20),
  ).toBeUndefined();
});

describe.each([8, 20, 40])("special functions at %i digits, against mpmath", (digits) => {
  const check = (f, reference) => {
    const z = (F) => complex(...reference.x.map((part) => F.decimal(parseDecimal(part))));
    const reply = replyOf(
      withRisingPrecision(digits, (F) => f(z(F))),
      digits,
      true,
    );
    expect(faultOf(reply, { ...reference, digits: 44 }, digits)).toBeUndefined();
  };
  test.each(references.scaledUpperGamma)("Γ($a, $x)", (item) =>
    check((x) => scaledUpperGamma(parseDecimal(item.a), x), item),
  );
  test.each(references.ein)("Ein($x)", (item) => check(ein, item));
});
