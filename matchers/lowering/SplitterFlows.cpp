// The part of Splitter that follows a ResultFlow. It lowers each result towards
// the place that it is bound for: the total, a hole or a link.
#include "matchers/lowering/NameHints.h"
#include "matchers/lowering/Splitter.h"
#include "matchers/lowering/StorageKinds.h"

namespace clang::unrecurse {

using Role = ResultFlow::Role;

void Splitter::callWith(const CallSite &Site, ArrayRef<Value> Added) {
  Op &Call = call(Site, Op::Kind::Call);
  llvm::append_range(Call.Arguments, Added);
  Call.Next = B.newStep(stepHintAfter(Site, F), true);
  B.enter(Call.Next);
}

void Splitter::accumulate(const Expr *Full) {
  const Expr *E = bare(Full);
  SmallVector<const Expr *, 2> Operands = P.Flow->Operands.lookup(E);
  const auto *Choice = dyn_cast<ConditionalOperator>(E);
  if (const auto *Term = P.Tails.Work.find(E); Term != P.Tails.Work.end()) {
    B.emit(Op::Kind::Defer, Value::of(Full)).Work = &Term->second;
  } else if (const CallSite *Site = F.siteAt(E)) {
    SmallVector<Value, 1> Depth;
    for (const Variable *V : P.Added)
      Depth.push_back({.Is = Value::Kind::Sum,
                       .V = V,
                       .Offset = P.Flow->Offsets.lookup(E)});
    callWith(*Site, Depth);
  } else if (Choice && !Operands.empty()) {
    branch(
        Choice->getCond(), [&] { accumulate(Operands[0]); },
        [&] { accumulate(Operands[1]); });
  } else if (isa<CXXThrowExpr>(E)) {
    discard(Full, false);
  } else {
    for (const Expr *Operand : Operands)
      accumulate(Operand);
  }
}

void Splitter::store(Value Given, Value To, bool Moves) {
  Op &Store = B.emit(Op::Kind::Store, Given);
  Store.Object = To;
  Store.Moves = Moves;
}

void Splitter::deliver(const Expr *Full, Value To, bool Moves) {
  const ResultFlow &Flow = *P.Flow;
  const Expr *E = Flow.resolve(Full);
  if (auto Part = Flow.Parts.find(E); Part != Flow.Parts.end()) {
    PartSite = F.siteAt(Flow.Postponed.lookup(Part->second.first));
    PartHoles[Part->second.second] = To;
  } else if (const CallSite *Site = F.siteAt(E)) {
    callWith(*Site, To);
  } else if (auto Fills = Flow.Fills.find(E); Fills != Flow.Fills.end()) {
    store({Value::Kind::Node, E}, To);
    for (const PostCallOp &Fill : Fills->second)
      deliver(Fill.Rest,
              {.Is = Value::Kind::Link,
               .To = &P.Destinations.emplace_back(Destination{To, &Fill})});
  } else if (Flow.Operands.contains(E)) {
    const auto *Choice = cast<ConditionalOperator>(E);
    branch(
        Choice->getCond(), [&] { deliver(Choice->getTrueExpr(), To); },
        [&] { deliver(Choice->getFalseExpr(), To); });
  } else if (!Flow.Redundant.contains(E)) {
    store(isNullValue(E, F.context()) ? Value{Value::Kind::Null}
                                      : Value::of(Full),
          To, Moves);
  }
}

void Splitter::deliverPair(const Expr *Full) {
  const Expr *E = P.Flow->resolve(Full);
  SmallVector<const Expr *, 2> Operands = P.Flow->Operands.lookup(E);
  if (const auto *Choice = dyn_cast<ConditionalOperator>(E))
    return branch(
        Choice->getCond(), [&] { deliverPair(Operands[0]); },
        [&] { deliverPair(Operands[1]); });
  PartSite = F.siteAt(E);
  PartHoles = {Value::of(P.Added[0]), Value::of(P.Added[1])};
  for (auto [Part, Hole] : llvm::zip(Operands, P.Added))
    deliver(Part, Value::of(Hole));
  if (PartSite)
    callWith(*PartSite, PartHoles);
}

void Splitter::flowingResult(const Expr *E, bool Whole) {
  size_t Depth = B.depth();
  if (!P.Flow->fillsHoles())
    accumulate(E);
  else if (P.Added.size() == 2)
    deliverPair(E);
  else
    deliver(E, Value::of(P.Added[0]), Whole);
  B.emit(Op::Kind::Return);
  B.Cleanups.truncate(Depth);
}

void Splitter::flowingStatement(const Expr *E) {
  auto [To, From] = assignmentSides(E);
  if (!P.Flow->fillsHoles())
    return accumulate(To ? From : E);
  const VarDecl *Var = variableOf(To);
  if (const Expr *Node = P.Flow->Attached.lookup(E))
    store(Value::of(Node), Value::of(P.Added[0]));
  if (!Var)
    deliver(From, Value::of(To));
  if (P.Flow->Attached.contains(E))
    B.emit(Op::Kind::Return);
  if (!Var || P.Flow->hasRole(Var, Role::Postponed))
    return;
  Value Hole = Value::of(P.Added[0]);
  Variable *Mirror =
      P.Flow->hasRole(Var, Role::Mirrored) ? P.ByDecl.lookup(Var) : nullptr;
  if (Mirror && !P.Flow->leads(From, F)) {
    discard(E, false);
    if (!P.Flow->Redundant.contains(bare(From)))
      store(Value::of(Mirror), Hole);
    return;
  }
  deliver(From, Hole);
  if (Mirror)
    B.initialize(*Mirror, Hole);
}

void Splitter::declareFlowing(const VarDecl *Var) {
  const Expr *Init = Var->getInit();
  if (P.Flow->hasRole(Var, Role::Partial) && Init)
    accumulate(Init);
  bool IsAliased = P.Flow->hasRole(Var, Role::Aliased);
  if (!IsAliased && !P.Flow->hasRole(Var, Role::Mirrored))
    return;
  Value Hole = Value::of(P.Added[0]);
  bool IsDirect = !IsAliased && !P.Flow->leads(Init, F);
  if (!IsDirect)
    deliver(Init, Hole);
  Variable &V = addLocal(B, Var);
  if (IsAliased) {
    if (Var->getType()->getContainedAutoType())
      holdType(V, P.Flow->Holes[0], F);
    V.Storage = Variable::StorageKind::Pointer;
    V.NeedsDestructor = false;
    V.NamesHole = true;
  }
  B.initialize(V, !IsDirect ? Hole : Init ? Value::of(Init) : Value());
  if (IsDirect && Init && !P.Flow->Redundant.contains(bare(Init)))
    store(Value::of(&V), Hole);
}

} // namespace clang::unrecurse
