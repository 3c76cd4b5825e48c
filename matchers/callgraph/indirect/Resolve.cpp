// The part of Flow that tells which functions each site calls.
#include "matchers/callgraph/indirect/Flow.h"

namespace clang::unrecurse {

/// Whether \p Holder may call \p F. `std::bind` adapts F to any signature.
bool Flow::fits(const FunctionDecl *F, const Callable &Holder) const {
  return mayBeTargetOf(F, Holder) || (Holder.Is == Callable::Kind::Wrapper &&
                                      Bound.contains(definitionOr(F)));
}

FunctionList Flow::targetsOf(const Sources &Value, QualType T) const {
  Targets All = Value.targets();
  auto AddFitting = [&](const auto &Candidates, const Callable &Holder) {
    for (const FunctionDecl *F : Candidates)
      if (fits(F, Holder))
        All.Functions.insert(F);
  };
  for (const Callable &Each : callablesIn(T)) {
    if (All.Unknown && Each.Is == Callable::Kind::Wrapper)
      AddFitting(Stored.Held.Functions, Each);
    else if (All.Unknown)
      AddFitting(AddressTaken, Each);
    if (All.Unknown || All.Foreign)
      AddFitting(Exported.Held.Functions, Each);
  }
  llvm::SetVector<const FunctionDecl *> Found;
  for (const FunctionDecl *F : All.Functions) {
    Found.insert(definitionOr(F));
    Found.insert_range(bodiesOf(F));
  }
  return FunctionList(Found.getArrayRef());
}

/// Adds the flow of a call of \p Target. False if that has been done before.
bool Flow::connect(const Site &At, const FunctionDecl *Target) {
  if (!Connected.insert({At.At, Target}).second)
    return false;
  ArrayRef<const Expr *> Given = Operands(At.At).Arguments;
  // A different count means that some arguments were bound beforehand.
  if (At.How == Call::Kind::Pointer && Given.size() == Target->getNumParams())
    for (auto [Parameter, Argument] : llvm::zip(Target->parameters(), Given))
      initialize(Parameter, Parameter->getType(), Argument);
  else
    assignParameters(Target, Sources::unknown());
  if (holdsTarget(Target->getReturnType()))
    Graph.pass(Target->isDefined() ? Sources::of(Graph.holderOf(Target))
                                   : Sources::unknown(),
               Graph.resultOf(At.At));
  return true;
}

/// Iterates to a fixed point, since each new target of a call through a pointer
/// receives arguments, which may be pointers in turn.
void Flow::solve() {
  for (bool Grown = true; std::exchange(Grown, false);) {
    Graph.solve();
    for (const Site &Each : Sites)
      for (const FunctionDecl *Target : targetsOf(Each.Value, Each.Type))
        Grown |= connect(Each, Target);
    for (const FunctionDecl *F : llvm::to_vector(DeferredWork.Held.Functions))
      if (Connected.insert({nullptr, F}).second) {
        assignParameters(definitionOr(F), Sources::unknown());
        Grown = true;
      }
  }
}

/// If \p Called is a parameter that only direct calls set, attributes the call
/// of it to each caller, with that caller's argument. This context sensitivity
/// keeps `apply(f)` in `g` and `apply(g)` elsewhere from looking like a cycle.
bool Flow::moveToCallers(const Holder *Called, const Site &Inner,
                         std::vector<Site> &Worklist) {
  const FunctionDecl *F = Inner.Caller;
  if (Called->Assigned || AddressTaken.contains(F) ||
      !llvm::is_contained(F->parameters(), Called->Declaration))
    return false;
  if (CalledParameters.insert(Called).second)
    llvm::append_range(Worklist, Arguments[Called]);
  return true;
}

void Flow::addCalls(const Site &At) {
  const FunctionDecl *Receiving = Operands(At.At).Callee;
  assert((Receiving || At.How != Call::Kind::Callback) &&
         "a callback is passed to a known function");
  bool InLibrary =
      At.How == Call::Kind::Callback && isLibraryCode(definitionOr(Receiving));
  for (const FunctionDecl *Target : targetsOf(At.Value, At.Type))
    if (!InLibrary || !Library.of(Receiving).Reached.contains(Target))
      Calls[At.Caller->getCanonicalDecl()].push_back(
          {Target, At.At, At.At->getExprLoc(), At.How});
}

void Flow::resolve() {
  std::vector<Site> Worklist = std::move(Sites);
  while (!Worklist.empty()) {
    Site Each = std::move(Worklist.back());
    Worklist.pop_back();
    if (!Each.Caller)
      continue;
    llvm::erase_if(Each.Value.Holders, [&](const Holder *Called) {
      return moveToCallers(Called, Each, Worklist);
    });
    addCalls(Each);
    addSlotCalls(Each);
  }
}

FunctionList Flow::deletersOf(const CXXMethodDecl *Destructor) {
  QualType Owner = Destructor->getFunctionObjectParameterType();
  if (!holdsTarget(Owner) || !Library.of(Destructor).Calls)
    return {};
  return storedAs(Owner);
}

FunctionList Flow::storedAs(QualType T) const {
  FunctionList Found;
  for (const Callable &Each : callablesIn(T))
    for (const FunctionDecl *F : Stored.Held.Functions)
      if (fits(F, Each))
        Found.push_back(definitionOr(F));
  return Found;
}

/// The variable that \p Field captures, if it is a closure's; otherwise Field.
static const Decl *variableOr(const FieldDecl *Field) {
  const auto *Closure = dyn_cast<CXXRecordDecl>(Field->getParent());
  if (!Closure || !Closure->isLambda())
    return Field;
  const LambdaCapture *Capture = Closure->getCapture(Field->getFieldIndex());
  return Capture->capturesVariable() ? cast<Decl>(Capture->getCapturedVar())
                                     : Field;
}

FunctionList Flow::heldBy(const FieldDecl *Field) {
  Holder &From = Graph.holderOf(variableOr(Field));
  return targetsOf(Sources::of(From), Field->getType());
}

} // namespace clang::unrecurse
