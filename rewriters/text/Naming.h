// Finds the names that a function declares and uses, and picks unused ones.
#ifndef UNRECURSE_REWRITERS_TEXT_NAMING_H
#define UNRECURSE_REWRITERS_TEXT_NAMING_H

#include "matchers/ast/Syntax.h"

namespace clang::unrecurse {

/// The first of `stem`, `stem2`, `stem3` and so on that is free.
inline std::string
firstFreeName(StringRef Stem,
              llvm::function_ref<bool(const std::string &)> IsFree) {
  std::string Name = Stem.str();
  for (unsigned Number = 2; !IsFree(Name); ++Number)
    Name = Stem.str() + std::to_string(Number);
  return Name;
}

inline SmallVector<const DeclRefExpr *> referencesIn(const Stmt *Root) {
  SmallVector<const DeclRefExpr *> Found;
  forEachNode(Root, [&](const Stmt *S) {
    if (const auto *Ref = dyn_cast<DeclRefExpr>(S))
      Found.push_back(Ref);
  });
  return Found;
}

/// The variables that statements under \p Root declare, with those statements.
inline auto localsIn(const Stmt *Root) {
  SmallVector<std::pair<const VarDecl *, const DeclStmt *>> Found;
  forEachNode(Root, [&](const Stmt *S) {
    if (const auto *In = dyn_cast<DeclStmt>(S))
      for (const Decl *Each : In->decls())
        if (const auto *Var = dyn_cast<VarDecl>(Each))
          Found.emplace_back(Var, In);
  });
  return Found;
}

inline bool hasParameterNamed(const FunctionDecl *F, StringRef Name) {
  return llvm::is_contained(llvm::map_range(F->parameters(), nameOf), Name);
}

} // namespace clang::unrecurse

#endif
