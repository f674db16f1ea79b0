# The Fortran module is installed as source, since a compiled module suits only one compiler.

FORTRAN_MODULE := src/fortran/pdbond.f90
FORTRAN_IO_MODULE := src/fortran/pdbond_io.f90
FORTRAN_INCLUDES := $(wildcard src/fortran/pdbond/*.inc)

.PHONY: fortran-module
fortran-module: ## Write the Fortran module anew, after a change to the headers
	python3 src/fortran/write_module.py
