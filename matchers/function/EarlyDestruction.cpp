#include "matchers/function/EarlyDestruction.h"
#include "matchers/ast/Types.h"
#include "matchers/function/Temporaries.h"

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
  /// What it holds by `shared_ptr`.
  Types Shared;
  bool HasOwner = false;
  /// Whether objects of any type may have been made in it.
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
  /// A destructor of the user's may delete what \p RawPointersOwn point at.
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
      for (const FieldDecl *Field : Destructor->getParent()->fields())
        addOwnedBy(Field->getType(),
                   RawPointersOwn || Destructor->isUserProvided());
      for (const CXXBaseSpecifier &Base : Destructor->getParent()->bases())
        addOwnedBy(Base.getType(),
                   RawPointersOwn || Destructor->isUserProvided());
    }
  }

  void addElements(QualType Container, bool RawPointersOwn) {
    bool IsInline =
        llvm::is_contained({"array", "optional", "pair", "tuple", "variant"},
                           stdClassName(Container));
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

/// Adds what a \p T may point at without owning it. The fields of the user's
/// classes count only where some code names them.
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
        addTargets(Base.getType(), Targets);
  }
}

/// What a call of \p F may reach through pointers, references and views that
/// were made before it began.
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

static bool mayLieIn(const Type *Target, const Type *Object,
                     const ClassUsageIndex &Usage) {
  const CXXRecordDecl *Class = Target->getAsCXXRecordDecl();
  const CXXRecordDecl *Base = Object->getAsCXXRecordDecl();
  // A type of the library's that is not known may refer to anything.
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
  // No pointer into a string survives a move, so only its variable can lend
  // one.
  if (Freed.Objects.empty() || stdClassName(T) == "basic_string")
    return true;
  Freed.addDerived(F.unit().Usage);
  Effects Body = F.effectsOfCalling();
  return !Body.Opaque &&
         llvm::none_of(borrowedBy(F, Body), [&](const Type *Target) {
           return Freed.HasBytes ||
                  llvm::any_of(Freed.Objects, [&](const Type *Object) {
                    return mayLieIn(Target, Object, F.unit().Usage);
                  });
         });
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

/// Whether \p Site takes over all that the owner \p Var has.
static bool isMovedInto(const CallSite &Site, const VarDecl *Var,
                        const Function &F) {
  return F.holdsFor(Var,
                    [](QualType T) {
                      return !T.isConstQualified() && !ownedType(T).isNull();
                    }) &&
         countMentions(Site.Call, Var) == 1 &&
         llvm::any_of(
             llvm::zip(Site.Arguments, Site.Callee->decl()->parameters()),
             [&](const auto &Pair) {
               auto [Argument, Parameter] = Pair;
               return stdCallee(bare(Argument)) == "move" &&
                      variableOf(withoutMove(Argument)) == Var &&
                      isSameUnqualified(Parameter->getType(), Var->getType());
             });
}

/// Whether the owner \p Var holds a new object, which owns nothing itself and
/// which nobody else has learnt of.
static bool ownsPrivateObject(const VarDecl *Var, const Function &F) {
  return !isa<ParmVarDecl>(Var) &&
         llvm::all_of(
             F.instantiationsOf(Var),
             [&](const Function::InstantiatedVar &Each) {
               QualType Owned = ownedType(Each.first->getType());
               return !Owned.isNull() && OwnedStorage(Owned).Objects.empty() &&
                      F.unit().Effects.hasPureDestructor(
                          Each.first->getType()) &&
                      !F.unit().Uses.sharesPointee(Each.first, Each.second);
             });
}

/// Whether the temporaries that last as long as \p Var may end early. They may
/// be of another type than it has, as in `const Base &guard = Derived();`.
static bool canDestroyTemporariesOf(const VarDecl *Var, const Function &F) {
  return llvm::none_of(
      F.instantiationsOf(Var), [&](const Function::InstantiatedVar &Each) {
        bool HasOne = false;
        return findNode(Each.first->getInit(), [&](const Stmt *S) {
          const auto *Made = dyn_cast<MaterializeTemporaryExpr>(S);
          // The address of one that a member refers to is not followed.
          return Made && Made->getExtendingDecl() == Each.first &&
                 (!Each.first->getType()->isReferenceType() ||
                  std::exchange(HasOne, true) ||
                  !canDestroyEarly(Made->getType(), F));
        });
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
