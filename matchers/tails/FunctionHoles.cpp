// Recognises a call of a list builder that only passes one argument along, to
// the end of its result.
//
//   return append(row->cells, f(row->below));
//
// becomes
//
//   *hole = append(row->cells, nullptr);
//   while (*hole)
//     hole = &(*hole)->tail;
//
// Right if the builder would be a tail-filling loop over one link, ends with
// that argument on every path, and does nothing that the call could notice.
#include "matchers/ast/Types.h"
#include "matchers/legality/Recursion.h"
#include "matchers/tails/NodeConstruction.h"
#include "matchers/tails/TailCalls.h"
#include "llvm/Support/SaveAndRestore.h"

namespace clang::unrecurse {

/// The group of the function that \p E calls in every instantiation, or null.
static const Group *calledGroup(const Expr *E, const Function &F) {
  const Group *Found = nullptr;
  for (const InstantiatedExpr &Each : F.instantiationsOf(E)) {
    const FunctionDecl *Callee = calleeOf(dyn_cast<CallExpr>(Each.Bare));
    const auto *Method = dyn_cast_or_null<CXXMethodDecl>(Callee);
    if (!Callee || !Callee->getDefinition() ||
        (Method && Method->isInstance()) ||
        !isSameUnqualified(Callee->getReturnType(), Each.In->getReturnType()))
      return nullptr;
    const Group *Own = F.unit().GroupOf.lookup(
        F.unit().Code.patternOf(Callee->getDefinition()));
    if (!Own || (Found && Found != Own))
      return nullptr;
    Found = Own;
  }
  return Found;
}

/// Whether \p Builder passes \p End on in each call, returns it in each base
/// case, and does nothing else with it.
static bool onlyEndsWith(const ParmVarDecl *End, const TailCallInfo &Tails,
                         const Function &Builder) {
  unsigned Index = End->getFunctionScopeIndex();
  return !rejectsNull(End) &&
         isSameUnqualified(End->getType().getNonReferenceType(),
                           Builder.decl()->getReturnType()) &&
         llvm::all_of(Tails.Bases,
                      [&](const Expr *Base) {
                        return variableOf(withoutMove(Base)) == End;
                      }) &&
         llvm::all_of(Builder.sites(),
                      [&](const CallSite &Site) {
                        return passesOn(Builder, Site, Index);
                      }) &&
         countMentions(Builder.body(), End) ==
             Tails.Bases.size() + Builder.sites().size();
}

/// The link through which \p Builder leads to its parameter \p Index, or null.
static const FieldDecl *linkToParameter(const Recursion &Cycle, size_t Index) {
  const Function &Builder = Cycle.functions().front();
  std::optional<TailCallInfo> Tails =
      findLoop(Builder, Cycle.effects(), [](const CallSite &) { return true; });
  const PostCallOp *First = Tails ? Tails->firstWork() : nullptr;
  if (!First || !First->isHole() || Index >= Builder.decl()->getNumParams() ||
      !onlyEndsWith(Builder.decl()->getParamDecl(Index), *Tails, Builder))
    return nullptr;
  bool OneLink = llvm::all_of(Tails->Work, [&](const auto &Each) {
    return Each.second.Link == First->Link;
  });
  return OneLink ? First->Link : nullptr;
}

std::optional<PostCallOp> matchFunctionHole(const Expr *E, size_t Hole,
                                            Effects Later,
                                            const CallContext &In) {
  const Function &F = In.F;
  const Group *Called = F.unit().InCallee ? nullptr : calledGroup(E, F);
  if (!Called)
    return std::nullopt;
  llvm::SaveAndRestore Nested(F.unit().InCallee, true);
  Verdict Outcome;
  Recursion Cycle(*Called, F.unit(), Outcome);
  const FieldDecl *Link = !Outcome.refused() && Cycle.isSelfContained()
                              ? linkToParameter(Cycle, Hole)
                              : nullptr;
  QualType Node = linkedType(F.instances().back()->getReturnType());
  if (!Link || !F.canName(Link) ||
      (!F.decl()->isDependentContext() &&
       Link->getParent() != Node->getAsRecordDecl()))
    return std::nullopt;

  BuilderEffects Moved = effectsOfBuilding(Cycle.functions().front());
  BuilderEffects All = effectsOfBuilding(F, {E});
  All.Rest.addCallee(Moved.Rest);
  All.Allocating |= Moved.Allocating;
  All.Rest.MayThrow |= In.CalleeEffects.MayThrow && !All.Allocating.MayThrow;
  Later.addCallee(Moved.Rest);
  const Expr *Rest = operandsOf(E)[Hole];
  if (!All.commutes() ||
      !CallContext{F, All.Rest, In.ContainsCall, In.Earlier}.canPrecede(Later,
                                                                        Rest))
    return std::nullopt;
  return PostCallOp{PostCallOp::Kind::Fill, E, Rest, nullptr, Link, Node, true};
}

} // namespace clang::unrecurse
