file(READ support/unrecurse.h support_header)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS support/unrecurse.h)
file(CONFIGURE OUTPUT SupportHeader.inc CONTENT "R\"header(@support_header@)header\"\n" @ONLY)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_library(unrecurse-rewriters STATIC ${sources})
target_include_directories(unrecurse-rewriters PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
target_link_libraries(unrecurse-rewriters PUBLIC unrecurse-matchers)
target_precompile_headers(unrecurse-rewriters REUSE_FROM unrecurse-matchers)
