// Parses one translation unit as often as needed, with some files replaced by
// text in memory.
#ifndef UNRECURSE_TOOL_ENGINE_PARSER_H
#define UNRECURSE_TOOL_ENGINE_PARSER_H

#include "tool/engine/Sources.h"
#include "llvm/ADT/IntrusiveRefCntPtr.h"
#include "llvm/ADT/STLFunctionalExtras.h"
#include "llvm/Support/VirtualFileSystem.h"
#include <functional>

namespace clang {
class ASTContext;
class CompilerInvocation;
class FrontendAction;
class Preprocessor;
} // namespace clang

namespace clang::unrecurse::tool {

struct CompileError {
  std::string Message;
  /// The position of the error, followed by those of its notes.
  std::vector<Position> Positions;
  /// A warning that -Werror has made an error.
  bool Promoted = false;
  /// It is a syntax error, so the errors that follow may be spurious.
  bool Syntactic = false;
};

struct ParseResult {
  std::vector<CompileError> Errors;
  /// The errors that are not promoted warnings, as the compiler prints them.
  std::string Log;

  /// The first error that is not a promoted warning, or null.
  const CompileError *firstError() const;
};

class Parser {
public:
  using Visitor = llvm::function_ref<void(ASTContext &, Preprocessor &)>;
  using Starter = llvm::function_ref<void(Preprocessor &)>;

  Parser(const CompilerInvocation &Flags,
         IntrusiveRefCntPtr<llvm::vfs::FileSystem> Disk);

  /// A parser with the flags of the parse that \p PP belongs to.
  static Parser like(Preprocessor &PP);

  /// Calls \p Start before the first token, and \p Visit if the code compiles.
  /// Promoted warnings do not count: Clang may warn where the project's own
  /// compiler does not.
  ParseResult parse(const FileTexts &Replaced, Visitor Visit,
                    Starter Start = nullptr) const;

  /// Only runs the preprocessor.
  void preprocess(Starter Start) const;

private:
  void execute(FrontendAction &Action, const FileTexts &Replaced,
               ParseResult &Result) const;

  std::shared_ptr<const CompilerInvocation> Flags;
  IntrusiveRefCntPtr<llvm::vfs::FileSystem> Disk;
};

using FileWatcher =
    std::function<void(StringRef Path, StringRef Text, bool IsSystem)>;

/// Has \p Entered called for every file that \p PP goes on to read.
void watchFiles(Preprocessor &PP, FileWatcher Entered);

} // namespace clang::unrecurse::tool

#endif
