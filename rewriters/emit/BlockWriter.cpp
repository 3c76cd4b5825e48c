#include "rewriters/emit/BlockWriter.h"
#include "matchers/configurations/Configurations.h"
#include "llvm/Support/SaveAndRestore.h"

namespace clang::unrecurse {

using Kind = Op::Kind;

static bool recurses(llvm::iterator_range<Block::const_iterator> Ops) {
  return hasOp(Ops, Kind::Call) || hasOp(Ops, Kind::TailCall);
}

std::optional<WhileLoop> findWhileLoop(const Block &Ops, FunctionEmitter &FE) {
  const Op &If = Ops.front();
  if (If.Is != Kind::If || If.Constexpr || completes(If.then()) ||
      !If.otherwise().empty() || !FE.Print.aliases().empty())
    return std::nullopt;
  auto Rest = llvm::drop_begin(Ops);
  if (!recurses(If.then()))
    return WhileLoop{&If, If.Operand.negated(), Rest, If.then()};
  if (!recurses(Rest))
    return WhileLoop{&If, If.Operand, If.then(), Rest};
  return std::nullopt;
}

std::string BlockWriter::writeWhile(const WhileLoop &Loop) {
  std::string Head = FE.Text.markFor(Loop.If->Anchor) + "while (" +
                     FE.Print.condition(Loop.Condition) + ")";
  return Style.block(Head, write(Loop.Iteration, true).Lines);
}

/// Returns the aliases that are declared before \p Single.
std::string BlockWriter::enterAliasScopes(const Op &Single) {
  if (!Scopes)
    return "";
  FE.Print.AliasesInScope = Scopes->Usable.lookup(&Single);
  std::string Lines;
  for (const Variable *V : Scopes->Declared.lookup(&Single))
    Lines += FE.Declare.alias(*V);
  Declared |= !Lines.empty();
  return Lines;
}

BlockWriter::Written BlockWriter::write(Ops All, bool Last) {
  llvm::SaveAndRestore OuterDeclared(Declared, false);
  llvm::SaveAndRestore OuterEnd(AtEnd);
  SmallVector<std::string, 8> Parts;
  const Stmt *Anchor = nullptr;
  for (auto At = All.begin(); At != All.end(); ++At) {
    AtEnd = Last && std::next(At) == All.end();
    std::string Mark = FE.Text.markFor(At->Anchor);
    llvm::SaveAndRestore OuterAliases(FE.Print.AliasesInScope);
    Mark.insert(0, enterAliasScopes(*At));
    std::string Text = writeOne(*At);
    bool Apart = Anchor && At->Anchor && FE.Text.followsBlankLine(At->Anchor) &&
                 P.F.parent(At->Anchor) == P.F.parent(Anchor) &&
                 At->Anchor != Anchor;
    if (!Text.empty())
      Anchor = At->Anchor ? At->Anchor : Anchor;
    Parts.push_back(Text.empty() ? "" : (Apart ? "\n" : "") + Mark + Text);
  }
  for (auto [Each, Part] :
       llvm::zip(llvm::reverse(All), llvm::reverse(Parts))) {
    if (Each.Is == Kind::Initialize && !Scopes &&
        FE.Print.PendingAliases.remove(Each.Target)) {
      Part += FE.Declare.alias(*Each.Target);
      Declared = true;
    }
  }
  return {llvm::join(Parts, ""), Declared};
}

BlockWriter::Written BlockWriter::writeStep(Ops All, bool Last) {
  Written Body = write(All, Last);
  for (const Variable &V : llvm::reverse(P.Vars))
    if (FE.Print.PendingAliases.remove(&V))
      Body = {FE.Declare.alias(V) + Body.Lines, true};
  return Body;
}

std::string BlockWriter::underLabel(StringRef Label,
                                    const Written &Body) const {
  return Body.Declares ? Style.block(Label, Body.Lines)
                       : Label.str() + "\n" + Style.indented(Body.Lines);
}

std::string BlockWriter::writeOne(const Op &Single) {
  switch (Single.Is) {
  case Kind::Source:
    return writeSource(Single);
  case Kind::Evaluate:
    return writeEvaluation(Single);
  case Kind::Initialize:
    return initialize(Single);
  case Kind::Advance:
    return "++" + FE.Print.object(*Single.Target) + ";\n";
  case Kind::Destroy:
    return FE.Print.place(*Single.Target) + ".reset();\n";
  case Kind::If:
    return writeIf(Single);
  case Kind::Switch:
    return Single.Operand.Is == Value::Kind::Tag ? special(Single)
                                                 : writeSwitch(Single);
  case Kind::Scope:
    return Style.block("", write(Single.then(), AtEnd).Lines);
  case Kind::Call:
    return call(Single);
  case Kind::TailCall:
    return tailCall(Single);
  case Kind::Return:
    return leave(Single);
  case Kind::Handle: {
    std::string Rethrow = Style.block("try", special(Single));
    return Style.chain(Rethrow, writeSource(Single));
  }
  default:
    return special(Single);
  }
}

std::string BlockWriter::initialize(const Op &Initialize) {
  Declared |= Initialize.Target->BlockLocal || Initialize.Declares;
  return FE.Declare.initialization(Initialize);
}

std::string BlockWriter::writeEvaluation(const Op &Evaluate) {
  if (Evaluate.Operand.V)
    return "(void)" + FE.Print.object(*Evaluate.Operand.V) + ";\n";
  const Expr *E = bare(Evaluate.Operand.E);
  const auto *Binary = dyn_cast<BinaryOperator>(E);
  const auto *Unary = dyn_cast<UnaryOperator>(E);
  // Lowering leaves `x = x` of `x = (f(), x)`, and compilers warn of that.
  if (Binary && Binary->getOpcode() == BO_Assign &&
      variableOf(Binary->getLHS())) {
    Value From = P.Evaluated.lookup(bare(Binary->getRHS()));
    if (From.E && variableOf(From.E) == variableOf(Binary->getLHS()))
      return "(void)" + FE.Print.value(From, Binding::Prefix) + ";\n";
  }
  bool Acts = isa<CallExpr, CXXThrowExpr, CXXDeleteExpr>(E) ||
              E->getType()->isVoidType() ||
              (Binary && (Binary->isAssignmentOp() || Binary->isCommaOp())) ||
              (Unary && Unary->isIncrementDecrementOp());
  Binding Needed = Acts ? Binding::Any : Binding::Prefix;
  return (Acts ? "" : "(void)") + FE.Print.value(Evaluate.Operand, Needed) +
         ";\n";
}

/// Whether a macro in \p Arm may stand for several statements, or for an `if`.
static bool hasMacroStatement(const Block &Arm, const Plan &P) {
  auto IsMacro = [&](const Stmt *S) {
    return S->getBeginLoc().isMacroID() ||
           (S->getEndLoc().isMacroID() && !isa<ReturnStmt>(S));
  };
  return llvm::any_of(Arm, [&](const Op &Each) {
    return Each.Is == Op::Kind::Source &&
           (Each.Statements.size() != 1 || IsMacro(Each.Statements[0]) ||
            P.F.variants().anyIn(Each.Text));
  });
}

std::string BlockWriter::writeIf(const Op &If) {
  std::string Head = (If.Constexpr ? "if constexpr (" : "if (") +
                     FE.Print.condition(If.Operand) + ")";
  auto WriteArm = [&](const Block &Arm) {
    Written Text = write(Arm, AtEnd);
    // A return in a switch has only left the switch, and more may follow the
    // `if`.
    if (P.RunBy == Runner::Own && P.Loops.empty() && !Arm.empty() &&
        Arm.back().Is == Kind::Switch)
      Text.Lines += "break;\n";
    return Text;
  };
  Written Then = WriteArm(If.then());
  Written Else = WriteArm(If.otherwise());
  if (Else.Lines.empty())
    return Then.Declares || hasMacroStatement(If.then(), P)
               ? Style.block(Head, Then.Lines)
               : Style.clause(Head, Then.Lines);
  bool Chained =
      If.otherwise().size() == 1 && If.otherwise().front().Is == Kind::If;
  return Style.chain(Style.block(Head, Then.Lines),
                     Chained ? "else " + Else.Lines
                             : Style.block("else", Else.Lines));
}

/// Every case ends by leaving its step, so a `break` here reaches the step's
/// end.
std::string BlockWriter::writeSwitch(const Op &Switch) {
  std::string Head =
      "switch (" + FE.Print.value(Switch.Operand, Binding::Any) + ")";
  std::string Cases;
  for (const Op::Arm &Arm : Switch.Arms) {
    SmallVector<std::string, 2> Labels;
    for (const SwitchCase *Label : Arm.Labels) {
      const auto *Case = dyn_cast_or_null<CaseStmt>(Label);
      std::string Text =
          Case ? "case " + FE.Print.expression(Case->getLHS(), Binding::Any)
               : "default";
      if (Case && Case->getRHS())
        Text += " ... " + FE.Print.expression(Case->getRHS(), Binding::Any);
      Labels.push_back(FE.Text.markFor(Label) + Text + ":");
    }
    Written Body = write(Arm.Ops);
    if (!endsWithJump(Arm.Ops))
      Body.Lines += "break;\n";
    Cases += underLabel(llvm::join(Labels, "\n"), Body);
  }
  return Style.cases(Head, Cases);
}

std::string BlockWriter::nextIteration() {
  auto *Loop = llvm::find_if(Enclosing, isLoop);
  if (Loop == Enclosing.end())
    return AtEnd ? "" : "continue;\n";
  LeftByFlag.insert(Loop, Enclosing.end());
  if (Flag.empty())
    Flag = FE.Name.fresh("leaving");
  return Flag + " = " + FE.Lang.boolean(true) + ";\nbreak;\n";
}

std::string BlockWriter::returned(const Op &Return) {
  std::string Text = FE.Print.value(Return.Operand);
  return Return.Moves && Return.Operand.E
             ? FE.Print.implicitlyMoved(Return.Operand.E, Text)
             : Text;
}

/// The line ends to put between \p Statements: all, or those that are needed.
std::vector<Replacement>
BlockWriter::breaksIn(ArrayRef<const Stmt *> Statements, bool All) const {
  std::vector<Replacement> Breaks;
  for (auto [Before, After] :
       llvm::zip(Statements, Statements.drop_front(!Statements.empty())))
    if (auto Break = FE.Text.breakBetween(Before, After, All);
        Break && !P.Tails.Dropped.contains(After))
      Breaks.push_back(*Break);
  return Breaks;
}

std::string BlockWriter::writeSource(const Op &Kept) {
  llvm::SaveAndRestore OuterFlag(Flag, std::string());
  bool Last = AtEnd;
  auto Rewrite = [&](const Stmt *S) { return rewriteKept(S, Kept, Last); };
  std::string Text =
      FE.Print.text(FE.Text.withTrailingComment(Kept.Text), Kept.Statements,
                    Rewrite, breaksIn(Kept.Statements, false)) +
      "\n";
  for (const Stmt *S : Kept.Statements)
    Declared |= isa<DeclStmt>(unlabelled(S));
  Declared |= P.Text.mayDeclareIn(Kept.Text);
  // One use of a macro may have written statements of this run and others.
  if (!Kept.Statements.empty())
    for (const Stmt *Other : P.F.parent(Kept.Statements[0])->children())
      if (Other && Other->getBeginLoc().isMacroID() && !isa<NullStmt>(Other) &&
          Kept.Text.contains(P.Text.extentOf(Other).Begin) &&
          !llvm::is_contained(Kept.Statements, Other))
        FE.RC.expand(FE.RC.sources().getExpansionLoc(Other->getBeginLoc()));
  if (Flag.empty())
    return Text;
  Declared = true;
  return FE.Lang.boolType() + " " + Flag + " = " + FE.Lang.boolean(false) +
         ";\n" + Text;
}

/// Whether nothing of \p Kept runs after \p S.
bool BlockWriter::endsRun(const Stmt *S, const Op &Kept) const {
  auto IsDropped = [&](auto *Each) { return P.Tails.Dropped.contains(Each); };
  for (const Stmt *Above; S != Kept.Statements.back(); S = Above) {
    Above = P.F.parent(S);
    const auto *Block = dyn_cast_or_null<CompoundStmt>(Above);
    if (llvm::is_contained(Kept.Statements, S) ||
        (Block ? !std::all_of(llvm::find(Block->body(), S) + 1,
                              Block->body_end(), IsDropped)
               : !isa<IfStmt>(Above)))
      return false;
  }
  return Kept.Text.End == P.Text.extentOf(S).End;
}

static bool dependsOnConfiguration(const Stmt *S, const Plan &P) {
  if (!isa<Expr>(S) &&
      comesFromVaryingMacro(S->getBeginLoc(), P.F.unit().Configs.Files))
    return true;
  return llvm::any_of(P.Text.directives(), [&](const auto &Each) {
    return P.Text.extentOf(S).contains(Each.At);
  });
}

std::optional<Replacement> BlockWriter::rewriteKept(const Stmt *S,
                                                    const Op &Kept, bool Last) {
  if ((isLoop(S) || isa<SwitchStmt>(S)) &&
      (Enclosing.empty() || Enclosing.back() != S))
    return rewriteBreakable(S, Kept);
  if (const auto *Braced = dyn_cast<CompoundStmt>(S);
      Braced && Braced != InBlock)
    return rewriteBlock(Braced, Kept, Last);
  auto Exit = llvm::find_if(Kept.Exits,
                            [&](const auto &Each) { return Each.first == S; });
  if (Exit == Kept.Exits.end() || keepsExit(S, Exit->second))
    return std::nullopt;
  std::optional<Span> At = FE.Text.exactly(S);
  if (!At) {
    SourceLocation Where =
        S->getBeginLoc().isMacroID() ? S->getBeginLoc() : S->getEndLoc();
    FE.RC.expand(FE.RC.sources().getExpansionLoc(Where));
    return std::nullopt;
  }
  if (dependsOnConfiguration(S, P))
    FE.refuse(S->getBeginLoc(),
              "this statement must be rewritten, and may differ in "
              "another configuration",
              "put whole statements under the #if, outside macros");
  Written New =
      write(Exit->second, Last && Enclosing.empty() && endsRun(S, Kept));
  // The braces around the run itself are not kept.
  Declared |= New.Declares && llvm::is_contained(Kept.Statements, S);
  return inPlaceOf(S, *At, std::move(New), Kept);
}

bool BlockWriter::keepsExit(const Stmt *S, const Block &Exit) const {
  return isa<ReturnStmt>(S) && Exit.size() == 1 &&
         llvm::is_contained({Kind::Return, Kind::Exit}, Exit.front().Is) &&
         keepsReturn(Exit.front());
}

bool BlockWriter::changesExitIn(Span Whole, const Op &Kept) const {
  return llvm::any_of(Kept.Exits, [&](const auto &Exit) {
    return Whole.contains(P.Text.extentOf(Exit.first).Begin) &&
           !keepsExit(Exit.first, Exit.second);
  });
}

/// Puts the statements of a block such as `{ return 0; }` on lines of their own
/// if an exit in it becomes several statements.
std::optional<Replacement>
BlockWriter::rewriteBlock(const CompoundStmt *S, const Op &Kept, bool Last) {
  if (S->getLBracLoc().isMacroID() || S->getRBracLoc().isMacroID())
    return std::nullopt;
  Span Whole = P.Text.extentOf(S->getSourceRange());
  StringRef Old = FE.Text.slice(Whole);
  bool OneLine =
      Old.starts_with("{") && Old.ends_with("}") && !Old.contains('\n');
  std::vector<Replacement> Breaks =
      breaksIn({S->body_begin(), S->size()}, OneLine);
  if ((!OneLine && Breaks.empty()) || !changesExitIn(Whole, Kept))
    return std::nullopt;
  llvm::SaveAndRestore Outer(InBlock, S);
  auto Rewrite = [&](const Stmt *Each) {
    return rewriteKept(Each, Kept, Last);
  };
  std::string Text = FE.Print.text(Whole, {S}, Rewrite, std::move(Breaks));
  if (OneLine && StringRef(Text).contains('\n')) {
    std::string Inside = StringRef(Text).drop_front().drop_back().trim().str();
    Text = Style.block("", Inside + "\n");
    Text.pop_back();
    unsigned Previous = FE.Text.wordBefore(Whole.Begin)->At.End;
    if (Style.BraceOnOwnLine && Kept.Text.contains(Previous - 1) &&
        !isa<CompoundStmt>(P.F.parent(S)) &&
        FE.Text.slice({Previous, Whole.Begin}).trim(" \t").empty())
      return Replacement{{Previous, Whole.End}, "\n" + Text, S->getBeginLoc()};
  }
  return Replacement{Whole, Text, S->getBeginLoc()};
}

std::optional<Replacement> BlockWriter::rewriteBreakable(const Stmt *S,
                                                         const Op &Kept) {
  Span Whole = P.Text.extentOf(S);
  if (!changesExitIn(Whole, Kept))
    return std::nullopt;
  Enclosing.push_back(S);
  std::string Text = FE.Print.text(Whole, {S}, [&](const Stmt *Inner) {
    return rewriteKept(Inner, Kept, false);
  });
  if (!LeftByFlag.erase(Enclosing.pop_back_val()))
    return Replacement{Whole, Text, S->getBeginLoc()};
  bool InLoop = llvm::any_of(Enclosing, isLoop);
  std::string Leave =
      Style.clause("if (" + Flag + ")", InLoop ? "break;\n" : "continue;\n");
  return inPlaceOf(S, Whole, {Text + "\n" + Leave}, Kept);
}

/// Adds the braces that several statements need where there was one.
Replacement BlockWriter::inPlaceOf(const Stmt *S, Span At, Written New,
                                   const Op &Kept) {
  const Stmt *Above = P.F.parent(S);
  SourceLocation Where = S->getBeginLoc();
  bool Labelled = isa<SwitchCase, LabelStmt>(Above);
  while (isa<SwitchCase, LabelStmt>(Above))
    Above = P.F.parent(Above);
  StringRef Lines = New.Lines;
  bool Several = Lines.count('\n') != 1 || Lines.contains("if (");
  unsigned Previous = FE.Text.wordBefore(At.Begin)->At.End;
  bool Adjacent =
      Kept.Text.contains(Previous - 1) && FE.Text.isBlank({Previous, At.Begin});
  bool InSwitch = isa<CompoundStmt>(Above) &&
                  isa_and_nonnull<SwitchStmt>(P.F.parent(Above));
  if (isa<CompoundStmt>(Above) &&
      !(New.Declares &&
        (InSwitch || findNode(Above, llvm::IsaPred<LabelStmt>)))) {
    bool MayFollowBreak = Above == InBlock && S != InBlock->body_front() &&
                          !P.Tails.Dropped.contains(S);
    if (Lines.empty() && Adjacent && !Labelled && !MayFollowBreak)
      At.Begin = Previous;
    if (Lines.empty())
      return {At, Labelled ? ";" : "", Where};
    if (Labelled && Several && !startsLine(P.Text.buffer(), At.Begin) &&
        Adjacent)
      return {
          {Previous, At.End}, "\n" + Style.indented(Lines.drop_back()), Where};
    return {At, Lines.drop_back().str(), Where};
  }
  const auto *If = dyn_cast<IfStmt>(Above);
  bool HasSibling = If && If->getElse();
  if (!Several && !New.Declares && !HasSibling)
    return {At, Lines.drop_back().str(), Where};
  std::string Braced = Style.block("", Lines);
  Braced.pop_back();
  if (Adjacent && (Labelled || !isa<CompoundStmt>(Above))) {
    At.Begin = Previous;
    Braced.insert(0, Style.BraceOnOwnLine ? "\n" : " ");
  }
  const BodyText::Word *Next = FE.Text.wordAfter(At.End);
  if (HasSibling && If->getThen() == S && !Style.BraceOnOwnLine &&
      FE.Text.isBlank({At.End, Next->At.Begin})) {
    At.End = Next->At.Begin;
    Braced += " ";
  }
  return {At, Braced, Where};
}

bool endsWithJump(const Block &Ops) {
  if (Ops.empty())
    return false;
  const Op &Last = Ops.back();
  if (Last.Is == Kind::Scope)
    return endsWithJump(Last.then());
  if (Last.Is == Kind::If && !Last.Constexpr)
    return endsWithJump(Last.then()) && endsWithJump(Last.otherwise());
  if (Last.Is == Kind::Source)
    return !Last.Statements.empty() && !Last.Completes &&
           isa<ReturnStmt, Expr, BreakStmt, ContinueStmt, GotoStmt>(
               Last.Statements.back());
  return Last.Is != Kind::Switch && Last.Is != Kind::Handle &&
         Last.Is != Kind::If && Last.Is != Kind::Loop && !completes(Ops);
}

} // namespace clang::unrecurse
