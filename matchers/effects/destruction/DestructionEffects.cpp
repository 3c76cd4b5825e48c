// The part of EffectAnalysis that says what destroying and copying a type do.
#include "matchers/ast/Types.h"
#include "matchers/effects/EffectAnalysis.h"
#include "matchers/effects/destruction/Destruction.h"

namespace clang::unrecurse {

using Kind = DestructionStep::Kind;

/// Whether code of the user's may free the memory of a \p T, or is its
/// allocator.
static bool mayHaveOwnDeallocator(QualType T) {
  const CXXRecordDecl *Class = elementOf(T)->getAsCXXRecordDecl();
  if (!Class || isInStandardLibrary(Class))
    return stdClassName(T) == "polymorphic_allocator";
  ASTContext &Ctx = Class->getASTContext();
  DeclarationName Names[] = {
      Ctx.DeclarationNames.getCXXOperatorName(OO_Delete),
      Ctx.DeclarationNames.getCXXOperatorName(OO_Array_Delete),
      &Ctx.Idents.get("deallocate")};
  auto Lacks = [&](const CXXRecordDecl *Each) {
    return isInStandardLibrary(Each) ||
           llvm::all_of(Names, [&](DeclarationName Name) {
             return Each->lookup(Name).empty();
           });
  };
  Class = Class->getDefinition();
  return !Class || !Lacks(Class) || !Class->forallBases(Lacks);
}

Effects EffectAnalysis::ofDestroyingObject(QualType T) {
  Effects Result;
  const CXXDestructorDecl *Destructor = destructorOf(T);
  if (T->isDependentType() ||
      Usage.Configs.variationOf(T) == Configurations::Variation::Any ||
      (Destructor &&
       (isInStandardLibrary(Destructor) ||
        (Destructor->isVirtual() && !isAlwaysFinal(Destructor->getParent())))))
    Result.addAnything(false);
  else if (Destructor)
    Result = ofCalling(Destructor);
  return Result;
}

Effects EffectAnalysis::ofDestroying(QualType T) {
  Effects Result;
  if (T.isNull() || !Ctx.getLangOpts().CPlusPlus)
    return Result;
  for (const DestructionStep &Step : stepsOfDestroying(T, Usage)) {
    if (Step.Is == Kind::SharedRelease) {
      const CXXRecordDecl *Class = Step.Type->getAsCXXRecordDecl();
      Result.MayRunForeignDeleter |= !Class || Usage.isVisibleElsewhere(Class);
    } else if (Step.Is == Kind::Object || Step.Is == Kind::DerivedObject) {
      Result |= ofDestroyingObject(Step.Type);
      if (Step.IsHeld && mayHaveOwnDeallocator(Step.Type))
        Result.addAnything(false);
    } else {
      Result.addAnything(false);
    }
  }
  return Result;
}

/// Whether a \p Whole is a \p Part, or holds one by value or by smart pointer.
static bool owns(QualType Whole, const RecordDecl *Part,
                 llvm::SmallPtrSetImpl<const CXXRecordDecl *> &Seen) {
  Whole = elementOf(Whole);
  const CXXRecordDecl *Class = classDefinition(Whole);
  if (!Class || !Seen.insert(Class).second)
    return false;
  auto Owns = [&](QualType T) { return owns(T, Part, Seen); };
  if (isInStandardLibrary(Class))
    return llvm::any_of(typeArguments(Whole), Owns);
  return Class == Part || llvm::any_of(subobjectTypes(Class), Owns);
}

bool EffectAnalysis::hasPureDestructor(QualType T) {
  Effects Destroying = ofDestroying(T);
  auto IsOwnLink = [&](const Place &Where) {
    llvm::SmallPtrSet<const CXXRecordDecl *, 8> Visited;
    const auto *Field = dyn_cast_or_null<FieldDecl>(Where.Name);
    QualType Linked = Field ? linkedType(Field->getType()) : QualType();
    return !Linked.isNull() &&
           Linked->getAsRecordDecl() == Field->getParent() &&
           !Field->getType()->isPointerType() &&
           owns(T, Field->getParent(), Visited);
  };
  // A global may decide what it frees.
  auto IsGlobal = [](const Place &Where) {
    return isa_and_nonnull<VarDecl>(Where.Name);
  };
  return !Destroying.Opaque && !Destroying.Observable && !Destroying.MayThrow &&
         !Destroying.MayExit && llvm::all_of(Destroying.Writes, IsOwnLink) &&
         llvm::none_of(Destroying.Reads, IsGlobal);
}

bool EffectAnalysis::hasPureCopy(QualType T) {
  if (isStdValue(T))
    return stdClassName(T) == "allocator" ||
           llvm::all_of(typeArguments(T),
                        [&](QualType Part) { return hasPureCopy(Part); });
  return T->isPointerType() || stdClassName(T) == "shared_ptr" ||
         (!T->isDependentType() && T.isTriviallyCopyableType(Ctx) &&
          hasPureDestructor(T));
}

} // namespace clang::unrecurse
