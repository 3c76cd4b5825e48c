#include "rewriters/text/Addresses.h"
#include "matchers/Types.h"
#include "matchers/steps/Categories.h"
#include "rewriters/Draft.h"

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
  SmallVector<const DeclContext *> Pending{Ctx.getTranslationUnitDecl()};
  while (!Pending.empty()) {
    const DeclContext *Scope = Pending.pop_back_val();
    if (Scope->isFileContext() && declaresAddressOperator(Scope))
      return true;
    for (const Decl *Each : Scope->decls())
      if (isa<NamespaceDecl, LinkageSpecDecl>(Each))
        Pending.push_back(cast<DeclContext>(Each));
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
  return Class && !declaresAddressOperator(Class) &&
         Class->forallBases([](const CXXRecordDecl *Base) {
           return !declaresAddressOperator(Base);
         });
}

/// \p Seen are the types of \p Object here; \p IsOpen says that there may be
/// more.
static std::string addressFor(Draft &D, const Twine &Object,
                              ArrayRef<QualType> Seen, bool IsOpen) {
  bool Builtin = D.isC() || llvm::all_of(Seen, [&](QualType T) {
                   return hasBuiltinAddress(T, D.J.Ctx);
                 });
  // Before C++17, std::addressof is not constexpr.
  bool Available = !D.F.isConstexpr() || D.J.language().CPlusPlus17;
  if (!Builtin && !Available && D.F.isInstantiated())
    D.J.Outcome.refuse(D.F.decl()->getLocation(),
                       "it is constexpr, and needs the address of an object "
                       "whose class may overload '&'",
                       "compile as C++17 or later");
  if ((Builtin && !IsOpen) || !Available)
    return ("&" + Object).str();
  D.include("memory");
  return ("std::addressof(" + Object + ")").str();
}

static bool isOpen(QualType Written, const Draft &D) {
  return D.F.isOpen() && !D.F.trustsInstances() && Written->isDependentType() &&
         !hasBuiltinAddress(Written, D.J.Ctx);
}

std::string takeAddress(Draft &D, const Twine &Object, const Expr *E) {
  SmallVector<QualType, 2> Seen;
  for (const Twin &Each : D.F.twins(E))
    Seen.push_back(Each.Bare->getType());
  return addressFor(D, Object, Seen, isOpen(bare(E)->getType(), D));
}

std::string takeAddress(Draft &D, const Twine &Object, const Variable &V) {
  if (!V.Decl && V.Source)
    return takeAddress(D, Object, V.Source);
  if (!V.Decl)
    return V.Type.isNull() ? addressFor(D, Object, {}, !D.isC())
                           : addressFor(D, Object, V.Type, false);
  SmallVector<QualType, 2> Seen;
  for (const Function::VariableTwin &Each : D.F.twins(V.Decl))
    Seen.push_back(Each.first->getType());
  return addressFor(D, Object, Seen, isOpen(V.Decl->getType(), D));
}

std::string takeAddressOfPointee(Draft &D, const Twine &Pointer,
                                 const Expr *E) {
  SmallVector<QualType, 2> Seen;
  bool Unknown = mayHaveOtherTypes(E, D.F);
  for (const Twin &Each : D.F.twins(E)) {
    // The implicit calls of `operator->` end in a raw pointer.
    QualType Pointee = Each.Full->getType()->getPointeeType();
    Unknown |= Pointee.isNull();
    if (!Pointee.isNull())
      Seen.push_back(Pointee);
  }
  return addressFor(D, "*" + Pointer, Seen, Unknown);
}

} // namespace clang::unrecurse
