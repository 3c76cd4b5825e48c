add_executable(unrecurse-bench-tool EXCLUDE_FROM_ALL Main.cpp Programs.cpp Workbench.cpp)
target_link_libraries(unrecurse-bench-tool PRIVATE unrecurse-llvm)
target_compile_definitions(unrecurse-bench-tool PRIVATE
  UNRECURSE_PROGRAM="$<TARGET_FILE:unrecurse>"
  UNRECURSE_CLANG="${llvm_bindir}/clang++")
add_dependencies(unrecurse-bench-tool unrecurse)
