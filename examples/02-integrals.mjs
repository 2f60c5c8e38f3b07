// The integrals of H₂ at 1.4 bohr, from a molecule and a basis that are plain objects.
import { computeIntegrals, repulsionIndex } from "slaterkit";

const atoms = [
  { atomicNumber: 1, position: [0, 0, 0] },
  { atomicNumber: 1, position: [0, 0, 1.4] },
];
const basis = { name: "1s", elements: { H: [{ l: 0, primitives: [{ n: 1, zeta: 1, coefficient: 1 }] }] } };
const { functions, overlap, repulsion } = await computeIntegrals({ atoms }, basis, { tolerance: 1e-8 });

console.log(functions.map(({ label }) => label).join(", ")); // prints H1 1s, H2 1s
console.log(overlap.data[0 * overlap.columns + 1].toFixed(6)); // prints 0.752943
console.log(repulsion[repulsionIndex(0, 0, 1, 1)].toFixed(6)); // prints 0.503521
console.log(repulsion[repulsionIndex(0, 1, 0, 1)].toFixed(6)); // prints 0.323291
