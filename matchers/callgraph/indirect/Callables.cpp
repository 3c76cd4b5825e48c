// Classifies types by the callables that their values may hold.
#include "matchers/callgraph/indirect/Callables.h"
#include "matchers/ast/Types.h"
#include "llvm/ADT/SetVector.h"

namespace clang::unrecurse {

using Kind = Callable::Kind;

bool isSupportCode(const Decl *D) {
  while (!D->getDeclContext()->getRedeclContext()->isTranslationUnit())
    D = cast<Decl>(D->getDeclContext());
  StringRef Name = nameOf(dyn_cast<NamedDecl>(D));
  return isa<NamespaceDecl>(D) ? Name == "unrecurse"
                               : Name.starts_with("unrecurse_");
}

bool isLibraryCode(const Decl *D) {
  return isInSystemHeader(D) || isSupportCode(D);
}

bool isStdFunctionMember(const FunctionDecl *F) {
  return llvm::is_contained(
      {"function", "move_only_function", "copyable_function", "function_ref"},
      stdClassOf(F));
}

/// Each `operator()` of \p Class and its bases, or its instantiations.
static FunctionList callOperatorsOf(const CXXRecordDecl *Class) {
  DeclarationName Name =
      Class->getASTContext().DeclarationNames.getCXXOperatorName(OO_Call);
  FunctionList Operators;
  SmallVector<const CXXRecordDecl *, 4> Worklist{Class};
  while (!Worklist.empty()) {
    const CXXRecordDecl *Each = Worklist.pop_back_val();
    if (!Each || !(Each = Each->getDefinition()) || isLibraryCode(Each))
      continue;
    for (const NamedDecl *Found : Each->lookup(Name)) {
      if (const auto *Template = dyn_cast<FunctionTemplateDecl>(Found))
        llvm::append_range(Operators, Template->specializations());
      else if (const auto *Method = dyn_cast<FunctionDecl>(Found))
        Operators.push_back(Method);
    }
    for (const CXXBaseSpecifier &Base : Each->bases())
      Worklist.push_back(Base.getType()->getAsCXXRecordDecl());
  }
  return Operators;
}

/// \p T without references, pointers, array bounds and `_Atomic`.
static const Type *innermost(QualType T) {
  while (true) {
    T = T.getCanonicalType().getAtomicUnqualifiedType();
    if (T->isPointerOrReferenceType())
      T = T->getPointeeType();
    else if (T->isArrayType())
      T = T->getAsArrayTypeUnsafe()->getElementType();
    else
      return T.getTypePtr();
  }
}

using TypeSet = llvm::SmallSetVector<const Type *, 8>;

/// If the library class \p T is a wrapper, adds it to \p Found. Adds the types
/// that it may contain to \p Parts.
static void examineLibraryClass(QualType T, SmallVectorImpl<Callable> &Found,
                                TypeSet &Parts) {
  for (QualType Argument : typeArguments(T)) {
    const auto *Signature = Argument->getAs<FunctionProtoType>();
    if (!Signature) {
      Parts.insert(innermost(Argument));
    } else if (stdClassName(T).starts_with("_Bind")) {
      // libstdc++ writes the callable and its bound arguments as a signature.
      Parts.insert(innermost(Signature->getReturnType()));
      Parts.insert_range(llvm::map_range(Signature->param_types(), innermost));
    } else {
      Found.push_back({Kind::Wrapper, Signature});
    }
  }
  const RecordDecl *Record = T->getAsRecordDecl();
  const auto *Class = dyn_cast<CXXRecordDecl>(Record);
  if (Record->isCompleteDefinition() && (!Class || Class->isAggregate()))
    for (const FieldDecl *Field : Record->fields())
      if (innermost(Field->getType())->isFunctionType())
        Parts.insert(innermost(Field->getType()));
}

SmallVector<Callable, 2> callablesIn(QualType T) {
  if (T.isNull() || T->isBuiltinType() || T->isDependentType())
    return {};
  SmallVector<Callable, 2> Found;
  TypeSet Parts;
  Parts.insert(innermost(T));
  // NOLINTNEXTLINE(modernize-loop-convert): Parts grows meanwhile.
  for (size_t I = 0; I < Parts.size(); ++I) {
    const Type *Part = Parts[I];
    const RecordDecl *Record = Part->getAsRecordDecl();
    if (Part->isFunctionType())
      Found.push_back({Kind::Pointer, Part});
    else if (Part->isMemberFunctionPointerType())
      Found.push_back(
          {Kind::MemberPointer, Part->getPointeeType().getTypePtr()});
    else if (Record && isLibraryCode(Record))
      examineLibraryClass({Part, 0}, Found, Parts);
    else if (const auto *Class = dyn_cast_or_null<CXXRecordDecl>(Record);
             Class && !callOperatorsOf(Class).empty())
      Found.push_back({Kind::Object, Part});
  }
  return Found;
}

bool holdsTarget(QualType T) {
  return llvm::any_of(callablesIn(T),
                      [](const Callable &C) { return C.Is != Kind::Object; });
}

FunctionList callOperatorsIn(QualType T) {
  FunctionList Operators;
  for (const Callable &Each : callablesIn(T))
    if (Each.Is == Kind::Object)
      Operators.append(callOperatorsOf(Each.Of->getAsCXXRecordDecl()));
  return Operators;
}

/// Whether a value of type \p A may be passed as a \p B. Any pointer matches
/// `void *`, since C programs cast between such function types.
static bool isCompatible(QualType A, QualType B, bool Converts) {
  const Type *First = innermost(A);
  const Type *Second = innermost(B);
  if (A->isPointerType() && B->isPointerType() &&
      (First->isVoidType() || Second->isVoidType()))
    return true;
  if (!Converts)
    return First == Second && A->isPointerType() == B->isPointerType();
  return First == Second || Second->isRecordType() ||
         (First->isArithmeticType() && Second->isArithmeticType());
}

bool mayBeTargetOf(const FunctionDecl *F, const Callable &Holder) {
  if (Holder.Is == Kind::Object)
    return false;
  const auto *Method = dyn_cast<CXXMethodDecl>(F);
  bool IsMember =
      Method && Method->isInstance() && !Method->getParent()->isLambda();
  bool Converts = Holder.Is == Kind::Wrapper;
  const auto *Signature = Holder.Of->castAs<FunctionType>();
  // A method in a wrapper may have been bound to any number of arguments.
  if (Converts && IsMember && F->getOverloadedOperator() != OO_Call)
    return true;
  if (!Converts &&
      (IsMember != (Holder.Is == Kind::MemberPointer) ||
       !isCompatible(Signature->getReturnType(), F->getReturnType(), false)))
    return false;
  const auto *Prototype = dyn_cast<FunctionProtoType>(Signature);
  return !Prototype ||
         std::ranges::equal(Prototype->param_types(), F->parameters(),
                            [&](QualType T, const ParmVarDecl *Parameter) {
                              return isCompatible(T, Parameter->getType(),
                                                  Converts);
                            });
}

SmallVector<const Stmt *, 2> implicitChildren(const Stmt *S) {
  SmallVector<const Stmt *, 2> Children;
  if (const auto *List = dyn_cast<InitListExpr>(S))
    Children.push_back(List->getArrayFiller());
  else if (const auto *Parenthesized = dyn_cast<CXXParenListInitExpr>(S))
    Children.push_back(Parenthesized->getArrayFiller());
  else if (const auto *Region = dyn_cast<CapturedStmt>(S))
    Children.push_back(Region->getCapturedStmt());
  else if (const auto *Handler = dyn_cast<CXXCatchStmt>(S);
           Handler && Handler->getExceptionDecl())
    Children.push_back(Handler->getExceptionDecl()->getInit());
  else if (const auto *Declaration = dyn_cast<DeclStmt>(S))
    for (const Decl *D : Declaration->decls())
      if (const auto *Tuple = dyn_cast<DecompositionDecl>(D))
        for (const BindingDecl *Binding : Tuple->flat_bindings())
          if (const VarDecl *Element = Binding->getHoldingVar())
            Children.push_back(Element->getInit());
  llvm::erase(Children, nullptr);
  return Children;
}

void walkExecuted(const Stmt *Root,
                  llvm::function_ref<void(const Stmt *)> Visit) {
  SmallVector<const Stmt *, 4> Worklist{Root};
  while (!Worklist.empty())
    walkEvaluated(Worklist.pop_back_val(), [&](const Stmt *S) {
      Visit(S);
      Worklist.append(implicitChildren(S));
      return true;
    });
}

void walkExecuted(const FunctionDecl *F,
                  llvm::function_ref<void(const Stmt *)> Visit) {
  if (const auto *Constructor = dyn_cast<CXXConstructorDecl>(F))
    for (const CXXCtorInitializer *Initializer : Constructor->inits())
      walkExecuted(Initializer->getInit(), Visit);
  walkExecuted(F->getBody(), Visit);
}

} // namespace clang::unrecurse
