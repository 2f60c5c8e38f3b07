/** Generators of molecules and bases that are meant to be hard: f shells, tight cores, real n, very short and long bonds. */
import fc from "fast-check";

const SYMBOLS = ["H", "He", "Li", "Be"];
const fraction = fc.noBias(fc.integer({ min: 0, max: 10 ** 6 })).map((k) => k / 10 ** 6);
const logUniform = (low, high) => fraction.map((x) => low * (high / low) ** x);

export const direction = fc.tuple(fraction, fraction).map(([u, v]) => {
  const [z, phi] = [2 * u - 1, 2 * Math.PI * v];
  return [Math.sqrt(1 - z * z) * Math.cos(phi), Math.sqrt(1 - z * z) * Math.sin(phi), z];
});

const primitive = (l) =>
  fc.record({
    n: fc.oneof(
      fc.constant(l + 1),
      fc.constant(l + 2),
      fraction.map((x) => l + 0.6 + 2 * x),
    ),
    zeta: logUniform(0.5, 5),
    coefficient: logUniform(0.1, 1),
  });
const shell = (l) => fc.array(primitive(l), { minLength: 1, maxLength: 2 }).map((primitives) => ({ l, primitives }));
const core = logUniform(5, 100).map((zeta) => ({ l: 0, primitives: [{ n: 1, zeta, coefficient: 1 }] }));

/** Atom k has a core, an s shell, and a shell of l = degrees[k]. Each lies 0.3 to 15 bohr from the one before it. */
export function randomSystem(degrees, longest = 15) {
  const steps = degrees.map(() =>
    fc.tuple(logUniform(0.3, longest), fc.oneof(direction, direction, fc.constant([0, 0, 1]))),
  );
  return fc
    .tuple(fc.tuple(...degrees.map((l) => fc.tuple(core, shell(0), shell(l)))), fc.tuple(...steps))
    .map(([shells, moves]) => {
      let position = [0, 0, 0];
      const atoms = moves.map(([length, way], k) => {
        position = position.map((x, axis) => x + length * way[axis]);
        return { atomicNumber: k + 1, position };
      });
      return {
        molecule: { atoms },
        basis: { name: "random", elements: Object.fromEntries(shells.map((list, k) => [SYMBOLS[k], list])) },
      };
    })
    .filter(({ molecule: { atoms } }) =>
      atoms.every((a, i) =>
        atoms.slice(0, i).every((b) => Math.hypot(...a.position.map((x, k) => x - b.position[k])) > 0.299),
      ),
    );
}

/** Rodrigues' rotation. */
export function turn(r, axis, angle) {
  const along = r.reduce((sum, x, k) => sum + x * axis[k], 0) * (1 - Math.cos(angle));
  const across = (k) => axis[(k + 1) % 3] * r[(k + 2) % 3] - axis[(k + 2) % 3] * r[(k + 1) % 3];
  return r.map((x, k) => x * Math.cos(angle) + across(k) * Math.sin(angle) + axis[k] * along);
}

/** SLATERKIT_SEED and SLATERKIT_RUNS widen the search by hand. */
export function seeded(seed, numRuns) {
  return {
    seed: Number(process.env.SLATERKIT_SEED ?? seed),
    numRuns: Number(process.env.SLATERKIT_RUNS ?? numRuns),
    endOnFailure: true,
  };
}
