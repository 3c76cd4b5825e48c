include(GoogleTest)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_executable(unrecurse-tool-tests ${sources})
target_link_libraries(unrecurse-tool-tests PRIVATE
  unrecurse-test-support unrecurse-engine unrecurse-clang)
target_precompile_headers(unrecurse-tool-tests PRIVATE
  <gmock/gmock.h> <llvm/Support/FormatVariadic.h> <llvm/Support/JSON.h>)
gtest_discover_tests(unrecurse-tool-tests DISCOVERY_MODE PRE_TEST)
add_dependencies(unrecurse-tool-tests unrecurse-tidy)
