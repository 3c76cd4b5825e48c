// Finds what type-erased owners may destroy: `std::function`, `std::any`,
// `std::exception_ptr`, and a `shared_ptr` with a deleter or of another type.
#include "matchers/ast/Types.h"
#include "matchers/callgraph/indirect/Flow.h"

namespace clang::unrecurse {

/// The instantiated public member templates of \p T and its direct bases. Their
/// arguments show what is stored in a \p T, even by library code.
static FunctionList usedTemplatesOf(QualType T) {
  const CXXRecordDecl *Class = classDefinition(T);
  if (!Class)
    return {};
  SmallVector<const CXXRecordDecl *, 2> Classes{Class};
  for (const CXXBaseSpecifier &Base : Class->bases())
    Classes.push_back(Base.getType()->getAsCXXRecordDecl());
  FunctionList Used;
  for (const CXXRecordDecl *Each : Classes)
    for (const Decl *D : Each->decls())
      if (const auto *Template = dyn_cast<FunctionTemplateDecl>(D);
          Template && Template->getAccess() == AS_public)
        llvm::copy_if(Template->specializations(), std::back_inserter(Used),
                      [](const FunctionDecl *F) { return F->isDefined(); });
  return Used;
}

static bool isDerived(QualType Derived, QualType Base) {
  const CXXRecordDecl *A = classDefinition(Derived);
  const CXXRecordDecl *B = Base->getAsCXXRecordDecl();
  return A && B && A->isDerivedFrom(B);
}

/// Not a test of stdClassName, as libstdc++ uses a namespace of its own here.
static bool isExceptionPointer(QualType T) {
  const CXXRecordDecl *Class = T->getAsCXXRecordDecl();
  return Class && isInSystemHeader(Class) &&
         llvm::is_contained({"exception_ptr", "nested_exception"},
                            nameOf(Class));
}

namespace {

class ErasedFinder {
public:
  ErasedFinder(const FieldDecl *Field, Flow &Pointers)
      : Field(Field), Pointers(Pointers) {}

  FunctionList find(QualType T) {
    addPart(T);
    // NOLINTNEXTLINE(modernize-loop-convert): Parts grows meanwhile.
    for (size_t I = 0; I < Parts.size(); ++I)
      examine(Parts[I]);
    return FunctionList(Found.getArrayRef());
  }

private:
  void addPart(QualType T) { Parts.insert(elementOf(T)); }

  void addDestructor(QualType T) {
    if (const CXXDestructorDecl *Destructor = destructorOf(T))
      Found.insert(definitionOr(Destructor));
  }

  /// Skips the user's classes, whose destructors are examined separately.
  void examine(QualType T) {
    StringRef Name = stdClassName(T);
    if (Name.ends_with("function"))
      Field ? addFunctionObjects() : addValuesOf(T);
    else if (isExceptionPointer(T))
      llvm::for_each(Pointers.thrownTypes(),
                     [&](QualType Thrown) { addDestructor(Thrown); });
    else if (Name == "any")
      addValuesOf(T);
    else if (Name == "shared_ptr")
      addObjectsOf(T);
    if (isStdValue(T) || !ownedType(T).isNull())
      for (QualType Part : typeArguments(T))
        addPart(Part);
  }

  void addFunctionObjects() {
    for (const FunctionDecl *F : Pointers.heldBy(Field)) {
      if (const auto *Method = dyn_cast<CXXMethodDecl>(F);
          Method && Method->getOverloadedOperator() == OO_Call)
        addDestructor(
            F->getASTContext().getCanonicalTagType(Method->getParent()));
      for (QualType Argument : Pointers.boundWith(F))
        addDestructor(Argument);
    }
  }

  void addValuesOf(QualType Any) {
    for (const FunctionDecl *F : usedTemplatesOf(Any))
      if (const TemplateArgument &Value =
              F->getTemplateSpecializationArgs()->get(0);
          Value.getKind() == TemplateArgument::Type)
        addDestructor(Value.getAsType().getNonReferenceType());
  }

  void addObjectsOf(QualType Shared) {
    for (const FunctionDecl *F : usedTemplatesOf(Shared)) {
      if (F->param_empty() || nameOf(F).starts_with("owner_"))
        continue;
      QualType From = F->getParamDecl(0)->getType().getNonReferenceType();
      bool IsOwner = !stdClassName(From).empty();
      if (!IsOwner && F->getNumParams() > 1)
        addDeleter(F->getParamDecl(1)->getType());
      else if (QualType Object = linkedType(From); !Object.isNull())
        addConversion(From, Object, ownedType(Shared));
      else if (stdClassName(From) == "unique_ptr")
        addDeleter(typeArguments(From).back());
    }
  }

  /// Handles a `shared_ptr<Named>` made from \p From, a pointer to \p Object.
  void addConversion(QualType From, QualType Object, QualType Named) {
    // A downcast keeps an object that is a Named.
    if (Object->isVoidType() || isDerived(Named, Object))
      return;
    addPart(From);
    // callsOf follows the named destructor and its overrides.
    const CXXDestructorDecl *Own = destructorOf(Named);
    if (isSameUnqualified(Object, Named) ||
        (Own && Own->isVirtual() && isDerived(Object, Named)))
      return;
    addDestructor(From->isPointerType() ? Object : From);
  }

  void addDeleter(QualType Deleter) {
    for (const FunctionDecl *F : callOperatorsIn(Deleter))
      Found.insert(definitionOr(F));
    Found.insert_range(Pointers.storedAs(Deleter));
    addDestructor(Deleter);
  }

  /// Null for a base class.
  const FieldDecl *Field;
  Flow &Pointers;
  llvm::SmallSetVector<QualType, 8> Parts;
  llvm::SmallSetVector<const FunctionDecl *, 4> Found;
};

} // namespace

FunctionList erasedDestructorsOf(QualType T, const FieldDecl *Field,
                                 Flow &Pointers) {
  return ErasedFinder(Field, Pointers).find(T);
}

} // namespace clang::unrecurse
