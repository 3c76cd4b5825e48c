// The part of Declarations that finds text for the types of variables.
#include "matchers/ast/Types.h"
#include "matchers/lowering/NameHints.h"
#include "matchers/lowering/StorageKinds.h"
#include "matchers/lowering/ValueCategories.h"
#include "rewriters/emit/Addresses.h"
#include "rewriters/emit/Declarations.h"
#include "rewriters/emit/FunctionEmitter.h"

namespace clang::unrecurse {

using StorageKind = Variable::StorageKind;
using Origin = Variable::Origin;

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
  auto ReferenceOf = [](QualType T) -> StringRef {
    return T->isLValueReferenceType() ? "&" : T->isReferenceType() ? "&&" : "";
  };
  Variable Declared = V;
  Declared.HidesReference &= Written->isReferenceType();
  // Only the instantiations tell what `auto &&` or `T &&` has become.
  if (Written->isDependentType() &&
      (V.Type.isNull() || Written->isRValueReferenceType())) {
    if (!instancesAgree(V.Decl, FE.F,
                        [&](const Function::InstantiatedVar &Each) {
                          return ReferenceOf(Each.first->getType());
                        }))
      FE.RC.Outcome.refuse(V.Decl->getLocation(),
                           "decltype names a variable that moves into a frame",
                           "name its type");
    Written = FE.F.instantiationsOf(V.Decl)[0].first->getType();
  }
  return isDeclaredConst(V) && V.Storage == StorageKind::Value
             ? constant(Declared, ReferenceOf(Written))
             : object(Declared, ReferenceOf(Written));
}

std::string Declarations::standIn(const Variable &V, const ValueDecl *Named) {
  if (FE.isC() || isa_and_nonnull<BindingDecl>(Named) ||
      (V.Decl && closureOf(V.Decl))) {
    std::optional<std::string> Type =
        FE.Types.spell(Named->getType().getNonReferenceType(),
                       FE.isC() ? "*" : "&", dyn_cast<VarDecl>(Named));
    if (!Type)
      FE.RC.Outcome.refuse(Named->getLocation(),
                           "a frame needs a type that depends on that of '" +
                               nameOf(Named) + "'",
                           "write out the types of the variables");
    if (FE.isC())
      return "(*(" + Type.value_or("") + ")0)";
    FE.include("utility");
    return "std::declval<" + Type.value_or("") + ">()";
  }
  FE.include("utility");
  return "std::declval<" +
         (isDeclaredConst(V) && V.Storage == StorageKind::Value
              ? constant(V, "&")
              : object(V, "&")) +
         ">()";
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
  auto Count = [&](Bounds How) {
    return static_cast<size_t>(
        llvm::count(llvm::map_range(Seen, boundsOf), How));
  };
  const Expr *Init = At.Loop->getRangeInit();
  bool Listed = At.Range && isArray(*At.Range);
  if (Count(Bounds::Free) > 0) {
    if (Count(Bounds::Free) < Seen.size())
      FE.RC.Outcome.refuse(
          Init->getExprLoc(),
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
std::optional<std::string> Declarations::iteratorType(const Variable &V) {
  QualType Range = bare(V.Loop->getRangeInit())->getType();
  const CXXRecordDecl *Class =
      Range->isDependentType() ? nullptr : Range->getAsCXXRecordDecl();
  std::optional<std::string> Owner =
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

std::optional<std::string>
Declarations::spelled(const Variable &V, const std::string &Declarator) {
  if (V.From == Origin::Object) {
    const auto *Method = cast<CXXMethodDecl>(FE.F.decl());
    return FE.Types.join((Method->isConst() ? "const " : "") +
                             FE.Types.ownClass(),
                         "*" + Declarator);
  }
  if (const LambdaExpr *Lambda = V.Decl ? closureOf(V.Decl) : nullptr) {
    FE.include("functional");
    std::optional<std::string> Signature =
        FE.Types.spell(signatureOf(Lambda, FE.RC.Ctx));
    if (!Signature)
      return std::nullopt;
    return FE.Types.join("std::function<" + *Signature + ">", Declarator);
  }
  if (V.From >= Origin::Iterator && !(V.Range && isArray(*V.Range)))
    if (std::optional<std::string> Type = iteratorType(V))
      return FE.Types.join(*Type, Declarator);
  // A forwarding reference may have made a reference of its template parameter.
  if (V.Type.isNull() ||
      (V.Decl && V.Decl->getType()->isRValueReferenceType() &&
       V.Type->isTemplateTypeParmType()))
    return std::nullopt;
  if (!V.HidesReference || (isHeldAsGiven(V) && !V.Type->isDependentType()))
    return FE.Types.spell(V.Type, Declarator, V.Decl);
  std::optional<std::string> Written = FE.Types.spell(V.Type, "", V.Decl);
  if (!Written)
    return std::nullopt;
  return FE.Types.join(trait("remove_reference", *Written), Declarator);
}

std::string Declarations::slotType(const Variable &V) {
  FE.require(V.Binds ? Support::ReferenceSlot : Support::Slot);
  if (isHeldAsGiven(V))
    return FE.support("Slot<") + heldType(V) + ">";
  Variable Held = V;
  Held.HidesReference &= !V.Binds;
  return FE.support("Slot<") +
         (isArray(V) ? FE.support("Box<") + object(V) + ">" : object(Held)) +
         ">";
}

std::string Declarations::heldType(const Variable &V) {
  std::string Given = "decltype((" + sampleOf(V) + "))";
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
  return aliasFor(V, trait("conditional", "std::is_convertible<" + Given +
                                              ", volatile " + Object +
                                              " &>::value, " + Object + " &, " +
                                              Object));
}

/// An expression that has the type of \p V, or of an element of it.
std::string Declarations::sampleOf(const Variable &V) {
  if (V.Decl && V.Source &&
      isa<DeducedTemplateSpecializationType>(V.Decl->getType())) {
    std::string Arguments = FE.Print.unevaluated(V.Source);
    return FE.Text.verbatim(
               {V.Decl->getTypeSpecStartLoc(), V.Decl->getTypeSpecEndLoc()}) +
           (isa<InitListExpr, ParenListExpr>(V.Source) ? Arguments
                                                       : "(" + Arguments + ")");
  }
  std::string Sample;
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
  if (Source && !V.Binds && !stdCallee(bare(Source)).empty() &&
      Elements.size() > 2 &&
      llvm::equal(
          FE.F.instantiationsOf(Source), FE.F.instantiationsOf(Elements[0]),
          [](const InstantiatedExpr &Result, const InstantiatedExpr &First) {
            return isSameUnqualified(Result.Bare->getType(),
                                     First.Bare->getType());
          }))
    Source = Elements[0];
  if (V.From == Origin::Parameter)
    Sample = V.Decl->getName();
  else if (V.Range)
    Sample = "*" + standIn(*V.Range, nullptr);
  else if (Source)
    Sample = FE.Print.unevaluated(Source);
  else
    FE.RC.Outcome.refuse(
        V.Decl ? V.Decl->getLocation() : FE.F.decl()->getLocation(),
        "the type of '" + V.Hint + "' has no name that a frame could use");
  return Sample;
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
  if (V.From >= Origin::Iterator)
    return "decltype(" +
           rangeBound(
               V, V.Range ? standIn(*V.Range, nullptr)
                          : "(" + FE.Print.unevaluated(V.Loop->getRangeInit()) +
                                ")") +
           ")";
  if (const auto *Written =
          dyn_cast_or_null<DecltypeType>(V.Type.getTypePtrOrNull());
      Written && V.Decl)
    return writtenDecltype(V, Written->getUnderlyingExpr());
  std::string Sample = sampleOf(V);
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
  if (std::optional<std::string> Text = spelled(V, Declarator.str()))
    return *Text;
  // No initializer has the type of an array.
  if (FE.isC() || (V.Decl && V.Decl->getType()->isArrayType())) {
    FE.RC.Outcome.refuse(
        V.Decl ? V.Decl->getLocation() : FE.F.decl()->getLocation(),
        "the type of '" + V.Hint + "' has no name that a frame could use",
        "give the type a tag or a typedef");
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
