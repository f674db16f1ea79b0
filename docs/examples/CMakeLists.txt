# Builds the examples against an installed libpdbond:
#   cmake -S docs/examples -B /tmp/examples -DCMAKE_PREFIX_PATH=PREFIX && cmake --build /tmp/examples
cmake_minimum_required(VERSION 3.13)
set(CMAKE_BUILD_TYPE Release CACHE STRING "The kind of build")
project(pdbond_examples C CXX Fortran)

find_package(pdbond 1.0 REQUIRED)

add_executable(plate_c plate.c)
target_link_libraries(plate_c PRIVATE pdbond::static)

add_executable(plate_cxx plate.cpp)
target_compile_features(plate_cxx PRIVATE cxx_std_11)
target_link_libraries(plate_cxx PRIVATE pdbond::pdbond)

add_executable(plate_fortran plate.f90)
target_link_libraries(plate_fortran PRIVATE pdbond::fortran)
