#include "rewriters/text/Declarations.h"
#include "matchers/HiddenTypes.h"
#include "matchers/Types.h"
#include "matchers/VaryingTypes.h"
#include "matchers/steps/Categories.h"
#include "matchers/steps/Holdings.h"
#include "matchers/steps/Placement.h"
#include "rewriters/Draft.h"
#include "rewriters/text/Addresses.h"
#include "clang/AST/Attr.h"

namespace clang::unrecurse {

using Holding = Variable::Holding;
using Origin = Variable::Origin;

/// A scope guard round a lambda has a type without a name, but is only
/// destroyed.
static bool isErased(const Variable &V) {
  return V.Holds == Holding::Slot && V.Decl && !V.Decl->isReferenced() &&
         V.Source && V.Decl->getType()->getContainedDeducedType() &&
         !closureOf(V.Decl) && findNode(V.Source, llvm::IsaPred<LambdaExpr>);
}

static std::string alignmentOf(const VarDecl *Var, const Draft &D) {
  unsigned Bits = Var->getMaxAlignment();
  if (Bits == 0)
    return "";
  return (D.isC() ? "_Alignas(" : "alignas(") +
         std::to_string(D.J.Ctx.toCharUnitsFromBits(Bits).getQuantity()) + ") ";
}

static std::string unusedMark(const Variable &V) {
  const auto *Mark =
      V.From == Origin::Local ? V.Decl->getAttr<UnusedAttr>() : nullptr;
  if (!Mark)
    return "";
  if (!Mark->isStandardAttributeSyntax())
    return "__attribute__((unused)) ";
  return Mark->hasScope() ? "[[gnu::unused]] " : "[[maybe_unused]] ";
}

std::string Declarations::storage(const Variable &V, const Twine &Name) {
  if (isErased(V)) {
    D.include("memory");
    return D.Types.join("std::shared_ptr<void>", Name.str());
  }
  if (V.Holds == Holding::Pointer)
    return object(V, "*" + Name);
  std::string Alignment =
      V.Decl && V.Obstacle.empty() ? alignmentOf(V.Decl, D) : "";
  if (V.Holds != Holding::Slot)
    return Alignment + object(V, Name);
  return Alignment + D.Types.join(slotType(V), Name.str());
}

std::string Declarations::zero(const Variable &V) const {
  QualType T = V.Type;
  if (V.Holds == Holding::Pointer || (!T.isNull() && T->isPointerType()))
    return D.null();
  if (!T.isNull() && T->isBooleanType() && !D.isC())
    return "false";
  if (!T.isNull() && T->isEnumeralType() && D.isC())
    if (std::optional<std::string> Type = D.Types.spell(T.getUnqualifiedType()))
      return "(" + *Type + ")0";
  if (!T.isNull() && T->isArithmeticType() && (D.isC() || !T->isEnumeralType()))
    return "0";
  return D.isC() ? "{0}" : "{}";
}

std::string Declarations::local(const Variable &V) {
  std::string Text = unusedMark(V) + storage(V, D.Spell.place(V));
  if (V.From == Origin::Object)
    return Text + " = this;\n";
  if (V.From == Origin::Parameter)
    return Text + " = " + takeAddress(D, D.Name.inHead(V.Decl), V) + ";\n";
  // Cleared, or GCC's optimiser warns that it may be used uninitialized.
  if (V.Holds == Holding::Slot)
    return Text + "{};\n";
  return Text + (zero(V) == "{}" ? "{};\n" : " = " + zero(V) + ";\n");
}

const Variable &Declarations::result() {
  if (Result)
    return *Result;
  QualType Written = D.F.decl()->getReturnType();
  QualType Seen = D.F.instances()[0]->getReturnType();
  Variable &V = Result.emplace();
  V.From = Origin::Result;
  V.Native = true;
  V.Hint = "result";
  V.Type = Written->isReferenceType() ? Written.getNonReferenceType()
                                      : Written.getUnqualifiedType();
  V.Expiring = Seen->isRValueReferenceType();
  if (Seen->isReferenceType())
    V.Holds = Holding::Pointer;
  else if (hidesConstResult(D.F) ||
           (!D.isC() &&
            !D.F.holdsForResult([&](QualType T) { return D.F.isPlain(T); })))
    V.Holds = Holding::Slot;
  if (hidesReferenceResult(D.F))
    D.J.Outcome.refuse(
        D.F.decl()->getLocation(),
        "the template's arguments decide whether its result is a reference",
        "write the result type with '&'");
  if (hasResultOfVaryingMacro(D.F.decl(), D.F.unit().Configs.Files))
    D.J.Outcome.refuse(D.F.decl()->getLocation(),
                       "a macro names its result type, and may name another in "
                       "another configuration",
                       "name the type with a typedef");
  if (!D.Types.spell(V.Type) ||
      Seen->isReferenceType() != Written->isReferenceType())
    D.J.Outcome.refuse(D.F.decl()->getLocation(),
                       "its result type has no name that a frame could use",
                       "write out the result type");
  return V;
}

std::string Declarations::resultType() {
  result();
  return D.Types.spell(D.F.decl()->getReturnType()).value_or("");
}

const std::string &Declarations::resultField(const Variable &V) {
  auto [Entry, IsNew] = ResultFieldByType.try_emplace(storage(V, ""));
  if (IsNew) {
    Entry->second = D.Name.fresh("result");
    ResultFields.push_back(storage(V, Entry->second));
  }
  return Entry->second;
}

/// Whether \p V is initialized by a conversion that an assignment may not use.
static bool mayConvertExplicitly(const Variable &V, const Value &From,
                                 const Function &F) {
  if (!V.Decl || V.Loop || V.Decl->getInitStyle() == VarDecl::CInit || !From)
    return false;
  const Expr *Given = bare(V.Decl->getInit());
  if (isa<InitListExpr, ParenListExpr>(Given)) {
    SmallVector<const Expr *, 4> Elements = writtenArguments(Given);
    if (Elements.size() != 1)
      return false;
    Given = Elements[0];
  }
  return !V.Type.isNull() && !F.holdsFor(Given, [&](QualType T) {
    return isSameUnqualified(T, V.Type) || T->isPointerType() ||
           (T->isNullPtrType() ? !V.Type->isBooleanType()
                               : !T->isDependentType() && !T->isRecordType());
  });
}

std::string Declarations::assignable(const Variable &V, const Value &From) {
  if (V.Holds == Holding::Pointer)
    return D.Spell.addressOf(From);
  std::optional<std::string> List = D.Spell.argumentList(From);
  bool Converts = mayConvertExplicitly(V, From, D.F);
  if (!List)
    return Converts ? D.cast(object(V), D.Spell.value(From))
                    : D.Spell.value(From);
  if (D.isC())
    return "(" + object(V) + ")" + *List;
  bool Scalar =
      !V.Type.isNull() && (V.Type->isScalarType() || V.Type->isPointerType());
  if (Scalar && Converts && !List->empty())
    return D.cast(object(V),
                  StringRef(*List).drop_front().drop_back().rtrim(", "));
  return Scalar ? *List : object(V) + *List;
}

/// `T(...)` or `T{...}`, which can follow a placement new as it stands.
static bool isNamedConstruction(const Expr *E, const Variable &V) {
  E = bare(E);
  return isa<CXXTemporaryObjectExpr, CXXFunctionalCastExpr,
             CXXUnresolvedConstructExpr>(E) &&
         E->getType()->isRecordType() && E->getBeginLoc().isFileID() &&
         isSameUnqualified(E->getType(), V.Type);
}

/// Whether `T(from)` might choose an explicit constructor, which the source's
/// implicit conversion passes over.
static bool mayChooseExplicit(QualType To, QualType Given) {
  const CXXRecordDecl *Class = To.isNull() ? nullptr : To->getAsCXXRecordDecl();
  if (!Class || isInSystemHeader(Class) || Given.isNull() ||
      isSameUnqualified(Given, To))
    return false;
  return llvm::any_of(Class->decls(), [](const Decl *Member) {
    const auto *Constructor =
        dyn_cast_or_null<CXXConstructorDecl>(Member->getAsFunction());
    return Constructor && Constructor->getExplicitSpecifier().isSpecified() &&
           Constructor->getNumParams() > 0 &&
           Constructor->getMinRequiredArguments() <= 1;
  });
}

static bool mayChooseExplicit(const Variable &V, const Value &From,
                              const Function &F) {
  if (V.Decl && V.Decl->getInitStyle() != VarDecl::CInit)
    return false;
  auto In = [&](const FunctionDecl *Instance) {
    QualType To = V.Type;
    QualType Given = From.V ? From.V->Type : QualType();
    if (V.Decl)
      for (const Function::VariableTwin &Each : F.twins(V.Decl))
        if (Each.second == Instance)
          To = Each.first->getType().getNonReferenceType();
    if (From.E)
      for (const Twin &Each : F.twins(From.E))
        if (Each.In == Instance || Each.In == F.decl())
          Given = Each.Bare->getType();
    return mayChooseExplicit(To, Given);
  };
  return llvm::any_of(F.instances(), In);
}

std::string Declarations::store(const Variable &V, const std::string &Place,
                                const Value &From) {
  if (V.Holds == Holding::Value && isArray(V)) {
    std::string Given =
        D.Spell.argumentList(From).value_or("{" + D.Spell.value(From) + "}");
    const std::string &Initial = D.Name.shared("initial");
    return D.Style.block("", object(V, Initial) + " = " + Given + ";\nmemcpy(" +
                                 Place + ", " + Initial + ", sizeof " +
                                 Initial + ");\n");
  }
  if (V.Holds != Holding::Slot)
    return Place + " = " + assignable(V, From) + ";\n";
  std::optional<std::string> List = From ? D.Spell.argumentList(From) : "()";
  if (isErased(V))
    return Place + ".reset(new " +
           D.Text.verbatim(V.Decl->getTypeSourceInfo()
                               ->getTypeLoc()
                               .getUnqualifiedLoc()
                               .getSourceRange()) +
           (List ? *List : "(" + D.Spell.value(From) + ")") + ");\n";
  std::string Start = "::new (" + Place + ") ";
  if (isArray(V))
    return Start + D.support("Box<") + object(V) + ">{" +
           (List == "()" ? ""
            : List       ? *List
                         : D.Spell.value(From)) +
           "};\n";
  if (From.E && !isHeldAsGiven(V) && isNamedConstruction(From.E, V))
    return Start + D.Spell.value(From) + ";\n";
  std::string Type =
      V.Binds ? "typename " + slotType(V) + "::Value" : object(V);
  if (!List && !V.Binds && mayChooseExplicit(V, From, D.F))
    List = "([&]() -> " + Type + " { return " + D.Spell.value(From) + "; }())";
  // Parentheses would continue a pointer's declarator, or call a macro.
  const IdentifierInfo *Last = D.F.unit().Configs.Files.identifier(
      StringRef(Type).substr(StringRef(Type).find_last_of(": ") + 1));
  if ((Last && Last->hadMacroDefinition() && !V.Type.isNull() &&
       V.Type->isRecordType()) ||
      (!V.Binds && !V.Type.isNull() &&
       (V.Type->isPointerType() || V.Type->isMemberPointerType())))
    Type = "(" + Type + ")";
  return Start + Type + (List ? *List : "(" + D.Spell.value(From) + ")") +
         ";\n";
}

std::string Declarations::bindings(const DecompositionDecl *Parts) const {
  auto Names = llvm::map_range(Parts->bindings(), [&](const BindingDecl *Each) {
    return D.Name.of(Each);
  });
  return "[" + llvm::join(SmallVector<std::string, 4>(Names), ", ") + "]";
}

std::string Declarations::alias(const Variable &V) {
  if (V.Holds == Holding::Closure)
    return D.Types.join("auto", D.Name.of(V)) + " = " +
           D.Spell.value(Value::of(V.Source)) + ";\n";
  if (V.From == Origin::Object)
    return object(V, D.Name.of(V)) + " = " + D.Spell.object(V) + ";\n";
  const auto *Parts = dyn_cast<DecompositionDecl>(V.Decl);
  std::string Name = Parts ? bindings(Parts) : D.Name.of(V);
  std::string Text =
      D.Types.join(V.Decl->getType().isConstQualified() ? "const auto" : "auto",
                   "&" + Name) +
      " = " + D.Spell.object(V) + ";\n";
  // Some configuration may not use it.
  bool Unseen = !D.F.variants().Optional.empty() ||
                llvm::any_of(D.P.Text.unseenIn({0, ~0U}),
                             [&](const BodyText::Unseen &Each) {
                               return D.P.variableFor(Each.Decl) == &V;
                             });
  if (Parts && !Parts->bindings().empty())
    Name = D.Name.of(Parts->bindings().front());
  return Unseen ? Text + "(void)" + Name + ";\n" : Text;
}

/// The declaration of \p V up to its initializer, in the user's words if it has
/// a declaration to itself.
std::string Declarations::asWritten(const Variable &V) {
  QualType T = V.Decl->getType();
  const auto *Parts = dyn_cast<DecompositionDecl>(V.Decl);
  std::string Name = Parts ? bindings(Parts) : D.Name.of(V);
  if (hasOtherAttribute(V.Decl) ||
      (V.Decl->hasAttr<AlignedAttr>() && V.Decl->hasDependentAlignment())) {
    D.J.Outcome.refuse(
        V.Decl->getLocation(),
        "'" + V.Hint + "' has an attribute that would be lost",
        "give it a declaration of its own, without a recursive call");
    return "";
  }
  // The result of a call is a variable by now, of which decltype says less.
  if (const AutoType *Deduced = T->getContainedAutoType();
      Deduced && Deduced->isDecltypeAuto()) {
    if (isHeldAsGiven(V))
      return unusedMark(V) + "decltype(auto) " + Name;
    T = D.F.twins(V.Decl)[0].first->getType();
  }
  std::string Reference = T->isLValueReferenceType() ? "&"
                          : T->isReferenceType()     ? "&&"
                                                     : "";
  QualType Object = T.getNonReferenceType();
  std::optional<std::string> Text;
  if (!V.Decl->getType()->getContainedAutoType())
    Text = D.Types.spell(Object, Reference + Name, V.Decl);
  else if (V.Decl->getTypeSourceInfo()->getType()->isRValueReferenceType())
    Reference = "&&";
  bool Const = V.Decl->getTypeSourceInfo()
                   ->getType()
                   .getNonReferenceType()
                   .isLocalConstQualified();
  StringRef Duration = V.Decl->getTSCSpec() != TSCS_unspecified
                           ? "static thread_local "
                       : V.Decl->isStaticLocal() ? "static "
                                                 : "";
  return unusedMark(V) + alignmentOf(V.Decl, D) + Duration.str() +
         Text.value_or(
             D.Types.join(Const ? "const auto" : "auto", Reference + Name));
}

std::string Declarations::declaration(const Op &Initialize) {
  const Variable &V = *Initialize.Target;
  const Value &From = Initialize.Operand;
  if (!V.Decl) {
    bool Refers = V.Holds == Holding::Pointer;
    std::optional<std::string> Typed =
        Refers || V.Type.isNull() ? std::nullopt
                                  : D.Types.spell(V.Type, D.Name.of(V));
    if (D.isC() && Refers)
      D.J.Outcome.refuse(
          V.Source->getExprLoc(),
          "an object must be found before the call and used after it");
    return Typed.value_or(
               D.Types.join("auto", (Refers ? "&&" : "") + D.Name.of(V))) +
           " = " + D.Spell.value(From) + ";\n";
  }
  const auto *Whole = dyn_cast_or_null<DeclStmt>(V.Source ? D.F.parent(V.Source)
                                                          : Initialize.Anchor);
  std::optional<Span> Text = Whole && Whole->isSingleDecl() && !V.Loop
                                 ? D.Text.exactly(Whole)
                                 : std::nullopt;
  if (Text && !isa<DecompositionDecl>(V.Decl) &&
      From.Is != Value::Kind::Variable)
    return D.Spell.text(*Text, {Whole}) + "\n";
  std::optional<std::string> List = V.Decl->getInitStyle() == VarDecl::CInit
                                        ? std::nullopt
                                        : D.Spell.argumentList(From);
  if (!From || List == "()")
    return asWritten(V) + ";\n";
  if (!List && V.Decl->getInitStyle() != VarDecl::CInit && !V.Loop)
    List = "(" + D.Spell.value(From) + ")";
  return asWritten(V) + (List ? *List : " = " + D.Spell.value(From)) + ";\n";
}

std::string Declarations::initialization(const Op &Initialize) {
  const Variable &V = *Initialize.Target;
  const Value &From = Initialize.Operand;
  if (V.Native)
    return declaration(Initialize);
  if (V.Decl && V.Decl->isStaticLocal())
    return D.Style.block("", declaration(Initialize) + D.Spell.place(V) +
                                 " = " + takeAddress(D, D.Name.of(V), V) +
                                 ";\n");
  const auto *Construct = From.E ? dyn_cast<CXXConstructExpr>(From.E) : nullptr;
  bool Trivial = Construct && Construct->getConstructor()->isTrivial() &&
                 Construct->getNumArgs() == 0 &&
                 !Construct->requiresZeroInitialization();
  if (V.Holds == Holding::Closure ||
      ((!From || Trivial) && V.Holds != Holding::Slot))
    return "";
  return store(V, D.Spell.place(V), From);
}

} // namespace clang::unrecurse
