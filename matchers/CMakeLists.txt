set(clang_headers
  <clang/AST/ASTContext.h> <clang/AST/Attr.h> <clang/AST/DeclTemplate.h>
  <clang/AST/ExprCXX.h> <clang/AST/StmtCXX.h> <clang/Basic/SourceManager.h>
  <clang/Lex/Lexer.h> <clang/Lex/Preprocessor.h> <llvm/Support/FormatVariadic.h>
  <deque> <map> <set>)

# Clang's AST matchers add over a second to every file that sees them, even when
# precompiled. So the files that use them have a precompiled header of their own.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
foreach(source IN LISTS sources)
  file(STRINGS ${source} uses_matchers REGEX "^#include .*Matchers\\.h")
  if(uses_matchers)
    list(APPEND recognisers ${source})
  endif()
endforeach()
list(REMOVE_ITEM sources ${recognisers})

add_library(unrecurse-recognisers OBJECT ${recognisers})
target_link_libraries(unrecurse-recognisers PUBLIC unrecurse-clang)
target_precompile_headers(unrecurse-recognisers PRIVATE
  ${clang_headers} <clang/ASTMatchers/ASTMatchFinder.h>)
# The AST_MATCHER macros name parameters that a matcher need not use.
set_source_files_properties(ast/Matchers.cpp PROPERTIES COMPILE_OPTIONS -Wno-unused-parameter)

add_library(unrecurse-matchers STATIC ${sources} $<TARGET_OBJECTS:unrecurse-recognisers>)
target_link_libraries(unrecurse-matchers PUBLIC unrecurse-clang)
target_precompile_headers(unrecurse-matchers PRIVATE ${clang_headers})
# Only this file depends on the option, so switching it rebuilds little.
set_source_files_properties(lowering/Planning.cpp PROPERTIES
  COMPILE_DEFINITIONS UNRECURSE_VERIFY_PLANS=$<BOOL:${UNRECURSE_TESTS}>)
