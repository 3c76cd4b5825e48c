#include "rewriters/emit/AliasScopes.h"
#include "matchers/passes/Liveness.h"

namespace clang::unrecurse {

using Kind = Op::Kind;

namespace {

/// Places the alias of one variable.
class AliasPlacer {
public:
  AliasPlacer(const Plan &P, const Variable &V, AliasScopes &Scopes)
      : P(P), V(V), Scopes(Scopes) {}

  /// Declares it in \p Ops as early as it serves all that follow, and in the
  /// arms of the operations before that.
  bool place(const Block &Ops) {
    auto PlaceIn = [&](const Op::Arm &Arm) { return place(Arm.Ops); };
    for (auto At = Ops.begin(); At != Ops.end(); ++At) {
      if (!needs({*At}))
        continue;
      if (declareFor(OpRange(At, Ops.end())))
        return true;
      if (At->Arms.empty() || needsItself(*At) ||
          !llvm::all_of(At->Arms, PlaceIn))
        return false;
    }
    return true;
  }

  bool needs(const Block &Ops) const {
    return anyOp(Ops, [&](const Op &Each) { return needsItself(Each); });
  }

private:
  static bool anyOp(OpRange Ops, llvm::function_ref<bool(const Op &)> Test) {
    bool Found = false;
    forEachOp(Ops, [&](const Op &Each) { Found |= Test(Each); });
    return Found;
  }

  bool needsItself(const Op &Single) const {
    return namesNeededBy(Single, P).contains(&V);
  }

  bool rebinds(const Op &Single) const {
    return Single.Target == &V ||
           (Single.Is == Kind::Pass && V.From == Variable::Origin::Parameter);
  }

  bool declareFor(OpRange Ops) {
    Users.clear();
    if (bool IsValid = true; !follow(Ops, IsValid))
      return false;
    Scopes.Declared[&*Ops.begin()].insert(&V);
    for (const Op *Each : Users)
      Scopes.Usable[Each].insert(&V);
    return true;
  }

  /// Returns false if some operation needs the alias once it is out of date.
  bool follow(OpRange Ops, bool &IsValid) {
    return llvm::all_of(Ops,
                        [&](const Op &Each) { return follow(Each, IsValid); });
  }

  bool follow(const Op &Single, bool &IsValid) {
    bool Rebinds =
        anyOp(Block{Single}, [&](auto &Each) { return rebinds(Each); });
    bool Needs = needsItself(Single);
    IsValid &= !(Rebinds && Single.Is == Kind::Loop);
    if (Needs && !IsValid)
      return false;
    // A Pass may move into the head of its loop, where the alias is unknown.
    if (Needs || (IsValid && Single.Is != Kind::Pass))
      Users.push_back(&Single);
    bool IsValidAfter =
        IsValid && !rebinds(Single) && !(Rebinds && Single.Is == Kind::Switch);
    auto Follow = [&, Before = IsValid](const Block &Inner) {
      bool IsStillValid = Before;
      bool Fits = follow(Inner, IsStillValid);
      IsValidAfter &= IsStillValid || !completes(Inner);
      return Fits;
    };
    bool Fits =
        llvm::all_of(Single.Arms, [&](auto &Arm) { return Follow(Arm.Ops); }) &&
        llvm::all_of(llvm::make_second_range(Single.Exits), Follow);
    IsValid = IsValidAfter;
    return Fits;
  }

  const Plan &P;
  const Variable &V;
  AliasScopes &Scopes;
  SmallVector<const Op *, 16> Users;
};

} // namespace

std::optional<AliasScopes> findAliasScopes(const Plan &P,
                                           const Variables &Aliased) {
  AliasScopes Scopes;
  for (const Variable *V : Aliased) {
    AliasPlacer Placer(P, *V, Scopes);
    // A closure is declared anew, with the aliases that it captures.
    if (V->Storage == Variable::StorageKind::Closure || V == P.Object ||
        Placer.needs(P.Prologue) || !Placer.place(P.Loops))
      return std::nullopt;
  }
  return Scopes;
}

} // namespace clang::unrecurse
