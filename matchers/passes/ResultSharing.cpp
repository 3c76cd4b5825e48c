// Lets the results of different calls share a variable, and so a field of the
// frame, if neither is live when the other is received.
//
//   case Add: return f(e->left) + f(e->right);
//   case Mul: return f(e->left) * f(e->right);     both spill `left`
#include "matchers/passes/Liveness.h"
#include "matchers/passes/Passes.h"

namespace clang::unrecurse {

static bool areAlike(const Variable &A, const Variable &B) {
  auto IsPlain = [](const Variable &V) {
    return V.Storage == Variable::StorageKind::Value && !V.Pinned &&
           !V.NeedsDestructor && !V.Type.isNull();
  };
  return IsPlain(A) && IsPlain(B) && A.Type == B.Type && A.Hint == B.Hint;
}

static Substitutes chooseSubstitutes(Plan &P) {
  Variables Spilled = liveAcrossCalls(P);
  Substitutes Chosen;
  std::vector<SmallVector<const Op *, 4>> Classes;
  forEachOp(P, [&](const Op &Call) {
    if (Call.Is != Op::Kind::Call || !Spilled.contains(Call.Target))
      return;
    auto CanShareWith = [&](const Op *Other) {
      return areAlike(*Call.Target, *Other->Target) &&
             !Call.Live.contains(Other->Target) &&
             !Other->Live.contains(Call.Target);
    };
    auto Class = llvm::find_if(Classes, [&](ArrayRef<const Op *> Members) {
      return llvm::all_of(Members, CanShareWith);
    });
    if (Class == Classes.end())
      return Classes.push_back({&Call});
    Chosen[Call.Target] = Class->front()->Target;
    Class->push_back(&Call);
  });
  return Chosen;
}

void substitute(Plan &P, const Substitutes &Chosen) {
  auto Substitute = [&](auto *&V) {
    if (Variable *Shared = Chosen.lookup(V))
      V = Shared;
  };
  for (auto &Known : P.Evaluated)
    Substitute(Known.second.V);
  forEachOp(P, [&](Op &Single) {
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

void shareResults(Plan &P, Verdict &) { substitute(P, chooseSubstitutes(P)); }

} // namespace clang::unrecurse
