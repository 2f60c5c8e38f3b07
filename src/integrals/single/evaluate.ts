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

/** The method's value, or why it has none. */
function attempt(method: Method, integral: Integral, digits: number): Scalar | CalculationError {
  try {
    const value = method.evaluate(integral, digits);
    const isZero = value.size() === -Infinity && value.errorSize() < Infinity;
    if (isZero || goodBits(value) >= bitsFor(digits)) return value;
    const reached = Math.max(0, Math.floor((goodBits(value) - bitsFor(0)) / Math.log2(10)));
    return new CalculationError(`only ${reached} of the ${digits} digits could be reached for this integral`);
  } catch (error) {
    if (error instanceof CalculationError) return error;
    throw error;
  }
}

/** The integral to `digits` significant digits. If no method reaches them, the cause is that of the preferred one. */
export function evaluate(integral: Integral, digits: number): Scalar {
  if (vanishesBySymmetry(integral)) return doubles.zero;
  const failures: CalculationError[] = [];
  for (const slow of [false, true])
    for (const [rank, method] of METHODS.entries()) {
      if (!method.covers(integral) || (method.isSlowFor?.(integral, digits) ?? false) !== slow) continue;
      const result = attempt(method, integral, digits);
      if (!(result instanceof CalculationError)) return result;
      failures[rank] = result;
    }
  throw failures.find(Boolean) ?? new CalculationError(`no method covers this ${integral.operator} integral`);
}
