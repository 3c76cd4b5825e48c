#include "matchers/ast/Runtime.h"
#include "clang/Basic/SourceManager.h"

namespace clang::unrecurse {

static bool includesOnlyCHeaders(const SourceManager &SM) {
  bool Any = false;
  for (unsigned I = 0; I < SM.local_sloc_entry_size(); ++I) {
    const SrcMgr::SLocEntry &Entry = SM.getLocalSLocEntry(I);
    if (!Entry.isFile() ||
        !SrcMgr::isSystem(Entry.getFile().getFileCharacteristic()))
      continue;
    SourceLocation From = Entry.getFile().getIncludeLoc();
    if (From.isInvalid() || SM.isInSystemHeader(From))
      continue;
    if (!Entry.getFile().getName().ends_with(".h"))
      return false;
    Any = true;
  }
  return Any;
}

static bool needsRuntime(const FunctionDecl *F) {
  if (F->isDependentContext() ||
      (F->isInlined() && !F->isUsed() && !F->isVirtualAsWritten()))
    return false;
  const auto *Method = dyn_cast<CXXMethodDecl>(F);
  if (Method && (Method->isVirtual() ||
                 (isa<CXXDestructorDecl>(Method) && !Method->isTrivial())))
    return true;
  return findNode(F->getBody(), [](const Stmt *S) {
    const auto *E = dyn_cast<Expr>(S);
    return isa<CXXNewExpr, CXXDeleteExpr, CXXThrowExpr, CXXTryStmt,
               CXXTypeidExpr, CXXDynamicCastExpr>(S) ||
           (E && !E->getType().isNull() && E->getType().isDestructedType());
  });
}

bool isWrittenAsC(const UserCode &Code, const ASTContext &Ctx) {
  return Ctx.getLangOpts().CPlusPlus &&
         includesOnlyCHeaders(Ctx.getSourceManager()) &&
         llvm::none_of(Code.definitions(), needsRuntime);
}

} // namespace clang::unrecurse
