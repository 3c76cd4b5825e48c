#include "matchers/effects/Library.h"
#include "matchers/ast/Types.h"
#include "matchers/effects/Allocations.h"
#include "clang/AST/Attr.h"
#include "clang/Basic/Builtins.h"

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

static bool isListedClass(QualType T) {
  return isStdValue(T) || isStdHandle(T) || !ownedType(T).isNull();
}

/// Whether library code cannot reach the user's code through a \p T. It might
/// compare or convert a class or an enumeration, unless it \p OnlyStores it.
static bool runsNoUserCode(QualType T, bool OnlyStores, const ASTContext &Ctx) {
  T = T.getNonReferenceType();
  if (T->isFunctionPointerType() || T->isFunctionType())
    return false;
  if (const EnumDecl *Enum = T->getAsEnumDecl())
    return OnlyStores || isInSystemHeader(Enum);
  if (T->isScalarType() || T->isArrayType() || T->isVoidType() ||
      isStdStream(T) || stdClassName(T) == "allocator" ||
      stdClassName(T).ends_with("_t") || !ownedType(T).isNull())
    return true;
  if (isStdHandle(T))
    return llvm::all_of(typeArguments(T), [&](QualType Part) {
      // A list is copied from, and an adaptor runs the iterator in it.
      return !llvm::is_contained({"initializer_list", "reverse_iterator"},
                                 stdClassName(T)) ||
             runsNoUserCode(Part, OnlyStores, Ctx);
    });
  // A tuple of references reaches other objects.
  if (isStdValue(T))
    return llvm::all_of(typeArguments(T), [&](QualType Part) {
      return !Part->isReferenceType() && runsNoUserCode(Part, OnlyStores, Ctx);
    });
  const CXXRecordDecl *Class = T->getAsCXXRecordDecl();
  return OnlyStores && Class && !Class->isLambda() &&
         !isInSystemHeader(Class) && isPlainType(T, Ctx);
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

static bool isListedStdFunction(const FunctionDecl *F) {
  // A private constructor, as behind `allocate_shared`, may run user code.
  if (!isInStandardLibrary(F) ||
      (isa<CXXConstructorDecl>(F) && F->getAccess() != AS_public))
    return false;
  if (const auto *Method = dyn_cast<CXXMethodDecl>(F)) {
    QualType Class =
        F->getASTContext().getCanonicalTagType(Method->getParent());
    return isStdStream(Class) ? F->isOverloadedOperator() ||
                                    isOneOf(nameOf(F), {"flush", "get", "put",
                                                        "read", "str", "write"})
                              : isListedClass(Class);
  }
  // The operators of other classes come with parameters that are not inert.
  return F->isOverloadedOperator() ||
         isOneOf(nameOf(F), {"abs", "begin", "distance", "end", "exchange",
                             "get", "make_optional", "make_pair", "make_tuple",
                             "max", "min", "next", "prev", "size", "stod",
                             "stoi", "stol", "swap", "to_string"});
}

/// Whether \p E is a standard stream, or a chain of operators on one.
static bool isStandardStream(const Expr *E) {
  while (const auto *Shift = dyn_cast<CXXOperatorCallExpr>(bare(E))) {
    if (!Shift->getDirectCallee() ||
        !isInStandardLibrary(Shift->getDirectCallee()))
      return false;
    E = Shift->getArg(0);
  }
  const VarDecl *Var = variableOf(E);
  return Var && isInStandardLibrary(Var) && Var->hasGlobalStorage();
}

/// Any stream but a standard one may write to memory, or run the user's buffer.
static bool usesOnlyStandardStreams(const Invocation &Called) {
  return llvm::all_of(Called.Operands, [](const Operand &Each) {
    QualType T = Each.Value->getType();
    return !(Each.IsPointer ? isCStream(T->getPointeeType()) ||
                                  isStdStream(T->getPointeeType())
                            : isStdStream(T)) ||
           isStandardStream(Each.Value);
  });
}

static bool isManipulator(const Expr *Call) {
  const auto *Shift = dyn_cast<CXXOperatorCallExpr>(Call);
  const auto *Name = Shift && Shift->getNumArgs() == 2
                         ? dyn_cast<DeclRefExpr>(bare(Shift->getArg(1)))
                         : nullptr;
  return Name && isa<FunctionDecl>(Name->getDecl()) &&
         isInStandardLibrary(Name->getDecl());
}

/// Whether \p F takes a range whose elements the user's code may convert.
static bool convertsRange(const FunctionDecl *F, QualType Class) {
  if (!F->getPrimaryTemplate() || F->getNumParams() < 2 || !isStdValue(Class))
    return false;
  return llvm::any_of(
      llvm::zip(F->parameters(), llvm::drop_begin(F->parameters())),
      [&](const auto &Pair) {
        QualType T = std::get<0>(Pair)->getType();
        if (!isSameUnqualified(T, std::get<1>(Pair)->getType()))
          return false;
        while (isStdHandle(T))
          T = typeArguments(T).front();
        QualType Element(T->getPointeeOrArrayElementType(), 0);
        return !runsNoUserCode(Element, false, F->getASTContext()) &&
               !isSameUnqualified(Element, typeArguments(Class).front());
      });
}

static bool runsOnlyLibraryCode(const Expr *E, const Invocation &Called) {
  const FunctionDecl *F = Called.Callee;
  const ASTContext &Ctx = F->getASTContext();
  if (!isListedStdFunction(F))
    return false;
  bool IsMember = !Called.Class.isNull();
  StringRef Class = stdClassName(Called.Class);
  bool Keyed = Class.ends_with("map") || Class.ends_with("set");
  if (isManipulator(E) ||
      (IsMember && isStdValue(Called.Class) && !Keyed && isAccessor(Called)))
    return true;
  bool OnlyStores = IsMember && !Keyed && !nameOf(F).starts_with("emplace") &&
                    !isOneOf(nameOf(F), {"merge", "remove", "sort", "unique"});
  return (!IsMember || (runsNoUserCode(Called.Class, OnlyStores, Ctx) &&
                        !convertsRange(F, Called.Class))) &&
         llvm::all_of(F->parameters(), [&](const ParmVarDecl *Parameter) {
           return runsNoUserCode(Parameter->getType(), OnlyStores, Ctx);
         });
}

static LibraryEffects byConstness(const Invocation &Called) {
  LibraryEffects Known;
  for (const Operand &Each : Called.Operands)
    (Each.Writable ? Known.Writes : Known.Reads).push_back(Each);
  return Known;
}

/// The name of a C function, also where it is called as a builtin.
static StringRef cNameOf(const FunctionDecl *F) {
  StringRef Name = nameOf(F);
  if (!(F->isExternC() && isInSystemHeader(F)) && !F->getBuiltinID())
    return "";
  Name.consume_front("__builtin_");
  Name = Name.ltrim('_');
  Name.consume_back("_chk");
  return Name;
}

/// These touch only what their operands point at.
static bool isMemoryFunction(StringRef Name) {
  return Name.ends_with("_overflow") ||
         isOneOf(Name,
                 {"calloc",      "malloc",  "memchr",     "memcmp",  "memcpy",
                  "memmove",     "memset",  "strcasecmp", "strcat",  "strchr",
                  "strcmp",      "strcpy",  "strcspn",    "strdup",  "strlen",
                  "strncasecmp", "strncat", "strncmp",    "strncpy", "strndup",
                  "strnlen",     "strpbrk", "strrchr",    "strspn",  "strstr"});
}

static bool isPrintFunction(StringRef Name) {
  return isOneOf(Name, {"fprintf", "printf", "snprintf", "sprintf"});
}

/// These also touch state of the library's own, such as a stream or `errno`.
static bool isStatefulFunction(StringRef Name) {
  return isOneOf(Name, {"atof",    "atoi",   "atol",  "atoll",   "fflush",
                        "fgetc",   "fgets",  "fputc", "fputs",   "fread",
                        "fscanf",  "fwrite", "getc",  "getchar", "putc",
                        "putchar", "puts",   "rand",  "scanf",   "sscanf"});
}

/// Whether a format of \p Called may have a `%n`, which writes to an operand.
static bool mayCountOutput(const Invocation &Called, size_t Format) {
  const auto *Literal =
      Format < Called.Operands.size()
          ? dyn_cast<StringLiteral>(bare(Called.Operands[Format].Value))
          : nullptr;
  return !Literal ||
         llvm::any_of(
             llvm::drop_begin(llvm::split(Literal->getBytes(), '%')),
             [](StringRef Conversion) {
               return Conversion.ltrim("hjltz0123456789$").starts_with("n");
             });
}

static LibraryEffects printEffects(const Invocation &Called, StringRef Name) {
  LibraryEffects Known;
  bool HasTarget = Name != "printf";
  bool Counts = mayCountOutput(Called, HasTarget);
  for (auto [Index, Each] : llvm::enumerate(Called.Operands)) {
    bool IsTarget = HasTarget && Index == 0;
    (Each.Writable && (IsTarget || Counts) ? Known.Writes : Known.Reads)
        .push_back(Each);
  }
  Known.Own.Observable = true;
  return Known;
}

/// Such as `sqrt` or `tolower`, which at most set `errno`.
static bool isArithmeticFunction(const FunctionDecl *F) {
  unsigned ID = F->getBuiltinID();
  const Builtin::Context &Builtins = F->getASTContext().BuiltinInfo;
  return (F->hasAttr<PureAttr>() ||
          (ID && (Builtins.isConstWithoutErrnoAndExceptions(ID) ||
                  Builtins.isConstWithoutExceptions(ID)))) &&
         llvm::all_of(F->parameters(), [](const ParmVarDecl *Each) {
           return Each->getType()->isArithmeticType();
         });
}

/// Whether a function such as `memset` may run past the field or the struct
/// that \p Each points at.
static bool mayOverrun(const CallExpr *Call, const Operand &Each,
                       const ASTContext &Ctx) {
  const Expr *Pointer = Each.Value->IgnoreParenCasts();
  const auto *Address = dyn_cast<UnaryOperator>(Pointer);
  bool IsField = Address && Address->getOpcode() == UO_AddrOf &&
                 isa<MemberExpr>(bare(Address->getSubExpr()));
  QualType Object = Pointer->getType()->getPointeeType();
  if (Object.isNull() || !(IsField || Object->isRecordType()) ||
      Call->getNumArgs() < 3 || Call->isInstantiationDependent() ||
      Object->isIncompleteType())
    return false;
  const Expr *Size = Call->getArg(2);
  if (std::optional<llvm::APSInt> Bytes = Size->getIntegerConstantExpr(Ctx))
    return *Bytes > Ctx.getTypeSizeInChars(Object).getQuantity();
  // `n * sizeof *p` stays within an array.
  const auto *Product = dyn_cast<BinaryOperator>(bare(Size));
  return IsField || !Product || Product->getOpcode() != BO_Mul;
}

static LibraryEffects memoryEffects(const CallExpr *Call,
                                    const Invocation &Called) {
  const ASTContext &Ctx = Called.Callee->getASTContext();
  LibraryEffects Known = byConstness(Called);
  for (const Operand &Each : Called.Operands)
    if (mayOverrun(Call, Each, Ctx))
      (Each.Writable ? Known.Own.Writes : Known.Own.Reads)
          .insert({nullptr, Ctx.VoidTy.getTypePtr()});
  return Known;
}

static std::optional<LibraryEffects> cEffects(const Expr *E,
                                              const Invocation &Called) {
  const FunctionDecl *F = Called.Callee;
  StringRef Name = cNameOf(F);
  LibraryEffects Known;
  if (F->isNoReturn()) {
    // It may also throw or jump, if it is a library's error function.
    Known.Own.MayExit = true;
    Known.Own.MayThrow = mayThrow(F) && !F->getBuiltinID();
  } else if (isOneOf(Name, {"errno", "errno_location", "error"}) &&
             F->param_empty()) {
    // Any input or output may change `errno`.
    Known.Own.Observable = true;
  } else if (Name == "free") {
    Known.Own.Frees = true;
  } else if (isPrintFunction(Name)) {
    Known = printEffects(Called, Name);
  } else if (isMemoryFunction(Name) && Name.starts_with("mem")) {
    Known = memoryEffects(cast<CallExpr>(E), Called);
  } else if (isMemoryFunction(Name) || isStatefulFunction(Name)) {
    Known = byConstness(Called);
    Known.Own.Observable = isStatefulFunction(Name);
  } else if (!F->hasAttr<ConstAttr>()) {
    if (!isArithmeticFunction(F))
      return std::nullopt;
    Known.Own.Observable = !F->hasAttr<PureAttr>();
  }
  return Known;
}

static bool holdsView(QualType T) {
  return isStdValue(T) && llvm::any_of(typeArguments(T), [](QualType Part) {
           return stdClassName(Part) == "basic_string_view" || holdsView(Part);
         });
}

/// Whether \p Called throws for a position or a value that is out of range.
static bool checksRange(const Invocation &Called) {
  const FunctionDecl *F = Called.Callee;
  StringRef Name = nameOf(F);
  StringRef Class = stdClassName(Called.Class);
  if (Name.starts_with("sto") || isOneOf(Name, {"at", "substr", "value"}))
    return true;
  if (!mayThrow(F) || isAccessor(Called))
    return false;
  if (!Class.starts_with("basic_string") || isStdStream(Called.Class))
    return Name == "get" || Class == "bitset";
  bool TakesSubstring = F->getNumParams() > 1 &&
                        F->getParamDecl(0)->getType()->isReferenceType() &&
                        F->getParamDecl(1)->getType()->isIntegerType();
  return TakesSubstring ||
         isOneOf(Name, {"compare", "copy", "erase", "insert", "replace"});
}

/// A view or an iterator reads what it refers to, and a container of views may
/// compare their text.
static void addReadsThrough(QualType T, const ASTContext &Ctx, Places &Reads) {
  const Type *Anything = Ctx.VoidTy.getTypePtr();
  if (holdsView(T))
    Reads.insert({nullptr, Anything});
  if (isStdHandle(T))
    for (QualType Element : typeArguments(T))
      Reads.insert({nullptr, Element->isCharType()
                                 ? Anything
                                 : Element->getPointeeOrArrayElementType()
                                       ->getCanonicalTypeInternal()
                                       .getTypePtr()});
}

/// Forwarding references make most arguments look writable; the library only
/// changes those that it moves from, and those of a few functions.
static LibraryEffects stdEffects(const Invocation &Called) {
  LibraryEffects Known;
  StringRef Name = nameOf(Called.Callee);
  bool WritesArguments =
      isOneOf(Name, {"exchange", "merge", "splice", "splice_after", "swap"}) ||
      (Name == "get" && Called.HasObject) ||
      (!Called.HasObject && Called.Callee->isOverloadedOperator() &&
       Called.Callee->getReturnType()->isReferenceType()) ||
      Called.Callee->getOverloadedOperator() == OO_GreaterGreater;
  for (auto [Index, Each] : llvm::enumerate(Called.Operands)) {
    bool IsObject = Index == 0 && Called.HasObject;
    QualType T = Each.Value->getType();
    if (isStdStream(T)) {
      Known.Own.Observable = true;
      continue;
    }
    // A function pointer, or a pointer given to an owner, is not dereferenced.
    if (Each.IsPointer && !IsObject &&
        (T->isFunctionPointerType() ||
         (!Called.Class.isNull() && !ownedType(Called.Class).isNull())))
      continue;
    bool Written = Each.Writable &&
                   (IsObject ? !isAccessor(Called)
                             : WritesArguments || Each.Value->isXValue() ||
                                   Each.IsPointer);
    (Written ? Known.Writes : Known.Reads).push_back(Each);
    if (Written && IsObject && Name != "release" && destructorOf(Called.Class))
      Known.Destroys = Called.Class;
    if (Written && !IsObject && !Each.IsPointer && WritesArguments &&
        destructorOf(T))
      Known.Destroys = T;
    if (!isAccessor(Called))
      addReadsThrough(T, Called.Callee->getASTContext(), Known.Own.Reads);
  }
  Known.Own.MayThrow = checksRange(Called);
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
  if (F->isReplaceableGlobalAllocationFunction()) {
    LibraryEffects Known;
    Known.Own.Frees = F->getReturnType()->isVoidType();
    return Known;
  }
  if (!isInSystemHeader(F) && !F->getBuiltinID())
    return std::nullopt;
  StringRef Name = stdCallee(E);
  if ((isa<CallExpr>(E) && !Name.empty() && withoutMove(E) != E) ||
      isOneOf(Name, {"addressof", "as_const"}))
    return LibraryEffects();
  if (!usesOnlyStandardStreams(Called))
    return std::nullopt;
  if (!cNameOf(F).empty())
    return cEffects(E, Called);
  if (isFactory(E) || runsOnlyLibraryCode(E, Called))
    return stdEffects(Called);
  return std::nullopt;
}

bool keepsNoOperand(const FunctionDecl *F) {
  if (F->isInStdNamespace() &&
      isOneOf(nameOf(F),
              {"addressof", "as_const", "make_shared", "make_unique"}))
    return true;
  if (StringRef Name = cNameOf(F); !Name.empty())
    return isMemoryFunction(Name) || isPrintFunction(Name) ||
           isStatefulFunction(Name) || F->hasAttr<ConstAttr>() ||
           F->hasAttr<PureAttr>() || Name == "free";
  // A free operator on a class that is not listed may keep an address.
  return isListedStdFunction(F) &&
         (isa<CXXMethodDecl>(F) || !F->isOverloadedOperator() ||
          llvm::all_of(F->parameters(), [&](const ParmVarDecl *Each) {
            return runsNoUserCode(Each->getType(), true, F->getASTContext());
          }));
}

bool callsAlgorithm(const Expr *E) {
  return isOneOf(stdCallee(E),
                 {"all_of",      "any_of",      "binary_search",
                  "copy_if",     "count_if",    "equal",
                  "find_if",     "find_if_not", "for_each",
                  "generate",    "lower_bound", "max_element",
                  "min_element", "none_of",     "partition",
                  "remove_if",   "sort",        "stable_partition",
                  "stable_sort", "transform",   "upper_bound"});
}

} // namespace clang::unrecurse
