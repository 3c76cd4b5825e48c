find_package(GTest REQUIRED GLOBAL)

add_library(unrecurse-test-support STATIC Scratch.cpp)
target_link_libraries(unrecurse-test-support PUBLIC
  unrecurse-llvm GTest::gmock GTest::gtest_main)
target_compile_definitions(unrecurse-test-support PRIVATE
  UNRECURSE_PROGRAM="$<TARGET_FILE:unrecurse>"
  UNRECURSE_SOURCE_DIR="${PROJECT_SOURCE_DIR}"
  UNRECURSE_BINARY_DIR="${PROJECT_BINARY_DIR}"
  UNRECURSE_LLVM_BINDIR="${llvm_bindir}")
add_dependencies(unrecurse-test-support unrecurse)
