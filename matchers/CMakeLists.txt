file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
# Only this file depends on the option, so switching it rebuilds little.
set_source_files_properties(lowering/Planning.cpp PROPERTIES
  COMPILE_DEFINITIONS UNRECURSE_VERIFY_PLANS=$<BOOL:${UNRECURSE_TESTS}>)
add_library(unrecurse-matchers STATIC ${sources})
target_link_libraries(unrecurse-matchers PUBLIC unrecurse-clang)
target_precompile_headers(unrecurse-matchers PRIVATE
  <clang/AST/ASTContext.h> <clang/AST/Attr.h> <clang/AST/DeclTemplate.h>
  <clang/AST/ExprCXX.h> <clang/AST/StmtCXX.h> <clang/Basic/SourceManager.h>
  <clang/Lex/Lexer.h> <clang/Lex/Preprocessor.h> <llvm/Support/FormatVariadic.h>
  <deque> <map> <set>)
