// Takes addresses with `&` where that is sure to be the built-in operator, and
// with std::addressof elsewhere.
#include "matchers/ast/Types.h"
#include "matchers/lowering/ValueCategories.h"
#include "rewriters/emit/FunctionEmitter.h"

namespace clang::unrecurse {

static bool declaresAddressOperator(const DeclContext *Scope) {
  DeclarationName Name =
      Scope->getParentASTContext().DeclarationNames.getCXXOperatorName(OO_Amp);
  return llvm::any_of(Scope->lookup(Name), [](const NamedDecl *Each) {
    const FunctionDecl *Operator = Each->getUnderlyingDecl()->getAsFunction();
    const auto *Method = dyn_cast_or_null<CXXMethodDecl>(Operator);
    bool HasThis = Method && Method->isImplicitObjectMemberFunction();
    return !Operator || Operator->getNumParams() + HasThis == 1;
  });
}

static bool hasFreeAddressOperator(const ASTContext &Ctx) {
  SmallVector<const DeclContext *> Worklist{Ctx.getTranslationUnitDecl()};
  while (!Worklist.empty()) {
    const DeclContext *Scope = Worklist.pop_back_val();
    if (Scope->isFileContext() && declaresAddressOperator(Scope))
      return true;
    for (const Decl *Each : Scope->decls())
      if (isa<NamespaceDecl, LinkageSpecDecl>(Each))
        Worklist.push_back(cast<DeclContext>(Each));
  }
  return false;
}

static bool hasBuiltinAddress(QualType T, const ASTContext &Ctx) {
  T = T.getNonReferenceType();
  if (T->isPointerType() || T->isArrayType() ||
      (!T->isDependentType() && !T->isRecordType() && !T->isEnumeralType()))
    return true;
  if (hasFreeAddressOperator(Ctx))
    return false;
  const CXXRecordDecl *Class = T->getAsCXXRecordDecl();
  if (!Class)
    return !T->isDependentType() || isStdValue(T);
  Class = Class->getDefinition();
  auto Lacks = [](auto *Each) { return !declaresAddressOperator(Each); };
  return Class && Lacks(Class) && Class->forallBases(Lacks);
}

/// \p Seen are the types of \p Object here; \p IsOpen says that there may be
/// more.
static std::string addressFor(FunctionEmitter &FE, const Twine &Object,
                              ArrayRef<QualType> Seen, bool IsOpen) {
  bool Builtin = !FE.Lang.hasClasses() || llvm::all_of(Seen, [&](QualType T) {
    return hasBuiltinAddress(T, FE.RC.Ctx);
  });
  bool Available = !FE.F.isConstexpr() || FE.Lang.hasConstexprAddressOf();
  if (!Builtin && !Available && FE.F.isInstantiated())
    FE.refuse(FE.F.decl()->getLocation(),
              "it is constexpr, and needs the address of an object "
              "whose class may overload '&'",
              "compile as C++17 or later");
  if ((Builtin && !IsOpen) || !Available)
    return ("&" + Object).str();
  FE.include("memory");
  return ("std::addressof(" + Object + ")").str();
}

static bool isOpen(QualType Written, const FunctionEmitter &FE) {
  return FE.F.isOpen() && !FE.F.trustsInstances() &&
         Written->isDependentType() && !hasBuiltinAddress(Written, FE.RC.Ctx);
}

std::string takeAddress(FunctionEmitter &FE, const Twine &Object,
                        const Expr *E) {
  SmallVector<QualType, 2> Seen;
  for (const InstantiatedExpr &Each : FE.F.instantiationsOf(E))
    Seen.push_back(Each.Bare->getType());
  return addressFor(FE, Object, Seen, isOpen(bare(E)->getType(), FE));
}

std::string takeAddress(FunctionEmitter &FE, const Twine &Object,
                        const Variable &V) {
  if (!V.Decl && V.Source)
    return takeAddress(FE, Object, V.Source);
  if (!V.Decl)
    return V.Type.isNull() ? addressFor(FE, Object, {}, FE.Lang.hasClasses())
                           : addressFor(FE, Object, V.Type, false);
  SmallVector<QualType, 2> Seen;
  for (const Function::InstantiatedVar &Each : FE.F.instantiationsOf(V.Decl))
    Seen.push_back(Each.first->getType());
  return addressFor(FE, Object, Seen, isOpen(V.Decl->getType(), FE));
}

std::string takeAddressOfPointee(FunctionEmitter &FE, const Twine &Pointer,
                                 const Expr *E) {
  SmallVector<QualType, 2> Seen;
  bool Unknown = mayHaveOtherTypes(E, FE.F);
  // The implicit calls of `operator->` end in a raw pointer.
  for (const InstantiatedExpr &Each : FE.F.instantiationsOf(E))
    if (QualType T = Each.Full->getType()->getPointeeType(); !T.isNull())
      Seen.push_back(T);
    else
      Unknown = true;
  return addressFor(FE, "*" + Pointer, Seen, Unknown);
}

} // namespace clang::unrecurse
