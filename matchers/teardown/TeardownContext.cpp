#include "matchers/teardown/TeardownContext.h"

namespace clang::unrecurse {

TeardownContext::TeardownContext(const Group &G, Unit &TheUnit)
    : G(G), TheUnit(TheUnit), Usage(TheUnit.Usage) {
  for (const FunctionDecl *F : G.Patterns)
    if (const auto *Destructor = dyn_cast<CXXDestructorDecl>(F))
      if (const CXXRecordDecl *Class = writtenClass(Destructor->getParent());
          !llvm::is_contained(Classes, Class))
        Classes.push_back(Class);
}

ClassUsageIndex::Classes
TeardownContext::variantsOf(const CXXRecordDecl *Written) const {
  ClassUsageIndex::Classes Variants = Usage.instancesOf(Written);
  if (Written->isDependentType() && Usage.isVisibleElsewhere(Written) &&
      !TheUnit.Assume.PlainValues)
    Variants.insert(Variants.begin(), Written);
  return Variants;
}

SmallVector<const FieldDecl *, 2>
TeardownContext::fieldsOnCycle(const CXXRecordDecl *Written) const {
  SmallVector<const FieldDecl *, 2> Fields;
  for (const FieldDecl *Field : Written->fields())
    if (llvm::any_of(G.Calls, [&](const CycleCall &C) {
          return !C.At && C.Where == Field->getLocation();
        }))
      Fields.insert(Fields.begin(), Field);
  return Fields;
}

Owner ownerFor(const CXXRecordDecl *Written) {
  const CXXDestructorDecl *Destructor = declaredDestructor(Written);
  if (!Destructor || Destructor->isImplicit())
    return {Written};
  const FunctionDecl *Definition = Destructor->getDefinition();
  return {Written,
          Definition ? cast<CXXDestructorDecl>(Definition) : Destructor};
}

const FieldDecl *fieldIn(const CXXRecordDecl *Variant,
                         const FieldDecl *Written) {
  return *std::next(Variant->field_begin(), Written->getFieldIndex());
}

} // namespace clang::unrecurse
