#include "matchers/lowering/Plan.h"

namespace clang::unrecurse {

const Variable *Plan::variableFor(const ValueDecl *D) const {
  if (const auto *Binding = dyn_cast<BindingDecl>(D))
    D = Binding->getDecomposedDecl();
  return ByDecl.lookup(D);
}

const Variable &Plan::parameterFor(const CallSite &Site, unsigned Index) const {
  if (Index >= Site.Arguments.size())
    return *Added[Index - Site.Arguments.size()];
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

SmallVector<const Step *, 4> Plan::resumePoints() const {
  llvm::SmallPtrSet<const Step *, 4> Targets;
  for (const Step &Each : Steps)
    forEachOp(Each.Ops, [&](const Op &Single) {
      if (Single.Is == Op::Kind::Call)
        Targets.insert(Single.Next);
    });
  SmallVector<const Step *, 4> Ordered;
  for (const Step &Each : Steps)
    if (Targets.contains(&Each))
      Ordered.push_back(&Each);
  return Ordered;
}

const Variable *Plan::variableIn(const Value &Of) const {
  if (Of.Negated || Of.Is != Value::Kind::Source)
    return !Of.Negated && Of.Is == Value::Kind::Variable ? Of.V : nullptr;
  if (Value Known = Evaluated.lookup(bare(Of.E)); Known.V)
    return variableIn(Known);
  return variableOf(Of.E) ? ByDecl.lookup(variableOf(Of.E)) : nullptr;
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

void forEachBlock(Block &Ops, llvm::function_ref<void(Block &)> Visit) {
  for (Op &Each : Ops) {
    for (Op::Arm &Arm : Each.Arms)
      forEachBlock(Arm.Ops, Visit);
    for (auto &Exit : Each.Exits)
      forEachBlock(Exit.second, Visit);
  }
  Visit(Ops);
}

void forEachBlock(Plan &P, llvm::function_ref<void(Block &)> Visit) {
  for (Step &Each : P.Steps)
    forEachBlock(Each.Ops, Visit);
}

bool hasOp(OpRange Ops, Op::Kind Is) {
  bool Found = false;
  visitOps(Ops, [&](const Op &Each) { Found |= Each.Is == Is; });
  return Found;
}

bool leavesBy(OpRange Ops, Op::Kind Is) {
  return llvm::any_of(Ops, [&](const Op &Each) {
    if (Each.Is == Op::Kind::Loop ||
        (Each.Is == Op::Kind::Switch && Is == Op::Kind::Break))
      return false;
    return Each.Is == Is ||
           llvm::any_of(Each.Arms,
                        [&](auto &Arm) { return leavesBy(Arm.Ops, Is); }) ||
           llvm::any_of(Each.Exits,
                        [&](auto &Exit) { return leavesBy(Exit.second, Is); });
  });
}

bool completes(const Op &Single) {
  if (Single.Arms.empty())
    return Single.Completes && !Single.isTerminator();
  if (Single.Is == Op::Kind::Loop)
    return Single.Operand || leavesBy(Single.then(), Op::Kind::Break);
  return llvm::any_of(Single.Arms, [&](const Op::Arm &Arm) {
    return completes(Arm.Ops) || (Single.Is == Op::Kind::Switch &&
                                  leavesBy(Arm.Ops, Op::Kind::Break));
  });
}

bool completes(const Block &Ops) {
  return Ops.empty() || completes(Ops.back());
}

} // namespace clang::unrecurse
