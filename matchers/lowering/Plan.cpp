#include "matchers/lowering/Plan.h"

namespace clang::unrecurse {

const Variable *Plan::variableFor(const ValueDecl *D) const {
  if (const auto *Binding = dyn_cast<BindingDecl>(D))
    D = Binding->getDecomposedDecl();
  return ByDecl.lookup(D);
}

const Variable &Plan::parameterFor(const CallSite &Site, unsigned Index) const {
  if (Site.Callee == &F)
    return parameter(Index);
  StringRef Name = nameOf(Site.Callee->decl()->getParamDecl(Index));
  auto Found = llvm::find_if(Vars, [&](const Variable &V) {
    return V.From == Variable::Origin::Parameter && nameOf(V.Decl) == Name;
  });
  assert(Found != Vars.end() && "a shared loop has the parameters of all");
  return *Found;
}

bool Plan::hasPinnedValues() const {
  return llvm::any_of(Vars, [](const Variable &V) {
    return !V.BlockLocal &&
           (V.Pinned || V.Storage == Variable::StorageKind::Slot);
  });
}

template <typename BlockType, typename Visitor>
static void visitOps(BlockType &Ops, Visitor Visit) {
  for (auto &Each : Ops) {
    Visit(Each);
    for (auto &Arm : Each.Arms)
      visitOps(Arm.Ops, Visit);
    for (auto &Exit : Each.Exits)
      visitOps(Exit.second, Visit);
  }
}

void forEachOp(Block &Ops, llvm::function_ref<void(Op &)> Visit) {
  visitOps(Ops, Visit);
}

void forEachOp(OpRange Ops, llvm::function_ref<void(const Op &)> Visit) {
  visitOps(Ops, Visit);
}

void forEachOp(Plan &P, llvm::function_ref<void(Op &)> Visit) {
  for (Step &Each : P.Steps)
    visitOps(Each.Ops, Visit);
}

bool hasOp(OpRange Ops, Op::Kind Is) {
  bool Found = false;
  visitOps(Ops, [&](const Op &Each) { Found |= Each.Is == Is; });
  return Found;
}

bool completes(const Block &Ops) {
  if (Ops.empty())
    return true;
  const Op &Last = Ops.back();
  if (Last.Arms.empty())
    return Last.Completes && !Last.isTerminator();
  return llvm::any_of(Last.Arms,
                      [](const Op::Arm &Arm) { return completes(Arm.Ops); });
}

} // namespace clang::unrecurse
