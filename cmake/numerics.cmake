# The layers simd, physics and scheme: plain arrays, no MPI, PETSc or HDF5. Paths are from src/.

# Sources in a directory named kernels or published are vector code.
file(GLOB_RECURSE plain_files CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}
     physics/*.c scheme/*.c)
set(kernel_files ${plain_files})
list(FILTER plain_files EXCLUDE REGEX "/(kernels|published)/")
list(FILTER kernel_files INCLUDE REGEX "/(kernels|published)/")

add_library(mmpar_numerics STATIC ${plain_files})
target_include_directories(mmpar_numerics PUBLIC .)
target_link_libraries(mmpar_numerics PUBLIC m)

# The kernels are compiled once for each instruction set.
function(add_kernels name)
  add_library(mmpar_${name} OBJECT ${kernel_files})
  target_include_directories(mmpar_${name} PRIVATE .)
  target_compile_options(mmpar_${name} PRIVATE ${ARGN})
  target_sources(mmpar_numerics PRIVATE $<TARGET_OBJECTS:mmpar_${name}>)
endfunction()
add_kernels(portable)
include(CheckLibraryExists)
check_library_exists(mvec _ZGVeN8v_exp "" MMPAR_HAVE_X86_LIBMVEC)
if(MMPAR_HAVE_X86_LIBMVEC)
  add_kernels(avx2 -DSIMD_AVX2 -mavx2 -mfma)
  add_kernels(avx512 -DSIMD_AVX512 -mavx512f -mavx512dq -mfma)
  target_compile_definitions(mmpar_numerics PRIVATE MMPAR_X86_KERNELS)
  target_link_libraries(mmpar_numerics PUBLIC mvec)
endif()
