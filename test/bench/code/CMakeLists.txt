# A variant is one version of the functions in test/fixtures/bench, built by one
# compiler. CMake knows only one compiler, so these are custom commands.
find_package(benchmark REQUIRED)
find_program(UNRECURSE_BENCH_GCC g++ REQUIRED)
set(compiler_GCC ${UNRECURSE_BENCH_GCC})
set(compiler_Clang ${llvm_bindir}/clang++)

set(language_flags -std=c++20 -I${PROJECT_SOURCE_DIR})
# With the alignment, a function's speed does not depend on its neighbours' sizes.
set(variant_flags -O2 -falign-functions=64 -Wall -Wextra ${language_flags})
set(options_Merge --assume=distinct-nodes)
set(options_Inline "--stack=InlineStack<%, 64>"
  --stack-header=test/bench/code/variants/InlineStack.h)

# Adds a rewritten copy of `original` to sources_${version}. The tool's exit code
# fails the build if recursion is left. The filter keeps it from rewriting the
# destructors in Data.h, which all versions share.
function(rewrite original version)
  cmake_path(GET original STEM name)
  set(copy ${CMAKE_CURRENT_BINARY_DIR}/${version}/${name}.cpp)
  set(options ${options_${name}} ${options_${version}})
  add_custom_command(OUTPUT ${copy}
    COMMAND ${CMAKE_COMMAND} -E copy ${original} ${copy}
    COMMAND unrecurse --fix --header-filter=^$ ${options} ${copy} -- ${language_flags}
    DEPENDS unrecurse ${original}
    VERBATIM)
  set(sources_${version} ${sources_${version}} ${copy} PARENT_SCOPE)
endfunction()

function(add_variant compiler version)
  set(variant ${compiler}${version})
  foreach(source ${sources_${version}} ${CMAKE_CURRENT_SOURCE_DIR}/variants/Register.cpp)
    cmake_path(GET source STEM name)
    set(object ${CMAKE_CURRENT_BINARY_DIR}/${variant}-${name}.o)
    add_custom_command(OUTPUT ${object}
      COMMAND ${compiler_${compiler}} ${variant_flags} -DVARIANT=${variant}
              -DVARIANT_NAME="${variant}" -DVARIANT_COMPILER=${compiler}
              -DVARIANT_VERSION=${version} -MD -MF ${object}.d -c ${source} -o ${object}
      DEPENDS ${source}
      DEPFILE ${object}.d
      VERBATIM)
    target_sources(unrecurse-bench PRIVATE ${object})
  endforeach()
endfunction()

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(unrecurse-bench EXCLUDE_FROM_ALL ${sources})
target_include_directories(unrecurse-bench PRIVATE ${PROJECT_SOURCE_DIR})
target_compile_options(unrecurse-bench PRIVATE
  -O2 -Wall -Wextra $<$<BOOL:${UNRECURSE_WERROR}>:-Werror>)
target_link_libraries(unrecurse-bench PRIVATE benchmark::benchmark)

file(GLOB sources_Original CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/test/fixtures/bench/*.cpp)
file(GLOB sources_ByHand CONFIGURE_DEPENDS variants/*ByHand.cpp)
foreach(original ${sources_Original})
  rewrite(${original} Vector)
  rewrite(${original} Inline)
endforeach()
foreach(compiler GCC Clang)
  foreach(version Original Vector Inline ByHand)
    add_variant(${compiler} ${version})
  endforeach()
endforeach()

# Never built. It gives clang-tidy a command for what the custom commands compile.
add_library(unrecurse-bench-lint OBJECT EXCLUDE_FROM_ALL ${sources_ByHand} variants/Register.cpp)
target_include_directories(unrecurse-bench-lint PRIVATE ${PROJECT_SOURCE_DIR})
target_compile_definitions(unrecurse-bench-lint PRIVATE
  VARIANT_NAME="" VARIANT_COMPILER=Clang VARIANT_VERSION=ByHand)
