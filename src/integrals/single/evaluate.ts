import { CalculationError } from "../../numeric/errors.ts";
import { doubles } from "../../numeric/wide/double.ts";
import { bitsFor, goodBits } from "../../numeric/wide/rising.ts";
import type { Scalar } from "../../numeric/wide/scalar.ts";
import type { Integral } from "./integral.ts";
import type { Method } from "./method.ts";
import { multicentreMethods } from "./multicentre/index.ts";
import { vanishesBySymmetry } from "./symmetry.ts";
import { twoCentreMethods } from "./two-centre/index.ts";

/** In order of preference. */
const METHODS: readonly Method[] = [...twoCentreMethods, ...multicentreMethods];

/** The integral to `digits` significant digits, by the first method that covers it and reaches them. */
export function evaluate(integral: Integral, digits: number): Scalar {
  if (vanishesBySymmetry(integral)) return doubles.zero;
  let failure: CalculationError | undefined;
  for (const method of METHODS) {
    if (!method.covers(integral)) continue;
    try {
      const value = method.evaluate(integral, digits);
      const isNull = value.size() === -Infinity && value.errorSize() < Infinity;
      if (isNull || goodBits(value) >= bitsFor(digits)) return value;
      const reached = Math.max(0, Math.floor((goodBits(value) - bitsFor(0)) / Math.log2(10)));
      failure ??= new CalculationError(`only ${reached} of the ${digits} digits could be reached for this integral`);
    } catch (error) {
      if (!(error instanceof CalculationError)) throw error;
      failure ??= error;
    }
  }
  throw failure ?? new CalculationError(`no method covers this ${integral.operator} integral`);
}
