#include "matchers/Survey.h"
#include "matchers/Types.h"
#include "clang/AST/DynamicRecursiveASTVisitor.h"
#include "clang/Basic/SourceManager.h"

namespace clang::unrecurse {

const CXXRecordDecl *writtenClass(const CXXRecordDecl *Class) {
  if (const CXXRecordDecl *Pattern = Class->getTemplateInstantiationPattern())
    Class = Pattern;
  return Class->hasDefinition() ? Class->getDefinition() : Class;
}

const CXXDestructorDecl *declaredDestructor(const CXXRecordDecl *Class) {
  if (const CXXDestructorDecl *Selected = Class->getDestructor())
    return Selected;
  auto Found =
      llvm::find_if(Class->methods(), llvm::IsaPred<CXXDestructorDecl>);
  return Found == Class->method_end() ? nullptr
                                      : cast<CXXDestructorDecl>(*Found);
}

static const Type *keyOf(QualType T) {
  return T.getCanonicalType()->getBaseElementTypeUnsafe();
}

/// The `shared_ptr` type that \p E makes or resets with more than a pointer.
static QualType customizedOwner(const Expr *E) {
  if (stdCallee(E) == "allocate_shared")
    return E->getType();
  SmallVector<const Expr *, 4> Arguments = writtenArguments(E);
  bool Custom = Arguments.size() > 1 ||
                (Arguments.size() == 1 &&
                 stdClassName(Arguments[0]->getType()) == "unique_ptr" &&
                 ownedType(Arguments[0]->getType()).isNull());
  if (!Custom)
    return {};
  if (const auto *Member = dyn_cast<CXXMemberCallExpr>(E))
    return bare(Member->getImplicitObjectArgument())->getType();
  return isa<CXXConstructExpr>(E) ? E->getType() : QualType();
}

class Survey::Visitor : public ConstDynamicRecursiveASTVisitor {
public:
  explicit Visitor(Survey &Result) : Result(Result) {
    ShouldVisitTemplateInstantiations = true;
    ShouldVisitImplicitCode = true;
  }

  bool TraverseDecl(const Decl *D) override {
    if (!D ||
        (!isa<TranslationUnitDecl, LinkageSpecDecl>(D) && isInSystemHeader(D)))
      return true;
    return ConstDynamicRecursiveASTVisitor::TraverseDecl(D);
  }

  bool VisitCXXRecordDecl(const CXXRecordDecl *Class) override {
    if (!Class->isThisDeclarationADefinition() || Class->isDependentType())
      return true;
    Result.All.insert(Class);
    for (const CXXBaseSpecifier &Base : Class->bases())
      if (stdClassName(Base.getType()) == "enable_shared_from_this")
        Result.Watched.try_emplace(
            keyOf(Class->getASTContext().getCanonicalTagType(Class)),
            Base.getBeginLoc());
    return true;
  }

  bool VisitExpr(const Expr *E) override {
    if (E->isTypeDependent())
      return true;
    if (stdClassName(E->getType()) == "weak_ptr")
      note(Result.Watched, E->getType(), E);
    if (QualType T = customizedOwner(E); stdClassName(T) == "shared_ptr")
      note(Result.Customized, T, E);
    return true;
  }

  bool VisitMemberExpr(const MemberExpr *E) override {
    StringRef Name = nameOf(E->getMemberDecl());
    Result.RedirectsStreams |= Name == "rdbuf";
    if (QualType T = E->getBase()
                         ->getType()
                         ->getPointeeOrArrayElementType()
                         ->getCanonicalTypeInternal();
        (Name == "use_count" || Name == "unique") && !ownedType(T).isNull())
      note(Result.Counted, T, E);
    return true;
  }

  bool VisitBinaryOperator(const BinaryOperator *E) override {
    const VarDecl *Target =
        E->isAssignmentOp() ? variableOf(E->getLHS()) : nullptr;
    Result.RedirectsStreams |= Target && isInStandardLibrary(Target);
    return true;
  }

  bool VisitCastExpr(const CastExpr *E) override {
    QualType From = E->getSubExpr()->IgnoreParenCasts()->getType();
    QualType To = E->getType();
    if (E->getCastKind() == CK_BitCast && To->isPointerType() &&
        (From->isPointerType() || From->isArrayType()))
      notePun(From->getPointeeOrArrayElementType(),
              To->getPointeeOrArrayElementType());
    else if (E->getCastKind() == CK_LValueBitCast)
      notePun(From.getTypePtr(), To.getTypePtr());
    return true;
  }

private:
  /// Bytes may be those of any object anyway.
  void notePun(const Type *From, const Type *To) {
    const Type *Both[] = {keyOf({From, 0}), keyOf({To, 0})};
    if (Both[0] != Both[1] && llvm::none_of(Both, [](const Type *T) {
          return T->isVoidType() || T->isCharType();
        }))
      Result.Punned.insert_range(Both);
  }

  static void note(Sightings &Seen, QualType Pointer, const Expr *E) {
    Seen.try_emplace(keyOf(typeArguments(Pointer).front()), E->getExprLoc());
  }

  Survey &Result;
};

void Survey::collect(ASTContext &Ctx) { Visitor(*this).TraverseAST(Ctx); }

Survey::Classes Survey::instancesOf(const CXXRecordDecl *Written) const {
  Classes Found;
  llvm::copy_if(All, std::back_inserter(Found), [&](const CXXRecordDecl *Each) {
    return writtenClass(Each) == Written;
  });
  return Found;
}

Survey::Classes Survey::derivedFrom(const CXXRecordDecl *Base) const {
  Classes Found;
  llvm::copy_if(All, std::back_inserter(Found), [&](const CXXRecordDecl *Each) {
    return Each->isDerivedFrom(Base);
  });
  return Found;
}

static bool isDerived(const Type *Derived, const Type *Base) {
  const CXXRecordDecl *A = Derived->getAsCXXRecordDecl();
  const CXXRecordDecl *B = Base->getAsCXXRecordDecl();
  return A && B && A->hasDefinition() && A->getDefinition()->isDerivedFrom(B);
}

/// A pointer to void may be to anything.
SourceLocation Survey::find(const Sightings &Seen, QualType T) {
  const Type *Wanted = keyOf(T);
  for (auto [Each, Where] : Seen)
    if (Each->isVoidType() || Each == Wanted || isDerived(Each, Wanted) ||
        isDerived(Wanted, Each))
      return Where;
  return {};
}

} // namespace clang::unrecurse
