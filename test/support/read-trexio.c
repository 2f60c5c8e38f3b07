// Opens a TREXIO file with the C library, and prints some of it as JSON: read-trexio PATH text|hdf5
#include <stdio.h>
#include <stdlib.h>
#include <trexio.h>

#define CHECK(call) if ((call) != TREXIO_SUCCESS) return fprintf(stderr, "%s failed\n", #call), 1

int main(int argc, char** argv) {
  trexio_exit_code code;
  trexio_t* file = trexio_open(argv[1], 'r', argv[argc - 1][0] == 't' ? TREXIO_TEXT : TREXIO_HDF5, &code);
  CHECK(code);
  int32_t nuclei, up, functions, orbitals;
  char type[32];
  CHECK(trexio_read_nucleus_num(file, &nuclei));
  CHECK(trexio_read_electron_up_num(file, &up));
  CHECK(trexio_read_ao_num(file, &functions));
  CHECK(trexio_read_mo_num(file, &orbitals));
  CHECK(trexio_read_basis_type(file, type, sizeof type));
  char** labels = malloc(nuclei * sizeof(char*));
  for (int i = 0; i < nuclei; i++) labels[i] = calloc(16, 1);
  CHECK(trexio_read_nucleus_label(file, labels, 15));
  double* C = malloc(functions * orbitals * sizeof(double));
  CHECK(trexio_read_mo_coefficient(file, C));
  printf("{\"type\": \"%s\", \"up\": %d, \"lastLabel\": \"%s\", \"coefficients\": [", type, up, labels[nuclei - 1]);
  for (int i = 0; i < functions * orbitals; i++) printf("%s%.17g", i ? "," : "", C[i]);
  puts("]}");
  return trexio_close(file);
}
