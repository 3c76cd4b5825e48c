// A loop destroys a call's variables before the deeper calls run, whereas the
// recursion destroys them afterwards. That takes two proofs: that destruction
// has no observable effects, and that nothing uses the memory that it frees.
#include "matchers/ast/Types.h"
#include "matchers/function/Lifetimes.h"

namespace clang::unrecurse {

using Types = llvm::SmallSetVector<const Type *, 8>;

static const Type *keyOf(QualType T) {
  return T.getNonReferenceType().getCanonicalType()->getBaseElementTypeUnsafe();
}

static bool isByte(QualType T) {
  return keyOf(T)->isCharType() || keyOf(T)->isStdByteType();
}

namespace {

/// The objects on the heap that destroying a value may free.
class OwnedStorage {
public:
  explicit OwnedStorage(QualType T) { addOwnedBy(T, false); }

  Types Objects;
  /// The Objects that are held by `shared_ptr`.
  Types Shared;
  bool HasOwner = false;
  /// Whether it owns a byte buffer, which may hold objects of any type.
  bool HasBytes = false;

  void addObject(QualType T) {
    Objects.insert(keyOf(T));
    addOwnedBy(T, false);
  }

  /// An owner of a base may hold any class that derives from it.
  void addDerived(const ClassUsageIndex &Usage) {
    // NOLINTNEXTLINE(modernize-loop-convert): Objects grows meanwhile.
    for (size_t I = 0; I < Objects.size(); ++I)
      if (const CXXRecordDecl *Base = Objects[I]->getAsCXXRecordDecl();
          Base && Base->hasDefinition() &&
          (Base->isPolymorphic() || Shared.contains(Objects[I])))
        for (const CXXRecordDecl *Derived : Usage.derivedFrom(Base))
          addObject(Base->getASTContext().getCanonicalTagType(Derived));
  }

private:
  /// \p RawPointersOwn is set below a user-provided destructor, which may
  /// delete what raw pointers point to.
  void addOwnedBy(QualType Whole, bool RawPointersOwn) {
    QualType T(keyOf(Whole), 0);
    if (Whole->isReferenceType() ||
        !Visited.insert({T.getTypePtr(), RawPointersOwn}).second)
      return;
    if (QualType Linked = linkedType(T); !Linked.isNull()) {
      HasOwner |= !T->isPointerType();
      HasBytes |= !T->isPointerType() && isByte(Linked);
      if (stdClassName(T) == "shared_ptr")
        Shared.insert(keyOf(Linked));
      if (!T->isPointerType() || RawPointersOwn)
        addObject(Linked);
    } else if (isStdValue(T)) {
      addElements(T, RawPointersOwn);
    } else if (const CXXDestructorDecl *Destructor = destructorOf(T)) {
      for (QualType Part : subobjectTypes(Destructor->getParent()))
        addOwnedBy(Part, RawPointersOwn || Destructor->isUserProvided());
    }
  }

  void addElements(QualType Container, bool RawPointersOwn) {
    bool IsInline = isStdWrapper(Container);
    for (QualType Part : typeArguments(Container)) {
      if (!IsInline)
        Objects.insert(keyOf(Part));
      HasBytes |= !IsInline && isByte(Part) &&
                  stdClassName(Container) != "basic_string";
      addOwnedBy(Part, RawPointersOwn);
    }
  }

  llvm::DenseSet<std::pair<const Type *, unsigned>> Visited;
};

} // namespace

bool holdsOwner(QualType T) { return OwnedStorage(T).HasOwner; }

/// Adds the types that a \p T may point to without owning them. The fields of
/// the user's classes count only where some code names them.
static void addTargets(QualType T, Types &Targets) {
  QualType Element(keyOf(T), 0);
  const CXXRecordDecl *Class = Element->getAsCXXRecordDecl();
  if (T->isReferenceType() || Element->isPointerType()) {
    QualType Target =
        T->isReferenceType() ? Element : Element->getPointeeType();
    Targets.insert(keyOf(Target));
    addTargets(Target, Targets);
  } else if (isStdHandle(Element) || stdClassName(Element) == "weak_ptr") {
    for (QualType Part : typeArguments(Element)) {
      Targets.insert(keyOf(Part));
      addTargets(Part, Targets);
    }
  } else if (isStdValue(Element) || !ownedType(Element).isNull()) {
    for (QualType Part : typeArguments(Element))
      addTargets(Part, Targets);
  } else if (Element->isDependentType() ||
             (Class && isInStandardLibrary(Class) && !isStdStream(Element) &&
              mayBorrow(Element))) {
    Targets.insert(Element.getTypePtr());
  } else if (Class && Class->hasDefinition()) {
    for (const CXXBaseSpecifier &Base : Class->bases())
      if (QualType Part = Base.getType();
          isStdHandle(Part) || isStdValue(Part) || !ownedType(Part).isNull() ||
          stdClassName(Part).empty())
        addTargets(Part, Targets);
  }
}

/// The types that a call of \p F may reach through pointers, references and
/// views that existed before the call.
static Types borrowedBy(const Function &F, const Effects &Body) {
  Types Targets;
  for (const Type *Borrower : Body.Borrowers)
    addTargets({Borrower, 0}, Targets);
  for (const FunctionDecl *Instance : F.instances()) {
    for (const ParmVarDecl *Each : Instance->parameters())
      addTargets(Each->getType(), Targets);
    if (const auto *Method = dyn_cast<CXXMethodDecl>(Instance);
        Method && Method->isImplicitObjectMemberFunction() && !F.isLambda())
      addTargets(Method->getThisType(), Targets);
    if (const Stmt *This =
            findNode(Instance->getBody(), llvm::IsaPred<CXXThisExpr>))
      addTargets(cast<Expr>(This)->getType(), Targets);
  }
  return Targets;
}

/// Whether a pointer to a \p Target may point into an \p Object.
static bool mayPointInto(const Type *Target, const Type *Object,
                         const ClassUsageIndex &Usage) {
  const CXXRecordDecl *Class = Target->getAsCXXRecordDecl();
  const CXXRecordDecl *Base = Object->getAsCXXRecordDecl();
  // A library class that is not modelled may refer to anything.
  bool IsUntyped = Target->isVoidType() || Target->isCharType() ||
                   Target->isStdByteType() || Target->isDependentType() ||
                   Usage.isPunned(Target) ||
                   (Class && isInStandardLibrary(Class) &&
                    !isStdValue({Target, 0}) && !isStdStream({Target, 0}) &&
                    ownedType({Target, 0}).isNull() && mayBorrow({Target, 0}));
  return IsUntyped || mayContain(Object, Target) ||
         (Class && Base && Class->hasDefinition() &&
          Class->isDerivedFrom(Base));
}

static bool isUnobservable(QualType T, const Function &F) {
  EffectAnalysis &Analysis = F.unit().Effects;
  return Analysis.hasPureDestructor(T) &&
         (F.unit().Assume.PlainValues ||
          !Analysis.ofDestroying(T).MayRunForeignDeleter);
}

bool canDestroyEarly(QualType T, const Function &F) {
  if (!isUnobservable(T, F))
    return false;
  OwnedStorage Freed(T);
  // A destructor of the user's may free whatever it can reach.
  if (Effects Destroying = F.unit().Effects.ofDestroying(T); Destroying.Frees) {
    Types Reached;
    for (const Type *Borrower : Destroying.Borrowers)
      if (!isStdValue({Borrower, 0}) && ownedType({Borrower, 0}).isNull())
        addTargets({Borrower, 0}, Reached);
    for (const Type *Each : Reached)
      Freed.addObject({Each, 0});
  }
  // Pointers into a string do not survive a move, so the only valid ones come
  // from the variable itself, which the caller has checked.
  if (Freed.Objects.empty() || stdClassName(T) == "basic_string")
    return true;
  Freed.addDerived(F.unit().Usage);
  Effects Body = F.effectsOfCalling();
  return !Body.Opaque &&
         llvm::none_of(borrowedBy(F, Body), [&](const Type *Target) {
           return Freed.HasBytes ||
                  llvm::any_of(Freed.Objects, [&](const Type *Object) {
                    return mayPointInto(Target, Object, F.unit().Usage);
                  });
         });
}

static bool hasSimpleMoves(QualType T, const Function &F);

/// Whether \p Class is made, moved and assigned member by member, by code that
/// the compiler has written.
static bool hasSimpleMembers(const CXXRecordDecl *Class, const Function &F) {
  auto IsSpecial = [](const CXXMethodDecl *Method) {
    const auto *Constructor = dyn_cast<CXXConstructorDecl>(Method);
    return Constructor ? Constructor->isDefaultConstructor() ||
                             Constructor->isCopyOrMoveConstructor()
                       : Method->getOverloadedOperator() == OO_Equal;
  };
  auto IsOwn = [&](const Decl *D) {
    const auto *Method = dyn_cast_or_null<CXXMethodDecl>(D->getAsFunction());
    if (isa<FunctionTemplateDecl>(D))
      return isa_and_nonnull<CXXConstructorDecl>(Method);
    return Method && IsSpecial(Method) && !Method->isImplicit() &&
           (Method->isUserProvided() || Method->getAccess() != AS_public);
  };
  auto IsSimple = [&](const FieldDecl *Field) {
    QualType T = Field->getType();
    const Expr *Default = Field->getInClassInitializer();
    return ((T->isScalarType() && !T.hasQualifiers()) ||
            hasSimpleMoves(T, F)) &&
           !(Field->hasInClassInitializer() &&
             (!Default || !Default->isEvaluatable(F.context())));
  };
  return !isInStandardLibrary(Class) && !Class->isUnion() &&
         !Class->isLambda() && !Class->getNumBases() &&
         !Class->isPolymorphic() && Class->hasDefaultConstructor() &&
         Class->hasMoveConstructor() && Class->hasMoveAssignment() &&
         llvm::none_of(Class->decls(), IsOwn) &&
         llvm::all_of(Class->fields(), IsSimple);
}

/// Whether a \p T starts empty, and has a move assignment that cannot throw.
static bool hasSimpleMoves(QualType T, const Function &F) {
  StringRef Name = stdClassName(T);
  if (T.hasQualifiers() || T->isDependentType() || T->isReferenceType())
    return false;
  if (Name == "pair" || Name == "optional")
    return llvm::all_of(typeArguments(T), [&](QualType Part) {
      return (Part->isScalarType() && !Part.hasQualifiers()) ||
             hasSimpleMoves(Part, F);
    });
  if (const CXXRecordDecl *Class = T->getAsCXXRecordDecl();
      Class && Class->hasDefinition() && Name.empty())
    return !F.isPlain(T) && hasSimpleMembers(Class->getDefinition(), F) &&
           F.unit().Configs.variationOf(T) == Configurations::Variation::None;
  return !ownedType(T).isNull() ||
         ((Name == "basic_string" || Name == "vector") &&
          stdClassName(typeArguments(T).back()) == "allocator");
}

bool canMoveFreely(QualType T, const Function &F) {
  // Unseen code could count the owners, or look at a weak_ptr.
  return hasSimpleMoves(T, F) && isUnobservable(T, F) &&
         (OwnedStorage(T).Shared.empty() || !F.effectsOfCalling().Opaque);
}

bool mayBorrowNode(QualType Node, const Function &F) {
  const CXXRecordDecl *Class = Node->getAsCXXRecordDecl();
  return llvm::any_of(
      borrowedBy(F, F.effectsOfCalling()), [&](const Type *Target) {
        const CXXRecordDecl *Base = Target->getAsCXXRecordDecl();
        return Target->isDependentType() || mayContain(Target, keyOf(Node)) ||
               (Class && Base && Class->isDerivedFrom(Base));
      });
}

/// Whether \p Site moves the smart pointer \p Var into a parameter.
static bool isMovedInto(const CallSite &Site, const VarDecl *Var,
                        const Function &F) {
  auto IsOwner = [](QualType T) {
    return !T.isConstQualified() && !ownedType(T).isNull();
  };
  if (!F.holdsFor(Var, IsOwner) || countMentions(Site.Call, Var) != 1)
    return false;
  for (auto [Argument, Parameter] :
       llvm::zip(Site.Arguments, Site.Callee->decl()->parameters()))
    if (stdCallee(bare(Argument)) == "move" &&
        variableOf(withoutMove(Argument)) == Var &&
        isSameUnqualified(Parameter->getType(), Var->getType()))
      return true;
  return false;
}

/// Whether the smart pointer \p Var holds a new object that owns nothing itself
/// and whose address has not escaped.
static bool ownsPrivateObject(const VarDecl *Var, const Function &F) {
  for (auto [Instance, In] : F.instantiationsOf(Var)) {
    QualType Owned = ownedType(Instance->getType());
    if (isa<ParmVarDecl>(Var) || Owned.isNull() ||
        !OwnedStorage(Owned).Objects.empty() ||
        !F.unit().Effects.hasPureDestructor(Instance->getType()) ||
        F.unit().Uses.sharesPointee(Instance, In))
      return false;
  }
  return true;
}

/// Whether the temporaries whose lifetime \p Var extends may be destroyed
/// early. Their type may not be its own, as in `const Base &lock = Derived();`.
static bool canDestroyTemporariesOf(const VarDecl *Var, const Function &F) {
  return llvm::all_of(F.instantiationsOf(Var), [&](const auto &Each) {
    SmallVector<QualType, 1> Extended = extendedTemporaries(Each.first);
    // A temporary that a member refers to may have escaped through it.
    return Extended.empty() ||
           (Each.first->getType()->isReferenceType() &&
            canDestroyEarly(Extended[0], F) && Extended.size() == 1);
  });
}

bool canDestroyBefore(const CallSite &Site, const VarDecl *Var,
                      const Function &F) {
  Use Uses = F.usesOf(Var);
  return canDestroyTemporariesOf(Var, F) && F.holdsFor(Var, [&](QualType T) {
    if (T->isReferenceType() && !extendsTemporary(F, Var))
      return true;
    if (Uses.Escapes || (Uses.LendsContent && !F.isPlain(T)))
      return false;
    return T->isPointerType() || isMovedInto(Site, Var, F) ||
           (!T->isDependentType() && ownsPrivateObject(Var, F)) ||
           canDestroyEarly(T.getNonReferenceType(), F);
  });
}

bool canElideCopy(QualType T, const Function &F) {
  EffectAnalysis &Analysis = F.unit().Effects;
  if (!Analysis.hasPureCopy(T))
    return false;
  OwnedStorage Copied(T);
  if (!Copied.Shared.empty()) {
    Effects Body = F.effectsOfCalling();
    if (Body.Opaque && llvm::any_of(Copied.Shared, [&](const Type *Object) {
          return F.unit().Usage.countOfOwners({Object, 0}).isValid();
        }))
      return false;
  }
  // A copy of a `shared_ptr` is not its last owner.
  return stdClassName(T) == "shared_ptr" || Analysis.hasPureDestructor(T);
}

} // namespace clang::unrecurse
