# The layers simd, physics and scheme: plain arrays, no MPI, PETSc or HDF5. Paths are from src/.

add_library(mmpar_numerics STATIC
  physics/distributions.c physics/gas.c physics/riemann.c physics/velocity_grid.c
  scheme/boundary.c scheme/convergence.c scheme/description.c scheme/deviation.c scheme/exterior.c
  scheme/extrapolation.c scheme/outputs.c scheme/scheme.c scheme/slab.c scheme/staircase.c
  scheme/survey.c scheme/tiles.c scheme/velocity_choice.c scheme/wall_layer.c scheme/zones.c)
target_include_directories(mmpar_numerics PUBLIC .)
target_link_libraries(mmpar_numerics PUBLIC m)

# The kernels are compiled once for each instruction set.
function(add_kernels name)
  add_library(mmpar_${name} OBJECT ${kernel_files})
  target_include_directories(mmpar_${name} PRIVATE .)
  target_compile_options(mmpar_${name} PRIVATE ${ARGN})
  target_sources(mmpar_numerics PRIVATE $<TARGET_OBJECTS:mmpar_${name}>)
endfunction()
set(kernel_files
  scheme/kernels/bgk_family.c scheme/kernels/cells.c scheme/kernels/criterion.c
  scheme/kernels/euler.c scheme/kernels/high_order.c scheme/kernels/positivity.c
  scheme/kernels/select.c scheme/kernels/stream.c
  scheme/published/fluid.c scheme/published/published.c)
add_kernels(portable)
include(CheckLibraryExists)
check_library_exists(mvec _ZGVeN8v_exp "" MMPAR_HAVE_X86_LIBMVEC)
if(MMPAR_HAVE_X86_LIBMVEC)
  add_kernels(avx2 -DSIMD_AVX2 -mavx2 -mfma)
  add_kernels(avx512 -DSIMD_AVX512 -mavx512f -mavx512dq -mfma)
  target_compile_definitions(mmpar_numerics PRIVATE MMPAR_X86_KERNELS)
  target_link_libraries(mmpar_numerics PUBLIC mvec)
endif()
