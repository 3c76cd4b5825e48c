find_library(CLANG_TIDY_LIBRARY clangTidy PATHS ${llvm_libdir} NO_DEFAULT_PATH REQUIRED)
execute_process(COMMAND ${LLVM_CONFIG} --version OUTPUT_VARIABLE llvm_version
                OUTPUT_STRIP_TRAILING_WHITESPACE COMMAND_ERROR_IS_FATAL ANY)
string(REGEX MATCH "^[0-9]+" llvm_major ${llvm_version})
configure_file(Build.h.in Build.h @ONLY)

# What the program and the clang-tidy module share.
file(GLOB sources CONFIGURE_DEPENDS engine/*.cpp)
add_library(unrecurse-engine STATIC ${sources})
target_include_directories(unrecurse-engine PUBLIC ${PROJECT_BINARY_DIR})
target_link_libraries(unrecurse-engine PUBLIC unrecurse-rewriters)
# Clang 22 warns about the inside of libstdc++ 12's std::stable_sort.
target_compile_options(unrecurse-engine PUBLIC
  $<$<CXX_COMPILER_ID:Clang>:-Wno-deprecated-declarations>)
target_precompile_headers(unrecurse-engine PRIVATE
  <llvm/ADT/StringExtras.h> <llvm/ADT/StringMap.h> <llvm/Support/Error.h>
  <llvm/Support/FileSystem.h> <llvm/Support/FormatVariadic.h> <llvm/Support/JSON.h>
  <llvm/Support/Path.h> <llvm/Support/VirtualFileSystem.h> <map> <mutex> <set>)

file(GLOB sources CONFIGURE_DEPENDS cli/*.cpp project/*.cpp reports/*.cpp)
add_library(unrecurse-program OBJECT ${sources})
target_link_libraries(unrecurse-program PUBLIC unrecurse-engine)
target_precompile_headers(unrecurse-program REUSE_FROM unrecurse-engine)

# The engine reads NOLINT comments and .clang-tidy files with clang-tidy's code.
add_executable(unrecurse)
target_link_libraries(unrecurse PRIVATE
  unrecurse-program unrecurse-engine ${CLANG_TIDY_LIBRARY} unrecurse-clang)

# clang-tidy's own symbols come from the program that loads the module.
add_library(unrecurse-tidy MODULE tidy/Module.cpp)
set_target_properties(unrecurse-tidy PROPERTIES PREFIX "")
target_link_libraries(unrecurse-tidy PRIVATE unrecurse-engine)

include(Install.cmake)
