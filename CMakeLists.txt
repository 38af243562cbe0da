cmake_minimum_required(VERSION 3.18)
project(acsep LANGUAGES CXX)

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release)
endif()
set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_STANDARD_REQUIRED ON)

find_package(Python 3.10 REQUIRED COMPONENTS Interpreter Development.Module)
execute_process(
  COMMAND "${Python_EXECUTABLE}" -m nanobind --cmake_dir
  OUTPUT_STRIP_TRAILING_WHITESPACE OUTPUT_VARIABLE nanobind_ROOT)
find_package(nanobind CONFIG REQUIRED)

# The kernel is built once for each instruction set, as separate modules, and Python loads the best
# that the processor has. In one module the linker could hand an AVX copy of an inline function to
# the portable code.
set(variants portable)
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64" AND NOT CMAKE_OSX_ARCHITECTURES MATCHES "arm64")
  list(APPEND variants avx2 avx512)
endif()
set(ACSEP_VARIANTS "${variants}" CACHE STRING "The instruction sets to build the kernel for")
set(ACSEP_SANITIZE "" CACHE STRING "Sanitizers, as for -fsanitize=")
option(ACSEP_WERROR "Treat warnings as errors" OFF)
option(ACSEP_SYMBOLS "Keep symbols, for a profiler" OFF)

set(flags_avx2 -mavx2 -mbmi -mbmi2 -mpopcnt)
set(flags_avx512 ${flags_avx2} -mavx512f -mavx512vl -mavx512bw -mavx512dq)

if(ACSEP_SYMBOLS OR ACSEP_SANITIZE)
  set(strip NOSTRIP)
endif()

file(GLOB sources CONFIGURE_DEPENDS acsep/kernel/cpp/*.cpp)
foreach(variant IN LISTS ACSEP_VARIANTS)
  set(module _${variant})
  nanobind_add_module(${module} NOMINSIZE ${strip} NB_SUPPRESS_WARNINGS NB_DOMAIN acsep${module} ${sources})
  target_compile_definitions(${module} PRIVATE ACSEP_MODULE_NAME=${module})
  # Without contraction, floating point gives the same bits in every variant.
  target_compile_options(${module} PRIVATE -Wall -Wextra -ffp-contract=off ${flags_${variant}})
  # Unrolling the loops over wide sets would triple the build's time, for nothing.
  target_compile_options(${module} PRIVATE $<$<CXX_COMPILER_ID:GNU>:--param=max-completely-peel-times=4>)
  if(ACSEP_WERROR)
    target_compile_options(${module} PRIVATE -Werror)
  endif()
  if(ACSEP_SANITIZE)
    target_compile_options(${module} PRIVATE -fsanitize=${ACSEP_SANITIZE} -fno-sanitize-recover=all)
    target_link_options(${module} PRIVATE -fsanitize=${ACSEP_SANITIZE})
  endif()
  install(TARGETS ${module} LIBRARY DESTINATION acsep/kernel)
endforeach()
