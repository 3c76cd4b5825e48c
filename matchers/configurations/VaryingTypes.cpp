// Finds types and constants that another configuration may define differently.
#include "matchers/ast/UserCode.h"
#include "matchers/configurations/Configurations.h"
#include "matchers/preprocessor/MacroVariants.h"
#include "clang/AST/TypeLoc.h"

namespace clang::unrecurse {

/// How far a chain of constants that are defined by one another is followed.
static constexpr unsigned MaxDefinitionDepth = 8;

bool comesFromVaryingMacro(SourceLocation Where, Preprocessing &Files) {
  return Where.isMacroID() && variantsAt(Where, Files).MayDiffer;
}

bool isNamedByVaryingMacro(const TypeSourceInfo *Info, Preprocessing &Files) {
  TypeLoc Written = Info ? Info->getTypeLoc() : TypeLoc();
  while (Written && Written.getNextTypeLoc())
    Written = Written.getNextTypeLoc();
  return Written && (comesFromVaryingMacro(Written.getBeginLoc(), Files) ||
                     comesFromVaryingMacro(Written.getEndLoc(), Files));
}

bool hasResultOfVaryingMacro(const FunctionDecl *F, Preprocessing &Files) {
  return !F->getReturnType()->isVoidType() &&
         isNamedByVaryingMacro(F->getTypeSourceInfo(), Files);
}

bool namesVaryingConstant(SourceRange Range, const DeclContext *Scope,
                          Configurations &Configs, unsigned Depth) {
  if (Range.isInvalid() || Depth == MaxDefinitionDepth)
    return Range.isValid();
  Preprocessing &Files = Configs.Files;
  const SourceManager &SM = Files.SM;
  FileID File = SM.getFileID(SM.getExpansionLoc(Range.getBegin()));
  auto Varies = [&](const NamedDecl *D) {
    const auto *Var = dyn_cast<VarDecl>(D);
    if ((!Var && !isa<EnumConstantDecl>(D)) || isInSystemHeader(D))
      return false;
    const Expr *Value =
        Var ? Var->getInit() : cast<EnumConstantDecl>(D)->getInitExpr();
    return Configs.mayBeRedefined(D) ||
           (Value &&
            namesVaryingConstant(Value->getSourceRange(), D->getDeclContext(),
                                 Configs, Depth + 1));
  };
  const DeclContext *Qualifier = nullptr;
  for (const RawToken &Each :
       itemsIn(Files.outlineOf(File).Tokens, spanOf(Range, File, SM))) {
    const IdentifierInfo *Id = Files.identifier(Each.Text);
    if (!Id)
      continue;
    if (variantsAt(SM.getComposedLoc(File, Each.At.Begin), Files).MayDiffer)
      return true;
    SmallVector<const NamedDecl *, 2> Found = lookUpOutwards(Id, Scope);
    if (Qualifier)
      llvm::append_range(Found, Qualifier->lookup(Id));
    if (llvm::any_of(Found, Varies))
      return true;
    Qualifier = !Found.empty() && isa<NamespaceDecl, TagDecl>(Found.back())
                    ? cast<DeclContext>(Found.back())
                    : nullptr;
  }
  return false;
}

bool mayNameOtherClass(const TypeSourceInfo *Written, const DeclContext *Scope,
                       Configurations &Configs) {
  const ASTContext &Ctx = Scope->getParentASTContext();
  if (!Written || !Ctx.getLangOpts().CPlusPlus ||
      Written->getType()->isPointerOrReferenceType())
    return false;
  const auto *Class = Written->getType()->getAsCXXRecordDecl();
  SourceRange Range = Written->getTypeLoc().getSourceRange();
  if (Range.isInvalid() ||
      Ctx.getSourceManager().isInSystemHeader(Range.getEnd()))
    return false;
  // The library's other templates behave alike for all sizes.
  bool Selects = (isa_and_nonnull<ClassTemplateSpecializationDecl>(Class) &&
                  !isInSystemHeader(Class)) ||
                 Lexer::getSourceText(CharSourceRange::getTokenRange(Range),
                                      Ctx.getSourceManager(), Ctx.getLangOpts())
                     .contains("conditional");
  return (Class && isNamedByVaryingMacro(Written, Configs.Files)) ||
         (Selects && namesVaryingConstant(Range, Scope, Configs));
}

/// Whether \p Literal comes from a macro that may elsewhere expand to a name,
/// or to a floating literal instead of an integer or the other way around.
static bool literalMayHaveOtherType(const Expr *Literal, Preprocessing &Files) {
  auto Differs = [&](const RawToken &Each) {
    if (Each.Kind != tok::numeric_constant)
      return Each.Kind == tok::raw_identifier;
    bool IsReal = !Each.Text.starts_with_insensitive("0x") &&
                  Each.Text.find_first_of(".eE") != StringRef::npos;
    return IsReal != isa<FloatingLiteral>(Literal);
  };
  return Literal->getBeginLoc().isMacroID() &&
         llvm::any_of(variantsAt(Literal->getBeginLoc(), Files).Tokens,
                      Differs);
}

static bool mayHaveOtherType(const ValueDecl *Named, Configurations &Configs) {
  const auto *Declared = dyn_cast_or_null<DeclaratorDecl>(Named);
  if (!Declared || isInSystemHeader(Declared))
    return false;
  const auto *Var = dyn_cast<VarDecl>(Declared);
  if (Var && Var->hasInit() && Var->getType()->getContainedAutoType())
    return mayHaveOtherTypeElsewhere(Var->getInit(), Configs);
  if (isNamedByVaryingMacro(Declared->getTypeSourceInfo(), Configs.Files))
    return true;
  const auto *F = dyn_cast<FunctionDecl>(Declared);
  // A template argument may vary, such as the size of a `std::array`.
  if ((F ? F->getReturnType() : Declared->getType().getNonReferenceType())
          ->isRecordType() &&
      namesVaryingConstant(F ? F->getReturnTypeSourceRange()
                             : SourceRange(Declared->getTypeSpecStartLoc(),
                                           Declared->getTypeSpecEndLoc()),
                           Declared->getDeclContext(), Configs))
    return true;
  if (F)
    return Configs.mayHaveOtherResult(F);
  return !isa<ParmVarDecl>(Declared) && Configs.mayBeRedefined(Declared);
}

bool mayHaveOtherTypeElsewhere(const Expr *E, Configurations &Configs) {
  SmallVector<const Expr *, 8> Worklist{E};
  while (!Worklist.empty()) {
    E = bare(Worklist.pop_back_val());
    if (E->getType()->isBooleanType() || E->isKnownToHaveBooleanValue(false))
      continue;
    bool Varies =
        Configs.variationOf(E->getType()) != Configurations::Variation::None;
    if (isa<IntegerLiteral, FloatingLiteral>(E))
      Varies |= literalMayHaveOtherType(E, Configs.Files);
    else if (const auto *Cast = dyn_cast<ExplicitCastExpr>(E))
      Varies |=
          isNamedByVaryingMacro(Cast->getTypeInfoAsWritten(), Configs.Files);
    else if (const auto *Invocation = dyn_cast<CallExpr>(E))
      Varies |= mayHaveOtherType(Invocation->getDirectCallee(), Configs);
    else if (isa<DeclRefExpr, MemberExpr>(E))
      Varies |= mayHaveOtherType(namedValue(E), Configs);
    else if (const auto *Binary = dyn_cast<BinaryOperator>(E))
      Worklist.append({Binary->getLHS(), Binary->getRHS()});
    else if (const auto *Choice = dyn_cast<ConditionalOperator>(E))
      Worklist.append({Choice->getTrueExpr(), Choice->getFalseExpr()});
    else if (const auto *Unary = dyn_cast<UnaryOperator>(E))
      Worklist.push_back(Unary->getSubExpr());
    else if (const auto *Element = dyn_cast<ArraySubscriptExpr>(E))
      Worklist.push_back(Element->getBase());
    if (const auto *Call = dyn_cast<CXXMemberCallExpr>(E);
        Call && E->getType()->isRecordType())
      Worklist.push_back(Call->getImplicitObjectArgument());
    if (Varies)
      return true;
  }
  return false;
}

} // namespace clang::unrecurse
