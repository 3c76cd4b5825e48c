#include "matchers/passes/Jumps.h"

namespace clang::unrecurse {

using Kind = Op::Kind;

static bool isJumpTo(const Op &Single, const Step *To) {
  return Single.Is == Kind::Jump && Single.Next == To;
}

unsigned countJumps(OpRange Ops, const Step *To) {
  unsigned Count = 0;
  forEachOp(Ops, [&](const Op &Each) { Count += isJumpTo(Each, To); });
  return Count;
}

static unsigned countJumps(Block::const_iterator At, const Step *To) {
  return countJumps(OpRange(At, std::next(At)), To);
}

/// Whether \p Test holds for \p Exit and each statement around it in \p Kept.
static bool holdsUpTo(const Stmt *Exit, const Op &Kept, const Function &F,
                      llvm::function_ref<bool(const Stmt *)> Test) {
  for (const Stmt *S = Exit; !llvm::is_contained(Kept.Statements, S);
       S = F.parent(S))
    if (!Test(S))
      return false;
  return true;
}

/// Whether a `break` at \p Exit would leave no statement of the user's.
static bool canBreakAt(const Stmt *Exit, const Op &Kept, const Function &F) {
  return holdsUpTo(Exit, Kept, F, [&](const Stmt *S) {
    return !isLoop(F.parent(S)) && !isa<SwitchStmt>(F.parent(S));
  });
}

/// Whether nothing of \p Kept would run after \p Exit, if that did not leave.
static bool endsStatements(const Stmt *Exit, const Op &Kept, const Plan &P) {
  const Stmt *Outermost = Exit;
  auto IsLast = [&](const Stmt *S) {
    Outermost = P.F.parent(S);
    const auto *Braced = dyn_cast<CompoundStmt>(Outermost);
    return Braced ? Braced->body_back() == S : isa<IfStmt>(Outermost);
  };
  return holdsUpTo(Exit, Kept, P.F, IsLast) &&
         Outermost == Kept.Statements.back() &&
         !P.F.variants().anyIn(Kept.Text) && P.Text.directives().empty();
}

static bool breakTo(Block &Ops, Step *To, const Plan &P);

/// Leaves the Switch \p At by `break`, and jumps to \p To from behind it.
static bool jumpAfterSwitch(Block &Ops, Block::iterator At, Step *To,
                            const Plan &P) {
  auto Next = std::next(At);
  if (completes(*At) && (Next == Ops.end() || !isJumpTo(*Next, To)))
    return false;
  if (Next == Ops.end())
    Ops.push_back({.Is = Kind::Jump, .Next = To});
  return llvm::all_of(At->Arms,
                      [&](Op::Arm &Arm) { return breakTo(Arm.Ops, To, P); });
}

static bool breakTo(Block &Ops, Step *To, const Plan &P) {
  for (auto At = Ops.begin(); At != Ops.end(); ++At) {
    if (!countJumps(At, To))
      continue;
    if (At->Is == Kind::Jump)
      *At = {Kind::Break, At->Anchor};
    if (At->Is == Kind::Switch && !jumpAfterSwitch(Ops, At, To, P))
      return false;
    for (Op::Arm &Arm : At->Arms)
      if (!breakTo(Arm.Ops, To, P))
        return false;
    for (auto &[Exit, Instead] : At->Exits)
      if (countJumps(Instead, To) &&
          (!canBreakAt(Exit, *At, P.F) || !breakTo(Instead, To, P)))
        return false;
  }
  return true;
}

/// Moves what follows the If \p At into the one arm that leads there.
static bool nestRest(Block &Ops, Block::iterator At) {
  bool First = completes(At->then());
  if (At->Is != Kind::If || At->Constexpr ||
      First == completes(At->otherwise()))
    return false;
  Block &Arm = First ? At->then() : At->otherwise();
  Arm.splice(Arm.end(), Ops, std::next(At), Ops.end());
  return true;
}

/// Lets the jumps to \p To fall off the end of \p Ops, which must lead there.
static bool fallTo(Block &Ops, Step *To, const Plan &P) {
  if (!Ops.empty() && isJumpTo(Ops.back(), To))
    Ops.pop_back();
  auto At = Ops.begin();
  while (At != Ops.end() && !countJumps(At, To))
    ++At;
  if (At == Ops.end())
    return true;
  if (std::next(At) != Ops.end() && (At->Is != Kind::If || !nestRest(Ops, At)))
    return false;
  for (auto &[Exit, Instead] : At->Exits)
    if (countJumps(Instead, To) &&
        (!endsStatements(Exit, *At, P) || !fallTo(Instead, To, P)))
      return false;
  At->Completes = true;
  return llvm::all_of(At->Arms, [&](Op::Arm &Arm) {
    return At->Is == Kind::Switch ? breakTo(Arm.Ops, To, P)
                                  : fallTo(Arm.Ops, To, P);
  });
}

/// Runs \p Change on a copy of \p Ops, and keeps that only if it succeeds.
static bool attempt(Block &Ops, llvm::function_ref<bool(Block &)> Change) {
  Block Copy = Ops;
  if (!Change(Copy))
    return false;
  Ops = std::move(Copy);
  return true;
}

static unsigned nestingOf(const Block &Ops) {
  unsigned Deepest = 0;
  for (const Op &Each : Ops)
    for (const Op::Arm &Arm : Each.Arms)
      Deepest = std::max(Deepest, 1 + nestingOf(Arm.Ops));
  return Deepest;
}

/// Makes \p Body a loop that repeats where it jumps to \p Head, and that is
/// left for \p After, which may be null.
static bool closeLoop(Block &Body, Step *Head, Step *After, const Plan &P) {
  if (After && !breakTo(Body, After, P))
    return false;
  // A `continue` reads better than a staircase of `else`.
  auto FallsToHead = [&, Before = nestingOf(Body)](Block &Ops) {
    return fallTo(Ops, Head, P) && nestingOf(Ops) <= Before + 1;
  };
  if (!attempt(Body, FallsToHead))
    forEachOp(Body, [&](Op &Each) {
      if (isJumpTo(Each, Head))
        Each = {Kind::Continue, Each.Anchor};
    });
  Op Loop{Kind::Loop};
  Loop.Arms.emplace_back().Ops.swap(Body);
  Body.push_back(std::move(Loop));
  if (After)
    Body.push_back({.Is = Kind::Jump, .Next = After});
  return true;
}

bool makeLoop(Step &S, const Plan &P) {
  llvm::SmallSetVector<Step *, 4> Targets;
  forEachOp(S.Ops, [&](const Op &Each) {
    if (Each.Is == Kind::Jump)
      Targets.insert(Each.Next);
  });
  return Targets.remove(&S) && Targets.size() <= 1 &&
         attempt(S.Ops, [&](Block &Ops) {
           return closeLoop(Ops, &S, Targets.empty() ? nullptr : Targets[0], P);
         });
}

/// Puts \p Inner into the innermost block that has all jumps to it.
static bool place(Step *Inner, Block &Ops, const Plan &P) {
  unsigned All = countJumps(Ops, Inner);
  for (auto At = Ops.begin(); At != Ops.end(); ++At) {
    if (countJumps(At, Inner) != All || At->Is == Kind::Scope)
      continue;
    if (At->Is == Kind::Jump) {
      Ops.insert(Ops.erase(At), Inner->Ops.begin(), Inner->Ops.end());
      return true;
    }
    for (Op::Arm &Arm : At->Arms)
      if (countJumps(Arm.Ops, Inner) == All && place(Inner, Arm.Ops, P))
        return true;
  }
  if (completes(Ops) ||
      !attempt(Ops, [&](Block &Copy) { return fallTo(Copy, Inner, P); }))
    return false;
  Ops.insert(Ops.end(), Inner->Ops.begin(), Inner->Ops.end());
  return true;
}

bool placeStep(Step &Inner, Step &Outer, const Plan &P) {
  return place(&Inner, Outer.Ops, P);
}

} // namespace clang::unrecurse
