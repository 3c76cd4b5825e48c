#include "matchers/effects/destruction/Destruction.h"
#include "matchers/ast/Types.h"

namespace clang::unrecurse {

using Kind = DestructionStep::Kind;

/// A standard class that holds no object of its template arguments.
static bool ownsNothing(QualType T) {
  return llvm::is_contained({"allocator", "char_traits", "equal_to", "greater",
                             "hash", "less", "weak_ptr"},
                            stdClassName(T));
}

static DestructionSteps stepsOf(QualType T, bool IsHeld,
                                const ClassUsageIndex &Usage) {
  QualType Element = elementOf(T);
  // The user may specialize `std::hash` and the like, with any destructor.
  if (const CXXRecordDecl *Class = classDefinition(Element);
      Class && !isInSystemHeader(writtenClass(Class)))
    return {{Kind::Object, T, IsHeld}};
  if (Element->isPointerOrReferenceType() || ownsNothing(Element))
    return {};
  if (QualType Owned = ownedType(Element); !Owned.isNull())
    return stepsOfDeleting(Owned, stdClassName(Element) != "unique_ptr", Usage);
  if (!isStdValue(Element))
    return {{Kind::Object, T, IsHeld}};
  // An allocator of the user's is among the arguments.
  DestructionSteps Steps;
  for (QualType Part : typeArguments(Element))
    Steps.append(stepsOf(Part, true, Usage));
  return Steps;
}

DestructionSteps stepsOfDestroying(QualType T, const ClassUsageIndex &Usage) {
  return stepsOf(T, false, Usage);
}

DestructionSteps stepsOfDeleting(QualType Pointee, bool Shared,
                                 const ClassUsageIndex &Usage) {
  DestructionSteps Steps;
  if (Shared)
    Steps.push_back({Kind::SharedRelease, Pointee});
  Steps.append(stepsOf(Pointee, true, Usage));
  SourceLocation Given =
      Shared ? Usage.customOwnerOf(Pointee) : SourceLocation();
  if (Given.isValid() || (Shared && Pointee->isVoidType()))
    Steps.push_back({Kind::CustomDeleter, Pointee, true, Given});
  const CXXRecordDecl *Class = classDefinition(Pointee);
  if (!Class)
    return Steps;
  const CXXDestructorDecl *Destructor = declaredDestructor(Class);
  bool Virtual = Destructor && Destructor->isVirtual();
  if (Virtual && !isAlwaysFinal(Class) && Usage.isVisibleElsewhere(Class))
    Steps.push_back(
        {Kind::UnknownDerived, Pointee, true, Destructor->getLocation()});
  // A `shared_ptr` remembers the class that it was made with.
  if (Virtual || Shared)
    for (const CXXRecordDecl *Derived : Usage.derivedFrom(Class))
      Steps.push_back({Kind::DerivedObject,
                       Class->getASTContext().getCanonicalTagType(Derived)});
  return Steps;
}

bool mayHaveOtherBody(const FunctionDecl *F, Configurations &Configs) {
  return !Configs.of(F).Unseen.empty() || Configs.mayBeRedefined(F);
}

} // namespace clang::unrecurse
