/** An uncontracted shell. */
export const plain = (n, l, zeta) => ({ l, primitives: [{ n, zeta, coefficient: 1 }] });

/** A molecule on the z axis, from [atomic number, z in bohr] for each atom. */
export const onAxis = (...atoms) => ({
  atoms: atoms.map(([atomicNumber, z]) => ({ atomicNumber, position: [0, 0, z] })),
});
