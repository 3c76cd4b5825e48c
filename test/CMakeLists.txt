add_subdirectory(support)
add_subdirectory(fuzz)
add_subdirectory(tool)
