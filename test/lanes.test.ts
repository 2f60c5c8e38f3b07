/** The special functions behind the Gaussian transform, in every precision. The references are mpmath's. */
import { describe, expect, test } from "vitest";
import { parseDecimal } from "../src/numeric/decimal.ts";
import { boysTables } from "../src/numeric/lanes/boys.ts";
import { load } from "../src/numeric/lanes/lanes.ts";
import { scalarLanes } from "../src/numeric/lanes/scalar-lanes.ts";
import { simdLanes } from "../src/numeric/lanes/simd-lanes.ts";
import { bigFloats } from "../src/numeric/wide/big-float.ts";
import { doubleDoubles } from "../src/numeric/wide/double-double.ts";
import { wideHermiteFunction } from "../src/numeric/wide/hermite-function.ts";

const read = (F, text) => F.decimal(parseDecimal(text));
const commonBits = (x, text) => x.size() - x.sub(read(x.arithmetic, text)).size();

test.each([
  ["-4.5", "0.3", "0.0216445881478814730058601576574081234"],
  ["1.13", "2.7", "6.690622676120033906759928155222223"],
  ["7.5", "0", "598.317918186203672892495488160315372"],
  ["3.55", "30", "2048064.47001703980501723409059853063"],
  ["-3", "9.1", "0.00016012532359469009640274624041113059"],
])("the Hermite function of order %s at %s", (order, x, reference) => {
  const H = wideHermiteFunction(doubleDoubles, parseDecimal(order))(read(doubleDoubles, x));
  expect(commonBits(H, reference)).toBeGreaterThan(94);
});

describe.each([
  ["doubles", () => simdLanes(false), 45],
  ["double-doubles", () => simdLanes(true), 94],
  ["long floats", () => scalarLanes(bigFloats(128)), 112],
])("lanes of %s", (_, make, bits) => {
  test.each([
    [0, "0.01", "0.996676642903363502568873315510172324"],
    [7, "13.37", "0.0000487040161005520582501169553313286327"],
    [20, "71.3", "1.13845025879759243541911841509968611e-19"],
  ])("give (2m + 1) F_m(x) at m = %i, x = %s", (m, x, reference) => {
    const lanes = make();
    const { density, boys } = boysTables(lanes.arithmetic, m, lanes.bits);
    lanes.scope(() => {
      const out = lanes.zeros(2);
      const argument = load(lanes, [lanes.arithmetic.zero, read(lanes.arithmetic, x).times(density)]);
      lanes.interpolate(2, lanes.loadTable(boys), boys.terms, argument, out);
      expect(commonBits(lanes.get(out + 1), reference)).toBeGreaterThan(bits);
    });
  });

  test("give Σ a_i / √b_i", () => {
    const lanes = make();
    const numbers = (...texts) => texts.map((text) => read(lanes.arithmetic, text));
    lanes.scope(() => {
      const [a, b] = [numbers("0.1", "0.7", "-0.3", "2.6"), numbers("0.04", "1.96", "0.36", "1.69")].map((list) =>
        load(lanes, list),
      );
      const out = lanes.zeros(2);
      lanes.inverseRoot(4, b, b);
      lanes.dots(4, 1, a, 1, b, out + 1, 1, 1);
      expect(commonBits(lanes.get(out + 1), "2.5")).toBeGreaterThan(bits);
    });
  });
});
