// Lowering makes a step for every label, loop and join. These passes merge the
// steps again, and restore the nesting that a person would write.
#include "matchers/passes/Liveness.h"
#include "matchers/passes/Passes.h"

namespace clang::unrecurse {

using Kind = Op::Kind;

namespace {

class StepMerger {
public:
  explicit StepMerger(Plan &P) : P(P) {}

  void run() {
    for (Changed = true; Changed;) {
      Changed = false;
      forwardJumps();
      skipEmptyEntry();
      dropUnreachable();
      for (Step &Each : P.Steps)
        inlineSteps(Each.Ops, Each);
    }
  }

private:
  /// The target of \p Ops if it is a single jump, or else null.
  static Step *onlyJumpOf(const Block &Ops) {
    return Ops.size() == 1 && Ops.front().Is == Kind::Jump ? Ops.front().Next
                                                           : nullptr;
  }

  /// Popping a frame destroys its values anyway.
  void dropDestroysBeforeReturn(Block &Ops) {
    if (Ops.empty() || Ops.back().Is != Kind::Return || Ops.back().Operand)
      return;
    while (Ops.size() > 1 && std::prev(Ops.end(), 2)->Is == Kind::Destroy &&
           !std::prev(Ops.end(), 2)->Target->Discarded) {
      Ops.erase(std::prev(Ops.end(), 2));
      Changed = true;
    }
  }

  static const Op *constantReturnOf(const Step &S) {
    if (S.Ops.size() != 1 || S.Ops.front().Is != Kind::Return)
      return nullptr;
    const Value &Given = S.Ops.front().Operand;
    bool Literal =
        Given.Is == Value::Kind::Source && Given.E->getType()->isScalarType() &&
        isa<IntegerLiteral, CXXBoolLiteralExpr, CXXNullPtrLiteralExpr>(
            bare(Given.E));
    return !Given || Given.Is == Value::Kind::Truth || Literal ? &S.Ops.front()
                                                               : nullptr;
  }

  /// Threads \p From through steps that only jump or return a constant.
  void forward(Op &From) {
    // The bound stops at an empty endless loop, which is a cycle of jumps.
    for (size_t Hops = 0; Hops < P.Steps.size(); ++Hops) {
      Step *To = onlyJumpOf(From.Next->Ops);
      if (!To)
        break;
      if (From.Next->WellNamed && !To->WellNamed) {
        To->Hint = From.Next->Hint;
        To->WellNamed = true;
      }
      From.Next = To;
    }
    if (const Op *Return =
            From.Is == Kind::Jump ? constantReturnOf(*From.Next) : nullptr) {
      From = *Return;
      Changed = true;
    }
  }

  void forwardJumps() {
    for (Step &Each : P.Steps) {
      forEachOp(Each.Ops, [&](Op &From) {
        if (From.Next && From.Is != Kind::SetHandler)
          forward(From);
      });
      forEachOp(Each.Ops, [&](Op &From) {
        if (From.Is == Kind::Switch)
          mergeCases(From);
      });
      dropDestroysBeforeReturn(Each.Ops);
    }
  }

  void skipEmptyEntry() {
    Step *To = onlyJumpOf(P.Steps.front().Ops);
    if (!To || To == &P.Steps.front())
      return;
    To->Hint = P.Steps.front().Hint;
    P.Steps.splice(
        P.Steps.begin(), P.Steps,
        llvm::find_if(P.Steps, [&](const Step &Each) { return &Each == To; }));
  }

  /// Neighbouring cases that only jump to one step share an arm.
  static void mergeCases(Op &Switch) {
    for (auto At = Switch.Arms.begin(); std::next(At) != Switch.Arms.end();) {
      auto Next = std::next(At);
      if (!onlyJumpOf(At->Ops) ||
          onlyJumpOf(At->Ops) != onlyJumpOf(Next->Ops)) {
        ++At;
        continue;
      }
      llvm::append_range(At->Labels, Next->Labels);
      Switch.Arms.erase(Next);
    }
  }

  /// A step that only returns a variable is shorter than the jump to it.
  static const Op *variableReturnOf(const Step &S) {
    const Op &Only = S.Ops.front();
    return S.Ops.size() == 1 && Only.Is == Kind::Return &&
                   (Only.Operand.V ||
                    (Only.Operand.E && variableOf(Only.Operand.E)))
               ? &Only
               : nullptr;
  }

  void dropUnreachable() {
    Predecessors.clear();
    SmallVector<const Step *, 16> Worklist{&P.Steps.front()};
    Predecessors[Worklist[0]] = 1;
    while (!Worklist.empty())
      forEachOp(Worklist.pop_back_val()->Ops, [&](const Op &From) {
        if (From.Next && Predecessors[From.Next]++ == 0)
          Worklist.push_back(From.Next);
      });
    P.Steps.remove_if(
        [&](const Step &S) { return !Predecessors.contains(&S); });
  }

  /// Collects the arms that end \p Branching with a jump, including those of
  /// nested ifs.
  static void findLastJumps(Op &Branching, SmallVectorImpl<Block *> &Found) {
    for (Op::Arm &Arm : Branching.Arms) {
      if (Arm.Ops.empty())
        continue;
      if (Arm.Ops.back().Is == Kind::Jump)
        Found.push_back(&Arm.Ops);
      else if (Arm.Ops.back().Is == Kind::If)
        findLastJumps(Arm.Ops.back(), Found);
    }
  }

  /// Arms that jump to the same step fall out of their `if` instead.
  void joinArms(Block &Ops) {
    if (Ops.empty() || Ops.back().Is != Kind::If || completes(Ops))
      return;
    SmallVector<Block *, 4> Ends;
    findLastJumps(Ops.back(), Ends);
    llvm::MapVector<Step *, unsigned> Counts;
    for (const Block *End : Ends)
      ++Counts[End->back().Next];
    auto *Best = llvm::max_element(Counts, llvm::less_second());
    if (Best == Counts.end() || Best->second < 2 ||
        Best->second != Predecessors[Best->first])
      return;
    for (Block *End : Ends)
      if (End->back().Next == Best->first)
        End->pop_back();
    Ops.push_back({.Is = Kind::Jump, .Next = Best->first});
    Predecessors[Best->first] = 1;
    Changed = true;
  }

  /// Replaces a jump with the operations of its target, if that has no other
  /// predecessor.
  void inlineSteps(Block &Ops, const Step &Owner) {
    for (auto At = Ops.begin(); At != Ops.end(); ++At) {
      while (At->Is == Kind::Jump && At->Next != &Owner &&
             Predecessors[At->Next] == 1) {
        Step *Next = At->Next;
        Predecessors[Next] = 0;
        Ops.splice(Ops.end(), Next->Ops);
        At = Ops.erase(At);
        Changed = true;
        if (At == Ops.end())
          return;
      }
      if (At->Is == Kind::Jump && !At->Next->Ops.empty() &&
          variableReturnOf(*At->Next)) {
        *At = *variableReturnOf(*At->Next);
        Changed = true;
      }
      if (At->Is != Kind::Scope)
        for (Op::Arm &Arm : At->Arms)
          inlineSteps(Arm.Ops, Owner);
      if (std::next(At) == Ops.end())
        joinArms(Ops);
    }
  }

  Plan &P;
  llvm::DenseMap<const Step *, unsigned> Predecessors;
  bool Changed = false;
};

} // namespace

/// Whether \p Scope declares a name that the enclosing block may also use.
static bool declaresKnownName(const Block &Outer, const Op &Scope,
                              const Plan &P) {
  Variables Near;
  for (const Variable &V : P.Vars)
    if (V.From == Variable::Origin::Parameter)
      Near.insert(&V);
  for (const Op &Each : Outer) {
    if (&Each == &Scope)
      break;
    Near.set_union(usesOf(Each, P));
    for (const Op::Arm &Arm : Each.Arms)
      Near.set_union(usesOf(Arm.Ops, P));
    if (Each.Target)
      Near.insert(Each.Target);
  }
  for (const Op &Each : Scope.then())
    for (const Stmt *S : Each.Statements)
      if (const auto *Declaration = dyn_cast<DeclStmt>(unlabelled(S)))
        for (const Decl *D : Declaration->decls())
          if (const auto *Named = dyn_cast<NamedDecl>(D);
              Named && llvm::any_of(Near, [&](const Variable *V) {
                return V->Hint == nameOf(Named);
              }))
            return true;
  return false;
}

/// Whether the scope at \p At can be merged into the enclosing block.
static bool endsWithBlock(const Block &Ops, Block::const_iterator At,
                          const Plan &P) {
  auto Next = std::next(At);
  bool Last =
      Next == Ops.end() ||
      llvm::is_contained({Kind::Jump, Kind::Break, Kind::Continue}, Next->Is) ||
      (Next->Is == Kind::Return && !Next->Operand);
  return Last && !declaresKnownName(Ops, *At, P);
}

/// The arm that exits should come first, so that the other needs no nesting.
static bool readsBetterInverted(const Op &If) {
  auto OnlyReturns = [](const Block &Ops) {
    return Ops.size() == 1 &&
           llvm::is_contained({Kind::Return, Kind::Exit}, Ops.front().Is);
  };
  // With nothing else to go by, the condition stays as the user wrote it.
  bool AreAlike = !If.otherwise().empty() && completes(If.then()) &&
                  completes(If.otherwise());
  return If.then().empty() ||
         (AreAlike && If.Operand.Negated && If.Operand.E) ||
         (completes(If.then()) && !completes(If.otherwise())) ||
         (OnlyReturns(If.otherwise()) && !OnlyReturns(If.then()) &&
          If.then().front().Is != Kind::Jump);
}

void flatten(Block &Ops, const Plan &P) {
  for (auto At = Ops.begin(); At != Ops.end();) {
    if (At->Is == Kind::Scope && endsWithBlock(Ops, At, P)) {
      Ops.splice(std::next(At), At->then());
      At = Ops.erase(At);
      continue;
    }
    if (At->Is == Kind::If && !At->Constexpr) {
      if (readsBetterInverted(*At)) {
        At->Operand = At->Operand.negated();
        At->then().swap(At->otherwise());
      }
      if (!completes(At->then()) &&
          (std::next(At) == Ops.end() || At->otherwise().empty()))
        Ops.splice(std::next(At), At->otherwise());
    }
    for (Op::Arm &Arm : At->Arms)
      flatten(Arm.Ops, P);
    for (auto &Exit : At->Exits)
      flatten(Exit.second, P);
    ++At;
  }
}

/// A step of a discarded `if constexpr` branch must not be instantiated.
static void applyConstexprConditions(Step &S) {
  for (const Value &Condition : llvm::reverse(S.ConstexprConditions)) {
    Op If{Kind::If, nullptr, Condition};
    If.Constexpr = true;
    If.Arms.resize(2);
    If.then().swap(S.Ops);
    S.Ops.push_back(std::move(If));
    S.Ops.push_back({Kind::Return});
  }
}

void mergeSteps(Plan &P, Verdict &) { StepMerger(P).run(); }

void restructure(Plan &P, Verdict &) {
  for (Step &Each : P.Steps) {
    flatten(Each.Ops, P);
    applyConstexprConditions(Each);
  }
}

} // namespace clang::unrecurse
