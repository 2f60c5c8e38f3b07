// The Hartree–Fock energy and dipole of water. Run from the project's root: node examples/01-energy.mjs
import { hartreeFock, loadBasis, readXyz } from "slaterkit";

const water = await readXyz("examples/water.xyz");
const basis = await loadBasis("examples/triple.json");
const { energy, dipole } = await hartreeFock(water, basis);

console.log(energy.toFixed(7)); // prints -76.0621168
console.log(dipole[2].toFixed(5)); // prints 0.78440
