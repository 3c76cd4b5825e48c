// Checks the invariants of a plan that the passes and the writers rely on.
#include "matchers/passes/Passes.h"

namespace clang::unrecurse {

using Kind = Op::Kind;

static bool hasFieldsOfItsKind(const Op &O) {
  switch (O.Is) {
  case Kind::Source:
    return !O.Statements.empty() || O.Text.Begin < O.Text.End;
  case Kind::Evaluate:
  case Kind::SetResult:
    return bool(O.Operand);
  case Kind::Initialize:
  case Kind::Receive:
  case Kind::Advance:
  case Kind::Destroy:
    return O.Target;
  case Kind::Store:
    return O.Operand && O.Object;
  case Kind::If:
    return O.Operand && O.Arms.size() == 2;
  case Kind::Switch:
    return O.Operand && !O.Arms.empty();
  case Kind::Scope:
    return O.Arms.size() == 1;
  case Kind::Call:
  case Kind::TailCall:
    return O.Site && O.Arguments.size() >= O.Site->Arguments.size() &&
           bool(O.Next) == (O.Is == Kind::Call);
  case Kind::Jump:
    return O.Next;
  case Kind::Defer:
    return O.Operand && O.Work;
  case Kind::Handle:
    return !O.Statements.empty();
  case Kind::Exit:
  case Kind::Return:
  case Kind::SetHandler:
    return true;
  // These belong to Plan::Loops, and not to steps.
  case Kind::Break:
  case Kind::Continue:
  case Kind::Loop:
  case Kind::Pass:
  case Kind::Peek:
  case Kind::Restore:
  case Kind::Pop:
    return false;
  }
  llvm_unreachable("unknown kind of operation");
}

/// Unchanged parameters and closures can be live without a field in the frame.
static bool survivesCall(const Variable *V) {
  return V->BlockLocal
             ? V->From == Variable::Origin::Parameter
             : V->Spilled || V->Storage == Variable::StorageKind::Closure;
}

namespace {
class Verifier {
public:
  Verifier(const Plan &P, PlanStage Stage) : P(P), Stage(Stage) {
    Owned.insert_range(llvm::make_pointer_range(P.Steps));
    Owned.insert_range(llvm::make_pointer_range(P.Vars));
  }

  std::string run() {
    if (P.Steps.empty())
      return "there is no entry step";
    for (const Variable &V : P.Vars)
      require(!V.Spilled || !V.BlockLocal, "a block-local variable is spilled");
    for (const Value &Known : llvm::make_second_range(P.Evaluated))
      verify(Known);
    // Lowering may leave unreachable steps unfinished, so they are not visited.
    Reachable.insert(&P.Steps.front());
    for (size_t Visited = 0; Visited < Reachable.size();) {
      const Step *Next = Reachable[Visited++];
      Where = " in step " + Next->Hint;
      verify(Next->Ops);
      require(!completes(Next->Ops), "control falls off the end");
    }
    Where.clear();
    require(Stage < PlanStage::Merged || Reachable.size() == P.Steps.size(),
            "a step is unreachable");
    return Broken;
  }

private:
  bool require(bool Holds, StringRef Otherwise) {
    if (!Holds && Broken.empty())
      Broken = Otherwise.str() + Where;
    return Holds;
  }

  bool verify(const Variable *V) {
    return require(!V || Owned.contains(V), "a variable is not in the plan");
  }

  void verify(const Value &Used) {
    require(!Used || Used.Is == Value::Kind::Truth ||
                Used.Is == Value::Kind::Null || Used.E || Used.V || Used.To ||
                Used.Site,
            "an operand is empty");
    verify(Used.V);
    verify(Used.Limit);
  }

  void verify(const Op &O) {
    require(hasFieldsOfItsKind(O), "an operation lacks a field of its kind");
    verify(O.Target);
    for (const Value &Used : llvm::concat<const Value>(
             ArrayRef(O.Operand), ArrayRef(O.Object), O.Arguments))
      verify(Used);
    for (const Variable *V : O.Live)
      if (verify(V) && Stage >= PlanStage::StorageAssigned)
        require(survivesCall(V), "a live variable is not spilled");
    if (!O.Next ||
        !require(Owned.contains(O.Next), "a target is not in the plan"))
      return;
    Reachable.insert(O.Next);
    require(O.Is != Kind::Call || !O.Target ||
                hasOp(O.Next->Ops, Kind::Receive),
            "a result is not received");
  }

  void verify(const Block &Ops) {
    for (const Op &O : Ops) {
      verify(O);
      require(!O.isTerminator() || &O == &Ops.back(),
              "an operation follows a terminator");
      for (const Op::Arm &Arm : O.Arms)
        verify(Arm.Ops);
      for (const auto &Exit : O.Exits)
        verify(Exit.second);
    }
  }

  const Plan &P;
  PlanStage Stage;
  llvm::DenseSet<const void *> Owned;
  llvm::SetVector<const Step *> Reachable;
  std::string Where, Broken;
};
} // namespace

std::string verifyPlan(const Plan &P, PlanStage Stage) {
  return Verifier(P, Stage).run();
}

} // namespace clang::unrecurse
