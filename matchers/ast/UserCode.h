// An index of the functions that the user wrote, and of their instantiations.
#ifndef UNRECURSE_MATCHERS_AST_USERCODE_H
#define UNRECURSE_MATCHERS_AST_USERCODE_H

#include "matchers/ast/Syntax.h"
#include "matchers/preprocessor/Preprocessing.h"
#include "llvm/ADT/DenseMap.h"

namespace clang::unrecurse {

class UserCode {
public:
  explicit UserCode(ASTContext &Ctx);

  /// Every definition outside system headers: patterns and instantiations.
  ArrayRef<const FunctionDecl *> definitions() const { return Definitions; }

  /// The text that \p F was instantiated from, or F itself. Null for library
  /// code.
  const FunctionDecl *patternOf(const FunctionDecl *F) const;

  /// The compiled functions that \p Pattern stands for; itself if no template.
  ArrayRef<const FunctionDecl *> instancesOf(const FunctionDecl *Pattern) const;

  /// All that override \p M, directly or not.
  ArrayRef<const CXXMethodDecl *> overridersOf(const CXXMethodDecl *M) const;

  /// The lambdas that are stored in a variable or field.
  ArrayRef<const LambdaExpr *> lambdasIn(const ValueDecl *Holder) const;

  /// The variable or field that the lambda \p CallOperator is stored in.
  const ValueDecl *holderOf(const FunctionDecl *CallOperator) const;

  /// Whether some template arguments lead to another body than \p Pattern.
  bool isExplicitlySpecialized(const FunctionDecl *Pattern) const {
    return Specialized.contains(Pattern);
  }

  /// How often the user's code names \p F, which is no template.
  size_t mentionsOf(const FunctionDecl *F) const {
    return Mentions.lookup(F->getCanonicalDecl());
  }

  /// Whether no other file and no other configuration can use \p D.
  bool seesAllUses(const NamedDecl *D) const;

private:
  class Indexer;
  template <typename Key, typename Value>
  using ListMap = llvm::DenseMap<const Key *, SmallVector<const Value *, 1>>;

  std::vector<const FunctionDecl *> Definitions;
  llvm::DenseMap<SourceLocation, const FunctionDecl *> Patterns;
  ListMap<FunctionDecl, FunctionDecl> Instances;
  ListMap<CXXMethodDecl, CXXMethodDecl> Overriders;
  ListMap<ValueDecl, LambdaExpr> Lambdas;
  llvm::DenseMap<const FunctionDecl *, const ValueDecl *> Holders;
  llvm::DenseSet<const FunctionDecl *> Specialized;
  llvm::DenseMap<const Decl *, size_t> Mentions;
  mutable std::optional<FileOutline> MainFile;
};

/// Whether a compiler may warn that \p F is unused once \p Calls of it are
/// gone. For a header, the answer is the same in every file that includes it.
bool mayBecomeUnused(const FunctionDecl *F, size_t Calls, const UserCode &Code);

/// Whether \p E, a call of \p Method, reaches just that body in every program.
bool hasCertainTarget(const Expr *E, const CXXMethodDecl *Method,
                      const UserCode &Code);

} // namespace clang::unrecurse

#endif
