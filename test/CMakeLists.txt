add_subdirectory(support)
add_subdirectory(fuzz)
add_subdirectory(tool)

# The tests of matchers/ and rewriters/ that run the built program.
include(GoogleTest)
file(GLOB_RECURSE sources CONFIGURE_DEPENDS matchers/*.cpp rewriters/*.cpp)
add_executable(unrecurse-rewrite-tests ${sources} LayersTest.cpp
  support/Comparison.cpp support/Findings.cpp support/Sample.cpp)
target_link_libraries(unrecurse-rewrite-tests PRIVATE unrecurse-test-support)
target_precompile_headers(unrecurse-rewrite-tests PRIVATE
  <gmock/gmock.h> <llvm/ADT/StringExtras.h>)
gtest_discover_tests(unrecurse-rewrite-tests DISCOVERY_MODE PRE_TEST NO_PRETTY_VALUES)

# CTest asks for the list of tests only after a link, so a new case must cause one.
file(GLOB_RECURSE samples CONFIGURE_DEPENDS cases/* fixtures/*.before.*)
file(GLOB probes CONFIGURE_DEPENDS probes/*.txt)
file(CONFIGURE OUTPUT samples.txt CONTENT "${samples}" @ONLY)
set_property(TARGET unrecurse-rewrite-tests APPEND PROPERTY
  LINK_DEPENDS ${CMAKE_CURRENT_BINARY_DIR}/samples.txt ${probes})

foreach(language c c++)
  add_test(NAME RandomPrograms.${language} COMMAND unrecurse-fuzz --tool $<TARGET_FILE:unrecurse>
           --language ${language} --seed 1 --programs 2 --functions 12 --at-least 80 -j 1)
endforeach()
add_subdirectory(bench)
