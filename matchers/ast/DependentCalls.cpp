#include "matchers/ast/DependentCalls.h"
#include "matchers/ast/Types.h"

namespace clang::unrecurse {

const CXXRecordDecl *apparentClass(QualType T) {
  if (T.isNull() || T->getAsCXXRecordDecl())
    return classDefinition(T);
  const auto *Specialization =
      dyn_cast<TemplateSpecializationType>(T.getCanonicalType());
  const auto *Template = dyn_cast_or_null<ClassTemplateDecl>(
      Specialization ? Specialization->getTemplateName().getAsTemplateDecl()
                     : nullptr);
  return Template ? Template->getTemplatedDecl()->getDefinition() : nullptr;
}

bool ownsClass(QualType T, const CXXRecordDecl *Class) {
  if (QualType Owned = ownedType(T); !Owned.isNull())
    return ownsClass(Owned, Class);
  if (isStdValue(T))
    return llvm::any_of(typeArguments(T),
                        [&](QualType Part) { return ownsClass(Part, Class); });
  return declaresSameEntity(T->getBaseElementTypeUnsafe()->getAsCXXRecordDecl(),
                            Class);
}

static QualType pointeeOf(QualType T) { return T.isNull() ? T : linkedType(T); }

static QualType objectType(const MemberAccess &Access) {
  QualType Base = apparentType(Access.Base);
  return Access.Arrow ? pointeeOf(Base) : Base;
}

/// The type of a field, as seen from an object of type \p Object.
static QualType fieldType(QualType Object, DeclarationName Name) {
  const CXXRecordDecl *Class = apparentClass(Object);
  const FieldDecl *Field =
      Class ? Class->lookup(Name).find_first<FieldDecl>() : nullptr;
  if (!Field)
    return {};
  QualType T = Field->getType().getNonReferenceType();
  if (Object->getAsCXXRecordDecl() || !T->isDependentType())
    return T;
  // The field is declared in terms of another template's parameters; only
  // its own class is known to mean the same here.
  if (T->isPointerType() &&
      declaresSameEntity(T->getPointeeCXXRecordDecl(), Class))
    return Class->getASTContext().getPointerType(Object.getUnqualifiedType());
  return {};
}

QualType apparentType(const Expr *E) {
  E = withoutMove(E);
  if (const auto *Member = dyn_cast<CXXDependentScopeMemberExpr>(E)) {
    std::optional<MemberAccess> Access = memberAccess(E);
    return fieldType(Access && Access->Base ? objectType(*Access)
                                            : pointeeOf(Member->getBaseType()),
                     Member->getMember());
  }
  if (const auto *Unary = dyn_cast<UnaryOperator>(E);
      Unary && Unary->getOpcode() == UO_Deref)
    return pointeeOf(apparentType(Unary->getSubExpr()));
  if (const auto *Operator = dyn_cast<CXXOperatorCallExpr>(E);
      Operator && Operator->getOperator() == OO_Star &&
      Operator->getNumArgs() == 1)
    return pointeeOf(apparentType(Operator->getArg(0)));
  QualType T = E->getType();
  if (T.isNull() || T->isSpecificBuiltinType(BuiltinType::Dependent) ||
      T->getContainedAutoType())
    return {};
  return T;
}

static bool namesParameter(const TemplateArgument &Argument,
                           const NamedDecl *Parameter) {
  if (Argument.getKind() == TemplateArgument::Type) {
    const auto *TypeParameter = dyn_cast<TemplateTypeParmDecl>(Parameter);
    return TypeParameter &&
           Argument.getAsType().getCanonicalType() ==
               TypeParameter->getTypeForDecl()->getCanonicalTypeInternal();
  }
  if (Argument.getKind() != TemplateArgument::Expression)
    return false;
  const auto *Ref = dyn_cast<DeclRefExpr>(bare(Argument.getAsExpr()));
  return Ref && Ref->getDecl() == Parameter;
}

static bool passesOwnParameters(const Expr *Callee, const FunctionDecl *F) {
  const FunctionTemplateDecl *Template = F->getDescribedFunctionTemplate();
  ArrayRef<TemplateArgumentLoc> Arguments = explicitTemplateArguments(Callee);
  if (!Template)
    return true;
  const TemplateParameterList *Parameters = Template->getTemplateParameters();
  return Arguments.size() <= Parameters->size() &&
         llvm::all_of(llvm::enumerate(Arguments), [&](const auto &Each) {
           return namesParameter(Each.value().getArgument(),
                                 Parameters->getParam(Each.index()));
         });
}

/// Whether an argument of type \p T takes part in deducing one of the template
/// parameters at \p Depth from index \p First on.
static bool isDeduced(QualType T, unsigned Depth, unsigned First) {
  T = T.getNonReferenceType().getCanonicalType();
  if (const auto *Parameter = dyn_cast<TemplateTypeParmType>(T))
    return Parameter->getDepth() == Depth && Parameter->getIndex() >= First;
  if (!T->isDependentType() || isa<DependentNameType>(T) ||
      T->getAsCXXRecordDecl())
    return false;
  if (T->isPointerType())
    return isDeduced(T->getPointeeType(), Depth, First);
  SmallVector<QualType, 3> Arguments = typeArguments(T);
  return Arguments.empty() || llvm::any_of(Arguments, [&](QualType Argument) {
           return isDeduced(Argument, Depth, First);
         });
}

static bool hasSameShape(QualType Argument, QualType Parameter) {
  if (Argument.isNull())
    return false;
  Parameter = Parameter.getNonReferenceType();
  if (Argument->isPointerType() && Parameter->isPointerType())
    return isSameUnqualified(Argument->getPointeeType(),
                             Parameter->getPointeeType());
  return isSameUnqualified(Argument, Parameter);
}

bool keepsTemplateArguments(const CallExpr *E, const FunctionDecl *Caller) {
  const Expr *Callee = bare(E->getCallee());
  if (std::optional<MemberAccess> Access = memberAccess(Callee);
      Access && Access->Base) {
    QualType Object = objectType(*Access);
    if (Object.isNull() ||
        !declaresSameEntity(Object->getAsCXXRecordDecl(),
                            dyn_cast<CXXRecordDecl>(Caller->getParent())))
      return false;
  }
  const FunctionTemplateDecl *Template = Caller->getDescribedFunctionTemplate();
  if (!Template)
    return true;
  if (!passesOwnParameters(Callee, Caller) || isa<CXXOperatorCallExpr>(E))
    return false;
  unsigned Depth = Template->getTemplateParameters()->getDepth();
  unsigned Explicit = explicitTemplateArguments(Callee).size();
  for (auto [Argument, Parameter] :
       llvm::zip(E->arguments(), Caller->parameters()))
    if (isDeduced(Parameter->getType(), Depth, Explicit) &&
        !hasSameShape(apparentType(Argument), Parameter->getType()))
      return false;
  return true;
}

static SmallVector<const NamedDecl *, 2>
candidatesOf(const Expr *Callee, const FunctionDecl *Caller) {
  if (const auto *Overloads = dyn_cast<OverloadExpr>(Callee))
    return {Overloads->decls_begin(), Overloads->decls_end()};
  if (std::optional<MemberAccess> Access = memberAccess(Callee)) {
    const CXXRecordDecl *Class =
        Access->Base ? apparentClass(objectType(*Access))
                     : dyn_cast<CXXRecordDecl>(Caller->getParent());
    if (!Class)
      return {};
    DeclContext::lookup_result Found = Class->lookup(Access->Name.getName());
    return {Found.begin(), Found.end()};
  }
  return {};
}

static bool callsOwnFirstParameter(const CallExpr *E, const FunctionDecl *F) {
  if (F->getNumParams() == 0 || F->getOverloadedOperator() != OO_Call ||
      variableOf(E->getCallee()) != F->getParamDecl(0))
    return false;
  return F->hasCXXExplicitFunctionObjectParameter() ||
         (E->getNumArgs() > 0 &&
          variableOf(withoutMove(E->getArg(0))) == F->getParamDecl(0));
}

static bool choosesAtCompileTime(const FunctionDecl *F) {
  return findNode(F->getBody(), [](const Stmt *S) {
    const auto *If = dyn_cast<IfStmt>(S);
    return If && If->isConstexpr();
  });
}

std::optional<DependentCall> resolveDependent(const CallExpr *E,
                                              const FunctionDecl *Caller) {
  if (!Caller->isDependentContext() || isa<CXXOperatorCallExpr>(E))
    return std::nullopt;
  if (callsOwnFirstParameter(E, Caller))
    return DependentCall{Caller, true};
  const Expr *Callee = bare(E->getCallee());
  SmallVector<const FunctionDecl *, 2> Viable;
  for (const NamedDecl *Candidate : candidatesOf(Callee, Caller)) {
    const FunctionDecl *F = Candidate->getUnderlyingDecl()->getAsFunction();
    if (F && F->getMinRequiredArguments() <= E->getNumArgs() &&
        E->getNumArgs() <= F->getNumParams())
      Viable.push_back(F);
  }
  if (Viable.size() != 1 || !Viable[0]->getDefinition())
    return std::nullopt;
  const FunctionDecl *Target = Viable[0]->getDefinition();
  if (llvm::any_of(Target->parameters(),
                   [](const ParmVarDecl *P) { return P->isParameterPack(); }))
    return std::nullopt;
  if (Target == Caller && keepsTemplateArguments(E, Caller))
    return DependentCall{Target, true};
  if (!passesOwnParameters(Callee, Caller) || choosesAtCompileTime(Caller))
    return std::nullopt;
  return DependentCall{Target, false};
}

} // namespace clang::unrecurse
