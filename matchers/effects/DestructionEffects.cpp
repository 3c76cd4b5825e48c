// The part of EffectAnalysis that says what destroying and copying a type do.
#include "matchers/ast/Types.h"
#include "matchers/effects/EffectAnalysis.h"

namespace clang::unrecurse {

Effects EffectAnalysis::ofDestroying(QualType T) {
  Effects Result;
  if (T.isNull() || T->isReferenceType() || T->isPointerType() ||
      !Ctx.getLangOpts().CPlusPlus)
    return Result;
  if (QualType Owned = ownedType(T); !Owned.isNull())
    return stdClassName(T) == "unique_ptr" ? ofDeleting(Owned)
                                           : ofReleasingShared(Owned);
  if (isStdValue(T) && stdClassName(T) != "allocator") {
    // An allocator of the user's is among the arguments.
    for (QualType Part : typeArguments(T))
      Result |= ofDeleting(Part);
    return Result;
  }
  const CXXDestructorDecl *Destructor = destructorOf(T);
  if (stdClassName(T) == "allocator" || stdClassName(T) == "weak_ptr")
    return Result;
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

static bool freesByItself(const CXXRecordDecl *Class) {
  ASTContext &Ctx = Class->getASTContext();
  auto Declares = [&](const CXXRecordDecl *Each) {
    return !isInStandardLibrary(Each) &&
           (!Each->lookup(Ctx.DeclarationNames.getCXXOperatorName(OO_Delete))
                 .empty() ||
            !Each->lookup(
                     Ctx.DeclarationNames.getCXXOperatorName(OO_Array_Delete))
                 .empty() ||
            !Each->lookup(&Ctx.Idents.get("deallocate")).empty());
  };
  return Declares(Class) || !Class->forallBases(std::not_fn(Declares));
}

/// Destroys a \p T and gives its memory back.
Effects EffectAnalysis::ofDeleting(QualType T) {
  Effects Result = ofDestroying(T);
  const CXXRecordDecl *Class =
      T->getBaseElementTypeUnsafe()->getAsCXXRecordDecl();
  if (Class && !isInStandardLibrary(Class) &&
      (!Class->hasDefinition() || freesByItself(Class->getDefinition())))
    Result.addAnything(false);
  if (stdClassName(T) == "polymorphic_allocator")
    Result.addAnything(false);
  return Result;
}

/// A `shared_ptr` remembers how to destroy its object, whatever its own type.
Effects EffectAnalysis::ofReleasingShared(QualType T) {
  Effects Result = ofDeleting(T);
  const CXXRecordDecl *Class = T->getAsCXXRecordDecl();
  if (T->isVoidType() || Usage.customOwnerOf(T).isValid())
    Result.addAnything(false);
  if (Class && Class->hasDefinition())
    for (const CXXRecordDecl *Derived : Usage.derivedFrom(Class))
      Result |= ofDeleting(Ctx.getCanonicalTagType(Derived));
  Result.MayRunForeignDeleter |= !Class || Usage.isVisibleElsewhere(Class);
  return Result;
}

/// Whether a \p Whole is a \p Part, or holds one by value or by smart pointer.
static bool owns(QualType Whole, const RecordDecl *Part,
                 llvm::SmallPtrSetImpl<const CXXRecordDecl *> &Seen) {
  Whole = elementOf(Whole);
  const CXXRecordDecl *Class = Whole->getAsCXXRecordDecl();
  if (!Class || !(Class = Class->getDefinition()) || !Seen.insert(Class).second)
    return false;
  auto Owns = [&](QualType T) { return owns(T, Part, Seen); };
  if (isInStandardLibrary(Class))
    return llvm::any_of(typeArguments(Whole), Owns);
  return Class == Part ||
         llvm::any_of(Class->fields(),
                      [&](const FieldDecl *F) { return Owns(F->getType()); }) ||
         llvm::any_of(Class->bases(), [&](const CXXBaseSpecifier &Base) {
           return Owns(Base.getType());
         });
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
