#include "matchers/effects/Uses.h"
#include "matchers/ast/Types.h"
#include "matchers/configurations/Configurations.h"
#include "matchers/effects/Allocations.h"
#include "matchers/effects/EffectAnalysis.h"
#include "matchers/effects/Library.h"
#include "llvm/Support/SaveAndRestore.h"

namespace clang::unrecurse {

/// Callees are followed this far; beyond, anything may happen.
static constexpr unsigned MaxCallDepth = 12;

Use &Use::operator|=(const Use &Other) {
  Modified |= Other.Modified;
  Escapes |= Other.Escapes;
  LendsContent |= Other.LendsContent;
  Returned |= Other.Returned;
  return *this;
}

UseAnalysis::Body::Body(const FunctionDecl *F) {
  SmallVector<Stmt *, 4> Roots{F->getBody()};
  if (const auto *Constructor = dyn_cast<CXXConstructorDecl>(F))
    for (const CXXCtorInitializer *Initializer : Constructor->inits())
      Roots.push_back(Initializer->getInit());
  for (Stmt *Root : Roots)
    walk(isa_and_nonnull<CXXDefaultInitExpr>(Root)
             ? cast<CXXDefaultInitExpr>(Root)->getExpr()
             : Root,
         [&](const Stmt *S) {
           for (const Stmt *Child : S->children())
             if (Child)
               Parents[Child] = S;
           if (const auto *Ref = dyn_cast<DeclRefExpr>(S)) {
             const auto *Binding = dyn_cast<BindingDecl>(Ref->getDecl());
             References[Binding ? Binding->getDecomposedDecl() : Ref->getDecl()]
                 .push_back(Ref);
           } else if (const auto *This = dyn_cast<CXXThisExpr>(S)) {
             References[nullptr].push_back(This);
           }
           return true;
         });
}

const UseAnalysis::Body &UseAnalysis::bodyOf(const FunctionDecl *F) {
  return Bodies.try_emplace(F, F).first->second;
}

Use UseAnalysis::behind(const ValueDecl *Holder, bool IsPointer,
                        const FunctionDecl *Callee) {
  const Use Anything{true, true, true, true};
  // These two pass their parameters on without naming them.
  const auto *Constructor = dyn_cast<CXXConstructorDecl>(Callee);
  if (Depth == MaxCallDepth ||
      (Holder && Constructor && Constructor->isInheritingConstructor()) ||
      isa_and_nonnull<CoroutineBodyStmt>(Callee->getBody()))
    return Anything;
  // A cycle meets the entry while it still says that anything may happen.
  auto [Entry, IsNew] =
      Summaries.try_emplace({Holder, IsPointer, Callee}, Anything);
  if (!IsNew)
    return Entry->second;
  llvm::SaveAndRestore Nested(Depth, Depth + 1);
  Use Result;
  for (const Expr *Reference : bodyOf(Callee).References.lookup(Holder))
    Result |= follow(Reference, IsPointer, Callee, true);
  for (const UnseenCode &Each : Configs.of(Callee).Unseen)
    if (Each.Acts && (!Holder || Each.mentions(nameOf(Holder))))
      Result = Anything;
  return Entry->second = Result;
}

Use UseAnalysis::of(const ValueDecl *Variable, const FunctionDecl *In) {
  if (auto Known = Own.find({Variable, In}); Known != Own.end())
    return Known->second;
  Use Result;
  for (const Expr *Reference : bodyOf(In).References.lookup(Variable))
    Result |= follow(Reference, false, In, false);
  for (const UnseenCode &Each : Configs.of(In).Unseen) {
    Result.Modified |= Each.mayDo(Variable) >= UnseenCode::Access::Write;
    Result.Escapes |= Each.mayDo(Variable) == UnseenCode::Access::KeepAddress;
  }
  if (!isa<ParmVarDecl>(Variable))
    Result.Escapes |= constructionEscapes(Variable->getType());
  return Own[{Variable, In}] = Result;
}

bool UseAnalysis::sharesPointee(const VarDecl *Pointer,
                                const FunctionDecl *In) {
  const Expr *Allocation = allocationOf(Pointer, In);
  return !Allocation || showsPointee(Pointer, Allocation, In);
}

const Expr *UseAnalysis::privateAllocationIn(const Expr *E) {
  if (isAllocation(E))
    return constructionEscapes(
               linkedType(bare(E)->IgnoreParenCasts()->getType()))
               ? nullptr
               : E;
  const Expr *Result = resultOfHelper(E);
  if (!Result || Depth == MaxCallDepth)
    return nullptr;
  const FunctionDecl *Helper = calleeOf(bare(E))->getDefinition();
  if (Configs.mayBeRedefined(Helper) ||
      llvm::any_of(Configs.of(Helper).Unseen,
                   [](auto &Each) { return Each.Acts || Each.Returns; }))
    return nullptr;
  llvm::SaveAndRestore Nested(Depth, Depth + 1);
  const VarDecl *Node = variableOf(withoutMove(Result));
  return Node ? privateAllocationOf(Node, Helper) : privateAllocationIn(Result);
}

const Expr *UseAnalysis::privateAllocationOf(const VarDecl *Pointer,
                                             const FunctionDecl *In) {
  const Expr *Allocation = nullptr;
  auto IsPrivate = [&](const Expr *E) {
    return (Allocation = privateAllocationIn(E)) != nullptr;
  };
  const Expr *Value = allocationOf(Pointer, In, IsPrivate);
  return Value && IsPrivate(Value) && !showsPointee(Pointer, Allocation, In)
             ? Allocation
             : nullptr;
}

bool UseAnalysis::showsPointee(const VarDecl *Pointer, const Expr *Allocation,
                               const FunctionDecl *In) {
  Use Uses = Pointer->getType()->isPointerType() ? behind(Pointer, true, In)
                                                 : of(Pointer, In);
  bool Copied =
      stdClassName(Pointer->getType()) == "shared_ptr" &&
      llvm::any_of(bodyOf(In).References.lookup(Pointer), [&](const Expr *Use) {
        const Stmt *Above = Use;
        do
          Above = bodyOf(In).Parents.lookup(Above);
        while (isa<Expr>(Above) && bare(cast<Expr>(Above)) == Use);
        return !isa<MemberExpr, ReturnStmt>(Above) &&
               !ReturnedValues.contains(Use);
      });
  QualType Made = bare(Allocation)->IgnoreParenCasts()->getType();
  return Uses.Escapes || Uses.LendsContent || Copied ||
         constructionEscapes(linkedType(Made)) ||
         constructionEscapes(linkedType(Pointer->getType()));
}

bool UseAnalysis::outlives(const Expr *Temporary, const Expr *Root,
                           const FunctionDecl *In) {
  return follow(Temporary, false, In, false, Root).isLent();
}

} // namespace clang::unrecurse
