/** Refines a quadrature until two grids that share no node agree. */
import { CalculationError } from "../../../numeric/errors.ts";
import { bigFloats } from "../../../numeric/wide/big-float.ts";
import { complex, parts } from "../../../numeric/wide/complex.ts";
import { convert } from "../../../numeric/wide/convert.ts";
import { bitsFor, goodBits } from "../../../numeric/wide/rising.ts";
import { addSizes, type Scalar } from "../../../numeric/wide/scalar.ts";

export interface Sample {
  /** Its error is that of rounding alone. */
  readonly value: Scalar;
  /** log₂ of the integral of the modulus. At a depth D the grid should be off by e^(−D) of this. */
  readonly scale: number;
}

/** The sum on the grid of this depth, rounded by no more than 2^tolerance. It declares its time in ns before it works. */
export type Quadrature = (depth: number, tolerance: number, spend: (nanoseconds: number) => void) => Sample;

export const PILOT_DEPTH = 12;
/** The least gain in depth from one grid to the next. */
const GAIN = 4;
/** A request is refused once its estimated time, in nanoseconds, passes this. */
const WORK_LIMIT = 2e11;

/**
 * The error given is the sum of three: twice the difference from the previous grid, whose own error is about e^GAIN
 * times larger; the error that the grid was designed for, in case the two agree by chance; and rounding.
 */
export function refine(quadrature: Quadrature, digits: number): Scalar {
  const goal = bitsFor(digits);
  let [work, reached] = [0, 0];
  const spend = (nanoseconds: number) => {
    work += nanoseconds;
    if (work <= WORK_LIMIT) return;
    const cause = reached < 0 ? "it cancels to nearly zero" : "ask for fewer digits";
    throw new CalculationError(`${digits} digits of this integral would take more than the limit of work: ${cause}`);
  };
  let depth = PILOT_DEPTH;
  let previous = quadrature(depth, Infinity, spend);
  const designed = ({ scale }: Sample) => scale - depth / Math.LN2 + 1;
  let expected = designed(previous);
  for (;;) {
    const target = Math.max(previous.value.size(), expected) - goal - 1;
    // A grid that is not yet deep enough can only serve as the check on the next one.
    const shortfall = (expected - target) * Math.LN2;
    const gain = Math.ceil(Math.max(GAIN, shortfall + 1));
    if (!Number.isFinite(gain)) throw new CalculationError("the integrand leaves the range of the planning in doubles");
    depth += gain;
    const current = quadrature(depth, gain > 2 * GAIN ? target + 2 : target - 1, spend);
    const G = bigFloats(Math.max(128, current.value.arithmetic.bits));
    const [before, now] = [previous, current].map(({ value }) => {
      const [re, im] = parts(value.midpoint());
      return complex(convert(G, re), convert(G, im));
    });
    const difference = now.sub(before).size();
    const result = current.value.widen(addSizes(difference + 1, designed(current)));
    if (goodBits(result) >= goal) return result;
    expected = Math.max(designed(current), difference - gain / Math.LN2, current.value.errorSize() - 2);
    reached = current.value.size() - expected - 4;
    previous = current;
  }
}
