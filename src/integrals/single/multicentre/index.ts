/** Integrals by the Gaussian transform of each orbital, summed by the trapezoid rule. */
import { CalculationError } from "../../../numeric/errors.ts";
import { doubles } from "../../../numeric/wide/double.ts";
import { withRisingPrecision } from "../../../numeric/wide/rising.ts";
import { centersOf, type Integral, type IntegralOf, type Orbital } from "../integral.ts";
import type { Method } from "../method.ts";
import { concentricIntegral } from "./at-centre.ts";
import type { PointIntegral } from "./factor.ts";
import { fourierQuadrature } from "./fourier.ts";
import { potentialQuadrature } from "./potential.ts";
import { refine } from "./refine.ts";
import { isForbidden } from "./selection.ts";

type Covered = PointIntegral | IntegralOf<"fourier" | "repulsion">;

function covers(integral: Integral): integral is Covered {
  const { operator } = integral;
  if (operator === "repulsion") return centersOf(integral).length > 1;
  return operator === "nuclear" || operator === "field" || operator === "field-gradient" || operator === "fourier";
}

/** It also covers attraction and repulsion on two centres, as a check on the methods made for them. */
export const gaussianTransform: Method = {
  name: "gaussian-transform",
  covers,
  evaluate(integral, digits) {
    if (!covers(integral))
      throw new CalculationError(`the Gaussian transform does not cover this ${integral.operator} integral`);
    if ((integral.orbitals as readonly Orbital[]).some(({ zetaImag }) => zetaImag.mantissa !== 0n))
      throw new CalculationError(
        "complex exponents are not available for fields, Fourier transforms, or three and four centres",
      );
    if (isForbidden(integral)) return doubles.zero;
    if (integral.operator === "fourier") return refine(fourierQuadrature(integral), digits);
    if (integral.operator !== "repulsion" && centersOf(integral).length === 1)
      return withRisingPrecision(digits, (F) => concentricIntegral(F, integral));
    return refine(potentialQuadrature(integral), digits);
  },
};

export const multicentreMethods: readonly Method[] = [gaussianTransform];
