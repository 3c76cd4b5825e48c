// Declares a variable where nested loops give it a value, and not at the top of
// the function. The way down and the way up then each have their own.
#include "matchers/function/Queries.h"
#include "matchers/passes/Liveness.h"
#include "matchers/passes/Passes.h"

namespace clang::unrecurse {

using Kind = Op::Kind;
using Origin = Variable::Origin;

namespace {

/// How the operations treat one variable.
struct Access {
  llvm::function_ref<bool(const Op &)> Defines, Reads;

  bool isReadIn(OpRange Ops) const {
    bool Found = false;
    forEachOp(Ops, [&](const Op &Each) { Found |= Reads(Each); });
    return Found;
  }

  /// Collects the definitions that can be declarations. Returns false if some
  /// use in \p Ops is in the scope of none of them.
  bool findDeclarations(Block &Ops, SmallVectorImpl<Op *> &Found) const {
    for (auto At = Ops.begin(); At != Ops.end(); ++At) {
      if (Reads(*At))
        return false;
      if (Defines(*At)) {
        Found.push_back(&*At);
        return isReadIn(OpRange(std::next(At), Ops.end()));
      }
      for (Op::Arm &Arm : At->Arms)
        if (!findDeclarations(Arm.Ops, Found))
          return false;
      for (auto &Exit : At->Exits)
        if (!findDeclarations(Exit.second, Found))
          return false;
    }
    return true;
  }

  bool declareIn(Block &Ops) const {
    SmallVector<Op *, 2> Found;
    if (!findDeclarations(Ops, Found) || Found.empty())
      return false;
    for (Op *Each : Found)
      Each->Declares = true;
    return true;
  }
};

} // namespace

static bool canScope(const Variable &V) {
  return !V.BlockLocal && !V.IsLent && V.From >= Origin::Local &&
         V.Storage != Variable::StorageKind::Closure &&
         !(V.Decl && (V.Decl->hasAttrs() || !V.Decl->hasLocalStorage()));
}

/// The variable in which calls return their result is not one of the plan.
static void scopeResult(Plan &P) {
  auto IsResult = [](const Variable *V) {
    return V->From == Origin::Result && !V->Spilled;
  };
  auto Defines = [](const Op &Each) { return Each.Is == Kind::SetResult; };
  auto Reads = [&](const Op &Each) {
    return Each.Is == Kind::Receive ||
           (Each.Is == Kind::Exit && !Each.Operand) ||
           llvm::any_of(usesOf(Each, P), IsResult);
  };
  if (P.MovesResult ||
      (!hidesConstResult(P.F) &&
       P.F.holdsForResult([&](QualType T) { return P.F.isPlain(T); })))
    Access{Defines, Reads}.declareIn(P.Loops);
}

void scopeVariables(Plan &P, Verdict &) {
  if (P.Loops.empty())
    return;
  // Another configuration may leave out the only use of a user's variable.
  bool Varies = !P.F.variants().Optional.empty();
  for (Variable &V : P.Vars) {
    auto Defines = [&](const Op &Each) {
      return Each.Target == &V &&
             (Each.Is == Kind::Restore || Each.Is == Kind::Receive ||
              (Each.Is == Kind::Initialize && Each.Operand));
    };
    auto Reads = [&](const Op &Each) { return usesOf(Each, P).contains(&V); };
    V.IsScoped = canScope(V) && (!Varies || V.Loop) &&
                 Access{Defines, Reads}.declareIn(P.Loops);
  }
  if (!Varies)
    scopeResult(P);
}

} // namespace clang::unrecurse
