/** Fourier transforms. A unit Gaussian at P has the transform e^(−ik·P − k²σ/4), and ∇_P becomes −ik. */

import { type DecimalVector, displacement } from "../../../numeric/decimal.ts";
import { scalarCost } from "../../../numeric/lanes/scalar-lanes.ts";
import { complex, complexOver, parts } from "../../../numeric/wide/complex.ts";
import { convert } from "../../../numeric/wide/convert.ts";
import { arithmeticWith } from "../../../numeric/wide/rising.ts";
import { type Arithmetic, addSizes, type Scalar } from "../../../numeric/wide/scalar.ts";
import type { IntegralOf } from "../integral.ts";
import { guarded, productSampler } from "./charge.ts";
import { momentsOf } from "./line.ts";
import type { Quadrature, Sample } from "./refine.ts";

export function fourierQuadrature(integral: IntegralOf<"fourier">): Quadrature {
  const { k, orbitals } = integral;
  const b = orbitals[orbitals.length - 1];
  const wavenumber = Math.hypot(...k.map((x) => x.value));
  const gradient = wavenumber || 1e-30 * b.zeta.value;
  const product = productSampler(integral, 0, {
    wave: k,
    distance: () => Infinity,
    finest: 1 / wavenumber,
    probes: [() => [0, gradient]],
  });

  const phase = (F: Arithmetic, r: DecimalVector, offset?: readonly Scalar[]) => {
    const terms = k.map((x, axis) => F.decimal(x).mul(F.decimal(r[axis]).add(offset?.[axis] ?? F.zero)));
    return complex(F.zero, terms[0].add(terms[1]).add(terms[2]).neg()).exp();
  };

  const sum = (F: Arithmetic, depth: number): Sample => {
    const { lines, factor, peak } = product.sample(F, depth, (weight, rule) => ({
      moments: momentsOf(weight, rule, product.degree),
    }));
    const C = complexOver(F);
    let [total, scale] = [C.zero, -Infinity];
    for (const { anchor, offset, moments, operators } of lines) {
      let line = C.zero;
      for (const [N, O] of operators.entries()) {
        const term = (O.get(0) ?? C.zero).mul(complex(moments[N], F.zero));
        [line, scale] = [line.add(term), addSizes(scale, term.size())];
      }
      total = total.add(line.mul(phase(F, displacement(anchor, b.center), offset)));
    }
    const G = guarded(F);
    const [re, im] = parts(total).map((x) => convert(G, x).mul(factor));
    return { value: complex(re, im).mul(phase(G, b.center)), scale: Math.max(peak, scale + factor.size()) };
  };

  /** log₂ of the rounding error that one bit of working precision would leave. */
  let exposure = -Infinity;
  return (depth, tolerance, spend) => {
    for (let bits = Math.max(100, exposure - tolerance || 0); ; ) {
      const F = arithmeticWith(bits);
      spend(product.work(depth) * scalarCost(F));
      const sample = sum(F, depth);
      const error = sample.value.errorSize();
      if (error < sample.scale) exposure = error + F.bits + 4;
      if (error <= Math.min(tolerance, sample.scale - 30)) return sample;
      bits = Math.max(F.bits + 1, error < sample.scale ? exposure - tolerance : 0);
    }
  };
}
