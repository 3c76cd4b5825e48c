cmake_minimum_required(VERSION 3.22)
project(unrecurse VERSION 0.1.0 LANGUAGES C CXX)

option(UNRECURSE_WERROR "Treat compiler warnings as errors" OFF)
option(UNRECURSE_TESTS "Build the tests" ON)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
set(CMAKE_LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib)
if(NOT CMAKE_BUILD_TYPE)
  # Clang's own libraries do the heavy work, so more would only slow the build.
  add_compile_options(-O1)
endif()

# LLVM's CMake package insists on every tool and library that LLVM was built
# with; llvm-config asks only for what is linked.
find_program(LLVM_CONFIG llvm-config-22)
if(NOT LLVM_CONFIG)
  message(FATAL_ERROR "LLVM 22 was not found: install llvm-22-dev, libclang-22-dev "
                      "and libclang-cpp22-dev, or set LLVM_CONFIG")
endif()
foreach(part includedir libdir bindir)
  execute_process(COMMAND ${LLVM_CONFIG} --${part} OUTPUT_VARIABLE llvm_${part}
                  OUTPUT_STRIP_TRAILING_WHITESPACE COMMAND_ERROR_IS_FATAL ANY)
endforeach()
find_library(LLVM_LIBRARY LLVM PATHS ${llvm_libdir} NO_DEFAULT_PATH REQUIRED)
find_library(CLANG_LIBRARY clang-cpp PATHS ${llvm_libdir} NO_DEFAULT_PATH REQUIRED)

add_library(unrecurse-llvm INTERFACE)
target_include_directories(unrecurse-llvm SYSTEM INTERFACE ${llvm_includedir})
target_include_directories(unrecurse-llvm INTERFACE ${PROJECT_SOURCE_DIR})
target_link_libraries(unrecurse-llvm INTERFACE ${LLVM_LIBRARY})
target_compile_options(unrecurse-llvm INTERFACE
  -Wall -Wextra -Wno-missing-field-initializers $<$<BOOL:${UNRECURSE_WERROR}>:-Werror>)

add_library(unrecurse-clang INTERFACE)
target_link_libraries(unrecurse-clang INTERFACE ${CLANG_LIBRARY} unrecurse-llvm)

add_subdirectory(matchers)
add_subdirectory(rewriters)
add_subdirectory(tool)
if(UNRECURSE_TESTS)
  enable_testing()
  add_subdirectory(test)
endif()
