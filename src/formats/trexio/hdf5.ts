/** TREXIO's HDF5 back end. The library reads only ASCII strings: of fixed length in attributes, and variable in arrays. */
import type { Groups } from "./groups.ts";

const NUMBER_TYPES = { integer: "<i", real: "<d" };

export async function encodeTrexioHdf5(groups: Groups): Promise<Uint8Array> {
  const { default: h5wasm } = await import("h5wasm"); // 15 MB, so only on demand
  const { FS } = await h5wasm.ready;
  const path = "trexio.h5"; // in the module's own memory
  const file = new h5wasm.File(path, "w");
  for (const [name, fields] of Object.entries(groups)) {
    const group = file.create_group(name);
    for (const [field, { type, shape, values }] of Object.entries(fields)) {
      const key = `${name}_${field}`;
      const dtype = type === "string" ? `A${shape ? "" : String(values[0]).length + 1}` : NUMBER_TYPES[type];
      if (shape) group.create_dataset({ name: key, data: values as number[] | string[], shape: [...shape], dtype });
      else group.create_attribute(key, values[0], null, dtype);
    }
  }
  file.close();
  const bytes = FS.readFile(path);
  FS.unlink(path);
  return bytes;
}
