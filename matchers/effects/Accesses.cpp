#include "matchers/effects/Accesses.h"
#include "matchers/ast/Types.h"

namespace clang::unrecurse {

/// Whether objects of any type may be made in the array \p T.
static bool providesStorage(const Type *T) {
  const Type *Element = T->getBaseElementTypeUnsafe();
  return T->isArrayType() &&
         (Element->isSpecificBuiltinType(BuiltinType::UChar) ||
          Element->isStdByteType() ||
          (T->isIncompleteArrayType() && Element->isCharType()));
}

void AccessRecorder::addLocalsBehind(const Expr *Address) {
  walk(Address, [&](const Stmt *S) {
    if (isa<Expr>(S))
      noteIfPrivate(cast<Expr>(S), Access::Write);
    const auto *Ref = dyn_cast<DeclRefExpr>(S);
    const VarDecl *Local = Ref ? ownLocal(Ref) : nullptr;
    if (Local && !Local->getType()->isReferenceType())
      noteLocal(Local, Access::Write);
    const auto *Cast = dyn_cast<CastExpr>(S);
    const auto *E = dyn_cast<Expr>(S);
    return E && !isUnchangeable(E->getType()) &&
           !(Cast && Cast->getCastKind() == CK_LValueToRValue);
  });
}

void AccessRecorder::noteOperand(const Operand &Each, Access How) {
  if (Each.IsPointer)
    notePointee(Each.Value->IgnoreParenCasts(), How);
  else
    note(Each.Value, How);
}

const Type *AccessRecorder::canonical(QualType T) {
  return T.getNonReferenceType().getCanonicalType().getTypePtr();
}

const VarDecl *AccessRecorder::ownLocal(const DeclRefExpr *Ref) const {
  const ValueDecl *D = Ref->getDecl();
  if (const auto *Binding = dyn_cast<BindingDecl>(D))
    D = Binding->getDecomposedDecl();
  const auto *Var = dyn_cast<VarDecl>(D);
  return Var && Var->hasLocalStorage() &&
                 !Ref->refersToEnclosingVariableOrCapture()
             ? Var
             : nullptr;
}

void AccessRecorder::notePlace(Place Where, Access How, bool Direct) {
  // Bytes may be those of any object.
  const auto *Field = dyn_cast_or_null<FieldDecl>(Where.Name);
  if (providesStorage(Where.Of) ||
      (Field ? Analysis.Usage.isPunned(canonical(
                   Analysis.Ctx.getCanonicalTagType(Field->getParent())))
             : !Where.Name &&
                   (Where.Of->isCharType() || Where.Of->isStdByteType() ||
                    Analysis.Usage.isPunned(Where.Of))))
    Where = {nullptr, Analysis.Ctx.VoidTy.getTypePtr()};
  (How == Access::Read ? Result.Reads : Result.Writes).insert(Where);
  if (!Direct)
    Result.Indirect.insert(Where);
}

void AccessRecorder::noteLocal(const VarDecl *Local, Access How) {
  if (How == Access::Write)
    Result.LocalWrites.insert(Local);
  // The locals of a callee are gone when it returns, so its summary omits them.
  if (Analysis.InProgress.empty() && Analysis.Uses.of(Local, In).Escapes)
    notePlace({Local, canonical(Local->getType())}, How, false);
}

/// The variable or `this` behind `p`, `p.get()` or `p.operator->()`.
static const Expr *pointerOrigin(const Expr *Pointer) {
  Pointer = bare(Pointer);
  if (!isa<CallExpr>(Pointer))
    return Pointer;
  Invocation Called = describeInvocation(Pointer);
  // `*owner` may be a pointer too, which leads elsewhere.
  if (Called.HasObject && !ownedType(Called.Class).isNull() &&
      !(Pointer->isGLValue() && !linkedType(Pointer->getType()).isNull()))
    return bare(Called.Operands[0].Value);
  return Pointer;
}

/// If no other code can know the object that \p Origin points at, counts the
/// access as one to the local that holds it, and returns true.
bool AccessRecorder::noteIfPrivate(const Expr *Origin, Access How) {
  if (isa<CXXThisExpr>(Origin))
    return isa<CXXConstructorDecl, CXXDestructorDecl>(In);
  const VarDecl *Var = variableOf(Origin);
  // No caller can have seen a node that its callee allocates.
  if (!Analysis.holdsFreshNode(Var, In) ||
      (Analysis.InProgress.empty() && Analysis.Uses.sharesPointee(Var, In)))
    return false;
  if (How == Access::Write)
    Result.LocalWrites.insert(Var);
  return true;
}

void AccessRecorder::noteDereference(const Expr *Origin) {
  if (const VarDecl *Var = variableOf(Origin))
    Result.Dereferenced.insert(Var);
  else if (!isa<CXXThisExpr>(Origin))
    Result.MayTrap = true;
}

void AccessRecorder::notePointee(const Expr *Pointer, Access How) {
  const Expr *Origin = pointerOrigin(Pointer);
  const auto *Address = dyn_cast<UnaryOperator>(Origin);
  if (Origin->getType()->isArrayType() || Origin->getType()->isVectorType())
    return note(Origin, How);
  if (Address && Address->getOpcode() == UO_AddrOf)
    return note(Address->getSubExpr(), How);
  QualType T = linkedType(Pointer->getType());
  if (noteIfPrivate(Origin, How) || T.isNull())
    return;
  noteDereference(Origin);
  if (How == Access::Write && Pointer->isPRValue())
    addLocalsBehind(Pointer);
  notePlace({nullptr, canonical(T)}, How, false);
}

void AccessRecorder::noteMember(const MemberExpr *Member, Access How) {
  const ValueDecl *D = Member->getMemberDecl();
  const auto *Field = dyn_cast<FieldDecl>(D);
  if (D->getType()->isReferenceType())
    return notePlace({nullptr, canonical(D->getType())}, How, false);
  if (!Field)
    return noteGlobal(D, How);
  if (Field->getParent()->isUnion())
    return Member->isArrow() ? notePointee(Member->getBase(), How)
                             : note(Member->getBase(), How);
  const Expr *Origin = pointerOrigin(Member->getBase());
  const VarDecl *Var = variableOf(Origin);
  if (!Member->isArrow() && !(Var && Var->getType()->isReferenceType()) &&
      !isa<UnaryOperator, CallExpr>(bare(Member->getBase())))
    return note(Member->getBase(), How);
  if (Member->isArrow() && noteIfPrivate(Origin, How))
    return;
  if (Member->isArrow() || !Var)
    noteDereference(Origin);
  if (How == Access::Write)
    addLocalsBehind(Member->getBase());
  notePlace({Field, canonical(Field->getType())}, How,
            isa_and_nonnull<ParmVarDecl>(Var) || isa<CXXThisExpr>(Origin));
}

void AccessRecorder::noteVariable(const DeclRefExpr *Ref, Access How) {
  const ValueDecl *D = Ref->getDecl();
  const VarDecl *Local = ownLocal(Ref);
  // Such as `optind`, which input and output may change.
  Result.Observable |=
      isa<VarDecl>(D) && cast<VarDecl>(D)->isExternC() && isInSystemHeader(D);
  // It may name what a reference in a local refers to.
  if (const auto *Binding = dyn_cast<BindingDecl>(D);
      Binding && Binding->getBinding() &&
      (!Local || mayBorrow(Local->getType())))
    note(Binding->getBinding(), How);
  if ((Local ? Local : D)->getType()->isReferenceType())
    notePlace({nullptr, canonical(Ref->getType())}, How, false);
  else if (Local)
    noteLocal(Local, How);
  else if (How == Access::Write ||
           !isUnchangeable(Analysis.Ctx.getBaseElementType(D->getType())))
    noteGlobal(D, How);
}

void AccessRecorder::noteGlobal(const ValueDecl *D, Access How) {
  notePlace({cast<ValueDecl>(D->getCanonicalDecl()), canonical(D->getType())},
            How, false);
}

void AccessRecorder::note(const Expr *E, Access How) {
  Result.Observable |=
      E->getType().isVolatileQualified() || E->getType()->isAtomicType();
  E = withoutMove(E);
  if (E->isPRValue() || isa<StringLiteral, PredefinedExpr>(E))
    return;
  const auto *Unary = dyn_cast<UnaryOperator>(E);
  const auto *Binary = dyn_cast<BinaryOperator>(E);
  if (const auto *Ref = dyn_cast<DeclRefExpr>(E)) {
    noteVariable(Ref, How);
  } else if (const auto *Member = dyn_cast<MemberExpr>(E)) {
    noteMember(Member, How);
  } else if (const auto *Element = dyn_cast<ArraySubscriptExpr>(E)) {
    Result.MayTrap = true;
    notePointee(Element->getBase(), How);
  } else if (Unary) {
    Unary->getOpcode() == UO_Deref ? notePointee(Unary->getSubExpr(), How)
                                   : note(Unary->getSubExpr(), How);
  } else if (Binary && !Binary->isPtrMemOp()) {
    note(Binary->isCommaOp() ? Binary->getRHS() : Binary->getLHS(), How);
  } else if (const auto *Choice = dyn_cast<ConditionalOperator>(E)) {
    note(Choice->getTrueExpr(), How);
    note(Choice->getFalseExpr(), How);
  } else {
    noteResult(E, How);
  }
}

void AccessRecorder::noteResult(const Expr *E, Access How) {
  StringRef Name = stdCallee(E);
  if (How == Access::Read && (Name == "min" || Name == "max"))
    return;
  if (isa<CallExpr>(E)) {
    Invocation Called = describeInvocation(E);
    if (Called.HasObject && isStdValue(Called.Class) &&
        !Called.Operands[0].IsPointer)
      return note(Called.Operands[0].Value, How);
  }
  Result.MayTrap = true;
  if (How == Access::Write)
    addLocalsBehind(E);
  notePlace({nullptr, canonical(E->getType())}, How, false);
}

} // namespace clang::unrecurse
