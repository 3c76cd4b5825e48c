// Writes the steps of a plan back as nested loops.
//
// First each call and each return becomes plain control flow: a call pushes a
// frame and jumps to the entry, and a return jumps to one step that pops a
// frame and goes on where that says. Then the graph is reduced to a single
// step, as in structural analysis. A step that jumps to itself becomes a loop,
// and one that only one other jumps to moves into that. Each jump must end up
// as a `break`, a `continue` or the end of a block; if one cannot, the plan
// keeps its steps.
#include "matchers/lowering/StorageKinds.h"
#include "matchers/passes/Jumps.h"
#include "matchers/passes/Liveness.h"
#include "matchers/passes/LoopShapes.h"
#include "matchers/passes/Passes.h"

namespace clang::unrecurse {

using Kind = Op::Kind;

/// Nobody could follow more of them without the names of the steps.
static constexpr size_t MaxSteps = 24;

static Op jumpTo(Step *To) { return {.Is = Kind::Jump, .Next = To}; }

static Op branch(Value Condition, Block Then, Block Else = {}) {
  Op If{Kind::If, nullptr, Condition};
  If.Arms.resize(2);
  If.then() = std::move(Then);
  If.otherwise() = std::move(Else);
  return If;
}

/// Whether \p Single declares something that other steps must not see, or that
/// must be destroyed before they run.
static bool needsOwnScope(const Op &Single, const Plan &P) {
  if (Single.Is == Kind::Initialize) {
    const Variable &V = *Single.Target;
    return V.BlockLocal && (V.NeedsDestructor || V.Pinned ||
                            V.Storage == Variable::StorageKind::Slot ||
                            V.Storage == Variable::StorageKind::Closure);
  }
  return Single.Is == Kind::Source &&
         (P.Text.mayDeclareIn(Single.Text) ||
          llvm::any_of(Single.Statements, [](const Stmt *S) {
            return isa<DeclStmt>(unlabelled(S));
          }));
}

/// Encloses such declarations, and leaves a last jump outside their scope.
static void closeScope(Block &Ops, const Plan &P) {
  auto First = llvm::find_if(
      Ops, [&](const Op &Each) { return needsOwnScope(Each, P); });
  if (First != Ops.end()) {
    Op Scope{Kind::Scope};
    Block &Inner = Scope.Arms.emplace_back().Ops;
    Inner.splice(Inner.end(), Ops, First, Ops.end());
    Ops.push_back(std::move(Scope));
  }
  if (Ops.empty() || Ops.back().Is != Kind::Scope)
    return;
  Block &Inner = Ops.back().then();
  if (!Inner.empty() && Inner.back().Is == Kind::Jump)
    Ops.splice(Ops.end(), Inner, std::prev(Inner.end()));
}

/// Takes the exit out of source text that consists of nothing else, so that a
/// loop can make a condition of the test around it.
static void unwrapLastExit(Block &Ops, const Plan &P) {
  if (Ops.empty() || Ops.back().Exits.size() != 1 ||
      Ops.back().Statements.size() != 1 || !P.Text.directives().empty())
    return;
  Op &Source = Ops.back();
  auto &[Exit, Instead] = Source.Exits.front();
  if (Exit != Source.Statements[0] || Exit->getBeginLoc().isMacroID() ||
      P.F.variants().anyIn(Source.Text))
    return;
  Block Unwrapped = std::move(Instead);
  Unwrapped.front().Anchor = Exit;
  Ops.pop_back();
  Ops.splice(Ops.end(), Unwrapped);
}

namespace {

class Structurer {
public:
  explicit Structurer(Plan &P) : P(P), Resumes(P.resumePoints()) {}

  std::optional<Block> run() {
    for (const Step &Each : P.Steps)
      Copies[&Each] = &Steps.emplace_back(Each);
    if (!Resumes.empty())
      Return = &Steps.emplace_back();
    for (Step &Each : Steps) {
      forEachBlock(Each.Ops, [&](Block &Ops) { unwrapLastExit(Ops, P); });
      forEachBlock(Each.Ops, [&](Block &Ops) { expand(Ops); });
    }
    if (Return && predecessorsOf(*Return).empty())
      return std::nullopt;
    if (Return)
      Return->Ops = popFrame();
    while (reduceOnce() || addFlag()) {
    }
    if (Steps.size() > 1 || hasOp(Steps.front().Ops, Kind::Jump))
      return std::nullopt;
    return std::move(Steps.front().Ops);
  }

private:
  void expandReturn(Block &Ops) {
    Op &Last = Ops.back();
    if (!Return) {
      Last.Is = Kind::Exit;
      return;
    }
    const Variable *Given = Last.Operand.V;
    bool IsInPlace =
        Given && Given->From == Variable::Origin::Result && !Given->Spilled;
    const Stmt *Anchor = Last.Anchor;
    if (Last.Operand && !IsInPlace)
      Last.Is = Kind::SetResult;
    else
      Ops.pop_back();
    Ops.push_back({.Is = Kind::Jump, .Anchor = Anchor, .Next = Return});
  }

  void expand(Block &Ops) {
    Kind Last = Ops.empty() ? Kind::Source : Ops.back().Is;
    if (Last == Kind::Jump) {
      Ops.back().Next = Copies.lookup(Ops.back().Next);
    } else if (Last == Kind::Return) {
      expandReturn(Ops);
    } else if (Last == Kind::Call || Last == Kind::TailCall) {
      Ops.back().Is = Kind::Pass;
      Ops.push_back(jumpTo(&Steps.front()));
    }
    shareLastPass(Ops, P);
    closeScope(Ops, P);
  }

  Block resumeAt(const Step *Resume) {
    Variables Live;
    forEachOp(P, [&](const Op &Call) {
      if (Call.Is == Kind::Call && Call.Next == Resume)
        Live.set_union(Call.Live);
    });
    Block Ops;
    for (Variable &V : P.Vars)
      if (V.Spilled && Live.contains(&V))
        Ops.push_back({.Is = Kind::Restore, .Target = &V});
    Ops.push_back({Kind::Pop});
    Ops.push_back(jumpTo(Copies.lookup(Resume)));
    return Ops;
  }

  Block popFrame() {
    Block Ops{branch({Value::Kind::NoFrames}, {{Kind::Exit}}), {Kind::Peek}};
    Value Tag{Value::Kind::Tag};
    if (Resumes.size() == 1) {
      Ops.splice(Ops.end(), resumeAt(Resumes[0]));
    } else if (Resumes.size() == 2) {
      Ops.push_back(
          branch(Tag.negated(), resumeAt(Resumes[0]), resumeAt(Resumes[1])));
    } else {
      Op &Switch = Ops.emplace_back(Op{Kind::Switch, nullptr, Tag});
      for (const Step *Each : Resumes)
        Switch.Arms.push_back({{}, resumeAt(Each), Each});
    }
    return Ops;
  }

  SmallVector<Step *, 2> predecessorsOf(const Step &To) {
    SmallVector<Step *, 2> Found;
    for (Step &Each : Steps)
      if (countJumps(Each.Ops, &To))
        Found.push_back(&Each);
    return Found;
  }

  /// Moves \p Inner into its only predecessor, if that has \p Once one jump to
  /// it, or else several.
  bool absorb(Step &Inner, bool Once) {
    SmallVector<Step *, 2> From = predecessorsOf(Inner);
    if (&Inner == &Steps.front() || From.size() != 1 || From[0] == &Inner ||
        (countJumps(From[0]->Ops, &Inner) == 1) != Once ||
        !placeStep(Inner, *From[0], P))
      return false;
    if (&Inner == Return)
      Return = From[0];
    Steps.remove_if([&](const Step &Each) { return &Each == &Inner; });
    return true;
  }

  /// Whether \p S belongs to the loop of its predecessor, unlike the return,
  /// before which the way down is a loop of its own.
  bool comesBack(const Step &S) {
    SmallVector<Step *, 2> From = predecessorsOf(S);
    return &S != Return && From.size() == 1 && From[0] != &Steps.front() &&
           (From[0] == Return || countJumps(S.Ops, From[0]));
  }

  bool reduceOnce() {
    auto Any = [&](auto Reduce) { return llvm::any_of(Steps, Reduce); };
    return Any([&](Step &S) { return comesBack(S) && absorb(S, true); }) ||
           Any([&](Step &S) {
             return comesBack(S) && !countJumps(S.Ops, &S) && absorb(S, false);
           }) ||
           Any([&](Step &S) { return makeLoop(S, P); }) ||
           Any([&](Step &S) { return absorb(S, true); }) ||
           Any([&](Step &S) { return absorb(S, false); });
  }

  /// A loop can have two entries: its own test, and the pop that resumes it. A
  /// flag then chooses between them at a single header.
  bool addFlag() {
    if (!Return || Return == &Steps.front() || Flag)
      return false;
    auto Found = llvm::find_if(llvm::drop_begin(Steps), [&](const Step &S) {
      return &S != Return && countJumps(S.Ops, Return) &&
             countJumps(Return->Ops, &S);
    });
    if (Found == Steps.end())
      return false;
    Step *Other = &*Found;
    Flag = &P.Vars.emplace_back();
    Flag->From = Variable::Origin::Operand;
    Flag->Hint = "returning";
    holdType(*Flag, P.F.context().getLogicalOperationType(), P.F);
    Step &Header = Steps.emplace_back();
    for (Step &Each : Steps)
      forEachBlock(Each.Ops, [&](Block &Ops) {
        Step *To = Ops.empty() || Ops.back().Is != Kind::Jump ? nullptr
                                                              : Ops.back().Next;
        if (To != Return && (To != Other || &Each == Return))
          return;
        Ops.back().Next = &Header;
        if (&Each != Return)
          Ops.insert(std::prev(Ops.end()), {Kind::Initialize, nullptr,
                                            Value::truth(To == Return), Flag});
      });
    Header.Ops = {branch(Value::of(Flag), {jumpTo(Return)}), jumpTo(Other)};
    return true;
  }

  Plan &P;
  SmallVector<const Step *, 4> Resumes;
  std::list<Step> Steps;
  llvm::DenseMap<const Step *, Step *> Copies;
  /// The step that pops a frame. Null if no call pushes one.
  Step *Return = nullptr;
  Variable *Flag = nullptr;
};

} // namespace

/// Whether a path of a function with a result returns none.
static bool lacksResult(const Plan &P) {
  bool Found = false;
  for (const Step &Each : P.Steps)
    forEachOp(Each.Ops, [&](const Op &Single) {
      Found |= Single.Is == Kind::Return && !Single.Operand;
    });
  return Found && !P.Flow && !P.Neutral &&
         !P.F.instances()[0]->getReturnType()->isVoidType();
}

void structureLoops(Plan &P, Verdict &) {
  bool HasFrames = !P.resumePoints().empty();
  auto IsConditional = [](const Step &S) {
    return !S.ConstexprConditions.empty();
  };
  if (P.RunBy != Runner::Own || P.hasPinnedValues() ||
      (!HasFrames && (!P.Simplifies || lacksResult(P))) ||
      P.Steps.size() > MaxSteps || llvm::any_of(P.Steps, IsConditional))
    return;
  size_t Known = P.Vars.size();
  if (std::optional<Block> Loops = Structurer(P).run()) {
    P.Loops = std::move(*Loops);
    P.HasFlag = P.Vars.size() > Known;
    shapeLoops(P);
  } else {
    P.Vars.resize(Known);
  }
}

} // namespace clang::unrecurse
