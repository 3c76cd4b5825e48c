# The sources are built in three sets, which differ in their precompiled header.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
foreach(source IN LISTS sources)
  file(STRINGS ${source} uses_matchers REGEX "^#include .*Matchers\\.h")
  file(RELATIVE_PATH source ${CMAKE_CURRENT_SOURCE_DIR} ${source})
  if(uses_matchers)
    list(APPEND recognisers ${source})
  elseif(source MATCHES "^(preprocessor|ast|configurations|effects|callgraph|function)/")
    list(APPEND lower_layers ${source})
  else()
    list(APPEND upper_layers ${source})
  endif()
endforeach()
set(clang_headers
  <clang/AST/ASTContext.h> <clang/AST/Attr.h> <clang/AST/DeclTemplate.h>
  <clang/AST/ExprCXX.h> <clang/AST/StmtCXX.h> <clang/Basic/SourceManager.h>
  <clang/Lex/Lexer.h> <clang/Lex/Preprocessor.h> <llvm/Support/FormatVariadic.h>
  <deque> <map> <set>)

add_library(unrecurse-analyses OBJECT ${lower_layers})
target_link_libraries(unrecurse-analyses PUBLIC unrecurse-clang)
target_precompile_headers(unrecurse-analyses PRIVATE ${clang_headers})

# A file that sees Clang's AST matchers emits all of them, and optimizing those
# would double its compile time.
add_library(unrecurse-recognisers OBJECT ${recognisers})
target_link_libraries(unrecurse-recognisers PUBLIC unrecurse-clang)
target_precompile_headers(unrecurse-recognisers PRIVATE ${clang_headers} ast/Matchers.h)
if(NOT CMAKE_BUILD_TYPE)
  target_compile_options(unrecurse-recognisers PRIVATE -O0)
endif()

# The rewriters and the unit tests reuse this precompiled header.
add_library(unrecurse-matchers STATIC ${upper_layers}
  $<TARGET_OBJECTS:unrecurse-analyses> $<TARGET_OBJECTS:unrecurse-recognisers>)
target_link_libraries(unrecurse-matchers PUBLIC unrecurse-clang)
target_precompile_headers(unrecurse-matchers PRIVATE
  ${clang_headers} ast/Refusal.h function/BodyText.h function/Parameters.h)

# The AST_MATCHER macros name parameters that a matcher need not use.
set_source_files_properties(ast/Matchers.cpp PROPERTIES COMPILE_OPTIONS -Wno-unused-parameter)
# Only this file depends on the option, so switching it rebuilds little.
set_source_files_properties(passes/Planning.cpp PROPERTIES
  COMPILE_DEFINITIONS UNRECURSE_VERIFY_PLANS=$<BOOL:${UNRECURSE_TESTS}>)
