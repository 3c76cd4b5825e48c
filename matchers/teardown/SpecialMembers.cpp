#include "matchers/teardown/TeardownContext.h"

namespace clang::unrecurse {

bool hasConstexprDestructor(const CXXRecordDecl *Class) {
  if (!Class || Class->hasTrivialDestructor())
    return true;
  if (!Class->getLangOpts().CPlusPlus20 || Class->getNumVBases())
    return false;
  // From C++23 on, Clang calls every defaulted destructor constexpr.
  if (const CXXDestructorDecl *Destructor = Class->getDestructor();
      Destructor && Destructor->isUserProvided())
    return Destructor->isConstexpr();
  return llvm::all_of(subobjectTypes(Class), [](QualType Part) {
    return hasConstexprDestructor(classDefinition(elementOf(Part)));
  });
}

static bool hasUsableImplicitDefault(const CXXRecordDecl *Class);

static bool isDefaultConstructible(QualType T, AccessSpecifier Needed) {
  const CXXRecordDecl *Class = classDefinition(elementOf(T));
  if (T->isReferenceType() ||
      (T.isConstQualified() && !(Class && Class->allowConstDefaultInit())))
    return false;
  if (!Class)
    return true;
  if (Class->needsImplicitDefaultConstructor())
    return hasUsableImplicitDefault(Class);
  return llvm::any_of(Class->decls(), [&](const Decl *D) {
    const auto *Constructor =
        dyn_cast_or_null<CXXConstructorDecl>(D->getAsFunction());
    return Constructor && Constructor->getMinRequiredArguments() == 0 &&
           !Constructor->isDeleted() && D->getAccess() <= Needed;
  });
}

/// Clang decides this only once something asks for the constructor.
static bool hasUsableImplicitDefault(const CXXRecordDecl *Class) {
  return llvm::all_of(Class->fields(),
                      [](const FieldDecl *Field) {
                        return Field->hasInClassInitializer() ||
                               isDefaultConstructible(Field->getType(),
                                                      AS_public);
                      }) &&
         llvm::all_of(Class->bases(), [](const CXXBaseSpecifier &Base) {
           return isDefaultConstructible(Base.getType(), AS_protected);
         });
}

/// The flag of \p Members that stands for \p Method; null if there is none.
static bool *flagFor(const CXXMethodDecl *Method, SpecialMembers &Members) {
  if (const auto *Constructor = dyn_cast<CXXConstructorDecl>(Method)) {
    if (Constructor->isCopyConstructor())
      return &Members.CopyConstructor;
    return Constructor->isMoveConstructor() ? &Members.MoveConstructor
                                            : nullptr;
  }
  if (Method->isCopyAssignmentOperator())
    return &Members.CopyAssignment;
  return Method->isMoveAssignmentOperator() ? &Members.MoveAssignment : nullptr;
}

/// The implicit members that are not deleted. Clang has declared all those
/// that its summary of the class cannot answer for.
static SpecialMembers usableMembers(const CXXRecordDecl *Class) {
  SpecialMembers Usable{
      !Class->hasUserDeclaredConstructor() && hasUsableImplicitDefault(Class),
      Class->hasSimpleCopyConstructor(), Class->hasSimpleMoveConstructor(),
      Class->hasSimpleCopyAssignment(), Class->hasSimpleMoveAssignment()};
  for (const CXXMethodDecl *Method : Class->methods())
    if (bool *Flag = flagFor(Method, Usable))
      *Flag = !Method->isDeleted();
  return Usable;
}

/// In a template, a defaulted member is deleted just where the implicit one
/// was, and draws no warning for it.
static SpecialMembers possibleMembers(const CXXRecordDecl *Template) {
  bool Copies = llvm::none_of(Template->fields(), [](const FieldDecl *Field) {
    return stdClassName(Field->getType()) == "unique_ptr";
  });
  return {!Template->hasUserDeclaredConstructor(), Copies, true, Copies, true};
}

static bool isMoved(const CXXRecordDecl *Class) {
  return llvm::any_of(Class->methods(), [](const CXXMethodDecl *Method) {
    SpecialMembers Any;
    const bool *Flag = flagFor(Method, Any);
    return (Flag == &Any.MoveConstructor || Flag == &Any.MoveAssignment) &&
           Method->isReferenced();
  });
}

/// From C++20 on, a class with a destructor is either movable or an aggregate.
static SpecialMembers chooseForAggregate(const CXXRecordDecl *Class,
                                         const ClassUsageIndex &Usage,
                                         const SpecialMembers &Usable,
                                         const UserCode &Code,
                                         Verdict &Outcome) {
  bool Elsewhere = Usage.isVisibleElsewhere(Class);
  if (!Elsewhere && !isUsedAsAggregate(Class, Code))
    return Usable;
  if (!Elsewhere && llvm::none_of(Usage.instancesOf(Class), isMoved))
    return {.DropsMoves = true};
  Outcome.refuse(
      Class->getLocation(),
      "with a destructor, '" + Class->getName() +
          "' cannot stay both movable and an aggregate in C++20, "
          "and " +
          (Elsewhere ? "other files may need both" : "it is used as both"),
      "give it a constructor");
  return {};
}

/// Whether \p T may be another class, or no class, in another configuration.
static bool mayBeReplaced(QualType T, Configurations &Configs) {
  if (Configs.variationOf(T) < (T->isRecordType()
                                    ? Configurations::Variation::OtherScalar
                                    : Configurations::Variation::Any))
    return false;
  for (; const auto *Alias = T->getAs<TypedefType>(); T = Alias->desugar())
    if (Configs.mayBeRedefined(Alias->getDecl()))
      return true;
  const CXXRecordDecl *Class = T->getAsCXXRecordDecl();
  return Class && !isInSystemHeader(Class) &&
         (Configs.mayBeRedefined(Class) ||
          llvm::any_of(Class->fields(), [&](const FieldDecl *Field) {
            return mayBeReplaced(Field->getType(), Configs);
          }));
}

/// Only the copies and moves that exist may be defaulted, and all of them must.
static void checkOtherMovability(const CXXRecordDecl *Class,
                                 Configurations &Configs, Verdict &Outcome) {
  for (const FieldDecl *Field : Class->fields())
    if (!Class->isDependentType() && mayBeReplaced(Field->getType(), Configs))
      Outcome.refuse(Field->getLocation(),
                     "the type of this member depends on the configuration, "
                     "and so do the copies and moves that must be declared",
                     "declare the copy and move operations of the class");
}

SpecialMembers membersToDeclare(const CXXRecordDecl *Class,
                                const ClassUsageIndex &Usage,
                                const UserCode &Code, Verdict &Outcome) {
  if (Class->hasUserDeclaredCopyConstructor() ||
      Class->hasUserDeclaredCopyAssignment() ||
      Class->hasUserDeclaredMoveOperation())
    return {};
  checkOtherMovability(Class, Usage.Configs, Outcome);
  SpecialMembers Usable =
      Class->isDependentType() ? possibleMembers(Class) : usableMembers(Class);
  if (!Usable.MoveConstructor && !Usable.MoveAssignment)
    return {};
  ClassUsageIndex::Classes Instances = Usage.instancesOf(Class);
  for (const CXXRecordDecl *Each : Instances)
    if (!Each->implicitCopyConstructorHasConstParam() ||
        !Each->implicitCopyAssignmentHasConstParam())
      Outcome.refuse(Class->getLocation(),
                     "a member of '" + Class->getName() +
                         "' is copied from a non-const reference",
                     "declare the copy and move operations of the class");
  // GCC warns of a defaulted assignment that may move from a base twice.
  for (const CXXBaseSpecifier &Base : Class->vbases())
    if (const CXXRecordDecl *Shared = Base.getType()->getAsCXXRecordDecl();
        Usable.MoveAssignment && Shared &&
        Shared->hasNonTrivialMoveAssignment())
      Outcome.refuse(Base.getBaseTypeLoc(),
                     "a defaulted move assignment over this virtual base "
                     "draws a warning",
                     "declare the copy and move operations of the class");
  if (llvm::none_of(Instances, std::mem_fn(&CXXRecordDecl::isAggregate)))
    return Usable;
  if (Class->getLangOpts().CPlusPlus20)
    return chooseForAggregate(Class, Usage, Usable, Code, Outcome);
  Usable.EndsAggregateLater = isUsedAsAggregate(Class, Code);
  return Usable;
}

} // namespace clang::unrecurse
