// The part of Lowering that keeps statements verbatim, with their preprocessor
// directives, and lowers the jumps that leave them.
#include "matchers/function/Queries.h"
#include "matchers/lowering/Lowering.h"

namespace clang::unrecurse {

static void refuseDirective(PlanBuilder &B, const BodyText::Directive &Which) {
  B.Outcome.refuse(B.P.Text.locationOf(Which.At.Begin),
                   (Which.Name.empty() ? "a macro that is empty here"
                                       : "'#" + Which.Name.str() + "'") +
                       " applies to code that must be taken apart",
                   "move the directive's code into a function of its own");
}

static bool isFallthrough(const Stmt *S) {
  return isa<AttributedStmt>(S) && isa<NullStmt>(unlabelled(S));
}

/// Whether \p Root has a jump, a `throw` or a call that never returns, which
/// another configuration may lack although it has \p Root.
static bool hasOptionalExit(const Stmt *Root, const Plan &P) {
  Span Whole = P.Text.extentOf(Root);
  return P.F.variants().anyIn(Whole) && findNode(Root, [&](const Stmt *S) {
           return isa<Expr, ReturnStmt, BreakStmt, ContinueStmt, GotoStmt>(S) &&
                  !isa_and_nonnull<Expr>(P.F.parent(S)) &&
                  !canComplete(S, P.Tails.Final) &&
                  P.Text.isOptional(S->getBeginLoc());
         });
}

bool Lowering::isExit(const Stmt *S) const {
  if (isa<BreakStmt, ContinueStmt>(S) || isFallthrough(S))
    return P.Tails.Dropped.contains(S) || isLowered(targetOf(S));
  if (const auto *Goto = dyn_cast<GotoStmt>(S))
    return Labels.contains(Goto->getLabel()->getStmt());
  return isa<ReturnStmt>(S) || P.Tails.Final.contains(S) ||
         P.Tails.Dropped.contains(S) ||
         (P.Flow && P.Flow->Statements.contains(S));
}

void Lowering::keepVerbatim(ArrayRef<const Stmt *> Run) {
  auto IsNoOp = [&](const Stmt *S) {
    return P.Tails.Dropped.contains(S) || (isFallthrough(S) && isExit(S)) ||
           (isa<NullStmt>(S) && !cast<NullStmt>(S)->hasLeadingEmptyMacro());
  };
  Run = Run.drop_while(IsNoOp);
  while (!Run.empty() && IsNoOp(Run.back()))
    Run = Run.drop_back();
  // A jump that a macro hides stays in its text, where it may need no change.
  const Stmt *Exit = !Run.empty() && isExit(Run.back()) &&
                             Run.back()->getBeginLoc().isFileID() &&
                             P.Text.directives().empty()
                         ? Run.back()
                         : nullptr;
  if (Exit)
    Run = Run.drop_back();
  while (!Run.empty() && IsNoOp(Run.back()))
    Run = Run.drop_back();
  // The `return` is unreachable if the statement before it always ends in a
  // tail call.
  if (isa_and_nonnull<ReturnStmt>(Exit) && !Run.empty() &&
      !P.Tails.Final.empty() && P.RunBy == Runner::Own &&
      P.Tails.Calls.size() == F.sites().size() &&
      !canComplete(Run.back(), P.Tails.Final))
    Exit = nullptr;
  if (!Run.empty()) {
    B.Statement = Run.front();
    Op &Kept = B.emit(Op::Kind::Source);
    Kept.Statements.assign(Run);
    for (const Stmt *S : Run)
      addExits(Kept, S);
    Kept.Text = P.Text.withDirectives(Run.front(), Run.back());
    // In another configuration, the last statement may be another one.
    bool Conditional = claimDirectives(Kept.Text) &&
                       Kept.Text.End != P.Text.extentOf(Run.back()).End;
    Kept.Completes = Exit || Conditional ||
                     canComplete(Run.back(), P.Tails.Final) ||
                     hasOptionalExit(Run.back(), P);
    if (!Kept.Completes)
      B.Here = nullptr;
  }
  if (Exit)
    lowerExit(Exit);
}

/// Whether \p Each is a pragma that may apply to the statement after \p Text.
static bool governsWhatFollows(const BodyText::Directive &Each, Span Text,
                               const BodyText &Body) {
  StringRef Line = Body.buffer().slice(Each.At.Begin, Each.At.End);
  return Each.Name == "pragma" &&
         Body.wordsIn({Each.At.End, Text.End}).empty() &&
         (Each.At.End == Text.End ||
          !(Line.contains("diagnostic") || Line.contains("warning")));
}

/// Assigns the directives in \p Text to one operation, and returns whether
/// there are any. Refuses unless their conditionals are balanced.
bool Lowering::claimDirectives(Span Text) {
  const BodyText::Directive *Last = nullptr;
  int Depth = 0;
  for (const BodyText::Directive &Each : P.Text.directives()) {
    if (!Text.contains(Each.At))
      continue;
    Last = &Each;
    Depth += Each.Name.starts_with("if");
    bool Continues = Each.Name.starts_with("el") || Each.Name == "endif";
    bool Reordered = Split.isSplit(F.body()) &&
                     (Each.Name == "define" || Each.Name == "undef");
    if ((Continues && Depth == 0) || Reordered ||
        !ClaimedDirectives.insert(Each.At.Begin).second)
      refuseDirective(B, Each);
    Depth -= Each.Name == "endif";
    if (governsWhatFollows(Each, Text, P.Text))
      refuseDirective(B, Each);
  }
  if (Last && Depth != 0)
    refuseDirective(B, *Last);
  return Last;
}

/// Keeps the inactive code on one side of a lowered statement.
void Lowering::keepDirectivesBeside(const Stmt *S, bool Before) {
  if (P.Text.directives().empty() || !isa<CompoundStmt>(F.parent(S)))
    return;
  Span Own = P.Text.extentOf(S);
  Span Wide = P.Text.withDirectives(S, S);
  Span Side = Before ? Span{Wide.Begin, Own.Begin} : Span{Own.End, Wide.End};
  Span Text{Side.End, Side.Begin};
  for (const BodyText::Directive &Each : P.Text.directives())
    if (Side.contains(Each.At) && !ClaimedDirectives.contains(Each.At.Begin))
      Text = {std::min(Text.Begin, Each.At.Begin), Each.At.End};
  B.Statement = nullptr;
  if (Text.Begin >= Text.End || !claimDirectives(Text))
    return;
  if (!P.Text.mayDeclareIn(Text)) {
    B.emit(Op::Kind::Source).Text = Text;
    return;
  }
  Op &Scope = B.emit(Op::Kind::Scope);
  Scope.Arms.emplace_back().Ops.emplace_back(Op{Op::Kind::Source}).Text = Text;
}

void Lowering::addExits(Op &Kept, const Stmt *Root) {
  Block *After = B.Here;
  walk(Root, [&](const Stmt *S) {
    if (!isExit(S))
      return !isa<LambdaExpr>(S);
    B.Here = &Kept.Exits.emplace_back(S, Block()).second;
    lowerExit(S);
    return false;
  });
  B.Here = After;
}

void Lowering::lowerExit(const Stmt *S) {
  B.Statement = S;
  if (P.Tails.Dropped.contains(S))
    return;
  if (const auto *Return = dyn_cast<ReturnStmt>(S)) {
    if (Return->getRetValue())
      Split.result(Return->getRetValue());
    else
      B.emit(Op::Kind::Return);
  } else if (const auto *E = dyn_cast<Expr>(S)) {
    if (!P.Tails.Final.contains(S))
      Split.statement(E);
    else
      Split.result(P.Simplifies ? returnedBy(S, F) : E, !P.Simplifies);
  } else if (isa<IfStmt>(S)) {
    // It takes a maximum, which the total has already.
    if (findNode(S, [&](const Stmt *Part) { return returnedBy(Part, F); }))
      B.emit(Op::Kind::Return);
  } else if (const auto *Goto = dyn_cast<GotoStmt>(S)) {
    lowerGoto(Goto);
  } else if (!isFallthrough(S)) {
    jumpOut(S, (isa<BreakStmt>(S) ? Breaks : Continues).lookup(targetOf(S)));
  }
}

void Lowering::lowerGoto(const GotoStmt *Goto) {
  const Stmt *Label = Goto->getLabel()->getStmt();
  auto HasLabel = [&](const Stmt *Root) {
    return findNode(Root, [&](const Stmt *S) { return S == Label; });
  };
  SmallVector<const VarDecl *, 8> Alive = localsAround(F, Label);
  auto *FirstLeft =
      llvm::find_if(B.Cleanups, [&](const PlanBuilder::Cleanup &Each) {
        if (Each.Try)
          return !HasLabel(Each.Try->getTryBlock());
        return Each.Slot->Loop && !Each.Slot->Decl
                   ? !HasLabel(Each.Slot->Loop)
                   : !llvm::is_contained(Alive, Each.Slot->Decl);
      });
  jumpOut(Goto, {stepFor(Label),
                 static_cast<size_t>(FirstLeft - B.Cleanups.begin())});
}

/// Verbatim locals are destroyed only when their step is left, but must be
/// destroyed before the variables in the frame. The cleanups then get a step of
/// their own.
void Lowering::jumpOut(const Stmt *Jump, Destination Next) {
  bool NeedsStep =
      isInsideTry(F, Jump) ||
      llvm::any_of(localsAround(F, Jump), [&](const VarDecl *Local) {
        const Variable *V = P.variableFor(Local);
        return (!V || V->BlockLocal) && !F.isPlain(Local);
      });
  for (const Stmt *S = Jump; S; S = F.parent(S))
    NeedsStep |= isa<CXXCatchStmt>(S);
  if (NeedsStep && B.depth() > Next.Depth)
    B.enter(B.newStep("Leave"));
  B.unwind(Next.Depth);
  B.jump(Next.To);
}

void Lowering::refuseUnclaimedDirectives() {
  for (const BodyText::Directive &Each : P.Text.directives())
    if (!ClaimedDirectives.contains(Each.At.Begin))
      refuseDirective(B, Each);
}

} // namespace clang::unrecurse
