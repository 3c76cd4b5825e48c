#include "rewriters/text/Speller.h"
#include "matchers/HiddenTypes.h"
#include "matchers/Temporaries.h"
#include "matchers/Types.h"
#include "matchers/steps/Categories.h"
#include "rewriters/Draft.h"
#include "rewriters/text/Addresses.h"
#include "clang/Basic/SourceManager.h"

namespace clang::unrecurse {

using Holding = Variable::Holding;
using Origin = Variable::Origin;

std::string bound(std::string Text, Binding Has, Binding Needed) {
  return Has < Needed ? "(" + Text + ")" : Text;
}

Binding bindingOf(const Expr *E) {
  if (const auto *Binary = dyn_cast<BinaryOperator>(E))
    return Binary->isCommaOp() ? Binding::Any : Binding::Argument;
  if (const auto *Operator = dyn_cast<CXXOperatorCallExpr>(E)) {
    if (Operator->getOperator() == OO_Comma)
      return Binding::Any;
    if (Operator->getOperator() == OO_Call ||
        Operator->getOperator() == OO_Subscript)
      return Binding::Postfix;
    return Operator->isInfixBinaryOp() ? Binding::Argument : Binding::Prefix;
  }
  if (isa<AbstractConditionalOperator, CXXThrowExpr, CXXRewrittenBinaryOperator,
          CXXFoldExpr>(E))
    return Binding::Argument;
  return isa<UnaryOperator, CStyleCastExpr, CXXNewExpr, CXXDeleteExpr,
             UnaryExprOrTypeTraitExpr>(E)
             ? Binding::Prefix
             : Binding::Postfix;
}

Speller::Speller(Draft &D) : D(D) { findAliases(); }

bool Speller::isIndirect(const Variable &V) const {
  return (V.Holds == Holding::Pointer || V.Holds == Holding::Slot) &&
         (!V.Native || V.From == Origin::Result);
}

bool Speller::isRespelled(const Variable &V) const {
  return !V.Native && (isIndirect(V) || D.Lives == Home::Frame);
}

/// A capture, the text of a macro and a stringified argument need the name.
void Speller::findAliases() {
  const SourceManager &SM = D.J.sources();
  for (const Variable &V : D.P.Vars)
    if (!V.Native && (V.Holds == Holding::Closure ||
                      isa_and_nonnull<DecompositionDecl>(V.Decl)))
      Aliased.insert(&V);
  auto Keep = [&](const Variable *V) {
    if (V && isRespelled(*V) && !D.isC())
      Aliased.insert(V);
  };
  for (const BodyText::Unseen &Each : D.P.Text.unseenIn({0, ~0U}))
    if (Each.IsHidden && !Each.isOfObject())
      Keep(D.P.variableFor(Each.Decl));
  walk(D.F.body(), [&](const Stmt *S) {
    if (const auto *Ref = dyn_cast<DeclRefExpr>(S)) {
      SourceLocation Where = Ref->getLocation();
      if (Where.isMacroID() &&
          (SM.getFileLoc(Where) != SM.getSpellingLoc(Where) ||
           D.P.Text.isStringified(Where)))
        Keep(D.P.variableFor(Ref->getDecl()));
    } else if (const auto *Lambda = dyn_cast<LambdaExpr>(S)) {
      walk(Lambda, [&](const Stmt *Inner) {
        if (const auto *Captured = dyn_cast<DeclRefExpr>(Inner))
          Keep(D.P.variableFor(Captured->getDecl()));
        else if (D.F.usesObject(Inner))
          Keep(D.P.Object);
        return true;
      });
      return false;
    }
    return true;
  });
}

std::string Speller::place(const Variable &V) {
  if (V.From == Origin::Result && !V.Saved)
    return D.P.RunBy == Runner::Own ? D.Name.shared("result")
                                    : D.inFrame(D.Declare.resultField(V));
  const std::string &Name = D.Name.of(V);
  if (V.Native)
    return Name;
  if (D.Lives == Home::Frame)
    return D.inFrame(Name);
  bool NameStays = V.Decl && (isAliased(V) || V.From == Origin::Parameter ||
                              V.Decl->isStaticLocal());
  return isIndirect(V) && NameStays ? D.Name.shared(Name + "Ptr") : Name;
}

std::string Speller::object(const Variable &V, Binding Needed) {
  Read.insert(&V);
  if (V.Holds == Holding::Slot && !V.Native && D.Declare.isArray(V))
    return place(V) + "->items";
  return isIndirect(V) ? bound("*" + place(V), Binding::Prefix, Needed)
                       : place(V);
}

/// As a value that stands for the expression which it was made from.
std::string Speller::read(const Variable &V, Binding Needed) {
  if (isHeldAsGiven(V) && !V.Decl) {
    D.include("utility");
    return "std::forward<" + D.Declare.heldType(V) + ">(" + object(V) + ")";
  }
  if (V.Holds == Holding::Slot && !V.Pinned && isIndirect(V))
    return place(V) + ".take()";
  bool Moves = V.Expiring || (V.Holds == Holding::Slot && !V.Pinned);
  return Moves && !D.isC() ? D.moved(object(V)) : object(V, Needed);
}

std::string Speller::implicitlyMoved(const Expr *E, const std::string &Text) {
  const VarDecl *Var = variableOf(E);
  bool Moves =
      Var && Var->hasLocalStorage() && !Var->getType().isConstQualified() &&
      !Var->getType()->isLValueReferenceType() &&
      !cast<DeclRefExpr>(bare(E))->refersToEnclosingVariableOrCapture() &&
      (!Var->getType()->isReferenceType() || D.J.language().CPlusPlus20) &&
      !D.F.holdsFor(
          Var, [&](QualType T) { return D.F.isPlain(T) || T->isArrayType(); });
  if (Moves && hidesReference(Var, D.F))
    return D.cast(D.Types.spell(Var->getType(), "&&", Var).value_or(""), Text);
  return Moves ? D.moved(Text) : Text;
}

std::string Speller::loopPart(const Value &Of) {
  const Variable &At = *Of.V;
  if (Of.Is == Value::Kind::Element)
    return "*" + object(At);
  if (Of.Is == Value::Kind::More) {
    // A range-based for asks no more of an iterator than `!=`.
    bool HasEqual = D.F.holdsFor(At.Loop->getRangeInit(),
                                 [](QualType T) {
                                   return T->isArrayType() || isStdValue(T) ||
                                          isStdHandle(T);
                                 }) ||
                    (At.Range && D.Declare.isArray(*At.Range)) ||
                    (!At.Type.isNull() &&
                     (At.Type->isPointerType() || isStdHandle(At.Type)));
    std::string Text = object(At) + (Of.Negated && HasEqual ? " == " : " != ") +
                       object(*Of.Limit);
    return Of.Negated && !HasEqual ? "!(" + Text + ")" : Text;
  }
  return D.Declare.rangeBound(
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
  if (const auto *Rewritten = dyn_cast<CXXRewrittenBinaryOperator>(E))
    return Rewritten->getOpcode() == BO_NE &&
                   Holds(Rewritten->getLHS(), true) &&
                   Holds(Rewritten->getRHS(), true)
               ? "=="
               : "";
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

/// Whether the negation of \p E needs no parentheses round an operator.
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

/// By De Morgan's laws.
std::string Speller::negatedOperands(const BinaryOperator *Logical) {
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

std::string Speller::negation(const Value &Of, Binding Needed) {
  const Expr *E = bare(Of.E);
  bool Visible = Of.E->getBeginLoc().isFileID() && E->getExprLoc().isFileID();
  const auto *Not = dyn_cast<UnaryOperator>(E);
  if (Visible && Not && Not->getOpcode() == UO_LNot &&
      D.F.holdsFor(Not->getSubExpr(), [](QualType T) {
        return T->isScalarType() || T->isPointerType() ||
               !ownedType(T).isNull();
      })) {
    const Expr *Operand = Not->getSubExpr();
    return value(D.P.Evaluated.lookup_or(bare(Operand), Value::of(Operand)),
                 isAssignment(bare(Operand)) ? Binding::Prefix : Needed);
  }
  if (const auto *Logical = dyn_cast<BinaryOperator>(E);
      Logical && Logical->isLogicalOp() && D.P.Evaluated.empty() &&
      negatesWell(E, D.F))
    return bound(negatedOperands(Logical), Binding::Argument, Needed);
  StringRef Opposite = Visible ? oppositeOf(E, D.F) : "";
  std::optional<Span> Whole = D.Text.exactly(E->getSourceRange());
  std::optional<Span> Operator = D.Text.exactly(E->getExprLoc());
  if (Opposite.empty() || !Whole || !Operator)
    return "!" + value(Of.negated(), Binding::Prefix);
  return bound(text(*Whole, SmallVector<const Stmt *, 3>(E->children()),
                    nullptr, {{*Operator, Opposite.str(), E->getExprLoc()}}),
               Binding::Argument, Needed);
}

std::string Speller::condition(const Value &Of) {
  bool Assigns = Of.E && !Of.Negated && isAssignment(bare(Of.E));
  return value(Of, Assigns ? Binding::Prefix : Binding::Any);
}

std::string Speller::value(const Value &Of, Binding Needed) {
  switch (Of.Is) {
  case Value::Kind::Source:
    return Of.Negated ? negation(Of, Needed) : expression(Of.E, Needed);
  case Value::Kind::Variable:
    return Of.Negated ? "!" + read(*Of.V, Binding::Prefix)
                      : read(*Of.V, Needed);
  case Value::Kind::Truth:
    return D.isC() ? (Of.Negated ? "0" : "1") : (Of.Negated ? "false" : "true");
  case Value::Kind::Arrow:
    return objectPointer(Value::of(Of.E), true);
  default:
    return loopPart(Of);
  }
}

static bool isUnwrapped(const Twin &Each) {
  return stdClassName(Each.Bare->getType()) == "reference_wrapper" &&
         !isSameUnqualified(Each.Full->getType(), Each.Bare->getType());
}

/// The address of \p Object, whose type the AST does not show.
static std::string takeAnyAddress(Draft &D, const Twine &Object) {
  return takeAddress(D, Object, Variable());
}

std::string Speller::addressOf(const Value &Of) {
  if (Of.Is == Value::Kind::Variable && Of.V->Holds == Holding::Pointer &&
      isIndirect(*Of.V)) {
    Read.insert(Of.V);
    return place(*Of.V);
  }
  if (Of.Is == Value::Kind::Variable && Of.V->Holds == Holding::Slot &&
      isIndirect(*Of.V))
    return place(*Of.V) + ".get()";
  if (Of.Is == Value::Kind::Variable)
    return takeAddress(D, object(*Of.V), *Of.V);
  if (Of.Is != Value::Kind::Source) {
    assert(Of.Is == Value::Kind::Element && "nothing else is an lvalue");
    return takeAddress(D, value(Of),
                       *D.P.ByDecl.lookup(Of.V->Loop->getLoopVariable()));
  }
  const Expr *E = withoutMove(Of.E);
  if (Value Known = D.P.Evaluated.lookup(E); Known && E != bare(Of.E))
    return addressOf(Known);
  const auto *Deref = dyn_cast<UnaryOperator>(E);
  if (Deref && Deref->getOpcode() == UO_Deref &&
      Deref->getOperatorLoc().isFileID() &&
      bare(Deref->getSubExpr())->getType()->isPointerType())
    return value(D.P.Evaluated.lookup_or(bare(Deref->getSubExpr()),
                                         Value::of(Deref->getSubExpr())));
  if (const Variable *V =
          variableOf(E) ? D.P.variableFor(variableOf(E)) : nullptr;
      V && isIndirect(*V) && !D.Declare.isArray(*V))
    return addressOf(Value::of(V));
  Twin Seen = D.F.twins(Of.E)[0];
  std::string Object = expression(E == bare(Of.E) ? Of.E : E, Binding::Prefix);
  if (E->isXValue() || (Seen.Full->getType()->isRecordType() &&
                        E->isPRValue() && !E->isTypeDependent()))
    D.J.Outcome.refuse(
        E->getExprLoc(),
        "a reference to a part of a temporary would have to be kept");
  if (!twinsAgree(Of.E, D.F, isUnwrapped))
    D.J.Outcome.refuse(
        E->getExprLoc(),
        "the template's arguments decide what this operand is converted to",
        "store it in a variable first");
  if (isUnwrapped(Seen))
    return takeAnyAddress(D, expression(Of.E, Binding::Postfix) + ".get()");
  return takeAddress(D, Object, E);
}

std::string Speller::objectPointer(const Value &Of, bool Arrow) {
  if (Of.V && (Of.V->From == Origin::Object || Of.V->ThroughArrow))
    return object(*Of.V);
  if (!Arrow)
    return addressOf(Of);
  const Expr *E = Of.V ? Of.V->Source : Of.E;
  if (D.F.holdsFor(
          E, [](QualType T) { return T->isPointerType() || T->isArrayType(); }))
    return value(Of);
  if (D.F.holdsFor(E, [](QualType T) { return !ownedType(T).isNull(); }))
    return value(Of, Binding::Postfix) + ".get()";
  if (bare(E)->isTypeDependent() || isStdHandle(bare(E)->getType()))
    return takeAddressOfPointee(D, value(Of, Binding::Prefix), E);
  return value(Of, Binding::Postfix) + ".operator->()";
}

} // namespace clang::unrecurse
