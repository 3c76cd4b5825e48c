#include "matchers/effects/ClassUsageIndex.h"
#include "matchers/ast/Types.h"
#include "matchers/effects/Effects.h"
#include "clang/AST/DynamicRecursiveASTVisitor.h"
#include "clang/Basic/SourceManager.h"
#include "llvm/Support/SaveAndRestore.h"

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

static const Type *keyOf(QualType T) { return elementOf(T).getTypePtr(); }

static bool hasCustomDeleter(const Expr *E) {
  return stdClassName(E->getType()) == "unique_ptr" &&
         ownedType(E->getType()).isNull();
}

/// \p T if it is a `shared_ptr`, or else one among its elements; or null.
static QualType sharedOwnerIn(QualType T) {
  if (stdClassName(T) == "shared_ptr")
    return T;
  if (isStdValue(T))
    for (QualType Part : typeArguments(T))
      if (QualType Found = sharedOwnerIn(Part); !Found.isNull())
        return Found;
  return {};
}

/// The `shared_ptr` type that an assignment or an `emplace` gives a deleter.
static QualType ownerCustomizedByLibrary(const Expr *E) {
  SmallVector<const Expr *, 4> Arguments = writtenArguments(E);
  const auto *Member = dyn_cast<CXXMemberCallExpr>(E);
  bool Emplaces = Member && nameOf(Member->getMethodDecl()).contains("emplace");
  if (Arguments.empty() || (!Emplaces && !isa<CXXOperatorCallExpr>(E)))
    return {};
  auto IsPointer = [](const Expr *Each) {
    return Each->getType()->isPointerType();
  };
  if (llvm::none_of(Arguments, hasCustomDeleter) &&
      !(Emplaces && llvm::any_of(ArrayRef(Arguments).drop_back(), IsPointer)))
    return {};
  return sharedOwnerIn(Emplaces ? Member->getObjectType()
                                : Arguments[0]->getType());
}

/// The `shared_ptr` type that \p E makes or resets with more than a pointer.
static QualType customizedOwner(const Expr *E) {
  if (stdCallee(E) == "allocate_shared")
    return E->getType();
  if (QualType T = ownerCustomizedByLibrary(E); !T.isNull())
    return T;
  SmallVector<const Expr *, 4> Arguments = writtenArguments(E);
  bool Custom = Arguments.size() > 1 ||
                (Arguments.size() == 1 && hasCustomDeleter(Arguments[0]));
  if (!Custom)
    return {};
  if (const auto *Member = dyn_cast<CXXMemberCallExpr>(E))
    return nameOf(Member->getMethodDecl()) == "reset"
               ? bare(Member->getImplicitObjectArgument())->getType()
               : QualType();
  return isa<CXXConstructExpr>(E) ? E->getType() : QualType();
}

/// Also true where library code makes it, as `emplace_back(p, deleter)` does.
static bool isMadeWithDeleter(QualType Shared) {
  const CXXRecordDecl *Class = Shared->getAsCXXRecordDecl();
  auto TakesDeleter = [](const FunctionDecl *F) {
    return isa<CXXConstructorDecl>(F) && F->isDefined() &&
           F->getNumParams() > 1 &&
           F->getParamDecl(0)->getType()->isPointerType();
  };
  return Class && llvm::any_of(Class->decls(), [&](const Decl *D) {
           const auto *Template = dyn_cast<FunctionTemplateDecl>(D);
           return Template &&
                  llvm::any_of(Template->specializations(), TakesDeleter);
         });
}

/// Whether \p Tokens begin with brackets around more than one argument.
static bool hasSeveralArguments(ArrayRef<RawToken> Tokens) {
  int Depth = 0;
  for (const RawToken &Each : Tokens) {
    Depth += llvm::is_contained({"(", "{"}, Each.Text) -
             llvm::is_contained({")", "}"}, Each.Text);
    if (Depth <= 0 || (Depth == 1 && Each.Kind == tok::comma))
      return Depth == 1;
  }
  return false;
}

/// Whether \p Tokens, which may not be compiled, begin like an expression that
/// gives a `shared_ptr` a deleter.
static bool looksCustomized(ArrayRef<RawToken> Tokens) {
  StringRef First = Tokens.consume_front().Text;
  if (First == "reset")
    return hasSeveralArguments(Tokens);
  if (First != "shared_ptr")
    return First == "allocate_shared";
  Tokens = Tokens.drop_until([](const RawToken &Each) {
    return llvm::is_contained({"(", ")", ";", "=", "{"}, Each.Text);
  });
  // After a name, the brackets may be those of a function's parameters.
  return hasSeveralArguments(Tokens) &&
         (Tokens.data()[-1].Text.starts_with(">") || Tokens[1].Text == "new");
}

class ClassUsageIndex::Visitor : public ConstDynamicRecursiveASTVisitor {
public:
  explicit Visitor(ClassUsageIndex &Result) : Result(Result) {
    ShouldVisitTemplateInstantiations = true;
    ShouldVisitImplicitCode = true;
  }

  bool TraverseDecl(const Decl *D) override {
    if (!D ||
        (!isa<TranslationUnitDecl, LinkageSpecDecl>(D) && isInSystemHeader(D)))
      return true;
    llvm::SaveAndRestore Outer(InConstant, InConstant || mayBeEvaluated(D));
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
    // The message of a static_assert has no type.
    if (E->isTypeDependent() || E->getType().isNull())
      return true;
    if (InConstant && E->getType()->isRecordType())
      Result.Evaluated.insert(keyOf(E->getType()));
    if (stdClassName(E->getType()) == "weak_ptr")
      note(Result.Watched, E->getType(), E);
    if (QualType T = customizedOwner(E); stdClassName(T) == "shared_ptr")
      note(Result.Customized, T, E);
    return true;
  }

  bool VisitFieldDecl(const FieldDecl *Field) override {
    SmallVector<QualType> Worklist{Field->getType()};
    while (!Worklist.empty()) {
      QualType T = elementOf(Worklist.pop_back_val());
      if (stdClassName(T) == "shared_ptr" && isMadeWithDeleter(T))
        Result.Customized.try_emplace(keyOf(ownedType(T)),
                                      Field->getLocation());
      if (isStdValue(T) || !ownedType(T).isNull())
        Worklist.append(typeArguments(T));
    }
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

  static void note(FirstUses &Seen, QualType Pointer, const Expr *E) {
    Seen.try_emplace(keyOf(typeArguments(Pointer).front()), E->getExprLoc());
  }

  /// Whether the user means \p D to be evaluated by the compiler.
  static bool mayBeEvaluated(const Decl *D) {
    if (const auto *F = dyn_cast<FunctionDecl>(D))
      return F->isConstexpr() && !F->isDefaulted();
    const auto *Var = dyn_cast<VarDecl>(D);
    return isa<StaticAssertDecl>(D) ||
           (Var && (Var->isConstexpr() || Var->hasAttr<ConstInitAttr>()));
  }

  ClassUsageIndex &Result;
  bool InConstant = false;
};

bool ClassUsageIndex::isInConstantExpression(const CXXRecordDecl *Class) const {
  const Type *T = keyOf(Class->getASTContext().getCanonicalTagType(Class));
  return llvm::any_of(Evaluated,
                      [&](const Type *Each) { return mayContain(Each, T); });
}

void ClassUsageIndex::collect(ASTContext &Ctx) {
  Context = &Ctx;
  Visitor(*this).TraverseAST(Ctx);
  const SourceManager &SM = Ctx.getSourceManager();
  const FileOutline &Main = Configs.Files.outlineOf(SM.getMainFileID());
  for (const Conditional &Each : Main.Conditionals)
    for (ArrayRef<RawToken> Rest = itemsIn(Main.Tokens, Each.At); !Rest.empty();
         Rest = Rest.drop_front())
      if (looksCustomized(Rest))
        Customized.try_emplace(
            keyOf(Ctx.VoidTy),
            SM.getComposedLoc(SM.getMainFileID(), Rest[0].At.Begin));
}

ClassUsageIndex::Classes
ClassUsageIndex::instancesOf(const CXXRecordDecl *Written) const {
  Classes Found;
  llvm::copy_if(All, std::back_inserter(Found), [&](const CXXRecordDecl *Each) {
    return writtenClass(Each) == Written;
  });
  return Found;
}

ClassUsageIndex::Classes
ClassUsageIndex::derivedFrom(const CXXRecordDecl *Base) const {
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
SourceLocation ClassUsageIndex::find(const FirstUses &Seen, QualType T) {
  const Type *Wanted = keyOf(T);
  for (auto [Each, Where] : Seen)
    if (Each->isVoidType() || Each == Wanted || isDerived(Each, Wanted) ||
        isDerived(Wanted, Each))
      return Where;
  return {};
}

} // namespace clang::unrecurse
