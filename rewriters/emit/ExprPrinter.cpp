#include "rewriters/emit/ExprPrinter.h"
#include "matchers/ast/Types.h"
#include "matchers/function/Lifetimes.h"
#include "matchers/function/Queries.h"
#include "matchers/lowering/ValueCategories.h"
#include "matchers/passes/Liveness.h"
#include "rewriters/emit/FunctionEmitter.h"
#include "rewriters/prepare/Hoisting.h"
#include "llvm/Support/SaveAndRestore.h"

namespace clang::unrecurse {

std::string bound(std::string Text, Binding Has, Binding Needed) {
  return Has < Needed ? "(" + Text + ")" : Text;
}

Binding bindingOf(const Expr *E) {
  if (const auto *Binary = dyn_cast<BinaryOperator>(E))
    return Binary->isCommaOp() ? Binding::Any : Binding::Argument;
  if (const auto *Operator = dyn_cast<CXXOperatorCallExpr>(E)) {
    if (Operator->getOperator() == OO_Comma)
      return Binding::Any;
    if (llvm::is_contained({OO_Call, OO_Subscript}, Operator->getOperator()))
      return Binding::Postfix;
    return Operator->isInfixBinaryOp() ? Binding::Argument : Binding::Prefix;
  }
  if (isa<AbstractConditionalOperator, CXXThrowExpr, CXXRewrittenBinaryOperator,
          CXXFoldExpr>(E))
    return Binding::Argument;
  bool IsPrefix = isa<UnaryOperator, CStyleCastExpr, CXXNewExpr, CXXDeleteExpr,
                      UnaryExprOrTypeTraitExpr>(E);
  return IsPrefix ? Binding::Prefix : Binding::Postfix;
}

ExprPrinter::ExprPrinter(FunctionEmitter &FE) : FE(FE) { findAliases(); }

bool ExprPrinter::isIndirect(const Variable &V) const {
  return (V.Storage == StorageKind::Pointer ||
          V.Storage == StorageKind::Slot) &&
         (!V.BlockLocal || V.From == Origin::Result);
}

bool ExprPrinter::isRespelled(const Variable &V) const {
  return !V.BlockLocal && (isIndirect(V) || FE.Lives == Home::Frame);
}

/// Finds the respelled variables whose own name is needed somewhere.
void ExprPrinter::findAliases() {
  for (const Variable &V : FE.P.Vars)
    if (!V.BlockLocal && (V.Storage == StorageKind::Closure ||
                          isa_and_nonnull<DecompositionDecl>(V.Decl)))
      Aliased.insert(&V);
  auto Keep = [&](const Variable *V) {
    if (V && isRespelled(*V) && FE.Lang.hasReferences())
      Aliased.insert(V);
  };
  for (const BodyText::Unseen &Each : FE.P.Text.unseenIn({0, ~0U}))
    if (Each.IsHidden && !Each.isOfObject())
      Keep(FE.P.variableFor(Each.Decl));
  walk(FE.F.body(), [&](const Stmt *S) {
    llvm::for_each(namesNeededBy(S, FE.P), Keep);
    return !isa<LambdaExpr>(S);
  });
}

std::string ExprPrinter::place(const Variable &V) {
  if (V.From == Origin::Result && !V.Spilled)
    return FE.P.RunBy == Runner::Own ? FE.Name.shared("result")
                                     : FE.inFrame(FE.Declare.resultField(V));
  const std::string &Name = FE.Name.of(V);
  if (V.BlockLocal)
    return Name;
  if (FE.Lives == Home::Frame)
    return FE.inFrame(Name);
  bool NameStays = V.Decl && (isAliased(V) || V.From == Origin::Parameter ||
                              V.Decl->isStaticLocal());
  return isIndirect(V) && NameStays ? FE.Name.shared(Name + "Ptr") : Name;
}

std::string ExprPrinter::object(const Variable &V, Binding Needed) {
  Read.insert(&V);
  if (V.Storage == StorageKind::Slot && !V.BlockLocal && FE.Declare.isArray(V))
    return place(V) + "->items";
  return isIndirect(V) ? bound("*" + place(V), Binding::Prefix, Needed)
                       : place(V);
}

/// \p V with the value category of the expression that it was made from.
std::string ExprPrinter::read(const Variable &V, Binding Needed) {
  if (isHeldAsGiven(V) && !V.Decl) {
    FE.include("utility");
    return "std::forward<" + FE.Declare.heldType(V) + ">(" + object(V) + ")";
  }
  if (V.Storage == StorageKind::Slot && !V.Pinned && isIndirect(V))
    return place(V) + ".take()";
  bool Moves = V.Expiring || (V.Storage == StorageKind::Slot && !V.Pinned);
  return Moves && FE.Lang.hasMoves() ? FE.moved(object(V)) : object(V, Needed);
}

std::string ExprPrinter::implicitlyMoved(const Expr *E,
                                         const std::string &Text) {
  const VarDecl *Var = variableOf(E);
  bool Moves =
      Var && Var->hasLocalStorage() && !Var->getType().isConstQualified() &&
      !Var->getType()->isLValueReferenceType() &&
      !cast<DeclRefExpr>(bare(E))->refersToEnclosingVariableOrCapture() &&
      (!Var->getType()->isReferenceType() ||
       FE.Lang.movesReturnedReferences()) &&
      !FE.F.holdsFor(
          Var, [&](QualType T) { return FE.F.isPlain(T) || T->isArrayType(); });
  if (Moves && hidesReference(Var, FE.F))
    return FE.Lang.cast(FE.Types.spell(Var->getType(), "&&", Var).value_or(""),
                        Text);
  return Moves ? FE.moved(Text) : Text;
}

std::string ExprPrinter::loopPart(const Value &Of) {
  assert(Of.V && "a part of a range-based for has its iterator");
  const Variable &At = *Of.V;
  if (Of.Is == Value::Kind::Element)
    return "*" + object(At);
  if (Of.Is == Value::Kind::NextElement)
    return "*" + object(At) + "++";
  if (Of.Is == Value::Kind::More) {
    // A range-based for asks no more of an iterator than `!=`.
    auto IsStandard = [](QualType T) {
      return T->isArrayType() || isStdValue(T) || isStdHandle(T);
    };
    bool HasEqual = FE.F.holdsFor(At.Loop->getRangeInit(), IsStandard) ||
                    (At.Range && FE.Declare.isArray(*At.Range)) ||
                    (!At.Type.isNull() &&
                     (At.Type->isPointerType() || isStdHandle(At.Type)));
    std::string Text = object(At) + (Of.Negated && HasEqual ? " == " : " != ") +
                       object(*Of.Limit);
    return Of.Negated && !HasEqual ? "!(" + Text + ")" : Text;
  }
  return FE.Declare.rangeBound(
      At, At.Range ? object(*At.Range, Binding::Postfix)
                   : expression(At.Loop->getRangeInit(), Binding::Postfix));
}

/// The opposite of the comparison \p E, if that is sure to be its negation.
static StringRef oppositeOf(const Expr *E, const Function &F) {
  auto Holds = [&](const Expr *Operand, bool Equality) {
    return F.holdsFor(Operand, [&](QualType T) {
      return T->isIntegralOrEnumerationType() || T->isPointerType() ||
             T->isNullPtrType() ||
             (Equality && (isStdHandle(T) || !ownedType(T).isNull()));
    });
  };
  if (const auto *Rewritten = dyn_cast<CXXRewrittenBinaryOperator>(E);
      Rewritten && Rewritten->getOpcode() == BO_NE &&
      Holds(Rewritten->getLHS(), true) && Holds(Rewritten->getRHS(), true))
    return "==";
  if (const auto *Operator = dyn_cast<CXXOperatorCallExpr>(E)) {
    OverloadedOperatorKind Kind = Operator->getOperator();
    if ((Kind != OO_EqualEqual && Kind != OO_ExclaimEqual) ||
        !Operator->getDirectCallee() ||
        !isInSystemHeader(Operator->getDirectCallee()) ||
        !Holds(Operator->getArg(0), true))
      return "";
    return Kind == OO_EqualEqual ? "!=" : "==";
  }
  const auto *Compare = dyn_cast<BinaryOperator>(E);
  if (!Compare || !(Compare->isEqualityOp() || Compare->isRelationalOp()) ||
      !Holds(Compare->getLHS(), false) || !Holds(Compare->getRHS(), false))
    return "";
  return BinaryOperator::getOpcodeStr(
      BinaryOperator::negateComparisonOp(Compare->getOpcode()));
}

/// Whether the negation of \p E needs no parentheses around an operator.
static bool negatesWell(const Expr *E, const Function &F) {
  E = bare(E);
  const auto *Binary = dyn_cast<BinaryOperator>(E);
  if (!E->getExprLoc().isFileID() || !E->getBeginLoc().isFileID() ||
      F.containsSite(E))
    return false;
  if (Binary && Binary->isLogicalOp())
    return isBuiltin(F, Binary) && negatesWell(Binary->getLHS(), F) &&
           negatesWell(Binary->getRHS(), F);
  return !oppositeOf(E, F).empty() ||
         (bindingOf(E) >= Binding::Prefix &&
          F.holdsFor(E, [](QualType T) { return T->isScalarType(); }));
}

/// Whether `!` on \p E may call an operator of the user's.
static bool mayOverloadNot(const Expr *E, const Function &F) {
  DeclarationName Not =
      F.context().DeclarationNames.getCXXOperatorName(OO_Exclaim);
  auto Declares = [&](const DeclContext *Scope) {
    return !Scope->lookup(Not).empty();
  };
  auto Overloads = [&](const InstantiatedExpr &Each) {
    const TagDecl *Tag = Each.Bare->getType()->getAsTagDecl();
    const auto *Class = dyn_cast_or_null<CXXRecordDecl>(Tag);
    return Tag && !isInStandardLibrary(Tag) &&
           (Declares(Tag) || Declares(Tag->getEnclosingNamespaceContext()) ||
            (Class && Class->hasDefinition() &&
             (Class->hasFriends() ||
              !Class->forallBases(std::not_fn(Declares)))));
  };
  return F.parent(E) && llvm::any_of(F.instantiationsOf(E), Overloads);
}

/// By De Morgan's laws.
std::string ExprPrinter::negatedOperands(const BinaryOperator *Logical) {
  auto Side = [&](const Expr *Operand) {
    const auto *Inner = dyn_cast<BinaryOperator>(bare(Operand));
    const auto *Not = dyn_cast<UnaryOperator>(bare(Operand));
    bool Loose = Not || (Inner && Inner->isLogicalOp() &&
                         Inner->getOpcode() != Logical->getOpcode());
    return value(Value::of(Operand).negated(),
                 Loose ? Binding::Binary : Binding::Argument);
  };
  std::string Left = Side(Logical->getLHS());
  return Left + (Logical->getOpcode() == BO_LOr ? " && " : " || ") +
         Side(Logical->getRHS());
}

std::string ExprPrinter::negation(const Value &Of, Binding Needed) {
  const Expr *E = bare(Of.E);
  bool Visible = Of.E->getBeginLoc().isFileID() && E->getExprLoc().isFileID();
  const auto *Not = dyn_cast<UnaryOperator>(E);
  auto IsTruthValue = [](QualType T) {
    return T->isScalarType() || T->isPointerType() || !ownedType(T).isNull();
  };
  if (Visible && Not && Not->getOpcode() == UO_LNot &&
      FE.F.holdsFor(Not->getSubExpr(), IsTruthValue))
    return value(FE.P.valueOf(Not->getSubExpr()),
                 isAssignment(bare(Not->getSubExpr())) ? Binding::Prefix
                                                       : Needed);
  if (const auto *Logical = dyn_cast<BinaryOperator>(E);
      Logical && Logical->isLogicalOp() && negatesWell(E, FE.F) &&
      !findNode(E, [&](const Stmt *S) {
        return FE.P.Evaluated.contains(dyn_cast<Expr>(S));
      }))
    return bound(negatedOperands(Logical), Binding::Argument, Needed);
  StringRef Opposite = Visible ? oppositeOf(E, FE.F) : "";
  std::optional<Span> Whole = FE.Text.exactly(E->getSourceRange());
  std::optional<Span> Operator = FE.Text.exactly(E->getExprLoc());
  if (mayOverloadNot(E, FE.F))
    return "!" + FE.Lang.cast("bool", value(Of.negated()));
  if (Opposite.empty() || !Whole || !Operator)
    return "!" + value(Of.negated(), Binding::Prefix);
  return bound(text(*Whole, SmallVector<const Stmt *, 3>(E->children()),
                    nullptr, {{*Operator, Opposite.str(), E->getExprLoc()}}),
               Binding::Argument, Needed);
}

std::string ExprPrinter::condition(const Value &Of) {
  bool Assigns = Of.E && !Of.Negated && isAssignment(bare(Of.E));
  return value(Of, Assigns ? Binding::Prefix : Binding::Any);
}

std::string ExprPrinter::value(const Value &Of, Binding Needed) {
  switch (Of.Is) {
  case Value::Kind::Source:
    return Of.Negated ? negation(Of, Needed) : expression(Of.E, Needed);
  case Value::Kind::Variable:
    return Of.Negated ? "!" + read(*Of.V, Binding::Prefix)
                      : read(*Of.V, Needed);
  case Value::Kind::Truth:
    return FE.Lang.boolean(!Of.Negated);
  case Value::Kind::Arrow:
    return objectPointer(Value::of(Of.E), true);
  default:
    return Of.Is < Value::Kind::Null ? loopPart(Of) : planValue(Of, Needed);
  }
}

static bool isUnwrapped(const InstantiatedExpr &Each) {
  return stdClassName(Each.Bare->getType()) == "reference_wrapper" &&
         !isSameUnqualified(Each.Full->getType(), Each.Bare->getType());
}

std::string ExprPrinter::addressOf(const Value &Of) {
  if (Of.Is == Value::Kind::Variable) {
    if (!isIndirect(*Of.V))
      return takeAddress(FE, object(*Of.V), *Of.V);
    if (Of.V->Storage == StorageKind::Slot)
      return place(*Of.V) + ".get()";
    Read.insert(Of.V);
    return place(*Of.V);
  }
  if (Of.Is == Value::Kind::Link)
    return addressOfLink(value(Of.To->Owner, Binding::Postfix), *Of.To->Fill);
  if (Of.Is != Value::Kind::Source) {
    assert(Of.V && Of.V->Loop && "any other lvalue is an element of a range");
    return takeAddress(FE, value(Of),
                       *FE.P.ByDecl.lookup(Of.V->Loop->getLoopVariable()));
  }
  const Expr *E = withoutMove(Of.E);
  if (Value Known = FE.P.Evaluated.lookup(E); Known && E != bare(Of.E))
    return addressOf(Known);
  const auto *Deref = dyn_cast<UnaryOperator>(E);
  if (Deref && Deref->getOpcode() == UO_Deref &&
      Deref->getOperatorLoc().isFileID() &&
      bare(Deref->getSubExpr())->getType()->isPointerType())
    return value(FE.P.valueOf(Deref->getSubExpr()));
  if (const Variable *V =
          variableOf(E) ? FE.P.variableFor(variableOf(E)) : nullptr;
      V && isIndirect(*V) && !FE.Declare.isArray(*V))
    return addressOf(Value::of(V));
  InstantiatedExpr Seen = FE.F.instantiationsOf(Of.E)[0];
  std::string Object = expression(E == bare(Of.E) ? Of.E : E, Binding::Prefix);
  if (E->isXValue() || (Seen.Full->getType()->isRecordType() &&
                        E->isPRValue() && !E->isTypeDependent()))
    FE.refuse(E->getExprLoc(),
              "a reference to a part of a temporary would have to be kept");
  if (!instancesAgree(Of.E, FE.F, isUnwrapped))
    FE.refuse(
        E->getExprLoc(),
        "the template's arguments decide what this operand is converted to",
        "store it in a variable first");
  if (isUnwrapped(Seen))
    return takeAddress(FE, expression(Of.E, Binding::Postfix) + ".get()",
                       Variable());
  return takeAddress(FE, Object, E);
}

std::string ExprPrinter::objectPointer(const Value &Of, bool Arrow) {
  if (Of.V && (Of.V->From == Origin::Object || Of.V->ThroughArrow))
    return object(*Of.V);
  if (!Arrow)
    return addressOf(Of);
  const Expr *E = Of.V ? Of.V->Source : Of.E;
  if (FE.F.holdsFor(
          E, [](QualType T) { return T->isPointerType() || T->isArrayType(); }))
    return value(Of);
  if (FE.F.holdsFor(E, [](QualType T) { return !ownedType(T).isNull(); }))
    return value(Of, Binding::Postfix) + ".get()";
  if (bare(E)->isTypeDependent() || isStdHandle(bare(E)->getType()))
    return takeAddressOfPointee(FE, value(Of, Binding::Prefix), E);
  return value(Of, Binding::Postfix) + ".operator->()";
}

/// Avoids -Wmisleading-indentation where an `if` or a loop comes to begin a
/// line, and another statement follows it there.
static void breakAfterIfsAndLoops(ArrayRef<const Stmt *> Run,
                                  const BodyText &Text,
                                  std::vector<Replacement> &Changes) {
  if (Run.size() < 2 || Run[0]->getBeginLoc().isMacroID() ||
      startsLine(Text.buffer(), Text.extentOf(Run[0]->getBeginLoc()).Begin))
    return;
  for (auto [Governing, Next] : llvm::zip(Run, Run.drop_front())) {
    if (!isa<IfStmt>(Governing) && !isLoop(Governing))
      return;
    Span Gap{Text.extentOf(Governing).End, Text.extentOf(Next).Begin};
    if (Gap.Begin > Gap.End ||
        !Text.buffer().slice(Gap.Begin, Gap.End).trim(' ').empty())
      return;
    Changes.push_back({Gap, "\n", Next->getBeginLoc()});
  }
}

std::string ExprPrinter::text(Span Whole, ArrayRef<const Stmt *> Roots,
                              Override Own, std::vector<Replacement> Changes) {
  findReplacements(Whole, Roots, nullptr, Own, Changes);
  breakAfterIfsAndLoops(Roots, FE.P.Text, Changes);
  for (const Replacement &Each : InInactiveCode)
    if (Whole.contains(Each.At) &&
        llvm::none_of(Changes, [&](const Replacement &Other) {
          return Other.At.Begin < Each.At.Begin && Each.At.End < Other.At.End;
        }))
      Changes.push_back(Each);
  return FE.Text.copy(Whole, std::move(Changes));
}

std::string ExprPrinter::expression(const Expr *Full, Binding Needed,
                                    Override Own) {
  // The text of a default argument is outside the body.
  if (!FE.F.parent(Full) && !FE.F.parent(bare(Full)))
    return bound(FE.Text.verbatim(bare(Full)->getSourceRange()),
                 bindingOf(bare(Full)), Needed);
  const Expr *Shown = nullptr;
  Span Whole;
  for (const Expr *E = Full; E; E = unwrapOnce(E)) {
    std::optional<Span> At = FE.Text.exactly(E->getSourceRange());
    // The use of a macro says more than its argument.
    if (At && !(Shown && Shown->getBeginLoc().isMacroID() &&
                At->Begin != Whole.Begin)) {
      Shown = E;
      Whole = *At;
    }
  }
  if (!Shown) {
    SourceLocation Begin = Full->getBeginLoc();
    const SourceManager &SM = FE.RC.sources();
    FE.RC.expand(Begin.isFileID() ? SM.getExpansionLoc(Full->getEndLoc())
                 : SM.isMacroArgExpansion(Begin) ? SM.getExpansionLoc(Begin)
                                                 : Begin);
    return "";
  }
  std::vector<Replacement> Changes;
  findReplacements(Whole, {Shown}, bare(Full), Own, Changes);
  Binding Has = bindingOf(isa<ParenExpr>(Shown->IgnoreImplicit())
                              ? Shown->IgnoreImplicit()
                              : bare(Shown));
  std::string Text = FE.Text.copy(Whole, std::move(Changes));
  if (StringRef(Text).starts_with("*"))
    Has = std::min(Has, Binding::Prefix);
  return bound(std::move(Text), Has, Needed);
}

std::optional<std::string> ExprPrinter::argumentList(const Value &Of) {
  if (Of.Is != Value::Kind::Source)
    return std::nullopt;
  const Expr *E = Of.E->IgnoreImplicit();
  if (const auto *Copy = dyn_cast<CXXConstructExpr>(E);
      Copy && Copy->isElidable() && Copy->getParenOrBraceRange().isInvalid())
    E = bare(E);
  SourceRange Range;
  if (const auto *Construct = dyn_cast<CXXConstructExpr>(E);
      Construct && !isa<CXXTemporaryObjectExpr>(E)) {
    Range = Construct->getParenOrBraceRange();
    if (Range.isInvalid() && writtenArguments(E).empty())
      return "()";
  } else if (const auto *List = dyn_cast<CXXParenListInitExpr>(E)) {
    Range = {List->getBeginLoc(), List->getEndLoc()};
  } else if (isa<InitListExpr, ParenListExpr>(E)) {
    Range = E->getSourceRange();
  }
  if (Range.isInvalid())
    return isa<InitListExpr>(bare(E)) ? Spelling(expression(Of.E, Binding::Any))
                                      : std::nullopt;
  if (!FE.F.parent(E))
    return FE.Text.verbatim(Range);
  std::optional<Span> Whole = FE.Text.exactlyOrExpand(Range);
  return Whole ? text(*Whole, SmallVector<const Stmt *, 4>(E->children())) : "";
}

std::string ExprPrinter::unevaluated(const Expr *E) {
  llvm::SaveAndRestore Mode(Unevaluated, true);
  return expression(E, Binding::Any);
}

std::string ExprPrinter::hoisted(const DeclStmt *Declaration) {
  checkHoisting(Declaration, FE.P, FE.RC);
  llvm::SaveAndRestore Mode(Unevaluated, true);
  llvm::SaveAndRestore Above(FE.Declare.MayUseAliases, false);
  std::optional<Span> Whole = FE.Text.exactly(Declaration);
  if (!Whole)
    FE.RC.expand(Declaration->getBeginLoc());
  return Whole ? text(FE.Text.withTrailingComment(*Whole), {Declaration}) : "";
}

} // namespace clang::unrecurse
