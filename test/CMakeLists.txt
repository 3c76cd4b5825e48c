add_subdirectory(support)
add_subdirectory(fuzz)
add_subdirectory(tool)

include(GoogleTest)

# The tests that call matchers/ directly. They are an object library because an
# executable is compiled with -fPIE, and could not share the precompiled header.
file(GLOB_RECURSE unit_sources CONFIGURE_DEPENDS matchers/*UnitTest.cpp)
add_library(unrecurse-unit-objects OBJECT ${unit_sources} support/Snippet.cpp)
target_link_libraries(unrecurse-unit-objects PUBLIC unrecurse-matchers GTest::gtest_main)
target_precompile_headers(unrecurse-unit-objects REUSE_FROM unrecurse-matchers)
add_executable(unrecurse-unit-tests)
target_link_libraries(unrecurse-unit-tests PRIVATE unrecurse-unit-objects)
gtest_discover_tests(unrecurse-unit-tests TEST_PREFIX Unit. DISCOVERY_MODE PRE_TEST NO_PRETTY_VALUES)

# The tests of matchers/ and rewriters/ that run the built program.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS matchers/*.cpp rewriters/*.cpp)
list(REMOVE_ITEM sources ${unit_sources})
add_executable(unrecurse-rewrite-tests ${sources} LayersTest.cpp
  support/Comparison.cpp support/Findings.cpp support/Sample.cpp)
target_link_libraries(unrecurse-rewrite-tests PRIVATE unrecurse-test-support unrecurse-clang)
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
