// The part of UseAnalysis for constructors that no expression in the function
// names: those of members, and those that a library calls.
#include "matchers/ast/Types.h"
#include "matchers/effects/Uses.h"

namespace clang::unrecurse {

/// Implicit conversions and elements are followed this far.
static constexpr unsigned MaxNesting = 6;

static const CXXRecordDecl *definedClass(QualType T) {
  return T.isNull() ? nullptr : classDefinition(elementOf(T));
}

/// The constructors of \p Class, and the instantiations of its templates.
static SmallVector<const CXXConstructorDecl *, 4>
constructorsOf(const CXXRecordDecl *Class) {
  SmallVector<const CXXConstructorDecl *, 4> All;
  for (const Decl *Member : Class->decls()) {
    if (const auto *Template = dyn_cast<FunctionTemplateDecl>(Member);
        Template && isa<CXXConstructorDecl>(Template->getTemplatedDecl()))
      for (const FunctionDecl *Each : Template->specializations())
        All.push_back(cast<CXXConstructorDecl>(Each));
    else if (const auto *Constructor = dyn_cast<CXXConstructorDecl>(Member))
      All.push_back(Constructor);
  }
  // A constructor that is never used makes no object in this translation unit.
  llvm::erase_if(All, [](const CXXConstructorDecl *Each) {
    return Each->isTrivial() || Each->isDeleted() ||
           (Each->isTemplateInstantiation() && !Each->isUsed());
  });
  return All;
}

bool UseAnalysis::constructionEscapes(QualType T) {
  const CXXRecordDecl *Class = definedClass(T);
  if (!Class || Class->isLambda() || Class->isDependentType())
    return false;
  // The elements of other standard types are not in the object itself.
  if (isInStandardLibrary(Class))
    return isStdWrapper(T) &&
           llvm::any_of(typeArguments(T), [&](QualType Part) {
             return constructionEscapes(Part);
           });
  auto Escapes = [&](const CXXConstructorDecl *Constructor) {
    const FunctionDecl *Body = Constructor->getDefinition();
    return Body ? behind(nullptr, true, Body).Escapes
                : Constructor->isUserProvided();
  };
  auto FieldEscapes = [&](const FieldDecl *Field) {
    return constructionEscapes(Field->getType()) ||
           (mayBorrow(Field->getType()) &&
            findNode(Field->getInClassInitializer(),
                     llvm::IsaPred<CXXThisExpr>));
  };
  return llvm::any_of(constructorsOf(Class), Escapes) ||
         llvm::any_of(Class->fields(), FieldEscapes) ||
         llvm::any_of(Class->bases(), [&](const CXXBaseSpecifier &Base) {
           return constructionEscapes(Base.getType());
         });
}

bool UseAnalysis::onlyCopiesInto(const ParmVarDecl *Parameter, QualType From,
                                 unsigned Nesting) {
  QualType T = Parameter->getType().getNonReferenceType();
  const CXXRecordDecl *Given = definedClass(From);
  const CXXRecordDecl *Taken = definedClass(T);
  bool Binds = Parameter->getType()->isLValueReferenceType() &&
               (isSameUnqualified(T, From) ||
                (Given && Taken && Given->isDerivedFrom(Taken)));
  if (!Binds)
    return onlyCopies(T, From, Nesting + 1);
  const FunctionDecl *Body =
      cast<FunctionDecl>(Parameter->getDeclContext())->getDefinition();
  if (!Body)
    return !cast<CXXMethodDecl>(Parameter->getDeclContext())->isUserProvided();
  Use Inner = behind(Body->getParamDecl(Parameter->getFunctionScopeIndex()),
                     false, Body);
  return !Inner.Escapes && !Inner.Modified && !Inner.LendsContent;
}

bool UseAnalysis::onlyCopies(QualType T, QualType From, unsigned Nesting) {
  if (T.isNull() || T->isReferenceType() || Nesting == MaxNesting)
    return false;
  if (T->isScalarType())
    return !T->isPointerType() || From->isScalarType() ||
           (From->isRecordType() &&
            isInStandardLibrary(From->getAsRecordDecl()));
  if (!ownedType(T).isNull() ||
      llvm::is_contained(
          {"allocator", "basic_string", "equal_to", "greater", "hash", "less"},
          stdClassName(T)) ||
      (isStdHandle(T) && (From->isScalarType() || isStdHandle(From))))
    return true;
  // A conversion function may hand out the address of its object.
  if (const CXXRecordDecl *Given = definedClass(From);
      Given && !isInStandardLibrary(Given) && mayBorrow(T) &&
      !isSameUnqualified(T, From) && !isStdValue(T) &&
      !Given->getVisibleConversionFunctions().empty())
    return false;
  if (isStdValue(T))
    return llvm::all_of(typeArguments(T), [&](QualType Part) {
      return onlyCopies(Part, From, Nesting + 1);
    });
  const CXXRecordDecl *Class = definedClass(T);
  if (!Class || isInStandardLibrary(Class))
    return isSameUnqualified(T, From) && Class && Class->isTriviallyCopyable();
  // From C++20 on, parentheses initialize the members of an aggregate.
  if (Class->isAggregate() && !isSameUnqualified(T, From) &&
      Class->getLangOpts().CPlusPlus20 &&
      !llvm::all_of(Class->fields(), [&](const FieldDecl *Field) {
        return onlyCopies(Field->getType(), From, Nesting + 1);
      }))
    return false;
  return llvm::all_of(
      constructorsOf(Class), [&](const CXXConstructorDecl *Each) {
        return (Each->isCopyOrMoveConstructor() &&
                !isSameUnqualified(T, From)) ||
               Each->isMoveConstructor() ||
               llvm::all_of(Each->parameters(),
                            [&](const ParmVarDecl *Parameter) {
                              return onlyCopiesInto(Parameter, From, Nesting);
                            });
      });
}

bool UseAnalysis::onlyCopiesArguments(const Expr *E) {
  return llvm::all_of(writtenArguments(E), [&](const Expr *Argument) {
    return !Argument->isLValue() ||
           onlyCopies(ownedType(E->getType()), Argument->getType());
  });
}

} // namespace clang::unrecurse
