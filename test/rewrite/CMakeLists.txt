include(GoogleTest)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(unrecurse-rewrite-tests ${sources})
target_link_libraries(unrecurse-rewrite-tests PRIVATE unrecurse-test-support)
target_precompile_headers(unrecurse-rewrite-tests PRIVATE
  <gmock/gmock.h> <llvm/ADT/StringExtras.h>)
gtest_discover_tests(unrecurse-rewrite-tests DISCOVERY_MODE PRE_TEST NO_PRETTY_VALUES)

# CTest asks for the list of tests only after a link, so a new case must cause one.
file(GLOB samples CONFIGURE_DEPENDS ../cases/*/* ../cases/*/*/main.* ../fixtures/*.before.*)
file(GLOB probes CONFIGURE_DEPENDS ../probes/*.txt)
file(CONFIGURE OUTPUT samples.txt CONTENT "${samples}" @ONLY)
set_property(TARGET unrecurse-rewrite-tests APPEND PROPERTY
  LINK_DEPENDS ${CMAKE_CURRENT_BINARY_DIR}/samples.txt ${probes})
