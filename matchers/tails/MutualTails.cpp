#include "matchers/tails/MutualTails.h"
#include "matchers/ast/Types.h"
#include "matchers/function/Parameters.h"
#include "matchers/legality/Checks.h"
#include "clang/Basic/SourceManager.h"

namespace clang::unrecurse {

/// Whether the body of \p F can become a part of \p Last.
static bool isSibling(const Function &F, const Function &Last) {
  const FunctionDecl *A = F.decl();
  const FunctionDecl *B = Last.decl();
  const auto *Method = dyn_cast<CXXMethodDecl>(A);
  const SourceManager &SM = F.context().getSourceManager();
  return !A->isDependentContext() && A->getIdentifier() &&
         A->getLexicalDeclContext() == B->getLexicalDeclContext() &&
         A->getDeclContext()->Equals(B->getDeclContext()) &&
         SM.getFileID(F.body()->getBeginLoc()) ==
             SM.getFileID(Last.body()->getBeginLoc()) &&
         isSameUnqualified(A->getReturnType(), B->getReturnType()) &&
         A->isInlined() == B->isInlined() &&
         F.isNoexcept() == Last.isNoexcept() &&
         mayBeNoexcept(F) == mayBeNoexcept(Last) &&
         (A->getReturnType()->isVoidType() || !canComplete(F.body())) &&
         (!Method ||
          (Method->isStatic() == cast<CXXMethodDecl>(B)->isStatic() &&
           Method->getMethodQualifiers() ==
               cast<CXXMethodDecl>(B)->getMethodQualifiers()));
}

static bool passesReferencesOn(const Function &F, const CallSite &Site) {
  return llvm::all_of(
      llvm::zip(Site.Arguments, Site.Callee->decl()->parameters()),
      [&](const auto &Pair) {
        auto [Argument, Parameter] = Pair;
        const auto *Own = dyn_cast_or_null<ParmVarDecl>(variableOf(Argument));
        return !Parameter->getType()->isReferenceType() ||
               (Own && Own->getDeclContext() == F.decl() &&
                nameOf(Own) == nameOf(Parameter));
      });
}

static bool canShare(const ParmVarDecl *Parameter, const Function &F) {
  QualType T = Parameter->getType();
  return !nameOf(Parameter).empty() && !T.hasQualifiers() &&
         (T->isLValueReferenceType() ||
          (F.isPlain(Parameter) && !F.usesOf(Parameter).Escapes));
}

std::optional<SmallVector<const ParmVarDecl *, 4>>
sharedParameters(const Recursion &Cycle) {
  SmallVector<const ParmVarDecl *, 4> Shared;
  llvm::StringMap<size_t> References;
  for (const Function &F : llvm::reverse(Cycle.functions())) {
    if (!isSibling(F, Cycle.functions().back()) ||
        !llvm::all_of(F.sites(), [&](const CallSite &Site) {
          return !callsOtherObject(F, Site) && passesReferencesOn(F, Site);
        }))
      return std::nullopt;
    for (const ParmVarDecl *Each : F.decl()->parameters()) {
      auto *Known = llvm::find_if(Shared, [&](const ParmVarDecl *Other) {
        return nameOf(Other) == nameOf(Each);
      });
      if (!canShare(Each, F) ||
          (Known != Shared.end() &&
           !F.context().hasSameType((*Known)->getType(), Each->getType())))
        return std::nullopt;
      if (Known == Shared.end())
        Shared.push_back(Each);
      if (Each->getType()->isReferenceType())
        ++References[Each->getName()];
    }
  }
  bool AllHaveThem = llvm::all_of(References, [&](const auto &Each) {
    return Each.second == Cycle.functions().size();
  });
  return AllHaveThem ? std::optional(Shared) : std::nullopt;
}

} // namespace clang::unrecurse
