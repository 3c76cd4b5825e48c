#include "matchers/lowering/ResultSharing.h"

namespace clang::unrecurse {

using Substitutes = llvm::DenseMap<const Variable *, Variable *>;

static bool areAlike(const Variable &A, const Variable &B) {
  auto IsPlain = [](const Variable &V) {
    return V.Storage == Variable::StorageKind::Value && !V.Pinned &&
           !V.NeedsDestructor && !V.Type.isNull();
  };
  return IsPlain(A) && IsPlain(B) && A.Type == B.Type && A.Hint == B.Hint;
}

/// The calls whose results have to outlast another call.
static SmallVector<const Op *, 8> callsWithSpilledResults(const Plan &P) {
  SmallVector<const Op *, 8> Calls;
  Variables Spilled;
  for (const Step &Each : P.Steps)
    forEachOp(Each.Ops, [&](const Op &Single) {
      Spilled.set_union(Single.Live);
      if (Single.Is == Op::Kind::Call && Single.Target)
        Calls.push_back(&Single);
    });
  llvm::erase_if(
      Calls, [&](const Op *Call) { return !Spilled.contains(Call->Target); });
  return Calls;
}

static Substitutes chooseSubstitutes(const Plan &P) {
  Substitutes Chosen;
  std::vector<SmallVector<const Op *, 4>> Teams;
  for (const Op *Call : callsWithSpilledResults(P)) {
    auto CanShareWith = [&](const Op *Other) {
      return areAlike(*Call->Target, *Other->Target) &&
             !Call->Live.contains(Other->Target) &&
             !Other->Live.contains(Call->Target);
    };
    auto Team = llvm::find_if(Teams, [&](ArrayRef<const Op *> Members) {
      return llvm::all_of(Members, CanShareWith);
    });
    if (Team == Teams.end()) {
      Teams.push_back({Call});
      continue;
    }
    Chosen[Call->Target] = Team->front()->Target;
    Team->push_back(Call);
  }
  return Chosen;
}

void shareResults(Plan &P) {
  Substitutes Chosen = chooseSubstitutes(P);
  auto Substitute = [&](auto *&V) {
    if (Variable *Shared = Chosen.lookup(V))
      V = Shared;
  };
  for (auto &Known : P.Evaluated)
    Substitute(Known.second.V);
  for (Step &Each : P.Steps)
    forEachOp(Each.Ops, [&](Op &Single) {
      Substitute(Single.Target);
      Substitute(Single.Operand.V);
      Substitute(Single.Object.V);
      for (Value &Argument : Single.Arguments)
        Substitute(Argument.V);
      for (const Variable *V : Single.Live.takeVector()) {
        Substitute(V);
        Single.Live.insert(V);
      }
    });
}

} // namespace clang::unrecurse
