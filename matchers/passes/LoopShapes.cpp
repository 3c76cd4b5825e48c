#include "matchers/passes/LoopShapes.h"
#include "matchers/passes/Facts.h"
#include "matchers/passes/Liveness.h"
#include "matchers/passes/Passes.h"

namespace clang::unrecurse {

using Kind = Op::Kind;

/// The Pass of the tail call that ends \p Ops, or null.
static Op *lastPassOf(Block &Ops) {
  if (Ops.size() < 2 || Ops.back().Is != Kind::Jump)
    return nullptr;
  Op &Pass = *std::prev(Ops.end(), 2);
  return Pass.Is == Kind::Pass && !Pass.Next ? &Pass : nullptr;
}

void shareLastPass(Block &Ops, const Plan &P) {
  Op *Second = lastPassOf(Ops);
  auto IsIf = [](const Op &Each) { return Each.Is == Kind::If; };
  auto If = llvm::find_if(llvm::reverse(Ops), IsIf);
  Op *First = Second && If != Ops.rend() ? lastPassOf(If->then()) : nullptr;
  if (!First || First->Site != Second->Site || !If->otherwise().empty())
    return;
  Op Shared = *Second;
  Shared.Anchor = nullptr;
  size_t Own = Shared.Site->Arguments.size();
  Shared.Arguments.truncate(Own);
  for (Op *Each : {First, Second}) {
    std::fill_n(Each->Arguments.begin(), Own, Value());
    Each->Object = {};
  }
  If->then().pop_back();
  If->otherwise().splice(If->otherwise().end(), Ops, If.base(),
                         std::prev(Ops.end()));
  auto PassesNothing = [&](const Op &Each) {
    return Each.Is == Kind::Pass &&
           llvm::equal(llvm::drop_begin(Each.Arguments, Own), P.Added,
                       [](const Value &Given, const Variable *Hole) {
                         return Given.Is == Value::Kind::Variable &&
                                Given.V == Hole;
                       });
  };
  Op &Branches = *std::prev(Ops.end(), 2);
  for (Op::Arm &Arm : Branches.Arms)
    Arm.Ops.remove_if(PassesNothing);
  Ops.insert(std::prev(Ops.end()), std::move(Shared));
}

static void dropLastContinue(Block &Ops) {
  if (!Ops.empty() && Ops.back().Is == Kind::Continue)
    Ops.pop_back();
  if (!Ops.empty() &&
      (Ops.back().Is == Kind::If || Ops.back().Is == Kind::Scope))
    for (Op::Arm &Arm : Ops.back().Arms)
      dropLastContinue(Arm.Ops);
}

/// Whether \p Ops leave their loop, and only at their end.
static bool onlyLeaves(const Block &Ops) {
  OpRange Before(
      Ops.begin(),
      std::prev(Ops.end(), !Ops.empty() && Ops.back().Is == Kind::Break));
  return !completes(Ops) && !leavesBy(Before, Kind::Break) &&
         !leavesBy(Ops, Kind::Continue);
}

/// `for (;;) { if (c) { A; break; } B }` becomes `while (!c) { B } A`.
static void rotate(Block &Ops, Block::iterator Loop) {
  Block &Body = Loop->then();
  if (Body.empty() || Body.front().Is != Kind::If || Body.front().Constexpr ||
      !Body.front().otherwise().empty() || completes(Body.front().then()))
    return;
  Op &If = Body.front();
  Block Rest(std::next(Body.begin()), Body.end());
  bool IsFirst = onlyLeaves(If.then());
  Block &Last = IsFirst ? If.then() : Rest;
  Block &Repeated = IsFirst ? Rest : If.then();
  bool Breaks = !Last.empty() && Last.back().Is == Kind::Break;
  // The other ways out of the loop must not run into A.
  if (!onlyLeaves(Last) || (!Breaks && hasOp(Repeated, Kind::Exit)) ||
      (Last.size() > Breaks && leavesBy(Repeated, Kind::Break)))
    return;
  if (Breaks)
    Last.pop_back();
  Loop->Operand = IsFirst ? If.Operand.negated() : If.Operand;
  Loop->Anchor = If.Anchor;
  Ops.splice(std::next(Loop), Last);
  Body = Block(Repeated);
  dropLastContinue(Body);
}

static void rotateLoops(Block &Ops) {
  for (auto At = Ops.begin(); At != Ops.end(); ++At)
    if (At->Is == Kind::Loop && !At->Operand)
      rotate(Ops, At);
}

static bool mayChange(const Op &Single, const Variable *V, const Plan &P) {
  bool Changes = false;
  forEachOp(Block{Single}, [&](const Op &Each) {
    Changes |=
        Each.Target == V || (usesOf(Each, P).contains(V) && V != P.Object &&
                             V->From != Variable::Origin::Result &&
                             (!V->Decl || P.F.usesOf(V->Decl).Modified));
  });
  return Changes;
}

static bool usesStack(OpRange Ops) {
  return llvm::any_of(
      ArrayRef{Kind::Break, Kind::Continue, Kind::Pass, Kind::Peek},
      [&](Kind Is) { return hasOp(Ops, Is); });
}

/// The first of \p Ops that leaves or uses the stack, or else their end.
static Block::iterator nextUseOfStack(Block::iterator First,
                                      Block::iterator End) {
  while (First != End && !usesStack(OpRange(First, std::next(First))))
    ++First;
  return First;
}

/// A frame that is popped and pushed again stays where it is, and only its
/// changed fields are stored. The push may be in a branch that then leaves.
static void reuseFrame(Block &Ops, const Plan &P) {
  auto Pop =
      llvm::find_if(Ops, [](const Op &Each) { return Each.Is == Kind::Pop; });
  auto Next = nextUseOfStack(Pop, Ops.end());
  if (Next == Ops.end())
    return;
  Block Between(std::next(Pop), Next);
  Op *Push = &*Next;
  if (Next->Is == Kind::If && !completes(Next->then()) &&
      Next->otherwise().empty()) {
    Block &Arm = Next->then();
    auto Inner = nextUseOfStack(Arm.begin(), Arm.end());
    Push = Inner == Arm.end() ? Push : &*Inner;
    Between.insert(Between.end(), Arm.begin(), Inner);
    Between.push_back({Kind::Evaluate, nullptr, Next->Operand});
  }
  if (Push->Is != Kind::Pass || !Push->Next || Push->Operand)
    return;
  auto First = Pop;
  while (First != Ops.begin() && std::prev(First)->Is == Kind::Restore) {
    const Variable *V = (--First)->Target;
    if (!V->Moves && !Push->Saved.contains(V) &&
        llvm::none_of(Between,
                      [&](auto &Each) { return mayChange(Each, V, P); }))
      Push->Live.remove(V);
  }
  Push->InPlace = true;
  if (Push != &*Next)
    return Ops.splice(std::next(Next), Ops, Pop);
  Variables Used = usesOf(Block(std::next(Pop), Ops.end()), P);
  for (auto At = First; At != Pop;)
    At = Used.contains(At->Target) ? std::next(At) : Ops.erase(At);
  Ops.erase(Pop);
}

/// Whether \p Ops drop the top frame, and go on without another look at it.
static bool popsAndCompletes(const Block &Ops) {
  return !Ops.empty() && Ops.front().Is == Kind::Pop && completes(Ops) &&
         !usesStack(Ops);
}

/// Takes out of the two branches on a tag what both do to the frame.
static void shareRestores(Block &Ops) {
  auto If = llvm::find_if(Ops, [](const Op &Each) {
    return Each.Is == Kind::If && Each.Operand.Is == Value::Kind::Tag;
  });
  if (If == Ops.end())
    return;
  bool HasElse = !If->otherwise().empty() || completes(If->then());
  Block &First = If->then(), &Other = HasElse ? If->otherwise() : Ops;
  auto Second = HasElse ? Other.begin() : std::next(If);
  while (Second != Other.end() && Second->Is == Kind::Restore &&
         First.front().Is == Kind::Restore &&
         First.front().Target == Second->Target) {
    Ops.splice(If, First, First.begin());
    Second = Other.erase(Second);
  }
  if (HasElse && popsAndCompletes(First) && popsAndCompletes(Other)) {
    Ops.splice(std::next(If), First, First.begin());
    Other.pop_front();
  }
}

/// The result starts as zero, so the way down need not store that.
static void dropInitialResults(Block &Loops, const Plan &P) {
  Op &Down = Loops.front();
  if (Down.Is != Kind::Loop || hasOp(Down.then(), Kind::Receive) ||
      hasOp(Down.then(), Kind::Peek) ||
      !P.F.holdsForResult([](QualType T) { return T->isScalarType(); }))
    return;
  forEachBlock(Down.then(), [&](Block &Ops) {
    if (Ops.size() < 2 || Ops.back().Is != Kind::Break)
      return;
    auto Store = std::prev(Ops.end(), 2);
    if (Store->Is == Kind::SetResult &&
        Facts(P).of(Store->Operand).equals({}) == true) {
      Ops.back().Anchor = Store->Anchor;
      Ops.erase(Store);
    }
  });
}

void shapeLoops(Plan &P) {
  forEachOp(P.Loops, [](Op &Each) {
    if (Each.Is == Kind::Loop)
      dropLastContinue(Each.then());
  });
  flatten(P.Loops, P);
  forEachBlock(P.Loops, rotateLoops);
  dropInitialResults(P.Loops, P);
  // A way out that no longer stores a result may now be a condition.
  forEachBlock(P.Loops, rotateLoops);
  forEachBlock(P.Loops, [&](Block &Ops) {
    reuseFrame(Ops, P);
    shareRestores(Ops);
  });
  flatten(P.Loops, P);
}

} // namespace clang::unrecurse
