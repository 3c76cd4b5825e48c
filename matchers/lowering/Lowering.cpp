#include "matchers/lowering/Lowering.h"
#include "matchers/function/Queries.h"
#include "matchers/lowering/NameHints.h"
#include "matchers/lowering/StorageKinds.h"
#include "matchers/lowering/ValueCategories.h"
#include "llvm/Support/SaveAndRestore.h"

namespace clang::unrecurse {

Lowering::Lowering(PlanBuilder &B, const Effects &CalleeEffects)
    : B(B), P(B.P), F(B.F), Split(B, CalleeEffects, [this](const StmtExpr *E) {
        return lowerBlock(E);
      }) {}

void Lowering::lowerBody() {
  markLabels();
  P.Simplifies ? markContinuations() : markBaseCase();
  lowerScope(F.body());
  B.Statement = nullptr;
  B.emit(Op::Kind::Return);
  refuseUnclaimedDirectives();
}

void Lowering::markLowered(const Stmt *S) {
  while (S && Lowered.insert(S).second)
    S = F.parent(S);
}

const Stmt *Lowering::targetOf(const Stmt *Jump) const {
  const Stmt *Above = F.parent(Jump);
  auto IsTarget = [&](const Stmt *S) {
    if (isa<BreakStmt>(Jump))
      return isLoop(S) || isa<SwitchStmt>(S);
    return isa<ContinueStmt>(Jump) ? isLoop(S) : isa<SwitchStmt>(S);
  };
  while (Above && !IsTarget(Above))
    Above = F.parent(Above);
  return Above;
}

/// A label becomes a step unless it is in the same verbatim statement as all
/// jumps to it.
void Lowering::markLabels() {
  SmallVector<std::pair<const Stmt *, const Stmt *>, 8> Jumps;
  walk(F.body(), [&](const Stmt *S) {
    if (isa<LabelStmt>(S) && !cast<LabelStmt>(S)->getDecl()->isUsed() &&
        isLowered(F.parent(S)))
      markLowered(S);
    if (const auto *Goto = dyn_cast<GotoStmt>(S))
      Jumps.emplace_back(Goto, Goto->getLabel()->getStmt());
    else if (isa<SwitchCase>(S))
      Jumps.emplace_back(targetOf(S), S);
    return !isa<LambdaExpr>(S);
  });
  auto PieceOf = [&](const Stmt *S) {
    if (isLowered(S))
      return S;
    while (F.parent(S) && !isLowered(F.parent(S)))
      S = F.parent(S);
    return S;
  };
  for (bool Changed = true; Changed;) {
    Changed = false;
    for (auto [From, Label] : Jumps)
      if (!Labels.contains(Label) &&
          (isLowered(Label) || PieceOf(From) != PieceOf(Label))) {
        markLowered(Label);
        Labels[Label] = nullptr;
        Changed = true;
      }
  }
}

/// A leading `if` may become the condition of a plain loop.
void Lowering::markBaseCase() {
  const auto *If = dyn_cast_or_null<IfStmt>(F.body()->body_front());
  if (!If || P.RunBy == Runner::Shared ||
      F.sites().size() > P.Tails.Calls.size() + 1 || If->getInit() ||
      If->getConditionVariable() || If->isConstexpr() || If->isConsteval() ||
      If->getIfLoc().isMacroID() || !P.Text.directives().empty() ||
      findNode(F.body(), llvm::IsaPred<LabelStmt>))
    return;
  ArrayRef<const Stmt *> Rest(F.body()->body_begin() + 1, F.body()->body_end());
  bool RestCalls =
      llvm::any_of(Rest, [&](const Stmt *S) { return F.containsSite(S); });
  auto IsBase = [&](const Stmt *Arm) {
    return Arm ? !F.containsSite(Arm) && (!RestCalls || !canComplete(Arm))
               : !RestCalls && !canComplete(If->getThen(), P.Tails.Final);
  };
  if (IsBase(If->getThen()) || IsBase(If->getElse()))
    markLowered(If);
}

/// The statements of a scope. A lowered label is an item of its own.
SmallVector<const Stmt *, 8> Lowering::itemsOf(const Stmt *Scope) const {
  SmallVector<const Stmt *, 8> Items;
  auto Add = [&](const Stmt *S) {
    while (isa<LabelStmt, SwitchCase, AttributedStmt>(S) && isLowered(S)) {
      if (!isa<AttributedStmt>(S))
        Items.push_back(S);
      S = *std::next(S->child_begin(),
                     std::distance(S->child_begin(), S->child_end()) - 1);
    }
    Items.push_back(S);
  };
  if (isa<CompoundStmt>(Scope))
    llvm::for_each(Scope->children(), Add);
  else
    Add(Scope);
  return Items;
}

void Lowering::lowerScope(const Stmt *Scope) {
  if (!Scope)
    return;
  size_t Depth = B.depth();
  SmallVector<const Stmt *, 8> All = itemsOf(Scope);
  ArrayRef<const Stmt *> Items = All;
  size_t Count = Items.size();
  while (Count > 0 && !isLowered(Items[Count - 1]))
    --Count;
  Op *Declared = lowerItems(Items.take_front(Count), true);
  lowerSuffix(Items.drop_front(Count), Declared);
  if (!Items.empty() && !Declared)
    keepDirectivesBeside(Items.back(), false);
  B.leaveScope(Depth);
}

Value Lowering::lowerBlock(const StmtExpr *Block) {
  llvm::SaveAndRestore Anchor(B.Statement);
  size_t Depth = B.depth();
  SmallVector<const Stmt *, 8> Items = itemsOf(Block->getSubStmt());
  const auto *Last = dyn_cast<Expr>(Items.back());
  if (!Last || Split.isVoid(Last)) {
    lowerScope(Block->getSubStmt());
    return {};
  }
  lowerItems(ArrayRef(Items).drop_back(), false);
  Value Given = Split.value(Last);
  // A plain variable of the block now outlives the block, so it needs no copy.
  if (const Variable *Own =
          variableOf(Last) ? P.variableFor(variableOf(Last)) : nullptr;
      Own && Own->Storage == Variable::StorageKind::Value && F.parent(Last) &&
      llvm::is_contained(localsAround(F, Last), Own->Decl) &&
      !llvm::is_contained(localsAround(F, Block), Own->Decl)) {
    B.leaveScope(Depth);
    return Given;
  }
  Variable &V = B.newVariable(Variable::Origin::Operand, "value");
  holdValueOf(V, Last, F);
  B.initializeOuter(V, Given, Depth);
  return Value::of(&V);
}

Op *Lowering::lowerItems(ArrayRef<const Stmt *> Items, bool NoCallFollows) {
  size_t RunStart = 0;
  Op *Declared = nullptr;
  for (auto [Index, S] : llvm::enumerate(Items)) {
    const auto *Declaration = dyn_cast<DeclStmt>(S);
    if (!Declaration && !isLowered(S))
      continue;
    keepVerbatim(Items.slice(RunStart, Index - RunStart));
    keepDirectivesBeside(S, true);
    RunStart = Index + 1;
    B.Statement = S;
    if (Declaration)
      Declared =
          declare(Declaration, NoCallFollows && RunStart == Items.size());
    else
      lower(S);
  }
  keepVerbatim(Items.drop_front(RunStart));
  return Declared;
}

/// No call follows, so \p Rest keeps its declarations, in a Scope if it has
/// any.
void Lowering::lowerSuffix(ArrayRef<const Stmt *> Rest, Op *Declared) {
  Block *Outer = B.Here;
  bool Declares =
      llvm::any_of(
          Rest, [](const Stmt *S) { return isa<DeclStmt>(unlabelled(S)); }) ||
      (!Rest.empty() &&
       P.Text.mayDeclareIn(P.Text.withDirectives(Rest.front(), Rest.back())));
  if (!Outer || (!Declared && !Declares))
    return keepVerbatim(Rest);
  auto First =
      llvm::find_if(*Outer, [&](const Op &Each) { return &Each == Declared; });
  Block Defined;
  Defined.splice(Defined.end(), *Outer, First, Outer->end());
  Op &Scope = B.emit(Op::Kind::Scope);
  Scope.Anchor = nullptr;
  B.Here = &Scope.Arms.emplace_back().Ops;
  B.Here->splice(B.Here->end(), Defined);
  keepVerbatim(Rest);
  B.Here = B.Here ? Outer : nullptr;
}

Step *Lowering::stepFor(const Stmt *Label) {
  while (isa<SwitchCase>(Label) && isa<SwitchCase>(F.parent(Label)))
    Label = F.parent(Label);
  if (Step *Known = Labels.lookup(Label))
    return Known;
  std::string Hint = "Default";
  if (const auto *Named = dyn_cast<LabelStmt>(Label))
    Hint = upperCamel(Named->getName());
  else if (const auto *Case = dyn_cast<CaseStmt>(Label))
    Hint = "Case" + upperCamel(nameHintFor(Case->getLHS()));
  return Labels[Label] = B.newStep(Hint, isa<LabelStmt>(Label) &&
                                             !isa<NullStmt>(unlabelled(Label)));
}

void Lowering::lower(const Stmt *S) {
  size_t Depth = B.depth();
  if (isa<LabelStmt, SwitchCase>(S)) {
    if (!isa<SwitchCase>(S) || !isa<SwitchCase>(F.parent(S)))
      B.enter(stepFor(S));
  } else if (isExit(S)) {
    lowerExit(S);
  } else if (const auto *E = dyn_cast<Expr>(S)) {
    Split.statement(E);
  } else if (isa<CompoundStmt>(S)) {
    lowerScope(S);
  } else if (const auto *If = dyn_cast<IfStmt>(S)) {
    lowerIf(If);
  } else if (const auto *Switch = dyn_cast<SwitchStmt>(S)) {
    lowerSwitch(Switch);
  } else if (const auto *While = dyn_cast<WhileStmt>(S)) {
    lowerLoop(S, While->getConditionVariableDeclStmt(), While->getCond(),
              nullptr);
  } else if (const auto *For = dyn_cast<ForStmt>(S)) {
    lowerPart(For->getInit());
    lowerLoop(S, For->getConditionVariableDeclStmt(), For->getCond(),
              For->getInc());
  } else if (const auto *Do = dyn_cast<DoStmt>(S)) {
    lowerDo(Do);
  } else if (const auto *Each = dyn_cast<CXXForRangeStmt>(S)) {
    lowerRangeFor(Each);
  } else if (const auto *Try = dyn_cast<CXXTryStmt>(S)) {
    lowerTry(Try);
  } else {
    B.Outcome.refuse(S->getBeginLoc(),
                     "this kind of statement cannot be taken apart");
  }
  B.leaveScope(Depth);
}

Op *Lowering::declare(const DeclStmt *Declaration, bool Last) {
  if (!(P.Flow && P.Flow->declaresRole(Declaration)) &&
      canHoist(Declaration, F)) {
    P.Hoisted.push_back(Declaration);
    return nullptr;
  }
  Op *Declared = nullptr;
  for (const Decl *D : Declaration->decls()) {
    const auto *Var = dyn_cast<VarDecl>(D);
    if (!Var) {
      if (const auto *Tag = dyn_cast<TagDecl>(D);
          !Tag || Tag->isThisDeclarationADefinition())
        B.Outcome.refuse(D->getLocation(),
                         "one declaration defines both a type and a variable",
                         "declare the type on its own");
      continue;
    }
    if (Split.flowsThrough(Var)) {
      Split.declareFlowing(Var);
      continue;
    }
    size_t Depth = B.depth();
    Value First = Var->hasInit() ? Split.value(Var->getInit()) : Value();
    Variable &V = addLocal(B, Var);
    // A reference cannot extend the life of a value that is in a Slot.
    bool Outlives =
        (isHeldAsGiven(V) || extendsTemporary(F, Var)) &&
        llvm::any_of(llvm::drop_begin(B.Cleanups, Depth),
                     [](const PlanBuilder::Cleanup &Each) {
                       return Each.Slot && isHeldAsGiven(*Each.Slot);
                     });
    // The passes find the plain ones, once they have moved or dropped them.
    V.BlockLocal = Last && !Outlives &&
                   !(P.Simplifies && F.isPlain(Var) && !V.Pinned) &&
                   D == *std::prev(Declaration->decl_end());
    Op &Initialize = B.initializeOuter(V, First, Depth);
    Declared = V.BlockLocal ? &Initialize : nullptr;
  }
  return Declared;
}

/// Lowers the init-statement, condition variable or increment of a statement.
void Lowering::lowerPart(const Stmt *S) {
  if (const auto *Declaration = dyn_cast_or_null<DeclStmt>(S))
    declare(Declaration);
  else if (const auto *E = dyn_cast_or_null<Expr>(S))
    Split.statement(E);
}

void Lowering::lowerIf(const IfStmt *If) {
  if (If->isConsteval())
    return B.Outcome.refuse(If->getIfLoc(),
                            "the call is inside an 'if consteval'");
  lowerPart(If->getInit());
  lowerPart(If->getConditionVariableDeclStmt());
  Split.test(
      If->getCond(), [&] { lowerScope(If->getThen()); },
      [&] { lowerScope(If->getElse()); }, If->isConstexpr());
}

void Lowering::lowerSwitch(const SwitchStmt *Switch) {
  lowerPart(Switch->getInit());
  lowerPart(Switch->getConditionVariableDeclStmt());
  Step *After = B.newStep("AfterSwitch");
  Breaks[Switch] = {After, B.depth()};
  Op &Dispatch =
      B.emit(Op::Kind::Switch, Split.fullExprValue(Switch->getCond()));
  auto AddArm = [&](Step *To) {
    B.Here = &Dispatch.Arms.emplace_back().Ops;
    B.jump(To);
  };
  bool HasDefault = false;
  walk(Switch->getBody(), [&](const Stmt *S) {
    if (const auto *Case = dyn_cast<SwitchCase>(S)) {
      B.Statement = nullptr;
      if (!isa<SwitchCase>(F.parent(S)))
        AddArm(stepFor(S));
      Dispatch.Arms.back().Labels.push_back(Case);
      HasDefault |= isa<DefaultStmt>(S);
    }
    return !isa<SwitchStmt, Expr>(S);
  });
  if (!HasDefault) {
    AddArm(After);
    Dispatch.Arms.back().Labels.push_back(nullptr);
  }
  lowerScope(Switch->getBody());
  B.enter(After);
}

void Lowering::lowerTry(const CXXTryStmt *Try) {
  size_t Depth = B.depth();
  size_t Known = P.Vars.size();
  Step *Handler = B.newStep("Catch", true);
  Step *After = B.newStep("AfterTry");
  B.emit(Op::Kind::SetHandler).Next = Handler;
  B.Cleanups.push_back({nullptr, Try, Handler});
  lowerScope(Try->getTryBlock());
  B.leaveScope(Depth);
  B.jump(After);

  B.enter(Handler);
  B.Statement = Try->getHandler(0);
  B.emit(Op::Kind::SetHandler).Next = B.handlerAt(Depth);
  Op &Handle = B.emit(Op::Kind::Handle);
  for (const Variable &V : llvm::drop_begin(P.Vars, Known))
    if (V.NeedsDestructor && !V.BlockLocal)
      Handle.Slots.push_back(&V);
  for (const Stmt *Each : llvm::drop_begin(Try->children())) {
    Handle.Statements.push_back(Each);
    addExits(Handle, Each);
  }
  Handle.Text = {P.Text.extentOf(Try->getHandler(0)).Begin,
                 P.Text.extentOf(Try).End};
  claimDirectives(Handle.Text);
  Handle.Completes = llvm::any_of(
      Handle.Statements, [&](const Stmt *Each) { return canComplete(Each); });
  if (!Handle.Completes)
    B.Here = nullptr;
  B.enter(After);
}

} // namespace clang::unrecurse
