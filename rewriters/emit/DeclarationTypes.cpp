// The part of Declarations that finds text for the types of variables.
#include "matchers/ast/Types.h"
#include "matchers/lowering/NameHints.h"
#include "matchers/lowering/StorageKinds.h"
#include "matchers/lowering/ValueCategories.h"
#include "rewriters/emit/FunctionEmitter.h"

namespace clang::unrecurse {

bool Declarations::isArray(const Variable &V) const {
  if (V.From == Origin::Range && isa<InitListExpr>(bare(V.Source)))
    return true;
  return !V.Type.isNull() && V.Type->isArrayType();
}

std::string Declarations::trait(StringRef Name, const Twine &Type) {
  FE.include("type_traits");
  return ("typename std::" + Name + "<" + Type + ">::type").str();
}

std::string Declarations::asSpecifier(const std::string &Type) {
  return trait("enable_if", "true, " + Type);
}

static bool isDeclaredConst(const Variable &V) {
  return V.Decl && V.Decl->getType().getNonReferenceType().isConstQualified();
}

std::string Declarations::declaredType(const Variable &V) {
  QualType Written = V.Decl->getType();
  if (isHeldAsGiven(V) && !Written->isLValueReferenceType())
    return heldType(V) + (Written->isReferenceType() ? " &&" : "");
  Variable Declared = V;
  Declared.HidesReference &= Written->isReferenceType();
  // Only the instantiations tell what `auto &&` or `T &&` has become.
  if (Written->isDependentType() &&
      (V.Type.isNull() || Written->isRValueReferenceType())) {
    auto SuffixOf = [](const Function::InstantiatedVar &Each) {
      return referenceSuffix(Each.first->getType());
    };
    if (!instancesAgree(V.Decl, FE.F, SuffixOf))
      FE.refuse(V.Decl->getLocation(),
                "decltype names a variable that moves into a frame",
                "name its type");
    Written = FE.F.instantiationsOf(V.Decl)[0].first->getType();
  }
  return asDeclared(Declared, referenceSuffix(Written));
}

/// As object(), with the `const` that a variable loses to become assignable.
std::string Declarations::asDeclared(const Variable &V,
                                     const Twine &Declarator) {
  return isDeclaredConst(V) && V.Storage == StorageKind::Value
             ? constant(V, Declarator)
             : object(V, Declarator);
}

std::string Declarations::placeholderFor(const Variable &V,
                                         const ValueDecl *Named) {
  bool CanDeduce = FE.Lang.hasDecltype();
  Spelling Type;
  if (CanDeduce && !isa_and_nonnull<BindingDecl>(Named) &&
      !(V.Decl && closureOf(V.Decl)))
    Type = asDeclared(V, "&");
  else
    Type = FE.Types.spell(Named->getType().getNonReferenceType(),
                          FE.Lang.reference(), dyn_cast<VarDecl>(Named));
  if (!Type)
    FE.refuse(Named->getLocation(),
              "a frame needs a type that depends on that of '" + nameOf(Named) +
                  "'",
              "write out the types of the variables");
  if (!CanDeduce)
    return "(*(" + Type.value_or("") + ")0)";
  FE.include("utility");
  return "std::declval<" + Type.value_or("") + ">()";
}

void Declarations::refuseUnnamedType(const Variable &V, StringRef Advice) {
  FE.refuse(V.Decl ? V.Decl->getLocation() : FE.F.decl()->getLocation(),
            "the type of '" + V.Hint + "' has no name that a frame could use",
            Advice);
}

namespace {
/// How a range-based for finds the bounds of its range.
enum class Bounds { Library, Member, Free };
} // namespace

static Bounds boundsOf(const Stmt *Loop) {
  const DeclStmt *Begin = cast<CXXForRangeStmt>(Loop)->getBeginStmt();
  const Expr *Made =
      Begin ? bare(cast<VarDecl>(Begin->getSingleDecl())->getInit()) : nullptr;
  if (!isa_and_nonnull<CallExpr>(Made))
    return Bounds::Library;
  return isa<CXXMemberCallExpr>(Made) ? Bounds::Member : Bounds::Free;
}

std::string Declarations::rangeBound(const Variable &At,
                                     const std::string &Range) {
  std::string Name = At.From == Origin::End ? "end" : "begin";
  SmallVector<const Stmt *, 2> Seen = FE.F.instantiationsOfStmt(At.Loop);
  auto Count = [&](Bounds How) -> size_t {
    return std::ranges::count(Seen, How, boundsOf);
  };
  const Expr *Init = At.Loop->getRangeInit();
  bool Listed = At.Range && isArray(*At.Range);
  if (Count(Bounds::Free) > 0) {
    if (Count(Bounds::Free) < Seen.size())
      FE.refuse(Init->getExprLoc(),
                "the template's arguments decide whether begin() is a "
                "member of this range",
                "write the loop with iterators");
    return Name + "(" + Range + ")";
  }
  if (!Listed && !Seen.empty() && Count(Bounds::Member) == Seen.size() &&
      (!mayHaveOtherTypes(Init, FE.F) || FE.F.holdsFor(Init, isStdValue)))
    return Range + "." + Name + "()";
  FE.include("iterator");
  return "std::" + Name + "(" + Range + ")";
}

/// `std::vector<int>::iterator`, where the range's class has such a name.
Spelling Declarations::iteratorType(const Variable &V) {
  QualType Range = bare(V.Loop->getRangeInit())->getType();
  const CXXRecordDecl *Class =
      Range->isDependentType() ? nullptr : Range->getAsCXXRecordDecl();
  Spelling Owner =
      Class ? FE.Types.spell(Range.getUnqualifiedType()) : std::nullopt;
  for (StringRef Name : {"iterator", "const_iterator"}) {
    const auto *Alias = Owner ? Class->lookup(&FE.RC.Ctx.Idents.get(Name))
                                    .find_first<TypedefNameDecl>()
                              : nullptr;
    if (Alias && FE.F.canName(Alias) && !V.Type.isNull() &&
        isSameUnqualified(Alias->getUnderlyingType(), V.Type))
      return *Owner + "::" + Name.str();
  }
  return std::nullopt;
}

/// A closure is kept as a std::function of its signature.
static QualType signatureOf(const LambdaExpr *Lambda, ASTContext &Ctx) {
  const auto *Call =
      Lambda->getCallOperator()->getType()->castAs<FunctionProtoType>();
  return Ctx.getFunctionType(Call->getReturnType(), Call->getParamTypes(), {});
}

Spelling Declarations::spelled(const Variable &V,
                               const std::string &Declarator) {
  if (V.From == Origin::Object) {
    StringRef Const =
        cast<CXXMethodDecl>(FE.F.decl())->isConst() ? "const " : "";
    return FE.Types.join(Const.str() + FE.Types.ownClass(), "*" + Declarator);
  }
  if (const LambdaExpr *Lambda = V.Decl ? closureOf(V.Decl) : nullptr) {
    FE.include("functional");
    if (Spelling Signature = FE.Types.spell(signatureOf(Lambda, FE.RC.Ctx)))
      return FE.Types.join("std::function<" + *Signature + ">", Declarator);
    return std::nullopt;
  }
  if (V.From >= Origin::Iterator && !(V.Range && isArray(*V.Range)))
    if (Spelling Type = iteratorType(V))
      return FE.Types.join(*Type, Declarator);
  // A forwarding reference may have made a reference of its template parameter.
  if (V.Type.isNull() ||
      (V.Decl && V.Decl->getType()->isRValueReferenceType() &&
       V.Type->isTemplateTypeParmType()))
    return std::nullopt;
  if (!V.HidesReference || (isHeldAsGiven(V) && !V.Type->isDependentType()))
    return FE.Types.spell(V.Type, Declarator, V.Decl);
  if (Spelling Written = FE.Types.spell(V.Type, "", V.Decl))
    return FE.Types.join(trait("remove_reference", *Written), Declarator);
  return std::nullopt;
}

std::string Declarations::slotType(const Variable &V) {
  FE.require(V.Binds ? Support::ReferenceSlot : Support::Slot);
  if (isHeldAsGiven(V))
    return FE.support("Slot<") + heldType(V) + ">";
  Variable Held = V;
  Held.HidesReference &= !V.Binds;
  auto Type = isArray(V) ? FE.support("Box<") + object(V) + ">" : object(Held);
  return FE.support("Slot<") + Type + ">";
}

std::string Declarations::heldType(const Variable &V) {
  std::string Given = "decltype((" + expressionOfType(V) + "))";
  if (!V.Decl && V.Type.isNull() && mayBeClassOperand(V.Source, FE.F)) {
    Given = aliasFor(V, Given);
    std::string Refers =
        "std::is_class<" + trait("remove_reference", Given) + ">::value";
    if (mayVaryInCategory(V.Source, FE.F))
      Refers += " && std::is_lvalue_reference<" + Given + ">::value";
    return aliasFor(V, trait("conditional", Refers + ", " + Given + ", " +
                                                trait("decay", Given)));
  }
  if (V.Type.isNull() && !isDeclaredConst(V))
    return aliasFor(V, Given);
  // A reference to volatile binds to nothing but an lvalue of its own type.
  std::string Object = object(V);
  bool IsWord = Object.find_first_of("*[(") == std::string::npos;
  if (!IsWord)
    Object = aliasFor(V, Object);
  std::string Binds =
      "std::is_convertible<" + Given + ", volatile " + Object + " &>::value";
  return aliasFor(
      V, trait("conditional", Binds + ", " + Object + " &, " + Object));
}

/// An expression that has the type of \p V, or of an element of it.
std::string Declarations::expressionOfType(const Variable &V) {
  if (V.Decl && V.Source &&
      isa<DeducedTemplateSpecializationType>(V.Decl->getType())) {
    std::string Arguments = FE.Print.unevaluated(V.Source);
    return FE.Text.verbatim(
               {V.Decl->getTypeSpecStartLoc(), V.Decl->getTypeSpecEndLoc()}) +
           (isa<InitListExpr, ParenListExpr>(V.Source) ? Arguments
                                                       : "(" + Arguments + ")");
  }
  const Expr *Source = V.Source;
  SmallVector<const Expr *, 4> Elements =
      Source ? writtenArguments(bare(Source)) : SmallVector<const Expr *, 4>();
  if (Source && isa<InitListExpr, ParenListExpr>(bare(Source)) &&
      !Elements.empty())
    Source = Elements[0];
  if (isa_and_nonnull<CXXConstructExpr>(Source) &&
      Source->getBeginLoc() ==
          (V.Decl ? V.Decl->getLocation() : SourceLocation()))
    Source = nullptr;
  // An algorithm returns the kind of iterator that it is given.
  auto HaveSameType = [](const InstantiatedExpr &A, const InstantiatedExpr &B) {
    return isSameUnqualified(A.Bare->getType(), B.Bare->getType());
  };
  if (Source && !V.Binds && !stdCallee(bare(Source)).empty() &&
      Elements.size() > 2 &&
      llvm::equal(FE.F.instantiationsOf(Source),
                  FE.F.instantiationsOf(Elements[0]), HaveSameType))
    Source = Elements[0];
  if (V.From == Origin::Parameter)
    return V.Decl->getName().str();
  if (V.Range)
    return "*" + placeholderFor(*V.Range, nullptr);
  if (Source)
    return FE.Print.unevaluated(Source);
  refuseUnnamedType(V);
  return "";
}

/// For a \p V that is declared as `decltype(Operand)`.
std::string Declarations::writtenDecltype(const Variable &V,
                                          const Expr *Operand) {
  const Variable *Named = isa<DeclRefExpr>(Operand)
                              ? FE.P.variableFor(namedValue(Operand))
                              : nullptr;
  std::string Type = Named ? declaredType(*Named)
                           : "decltype(" + FE.Print.unevaluated(Operand) + ")";
  if (V.Binds && !V.HidesReference)
    return Type;
  Type = trait("remove_reference", Type);
  return V.Storage == StorageKind::Value ? trait("remove_const", Type)
         : isDeclaredConst(V)            ? "const " + Type
                                         : Type;
}

std::string Declarations::deduced(const Variable &V) {
  if (V.From >= Origin::Iterator) {
    std::string Range =
        V.Range ? placeholderFor(*V.Range, nullptr)
                : "(" + FE.Print.unevaluated(V.Loop->getRangeInit()) + ")";
    return "decltype(" + rangeBound(V, Range) + ")";
  }
  if (const auto *Written =
          dyn_cast_or_null<DecltypeType>(V.Type.getTypePtrOrNull());
      Written && V.Decl)
    return writtenDecltype(V, Written->getUnderlyingExpr());
  std::string Sample = expressionOfType(V);
  if (V.ThroughArrow)
    return "decltype(" +
           takeAddressOfPointee(FE, "(" + Sample + ")", V.Source) + ")";
  bool Const = isDeclaredConst(V) && V.Storage != StorageKind::Value;
  std::string Type =
      V.Storage == StorageKind::Pointer || isHeldAsGiven(V)
          ? trait("remove_reference", "decltype((" + Sample + "))")
          : trait("decay", "decltype(" + Sample + ")");
  if (V.From == Origin::Range && isArray(V))
    return "const " + Type + "[" +
           std::to_string(writtenArguments(bare(V.Source)).size()) + "]";
  if (V.Decl && V.Decl->getType()->isPointerType() &&
      V.Decl->getType()->getPointeeType().isConstQualified())
    return "const " + trait("remove_pointer", Type) + " *";
  return Const ? "const " + Type : Type;
}

std::string Declarations::aliasFor(const Variable &V, const std::string &Type) {
  if (!MayUseAliases)
    return asSpecifier(Type);
  auto [Entry, IsNew] = AliasByType.try_emplace(Type);
  if (IsNew) {
    Entry->second = FE.Name.fresh(
        V.From >= Origin::Iterator ? "Iterator" : upperCamel(V.Hint) + "Type");
    Aliases += "using " + Entry->second + " = " + Type + ";\n";
  }
  return Entry->second;
}

std::string Declarations::object(const Variable &V, const Twine &Declarator) {
  if (Spelling Text = spelled(V, Declarator.str()))
    return *Text;
  // No initializer has the type of an array.
  if (!FE.Lang.hasDecltype() || (V.Decl && V.Decl->getType()->isArrayType())) {
    refuseUnnamedType(V, "give the type a tag or a typedef");
    return "";
  }
  if (V.From == Origin::End && V.Type.isNull() &&
      FE.F.holdsFor(V.Loop->getRangeInit(), isStdValue)) {
    Variable Begin = V;
    Begin.From = Origin::Iterator;
    return object(Begin, Declarator);
  }
  return FE.Types.join(aliasFor(V, deduced(V)), Declarator.str());
}

std::string Declarations::constant(const Variable &V, const Twine &Declarator) {
  if (V.Type.isNull())
    return "const " + object(V, Declarator);
  Variable Fixed = V;
  Fixed.Type.addConst();
  return object(Fixed, Declarator);
}

} // namespace clang::unrecurse
