import { CalculationError } from "../errors.ts";
import { bigFloats } from "./big-float.ts";
import { doubles } from "./double.ts";
import { doubleDoubles } from "./double-double.ts";
import { type Arithmetic, type Scalar, upperSize } from "./scalar.ts";

/** The relative error, as a number of bits, that leaves `digits` significant digits right after rounding. */
export function bitsFor(digits: number): number {
  return digits * Math.log2(10) + 1.5;
}

/** How many leading bits of x are right. */
export function goodBits(x: Scalar): number {
  const bits = x.size() - x.errorSize();
  return x.isZero() ? Infinity : Number.isNaN(bits) ? -Infinity : bits;
}

/** The cheapest arithmetic with at least this many bits. */
export function arithmeticWith(bits: number): Arithmetic {
  if (bits <= doubles.bits) return doubles;
  return bits <= doubleDoubles.bits ? doubleDoubles : bigFloats(64 * Math.ceil(bits / 64));
}

/**
 * Evaluates `formula` in doubles, then in double-double, then in ever longer floats, until its own error bound grants
 * `digits` digits. A result that still cannot be told from zero when `spareBits` have cancelled is returned as zero,
 * with that bound as its error.
 */
export function withRisingPrecision(digits: number, formula: (F: Arithmetic) => Scalar, spareBits = 3000): Scalar {
  const goal = bitsFor(digits);
  const most = goal + spareBits;
  let F = arithmeticWith(goal + (goal < doubleDoubles.bits - 8 ? 5 : 40));
  for (;;) {
    const x = formula(F);
    const good = goodBits(x);
    if (good >= goal) return x;
    if (F.bits >= most) {
      if (good <= 0 && x.errorSize() < Infinity) return x.arithmetic.zero.widen(upperSize(x));
      throw new CalculationError(`${digits} digits were not reached with ${F.bits} bits of working precision`);
    }
    // With a few good bits the loss is known. With none it is only known to be large.
    const next = good > 2 ? F.bits + (goal - good) + 8 : F === doubles ? doubleDoubles.bits : 2 * F.bits + goal;
    F = arithmeticWith(Math.min(next, most));
  }
}
