#include "matchers/ast/Types.h"
#include "clang/AST/Attr.h"

namespace clang::unrecurse {

StringRef stdClassName(QualType T) {
  if (T.isNull())
    return "";
  const NamedDecl *Class = T->getAsCXXRecordDecl();
  if (const auto *Dependent =
          dyn_cast<TemplateSpecializationType>(T.getCanonicalType()))
    Class = Dependent->getTemplateName().getAsTemplateDecl();
  return Class && Class->isInStdNamespace() ? nameOf(Class) : "";
}

static void appendTypes(ArrayRef<TemplateArgument> Arguments,
                        SmallVectorImpl<QualType> &Types) {
  for (const TemplateArgument &Argument : Arguments) {
    if (Argument.getKind() == TemplateArgument::Type)
      Types.push_back(Argument.getAsType());
    else if (Argument.getKind() == TemplateArgument::Pack)
      appendTypes(Argument.pack_elements(), Types);
  }
}

SmallVector<QualType, 3> typeArguments(QualType T) {
  SmallVector<QualType, 3> Types;
  if (const auto *Class = dyn_cast_or_null<ClassTemplateSpecializationDecl>(
          T->getAsCXXRecordDecl()))
    appendTypes(Class->getTemplateArgs().asArray(), Types);
  else if (const auto *Dependent =
               dyn_cast<TemplateSpecializationType>(T.getCanonicalType()))
    appendTypes(Dependent->template_arguments(), Types);
  return Types;
}

/// A program may specialize `default_delete`, or its operator, for its types.
static bool isDefaultDeleter(QualType T) {
  if (stdClassName(T) != "default_delete")
    return false;
  const CXXRecordDecl *Class = T->getAsCXXRecordDecl();
  auto IsSpecialized = [](const auto *D) {
    return D->getTemplateSpecializationKind() == TSK_ExplicitSpecialization;
  };
  return !Class || (isInSystemHeader(Class) && !IsSpecialized(Class) &&
                    llvm::none_of(Class->methods(), IsSpecialized));
}

QualType ownedType(QualType T) {
  StringRef Name = stdClassName(T);
  // libstdc++ keeps the members of shared_ptr in these two bases.
  bool Shared = Name == "shared_ptr" || Name == "__shared_ptr" ||
                Name == "__shared_ptr_access";
  if (!Shared && Name != "unique_ptr")
    return {};
  SmallVector<QualType, 3> Arguments = typeArguments(T);
  if (Arguments.empty() ||
      (!Shared && Arguments.size() > 1 && !isDefaultDeleter(Arguments[1])))
    return {};
  return Arguments[0];
}

QualType linkedType(QualType T) {
  return T->isPointerType() ? T->getPointeeType() : ownedType(T);
}

bool isStdValue(QualType T) {
  static constexpr StringRef Names[] = {
      "allocator", "array",         "basic_string",  "bitset",   "char_traits",
      "deque",     "equal_to",      "forward_list",  "greater",  "hash",
      "less",      "list",          "map",           "multimap", "multiset",
      "optional",  "pair",          "queue",         "set",      "stack",
      "tuple",     "unordered_map", "unordered_set", "variant",  "vector"};
  return llvm::is_contained(Names, stdClassName(T));
}

bool isStdHandle(QualType T) {
  const CXXRecordDecl *Class = T->getAsCXXRecordDecl();
  if (!Class || !isInSystemHeader(Class))
    return false;
  static constexpr StringRef Names[] = {
      "__normal_iterator",       "__wrap_iter",
      "_Deque_iterator",         "_Fwd_list_const_iterator",
      "_Fwd_list_iterator",      "_List_const_iterator",
      "_List_iterator",          "_Node_const_iterator",
      "_Node_iterator",          "_Node_iterator_base",
      "_Rb_tree_const_iterator", "_Rb_tree_iterator",
      "basic_string_view",       "initializer_list",
      "reverse_iterator",        "span"};
  return llvm::is_contained(Names, nameOf(Class));
}

bool isUnchangeable(QualType T) {
  const CXXRecordDecl *Class =
      T->getBaseElementTypeUnsafe()->getAsCXXRecordDecl();
  return T.isConstQualified() &&
         !(Class && Class->hasDefinition() && Class->hasMutableFields() &&
           !isInSystemHeader(Class));
}

bool hasConstMembersInC(QualType T, const ASTContext &Ctx) {
  const auto *Record = T.isNull() || Ctx.getLangOpts().CPlusPlus
                           ? nullptr
                           : T->getAs<RecordType>();
  return Record && Record->hasConstFields();
}

bool isStdStream(QualType T) { return stdClassName(T).ends_with("stream"); }

bool isCStream(QualType T) {
  return llvm::is_contained({"_IO_FILE", "__sFILE", "_iobuf"},
                            nameOf(T->getAsRecordDecl()));
}

QualType elementOf(QualType T) {
  return {T.getCanonicalType()->getBaseElementTypeUnsafe(), 0};
}

static bool mayBorrow(QualType T, llvm::SmallPtrSetImpl<const Type *> &Seen) {
  const Type *Element = T.getCanonicalType()->getBaseElementTypeUnsafe();
  if (Element->isArithmeticType() || Element->isEnumeralType() ||
      Element->isVoidType() || !Seen.insert(Element).second)
    return false;
  auto Borrows = [&](QualType Part) { return mayBorrow(Part, Seen); };
  T = QualType(Element, 0);
  if (QualType Owned = ownedType(T); !Owned.isNull())
    return Borrows(Owned);
  if (isStdValue(T))
    return llvm::any_of(typeArguments(T), Borrows);
  const RecordDecl *Record = Element->getAsRecordDecl();
  if (!Record || !(Record = Record->getDefinition()))
    return true;
  if (const auto *Class = dyn_cast<CXXRecordDecl>(Record))
    for (const CXXBaseSpecifier &Base : Class->bases())
      if (Borrows(Base.getType()))
        return true;
  return llvm::any_of(Record->fields(), [&](const FieldDecl *Field) {
    return Borrows(Field->getType());
  });
}

bool mayBorrow(QualType T) {
  llvm::SmallPtrSet<const Type *, 8> Seen;
  return mayBorrow(T, Seen);
}

/// A template may match a value that is not const better than the copy does.
static bool mayReplaceCopying(const Decl *Member) {
  const auto *Template = dyn_cast<FunctionTemplateDecl>(Member);
  const FunctionDecl *F = Template ? Template->getTemplatedDecl() : nullptr;
  return F &&
         (F->getOverloadedOperator() == OO_Equal ||
          (isa<CXXConstructorDecl>(F) && F->getMinRequiredArguments() <= 1));
}

static bool hasPlainSpecialMembers(const CXXRecordDecl *Class) {
  if (!Class->hasDefaultConstructor() || Class->isLambda())
    return false;
  bool Library = isInSystemHeader(Class);
  if (Class->hasUserProvidedDefaultConstructor() && !Library)
    return false;
  // Any of these deletes or deprecates the copy operations that it lacks.
  if ((Class->hasUserDeclaredMoveOperation() ||
       (!Library && (Class->hasUserDeclaredCopyAssignment() ||
                     Class->hasUserDeclaredCopyConstructor() ||
                     Class->hasUserDeclaredDestructor()))) &&
      !(Class->hasUserDeclaredCopyAssignment() &&
        Class->hasUserDeclaredCopyConstructor()))
    return false;
  if (!Library && llvm::any_of(Class->decls(), mayReplaceCopying))
    return false;
  return llvm::none_of(Class->methods(), [](const CXXMethodDecl *Method) {
    bool Special = isa<CXXConstructorDecl, CXXDestructorDecl>(Method) ||
                   Method->getOverloadedOperator() == OO_Equal;
    return Special && (Method->isDeleted() || Method->getAccess() != AS_public);
  });
}

static bool isPlainField(const FieldDecl *Field, const ASTContext &Ctx) {
  QualType T = Ctx.getBaseElementType(Field->getType());
  const Expr *Default = Field->getInClassInitializer();
  return !T.isConstQualified() && isPlainType(T, Ctx) &&
         !(Default && Default->HasSideEffects(Ctx));
}

bool isPlainType(QualType T, const ASTContext &Ctx) {
  if (T.isVolatileQualified() || T->isReferenceType())
    return false;
  if (T->isPointerType() || (!T->isDependentType() && T->isScalarType()))
    return true;
  if (!T->isDependentType() && isStdHandle(T))
    return true;
  const RecordDecl *Record = T->getAsRecordDecl();
  if (T->isDependentType() || !Record || !(Record = Record->getDefinition()) ||
      !T.isTriviallyCopyableType(Ctx))
    return false;
  if (const auto *Class = dyn_cast<CXXRecordDecl>(Record)) {
    if (!hasPlainSpecialMembers(Class))
      return false;
    for (const CXXBaseSpecifier &Base : Class->bases())
      if (!isPlainType(Base.getType(), Ctx))
        return false;
  }
  return llvm::all_of(Record->fields(), [&](const FieldDecl *Field) {
    return isPlainField(Field, Ctx);
  });
}

bool isMovable(QualType T, const ASTContext &Ctx) {
  T = Ctx.getBaseElementType(T);
  const CXXRecordDecl *Class = T->getAsCXXRecordDecl();
  if (!Class || !(Class = Class->getDefinition()) || Class->isDependentType())
    return true;
  auto Movable = [&](QualType Part) {
    return isMovable(Part, Ctx) &&
           (!Part.isConstQualified() || Part.isTriviallyCopyableType(Ctx));
  };
  StringRef Name = stdClassName(T);
  if (Name == "pair" || Name == "tuple" || Name == "optional")
    return llvm::all_of(typeArguments(T), Movable);
  for (const CXXConstructorDecl *Constructor : Class->ctors()) {
    if (!Constructor->isMoveConstructor() || Constructor->isImplicit())
      continue;
    if (Constructor->isDeleted() || Constructor->isUserProvided())
      return !Constructor->isDeleted();
  }
  if (!Class->hasMoveConstructor())
    return Class->hasTrivialCopyConstructor() &&
           Class->hasTrivialDestructor() && Class->canPassInRegisters();
  return isInSystemHeader(Class) ||
         (llvm::all_of(
              Class->fields(),
              [&](const FieldDecl *F) { return Movable(F->getType()); }) &&
          llvm::all_of(Class->bases(), [&](const CXXBaseSpecifier &Base) {
            return Movable(Base.getType());
          }));
}

const CXXDestructorDecl *destructorOf(QualType T) {
  if (T.isNull())
    return nullptr;
  const CXXRecordDecl *Class =
      T->getBaseElementTypeUnsafe()->getAsCXXRecordDecl();
  if (!Class || !(Class = Class->getDefinition()) ||
      Class->hasTrivialDestructor())
    return nullptr;
  return Class->getDestructor();
}

bool isSameUnqualified(QualType A, QualType B) {
  return !A.isNull() && !B.isNull() &&
         A.getCanonicalType().getUnqualifiedType() ==
             B.getCanonicalType().getUnqualifiedType();
}

bool isAlwaysFinal(const Decl *D) {
  const auto *Class = dyn_cast<CXXRecordDecl>(D);
  if (Class && Class->hasDefinition()) {
    D = Class->getDefinition();
    if (Class->getDestructor() && isAlwaysFinal(Class->getDestructor()))
      return true;
  }
  const auto *Final = D->getAttr<FinalAttr>();
  return Final && (Final->getLocation().isFileID() ||
                   D->getLocation().isMacroID() || isInSystemHeader(D));
}

const CXXRecordDecl *classDefinition(QualType T) {
  const CXXRecordDecl *Class = T.isNull() ? nullptr : T->getAsCXXRecordDecl();
  return Class ? Class->getDefinition() : nullptr;
}

SmallVector<QualType, 8> subobjectTypes(const RecordDecl *Record) {
  SmallVector<QualType, 8> Types;
  if (const auto *Class = dyn_cast<CXXRecordDecl>(Record))
    for (const CXXBaseSpecifier &Base : Class->bases())
      Types.push_back(Base.getType());
  for (const FieldDecl *Field : Record->fields())
    Types.push_back(Field->getType());
  return Types;
}

} // namespace clang::unrecurse
