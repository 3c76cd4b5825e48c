// Propagates sets of functions along inclusion edges to a fixed point.
#include "matchers/callgraph/indirect/FlowGraph.h"

namespace clang::unrecurse {

bool Targets::add(const Targets &Other) {
  bool Grown = Functions.set_union(Other.Functions) ||
               (Other.Unknown && !Unknown) || (Other.Foreign && !Foreign);
  Unknown |= Other.Unknown;
  Foreign |= Other.Foreign;
  return Grown;
}

Targets Sources::targets() const {
  Targets All;
  All.add(*this);
  for (const Holder *Each : Holders)
    All.add(Each->Held);
  return All;
}

/// Whether another translation unit can assign to \p D.
static bool isShared(const Decl *D) {
  if (const auto *Var = dyn_cast<VarDecl>(D))
    return Var->hasGlobalStorage() && Var->isExternallyVisible() &&
           !Var->getType().isConstant(Var->getASTContext());
  return isa<FieldDecl, RecordDecl>(D) && !isInSourceFile(D);
}

Holder &FlowGraph::holderOf(const Decl *D) {
  // The members of a union are one object.
  if (const auto *Field = dyn_cast<FieldDecl>(D);
      Field && Field->getParent()->isUnion())
    D = Field->getParent();
  Holder *&Found = Index[D->getCanonicalDecl()];
  if (!Found) {
    Found = &Holders.emplace_back();
    Found->Declaration = D;
    Found->Held.Foreign = isShared(D);
    if (const auto *Var = dyn_cast<VarDecl>(D))
      Found->Held.Unknown = Var->isExceptionVariable() || !Var->hasDefinition();
  }
  return *Found;
}

Holder &FlowGraph::resultOf(const Expr *Call) {
  Holder *&Found = Index[Call];
  if (!Found)
    Found = &Holders.emplace_back();
  return *Found;
}

void FlowGraph::pass(const Sources &From, Holder &To) {
  if (To.Held.add(From))
    Changed.insert(&To);
  for (Holder *Each : From.Holders)
    if (Each != &To && Each->Successors.insert(&To))
      Changed.insert(Each);
}

void FlowGraph::assign(const Sources &From, Holder &To) {
  To.Assigned |= !From.empty();
  pass(From, To);
}

void FlowGraph::solve() {
  while (!Changed.empty()) {
    const Holder *From = Changed.pop_back_val();
    for (Holder *To : From->Successors)
      if (To->Held.add(From->Held))
        Changed.insert(To);
  }
}

} // namespace clang::unrecurse
