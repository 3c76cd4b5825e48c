#include "matchers/Library.h"
#include "matchers/Allocations.h"
#include "matchers/Types.h"
#include "clang/AST/Attr.h"

namespace clang::unrecurse {

static bool isOneOf(StringRef Name, std::initializer_list<StringRef> Names) {
  return llvm::is_contained(Names, Name);
}

bool isCAllocator(const FunctionDecl *F) {
  return F && F->isExternC() &&
         isOneOf(nameOf(F), {"malloc", "calloc", "strdup", "strndup"});
}

bool mayThrow(const FunctionDecl *F) {
  const auto *Prototype = F->getType()->getAs<FunctionProtoType>();
  if (!F->getASTContext().getLangOpts().CXXExceptions || !Prototype)
    return false;
  if (isUnresolvedExceptionSpec(Prototype->getExceptionSpecType()))
    return !isa<CXXDestructorDecl>(F);
  return !Prototype->isNothrow() && !F->hasAttr<NoThrowAttr>();
}

static void addArgument(Invocation &Called, const Expr *Argument) {
  QualType T = Argument->getType();
  if (Argument->isGLValue())
    Called.Operands.push_back({Argument, false, !isUnchangeable(T)});
  else if (T->isPointerType())
    Called.Operands.push_back(
        {Argument, true, !isUnchangeable(T->getPointeeType())});
}

Invocation describeInvocation(const Expr *E) {
  Invocation Called;
  ArrayRef<const Expr *> Arguments;
  const Expr *Object = nullptr;
  if (const auto *Construct = dyn_cast<CXXConstructExpr>(E)) {
    Called.Callee = Construct->getConstructor();
    Arguments = {Construct->getArgs(), Construct->getNumArgs()};
  } else {
    const auto *Plain = cast<CallExpr>(E);
    Called.Callee = Plain->getDirectCallee();
    Arguments = {Plain->getArgs(), Plain->getNumArgs()};
    if (const auto *Member = dyn_cast<CXXMemberCallExpr>(E))
      Object = Member->getImplicitObjectArgument();
  }
  const auto *Method = dyn_cast_or_null<CXXMethodDecl>(Called.Callee);
  if (Method && Method->isImplicitObjectMemberFunction()) {
    Called.Class = Method->getFunctionObjectParameterType();
    if (isa<CXXOperatorCallExpr>(E))
      Object = Arguments.consume_front();
    if (Object)
      Called.Operands.push_back({Object, Object->getType()->isPointerType(),
                                 !isUnchangeable(Called.Class)});
    Called.HasObject = Object;
  }
  for (const Expr *Argument : Arguments)
    addArgument(Called, Argument);
  return Called;
}

/// Library code cannot reach code of the user's through a \p T. It might
/// compare or convert a class, unless it only \p Stores it.
static bool isInert(QualType T, bool Stores, const ASTContext &Ctx) {
  T = T.getNonReferenceType();
  if (T->isFunctionPointerType() || T->isFunctionType())
    return false;
  if (T->isScalarType() || T->isArrayType() || T->isVoidType() ||
      isStdStream(T) || isStdHandle(T) || stdClassName(T) == "allocator" ||
      stdClassName(T).ends_with("_t"))
    return true;
  if (!ownedType(T).isNull())
    return true;
  if (isStdValue(T))
    return llvm::all_of(typeArguments(T), [&](QualType Part) {
      return isInert(Part, Stores, Ctx);
    });
  const CXXRecordDecl *Class = T->getAsCXXRecordDecl();
  return Stores && Class && !Class->isLambda() && isPlainType(T, Ctx);
}

static bool isAccessor(const Invocation &Called) {
  OverloadedOperatorKind Operator = Called.Callee->getOverloadedOperator();
  if (Operator == OO_Subscript)
    return !stdClassName(Called.Class).ends_with("map");
  return Operator == OO_Star || Operator == OO_Arrow ||
         isa<CXXConversionDecl>(Called.Callee) ||
         isOneOf(nameOf(Called.Callee),
                 {"at", "back", "begin", "cbegin", "cend", "data", "empty",
                  "end", "front", "has_value", "rbegin", "rend", "size", "top",
                  "value"});
}

static bool isKnownStdFunction(const FunctionDecl *F) {
  return F->isOverloadedOperator() ||
         isOneOf(nameOf(F), {"abs", "begin", "distance", "end", "exchange",
                             "get", "make_optional", "make_pair", "make_tuple",
                             "max", "min", "next", "prev", "size", "stod",
                             "stoi", "stol", "swap", "to_string"});
}

static bool runsOnlyLibraryCode(const Invocation &Called) {
  const FunctionDecl *F = Called.Callee;
  const ASTContext &Ctx = F->getASTContext();
  bool IsMember = !Called.Class.isNull();
  if (!IsMember && !isKnownStdFunction(F))
    return false;
  StringRef Class = stdClassName(Called.Class);
  bool Keyed = Class.ends_with("map") || Class.ends_with("set");
  if (isStdValue(Called.Class) && !Keyed && isAccessor(Called))
    return true;
  bool Stores = IsMember && !Keyed && !nameOf(F).starts_with("emplace");
  return (!IsMember || isInert(Called.Class, Stores, Ctx)) &&
         llvm::all_of(F->parameters(), [&](const ParmVarDecl *Parameter) {
           return isInert(Parameter->getType(), Stores, Ctx);
         });
}

static LibraryEffects byConstness(const Invocation &Called) {
  LibraryEffects Known;
  for (const Operand &Each : Called.Operands)
    (Each.Writable ? Known.Writes : Known.Reads).push_back(Each);
  return Known;
}

static std::optional<LibraryEffects> cEffects(const Invocation &Called) {
  const FunctionDecl *F = Called.Callee;
  StringRef Name = nameOf(F);
  if (llvm::any_of(F->parameters(), [](const ParmVarDecl *Parameter) {
        return Parameter->getType()->isFunctionPointerType();
      }))
    return std::nullopt;
  LibraryEffects Known;
  if (F->isNoReturn()) {
    Known.Own.MayExit = true;
    Known.Own.MayLongJump = Name.contains("longjmp");
  } else if (isOneOf(Name,
                     {"__errno_location", "__errno", "__error", "_errno"})) {
    // Any input or output may change `errno`.
    Known.Own.Observable = true;
  } else if (Name == "free") {
    Known.Own.Frees = true;
  } else if (F->hasAttr<ConstAttr>() || F->hasAttr<PureAttr>() ||
             isCAllocator(F) || Name.contains("printf") ||
             isOneOf(Name, {"strlen", "strcmp", "memcmp"})) {
    // Only the first operand of the printf family is ever written.
    Known.Reads.assign(Called.Operands);
    Known.Own.Observable = Name.contains("printf");
    if (Name.contains("sprintf") || Name.contains("snprintf"))
      Known.Writes.push_back(Called.Operands[0]);
  } else {
    Known = byConstness(Called);
    Known.Own.Observable =
        !Name.starts_with("mem") && !Name.starts_with("strc");
  }
  return Known;
}

/// Forwarding references make most arguments look writable; the library only
/// changes those that it moves from, and those of a few functions.
static LibraryEffects stdEffects(const Invocation &Called) {
  LibraryEffects Known;
  StringRef Name = nameOf(Called.Callee);
  bool WritesArguments =
      isOneOf(Name, {"swap", "exchange", "splice", "merge"}) ||
      Called.Callee->getOverloadedOperator() == OO_GreaterGreater;
  for (auto [Index, Each] : llvm::enumerate(Called.Operands)) {
    bool IsObject = Index == 0 && Called.HasObject;
    QualType T = Each.Value->getType();
    if (isStdStream(T)) {
      Known.Own.Observable = true;
      continue;
    }
    if (Each.IsPointer && !IsObject && !T->getPointeeType()->isCharType())
      continue;
    bool Written =
        Each.Writable && (IsObject ? !isAccessor(Called)
                                   : WritesArguments || Each.Value->isXValue());
    (Written ? Known.Writes : Known.Reads).push_back(Each);
    if (Written && IsObject && Name != "release" && destructorOf(Called.Class))
      Known.Destroys = Called.Class;
    // A view or an iterator reads what it refers to.
    if (isStdHandle(T) && !Written && !isAccessor(Called))
      for (QualType Element : typeArguments(T))
        Known.Own.Reads.insert({nullptr, Element->getPointeeOrArrayElementType()
                                             ->getCanonicalTypeInternal()
                                             .getTypePtr()});
  }
  Known.Own.MayThrow =
      Name.starts_with("sto") || isOneOf(Name, {"at", "substr", "value"}) ||
      (Name == "get" && mayThrow(Called.Callee)) ||
      (stdClassName(Called.Class) == "basic_string" &&
       isOneOf(Name, {"compare", "erase", "insert", "replace"}));
  Known.Own.MayTrap = isAccessor(Called) && ownedType(Called.Class).isNull();
  // The number of owners depends on every copy anywhere.
  if (isOneOf(Name, {"use_count", "unique"}))
    Known.Own.addAnything(false);
  return Known;
}

std::optional<LibraryEffects> libraryEffects(const Expr *E,
                                             const Invocation &Called) {
  const FunctionDecl *F = Called.Callee;
  if (!F)
    return std::nullopt;
  if (F->isTrivial()) {
    LibraryEffects Known;
    for (auto [Index, Each] : llvm::enumerate(Called.Operands))
      (Index == 0 && Called.HasObject ? Known.Writes : Known.Reads)
          .push_back(Each);
    return Known;
  }
  if (!isInSystemHeader(F) && !F->getBuiltinID())
    return std::nullopt;
  StringRef Name = stdCallee(E);
  if ((isa<CallExpr>(E) && !Name.empty() && withoutMove(E) != E) ||
      isOneOf(Name, {"addressof", "as_const"}))
    return LibraryEffects();
  if (F->isExternC() || F->getBuiltinID())
    return cEffects(Called);
  if (isFactory(E) || runsOnlyLibraryCode(Called))
    return stdEffects(Called);
  return std::nullopt;
}

} // namespace clang::unrecurse
