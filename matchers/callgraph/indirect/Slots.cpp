// The part of Flow that tells what passes between translation units.
#include "matchers/callgraph/indirect/Flow.h"

namespace clang::unrecurse {

/// Whether other units can name \p D, the declaration of a holder.
static bool isSlot(const Decl *D) {
  if (const auto *Parameter = dyn_cast_or_null<ParmVarDecl>(D))
    D = dyn_cast<FunctionDecl>(Parameter->getDeclContext());
  if (!D || isLibraryCode(D))
    return false;
  if (const auto *F = dyn_cast<FunctionDecl>(D))
    return F->isExternallyVisible() && !F->isInlined();
  if (const auto *Var = dyn_cast<VarDecl>(D))
    return Var->hasGlobalStorage() && Var->isExternallyVisible();
  return isa<FieldDecl, RecordDecl>(D) && !isInSourceFile(D);
}

void Flow::findSlots() {
  for (const Holder &Each : Graph.holders()) {
    if (!isSlot(Each.Declaration))
      continue;
    Slots[Each.Declaration].Functions.insert_range(Each.Held.Functions);
    Origins[&Each].push_back(Each.Declaration);
    llvm::SmallSetVector<const Holder *, 8> Reached;
    Reached.insert_range(Each.Successors);
    // NOLINTNEXTLINE(modernize-loop-convert): Reached grows meanwhile.
    for (size_t I = 0; I < Reached.size(); ++I) {
      const Holder *To = Reached[I];
      if (isSlot(To->Declaration)) {
        Slots[To->Declaration].Sources.push_back(Each.Declaration);
      } else {
        Origins[To].push_back(Each.Declaration);
        Reached.insert_range(To->Successors);
      }
    }
  }
}

void Flow::addSlotCalls(const Site &At) {
  for (const Holder *Called : At.Value.Holders)
    for (const Decl *Origin : Origins.lookup(Called))
      SlotCalls[At.Caller->getCanonicalDecl()].push_back(
          {Origin, At.At->getExprLoc()});
}

} // namespace clang::unrecurse
