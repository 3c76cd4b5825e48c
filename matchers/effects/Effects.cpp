#include "matchers/effects/Effects.h"
#include "matchers/ast/Types.h"

namespace clang::unrecurse {

/// Larger sets would make every question slow and rarely change its answer.
static constexpr size_t MaxPlaces = 200;

/// The signed integer type that may alias \p T, if that is an integer or an
/// enumeration.
static std::optional<BuiltinType::Kind> integerClassOf(const Type *T) {
  if (const EnumDecl *Enum = T->getAsEnumDecl();
      Enum && !Enum->getIntegerType().isNull())
    T = Enum->getIntegerType().getTypePtr();
  const auto *Builtin = T->getAs<BuiltinType>();
  if (!Builtin || !Builtin->isInteger())
    return std::nullopt;
  switch (Builtin->getKind()) {
  case BuiltinType::UShort:
    return BuiltinType::Short;
  case BuiltinType::UInt:
    return BuiltinType::Int;
  case BuiltinType::ULong:
    return BuiltinType::Long;
  case BuiltinType::ULongLong:
    return BuiltinType::LongLong;
  case BuiltinType::UInt128:
    return BuiltinType::Int128;
  default:
    return Builtin->isCharType() ? BuiltinType::SChar : Builtin->getKind();
  }
}

/// Whether the language lets one object be accessed as both.
static bool areSimilar(const Type *A, const Type *B) {
  while (A->isPointerType() && B->isPointerType()) {
    A = A->getPointeeType().getCanonicalType().getTypePtr();
    B = B->getPointeeType().getCanonicalType().getTypePtr();
  }
  return A == B ||
         (integerClassOf(A) && integerClassOf(A) == integerClassOf(B));
}

static bool mayContain(const Type *Whole, const Type *Part,
                       llvm::SmallPtrSetImpl<const Type *> &Seen) {
  Whole = Whole->getBaseElementTypeUnsafe()
              ->getCanonicalTypeInternal()
              .getTypePtr();
  if (const auto *Complex = dyn_cast<ComplexType>(Whole);
      Complex && Whole != Part)
    Whole = Complex->getElementType().getTypePtr();
  if (const auto *Vector = dyn_cast<VectorType>(Whole); Vector && Whole != Part)
    Whole = Vector->getElementType().getTypePtr();
  if (Whole->isVoidType() || areSimilar(Whole, Part))
    return true;
  const RecordDecl *Record = Whole->getAsRecordDecl();
  if (!Record || !(Record = Record->getDefinition()) ||
      !Seen.insert(Whole).second)
    return false;
  auto Contains = [&](QualType T) {
    return mayContain(T.getTypePtr(), Part, Seen);
  };
  if (isStdValue(QualType(Whole, 0)))
    return llvm::any_of(typeArguments(QualType(Whole, 0)), Contains);
  return llvm::any_of(subobjectTypes(Record), Contains);
}

bool mayContain(const Type *Whole, const Type *Part) {
  llvm::SmallPtrSet<const Type *, 8> Seen;
  return mayContain(
      Whole,
      Part->getBaseElementTypeUnsafe()->getCanonicalTypeInternal().getTypePtr(),
      Seen);
}

/// Whether \p Inner may be a part of \p Outer.
static bool mayLieIn(const Place &Inner, const Place &Outer) {
  if (!Inner.Name)
    return mayContain(Outer.Of, Inner.Of);
  const auto *Field = dyn_cast<FieldDecl>(Inner.Name);
  if (!Field)
    return !Outer.Name && Outer.Of->isVoidType();
  QualType Parent =
      Field->getASTContext().getCanonicalTagType(Field->getParent());
  return mayContain(Outer.Of, Parent.getTypePtr());
}

bool mayOverlap(const Place &A, const Places &Others) {
  return llvm::any_of(Others, [&](const Place &B) {
    // Two declarations of an array may differ in its bound.
    return A == B || (A.Name && A.Name == B.Name) || mayLieIn(A, B) ||
           mayLieIn(B, A);
  });
}

Effects &Effects::operator|=(const Effects &Other) {
  Places Before = std::move(Indirect);
  bool Trapped = MayTrap;
  addCallee(Other);
  Indirect = std::move(Before);
  MayTrap = Trapped || Other.MayTrap;
  Indirect.insert(Other.Indirect.begin(), Other.Indirect.end());
  LocalReads.insert(Other.LocalReads.begin(), Other.LocalReads.end());
  LocalWrites.insert(Other.LocalWrites.begin(), Other.LocalWrites.end());
  Dereferenced.insert(Other.Dereferenced.begin(), Other.Dereferenced.end());
  return *this;
}

void Effects::addCallee(const Effects &Callee) {
  Opaque |= Callee.Opaque || Reads.size() + Writes.size() > MaxPlaces;
  if (!Opaque) {
    Reads.insert(Callee.Reads.begin(), Callee.Reads.end());
    Writes.insert(Callee.Writes.begin(), Callee.Writes.end());
    Indirect.insert(Callee.Reads.begin(), Callee.Reads.end());
    Indirect.insert(Callee.Writes.begin(), Callee.Writes.end());
    Borrowers.insert(Callee.Borrowers.begin(), Callee.Borrowers.end());
  }
  Observable |= Callee.Observable;
  Frees |= Callee.Frees;
  MayThrow |= Callee.MayThrow;
  MayExit |= Callee.MayExit;
  MayRunForeignDeleter |= Callee.MayRunForeignDeleter;
  MayTrap |= Callee.MayTrap || !Callee.Dereferenced.empty();
}

void Effects::addAnything(bool Throws) {
  Opaque = Observable = MayExit = MayTrap = true;
  MayThrow |= Throws;
}

bool Effects::isQuiet() const {
  return !Opaque && !Observable && !Frees && !MayThrow && !MayExit &&
         Writes.empty();
}

/// Whether \p A changes something that \p B sees or changes.
static bool interferesWith(const Effects &A, const Effects &B) {
  if (llvm::any_of(A.LocalWrites, [&](const ValueDecl *Local) {
        return B.LocalReads.contains(Local) || B.LocalWrites.contains(Local) ||
               B.MayThrow;
      }))
    return true;
  if (A.Opaque || A.Frees)
    return !B.isQuiet() || !B.Reads.empty();
  if (A.MayThrow || A.MayExit)
    if (!B.isQuiet())
      return true;
  return (A.Observable && B.Observable) ||
         llvm::any_of(A.Writes, [&](const Place &Written) {
           return mayOverlap(Written, B.Reads) || mayOverlap(Written, B.Writes);
         });
}

bool Effects::conflictsWith(const Effects &Other) const {
  return interferesWith(*this, Other) || interferesWith(Other, *this);
}

} // namespace clang::unrecurse
