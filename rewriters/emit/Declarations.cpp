#include "rewriters/emit/Declarations.h"
#include "matchers/ast/Types.h"
#include "matchers/configurations/Configurations.h"
#include "matchers/function/Queries.h"
#include "matchers/lowering/StorageKinds.h"
#include "matchers/lowering/ValueCategories.h"
#include "rewriters/emit/FunctionEmitter.h"
#include "clang/AST/Attr.h"
#include "llvm/ADT/SmallVectorExtras.h"

namespace clang::unrecurse {

/// Whether \p V is only ever destroyed, and has a type that depends on a
/// lambda. Such a type has no name, so a `shared_ptr<void>` holds the object.
static bool isErased(const Variable &V) {
  return V.Storage == StorageKind::Slot && V.Decl && !V.Decl->isReferenced() &&
         V.Source && V.Decl->getType()->getContainedDeducedType() &&
         !closureOf(V.Decl) && findNode(V.Source, llvm::IsaPred<LambdaExpr>);
}

static std::string alignmentOf(const VarDecl *Var, const FunctionEmitter &FE) {
  unsigned Bits = Var->getMaxAlignment();
  if (Bits == 0)
    return "";
  return FE.Lang.alignAs() + "(" +
         std::to_string(FE.RC.Ctx.toCharUnitsFromBits(Bits).getQuantity()) +
         ") ";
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
    FE.include("memory");
    return FE.Types.join("std::shared_ptr<void>", Name.str());
  }
  if (V.Storage == StorageKind::Pointer)
    return object(V, "*" + Name);
  std::string Alignment =
      V.Decl && V.Obstacle.empty() ? alignmentOf(V.Decl, FE) : "";
  if (V.Storage != StorageKind::Slot)
    return Alignment + object(V, Name);
  return Alignment + FE.Types.join(slotType(V), Name.str());
}

std::string Declarations::zero(const Variable &V) const {
  QualType T = V.Type;
  if (V.Storage == StorageKind::Pointer || (!T.isNull() && T->isPointerType()))
    return FE.Lang.null();
  if (T.isNull() || (T->isEnumeralType() && FE.Lang.hasScopedEnums()))
    return FE.Lang.emptyInitializer();
  if (T->isBooleanType())
    return FE.Lang.boolean(false);
  if (T->isEnumeralType())
    if (Spelling Type = FE.Types.spell(T.getUnqualifiedType()))
      return "(" + *Type + ")0";
  return T->isArithmeticType() ? "0" : FE.Lang.emptyInitializer();
}

std::string Declarations::local(const Variable &V) {
  std::string Text = unusedMark(V) + storage(V, FE.Print.place(V));
  if (V.From == Origin::Object)
    return Text + " = this;\n";
  if (V.From == Origin::Parameter && V.Storage == StorageKind::Value)
    return Text + " = " + FE.Name.inHead(V.Decl) + ";\n";
  if (V.From == Origin::Parameter)
    return Text + " = " + takeAddress(FE, FE.Name.inHead(V.Decl), V) + ";\n";
  if (V.From == Origin::Added && V.Storage == StorageKind::Pointer)
    return Text + " = &" + FE.Name.shared("result") +
           (FE.P.Added.size() == 1 ? ""
            : &V == FE.P.Added[0]  ? ".first"
                                   : ".second") +
           ";\n";
  if (V.Moves)
    return Text + ";\n";
  // Cleared, or GCC's optimiser warns that it may be used uninitialized.
  if (V.Storage == StorageKind::Slot)
    return Text + "{};\n";
  return Text + (zero(V) == "{}" ? "{};\n" : " = " + zero(V) + ";\n");
}

const Variable &Declarations::result() {
  if (Result)
    return *Result;
  QualType Written = FE.F.decl()->getReturnType();
  QualType Seen = FE.F.instances()[0]->getReturnType();
  Variable &V = Result.emplace();
  V.From = Origin::Result;
  V.BlockLocal = true;
  V.Hint = "result";
  V.Type = Written->isReferenceType() ? Written.getNonReferenceType()
                                      : Written.getUnqualifiedType();
  V.Expiring = Seen->isRValueReferenceType();
  if (Seen->isReferenceType())
    V.Storage = StorageKind::Pointer;
  else if (FE.P.MovesResult)
    V.Moves = V.Expiring = true;
  else if (hidesConstResult(FE.F) ||
           (FE.Lang.hasClasses() &&
            !FE.F.holdsForResult([&](QualType T) { return FE.F.isPlain(T); })))
    V.Storage = StorageKind::Slot;
  SourceLocation Where = FE.F.decl()->getLocation();
  if (hidesReferenceResult(FE.F))
    FE.refuse(
        Where,
        "the template's arguments decide whether its result is a reference",
        "write the result type with '&'");
  if (hasResultOfVaryingMacro(FE.F.decl(), FE.F.unit().Configs.Files))
    FE.refuse(Where,
              "a macro names its result type, and may name another in "
              "another configuration",
              "name the type with a typedef");
  if (!FE.Types.spell(V.Type) ||
      Seen->isReferenceType() != Written->isReferenceType())
    FE.refuse(Where, "its result type has no name that a frame could use",
              "write out the result type");
  return V;
}

std::string Declarations::resultType() {
  result();
  return FE.Types.spell(FE.F.decl()->getReturnType()).value_or("");
}

const std::string &Declarations::resultField(const Variable &V) {
  auto [Entry, IsNew] = ResultFieldByType.try_emplace(storage(V, ""));
  if (IsNew) {
    Entry->second = FE.Name.fresh("result");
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
  if (V.Storage == StorageKind::Pointer)
    return FE.Print.addressOf(From);
  std::optional<std::string> List = FE.Print.argumentList(From);
  bool Converts = mayConvertExplicitly(V, From, FE.F);
  if (!List)
    return Converts ? FE.Lang.cast(object(V), FE.Print.value(From))
                    : FE.Print.value(From);
  if (FE.Lang.hasCompoundLiterals())
    return "(" + object(V) + ")" + *List;
  bool Scalar =
      !V.Type.isNull() && (V.Type->isScalarType() || V.Type->isPointerType());
  if (Scalar && Converts && !List->empty())
    return FE.Lang.cast(object(V),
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
  return llvm::any_of(F.instances(), [&](const FunctionDecl *Instance) {
    QualType To = V.Type;
    QualType Given = From.V ? From.V->Type : QualType();
    if (V.Decl)
      for (auto [Var, In] : F.instantiationsOf(V.Decl))
        if (In == Instance)
          To = Var->getType().getNonReferenceType();
    if (From.E)
      for (const InstantiatedExpr &Each : F.instantiationsOf(From.E))
        if (Each.In == Instance || Each.In == F.decl())
          Given = Each.Bare->getType();
    return mayChooseExplicit(To, Given);
  });
}

std::string Declarations::store(const Variable &V, const std::string &Place,
                                const Value &From) {
  if (V.Storage == StorageKind::Value && isArray(V)) {
    std::string Given =
        FE.Print.argumentList(From).value_or("{" + FE.Print.value(From) + "}");
    const std::string &Initial = FE.Name.shared("initial");
    return FE.Style.block("", object(V, Initial) + " = " + Given +
                                  ";\nmemcpy(" + Place + ", " + Initial +
                                  ", sizeof " + Initial + ");\n");
  }
  if (V.Storage != StorageKind::Slot)
    return Place + " = " + assignable(V, From) + ";\n";
  std::optional<std::string> List = From ? FE.Print.argumentList(From) : "()";
  auto Initializer = [&] {
    return List ? *List : "(" + FE.Print.value(From) + ")";
  };
  if (isErased(V)) {
    TypeLoc Type =
        V.Decl->getTypeSourceInfo()->getTypeLoc().getUnqualifiedLoc();
    return Place + ".reset(new " + FE.Text.verbatim(Type.getSourceRange()) +
           Initializer() + ");\n";
  }
  std::string Start = "::new (" + Place + ") ";
  if (isArray(V)) {
    Start += FE.support("Box<") + object(V) + ">{";
    return Start +
           (List == "()" ? ""
            : List       ? *List
                         : FE.Print.value(From)) +
           "};\n";
  }
  if (From.E && !isHeldAsGiven(V) && isNamedConstruction(From.E, V))
    return Start + FE.Print.value(From) + ";\n";
  std::string Type =
      V.Binds ? "typename " + slotType(V) + "::Value" : object(V);
  if (!List && !V.Binds && mayChooseExplicit(V, From, FE.F))
    List = "([&]() -> " + Type + " { return " + FE.Print.value(From) + "; }())";
  // Parentheses would continue a pointer's declarator, or call a macro.
  const IdentifierInfo *Last = FE.F.unit().Configs.Files.identifier(
      StringRef(Type).substr(StringRef(Type).find_last_of(": ") + 1));
  if ((Last && Last->hadMacroDefinition() && !V.Type.isNull() &&
       V.Type->isRecordType()) ||
      (!V.Binds && !V.Type.isNull() &&
       (V.Type->isPointerType() || V.Type->isMemberPointerType())))
    Type = "(" + Type + ")";
  return Start + Type + Initializer() + ";\n";
}

/// The name of \p V, or the `[a, b]` of a structured binding.
std::string Declarations::declaredName(const Variable &V) {
  const auto *Parts = dyn_cast<DecompositionDecl>(V.Decl);
  if (!Parts)
    return FE.Name.of(V);
  auto NameOf = [&](const BindingDecl *Each) { return FE.Name.of(Each); };
  return "[" +
         llvm::join(llvm::map_to_vector(Parts->bindings(), NameOf), ", ") + "]";
}

std::string Declarations::alias(const Variable &V) {
  if (V.Storage == StorageKind::Closure)
    return FE.Types.join("auto", FE.Name.of(V)) + " = " +
           FE.Print.expression(V.Source) + ";\n";
  if (V.From == Origin::Object)
    return object(V, FE.Name.of(V)) + " = " + FE.Print.object(V) + ";\n";
  const auto *Parts = dyn_cast<DecompositionDecl>(V.Decl);
  std::string Name = declaredName(V);
  StringRef Auto = V.Decl->getType().isConstQualified() ? "const auto" : "auto";
  std::string Text =
      FE.Types.join(Auto, "&" + Name) + " = " + FE.Print.object(V) + ";\n";
  // Some configuration may not use it.
  auto IsOfV = [&](auto &Each) { return FE.P.variableFor(Each.Decl) == &V; };
  bool Unseen = !FE.F.variants().Optional.empty() ||
                llvm::any_of(FE.P.Text.unseenIn({0, ~0U}), IsOfV);
  if (Parts && !Parts->bindings().empty())
    Name = FE.Name.of(Parts->bindings().front());
  return Unseen ? Text + "(void)" + Name + ";\n" : Text;
}

/// The declaration of \p V, up to its initializer.
std::string Declarations::asWritten(const Variable &V) {
  QualType T = V.Decl->getType();
  std::string Name = declaredName(V);
  if (hasOtherAttribute(V.Decl) ||
      (V.Decl->hasAttr<AlignedAttr>() && V.Decl->hasDependentAlignment())) {
    FE.refuse(V.Decl->getLocation(),
              "'" + V.Hint + "' has an attribute that would be lost",
              "give it a declaration of its own, without a recursive call");
    return "";
  }
  // The result of a call has become a variable, for which decltype differs.
  if (const AutoType *Deduced = T->getContainedAutoType();
      Deduced && Deduced->isDecltypeAuto()) {
    if (isHeldAsGiven(V))
      return unusedMark(V) + "decltype(auto) " + Name;
    T = FE.F.instantiationsOf(V.Decl)[0].first->getType();
  }
  std::string Reference = referenceSuffix(T);
  QualType Written = V.Decl->getTypeSourceInfo()->getType();
  Spelling Text;
  if (!V.Decl->getType()->getContainedAutoType())
    Text = FE.Types.spell(T.getNonReferenceType(), Reference + Name, V.Decl);
  else if (Written->isRValueReferenceType())
    Reference = "&&";
  bool Const = Written.getNonReferenceType().isLocalConstQualified();
  std::string Duration = V.Decl->isStaticLocal() ? "static " : "";
  if (V.Decl->getTSCSpec() != TSCS_unspecified)
    Duration = "static thread_local ";
  return unusedMark(V) + alignmentOf(V.Decl, FE) + Duration +
         Text.value_or(
             FE.Types.join(Const ? "const auto" : "auto", Reference + Name));
}

std::string Declarations::declaration(const Op &Initialize) {
  const Variable &V = *Initialize.Target;
  const Value &From = Initialize.Operand;
  if (V.NamesHole)
    return FE.Types.join("auto", "&" + FE.Name.of(V)) + " = " +
           FE.Print.value(From) + ";\n";
  if (!V.Decl) {
    bool Refers = V.Storage == StorageKind::Pointer;
    Spelling Typed = Refers || V.Type.isNull() || V.From >= Origin::Iterator
                         ? std::nullopt
                         : FE.Types.spell(V.Type, FE.Name.of(V));
    if (Refers && !FE.Lang.hasReferences())
      FE.refuse(V.Source->getExprLoc(),
                "an object must be found before the call and used after it");
    return Typed.value_or(
               FE.Types.join("auto", (Refers ? "&&" : "") + FE.Name.of(V))) +
           " = " + FE.Print.value(From) + ";\n";
  }
  const auto *Whole = dyn_cast_or_null<DeclStmt>(
      V.Source ? FE.F.parent(V.Source) : Initialize.Anchor);
  std::optional<Span> Text = Whole && Whole->isSingleDecl() && !V.Loop
                                 ? FE.Text.exactly(Whole)
                                 : std::nullopt;
  if (Text && !isa<DecompositionDecl>(V.Decl) &&
      (From.Is == Value::Kind::Source || !From))
    return FE.Print.text(*Text, {Whole}) + "\n";
  std::optional<std::string> List = V.Decl->getInitStyle() == VarDecl::CInit
                                        ? std::nullopt
                                        : FE.Print.argumentList(From);
  if (!From || List == "()")
    return asWritten(V) + ";\n";
  if (!List && V.Decl->getInitStyle() != VarDecl::CInit && !V.Loop)
    List = "(" + FE.Print.value(From) + ")";
  return asWritten(V) + (List ? *List : " = " + FE.Print.value(From)) + ";\n";
}

std::string Declarations::initialization(const Op &Initialize) {
  const Variable &V = *Initialize.Target;
  const Value &From = Initialize.Operand;
  if (V.BlockLocal)
    return declaration(Initialize);
  if (Initialize.Declares) {
    // The source's own words would make a reference, a constant or bindings.
    bool IsAsWritten = V.Storage == StorageKind::Value &&
                       !isa_and_nonnull<DecompositionDecl>(V.Decl) &&
                       (!V.Decl || (V.Source == From.E &&
                                    !V.Decl->getType().isConstQualified()));
    return IsAsWritten ? declaration(Initialize)
                       : storage(V, FE.Print.place(V)) + " = " +
                             assignable(V, From) + ";\n";
  }
  if (V.Decl && V.Decl->isStaticLocal())
    return FE.Style.block("", declaration(Initialize) + FE.Print.place(V) +
                                  " = " + takeAddress(FE, FE.Name.of(V), V) +
                                  ";\n");
  const auto *Construct = From.E ? dyn_cast<CXXConstructExpr>(From.E) : nullptr;
  bool Trivial = Construct && Construct->getConstructor()->isTrivial() &&
                 Construct->getNumArgs() == 0 &&
                 !Construct->requiresZeroInitialization();
  if (V.Storage == StorageKind::Closure ||
      ((!From || Trivial) && V.Storage != StorageKind::Slot))
    return "";
  return store(V, FE.Print.place(V), From);
}

} // namespace clang::unrecurse
